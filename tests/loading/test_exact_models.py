"""A researcher's own additions to a model, and models as files."""

import pyomo.environ as pyo
import pytest

from tests.formulations import optimum_of_file
from tests.loading.brute_force import optimum
from tests.loading.samples import loading, tiny
from tests.solvers.models import accepted_a_start
from yardopt import build_model, check, solve_model
from yardopt.api.modelling import export_model

FORMULATIONS = ("paper", "tight")
# Fetched at 1, 2 and 3. a and c share a truck or the plan waits for b's: 1 + 10 + 11 + 1 at best.
UNEQUAL = loading([(1, k, 1, 1, k, 1, trip, 1, 1) for k, trip in enumerate((10, 15, 11), 1)], trucks=2)
EQUAL = loading([(1, row, 1, 1, row, 1, 10, 1, 1) for row in (1, 2, 3)], trucks=2)


def solve(instance, model, method="cpsat", **options):
    return solve_model(instance, model, method, time_limit=60, threads=1, **options)


@pytest.mark.parametrize("formulation", FORMULATIONS)
@pytest.mark.parametrize("method", ["highs", "cpsat"])
def test_an_added_wait_is_kept_in_the_plan(method, formulation):
    model = build_model(EQUAL, formulation=formulation)
    model.hold = pyo.Constraint(expr=model.yard_start["a"] >= 15.5)
    result = solve(EQUAL, model, method)
    assert (result.status, result.objective) == ("optimal", 15.5 + 1 + 10 + 1)
    assert result.plan.containers[0].yard_start == 15.5
    assert check(EQUAL, result).valid


@pytest.mark.parametrize("formulation", FORMULATIONS)
def test_the_models_own_times_are_a_best_plan(formulation):
    for seed in range(100, 108):
        instance, log = tiny(seed, 3), []
        result = solve(instance, build_model(instance, formulation=formulation), solver_log=log.append)
        assert (result.status, result.objective) == ("optimal", pytest.approx(optimum(instance)))
        assert accepted_a_start(log)


@pytest.mark.parametrize("formulation", FORMULATIONS)
@pytest.mark.parametrize("by_fixing", [True, False])
def test_the_symmetry_cut_gives_way_to_an_addition_about_one_truck(formulation, by_fixing):
    # The cut keeps truck 2 from taking a, or from beginning with it.
    model = build_model(UNEQUAL, formulation=formulation).clone()
    model.a_leads = pyo.Constraint(expr=model.truck_start["a"] <= 1)
    if by_fixing:
        model.on_truck["a", 2].fix(1)
    else:
        model.reefer = pyo.Constraint(expr=model.on_truck["a", 1] == 0)
    result = solve(UNEQUAL, model)
    assert (result.status, result.objective, result.plan.containers[0].truck) == ("optimal", 23, 2)
    assert any("truck_symmetry was left out" in note for note in result.notes)
    assert all(row.active for row in model.truck_symmetry.values())


def test_the_symmetry_cut_stays_under_other_additions():
    model = build_model(UNEQUAL)
    model.loose = pyo.Constraint(expr=model.truck_start["a"] <= 50)
    result = solve(UNEQUAL, model)
    assert (result.objective, result.notes, result.details["rows"]) == (23, [], model.nconstraints())


def test_equal_trips_have_truck_numbers_only_without_the_symmetry_cut():
    assert build_model(EQUAL).component("on_truck") is None
    model = build_model(EQUAL, symmetry_cut=False)
    for box in "abc":
        model.on_truck[box, 2].fix(1)
    assert solve(EQUAL, model).objective == 1 + 30 + 1


@pytest.mark.parametrize("formulation", FORMULATIONS)
def test_the_horizon_can_be_moved(formulation):
    assert solve(EQUAL, build_model(EQUAL, formulation=formulation, latest_end=21.5)).status == "infeasible"
    model = build_model(EQUAL, formulation=formulation, latest_end=2000)
    model.wait = pyo.Constraint(expr=model.quay_start["a"] >= 1000)
    result = solve(EQUAL, model)
    assert (result.status, result.objective) == ("optimal", 1001)


@pytest.mark.parametrize("formulation", FORMULATIONS)
@pytest.mark.parametrize("ending", [".lp", ".mps"])
def test_an_exported_model_has_the_same_optimum(tmp_path, ending, formulation):
    path, instance = tmp_path / f"model{ending}", tiny(3, 3)
    export_model(instance, path, formulation=formulation)
    assert optimum_of_file(path) == pytest.approx(optimum(instance), abs=0.01)
    assert "on_yard_crane(a_Y1)" in path.read_text()
