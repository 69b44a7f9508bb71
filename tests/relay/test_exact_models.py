"""A researcher's own additions to a model, and models as files."""

import pyomo.environ as pyo
import pytest

from tests.formulations import optimum_of_file
from tests.relay.brute_force import optimum
from tests.relay.samples import relay
from tests.solvers.models import accepted_a_start
from yardopt import build_model, check, solve_model
from yardopt.api.modelling import export_model

FORMULATIONS = ("paper", "tight")
# A move to bay 1 takes 6, and to bay 2 takes 7. Each truck can have a block of its own.
TWO_TRUCKS = relay([0, 1], blocks=[(0, 0), (0, 0)], weights={"spread": 0})
EVERY_KIND = relay([0, 2], [(1, 5, 0), (2, 4, 1)], [(6, 3)], [(1, 0), (2, 2)], clearance=3, horizon=8)


def solve(instance, model, method="cpsat", **options):
    return solve_model(instance, model, method, time_limit=60, threads=1, **options)


@pytest.mark.parametrize("formulation", FORMULATIONS)
@pytest.mark.parametrize("method", ["highs", "cpsat"])
def test_an_added_wait_is_kept_and_holds_up_no_later_truck(method, formulation):
    model = build_model(TWO_TRUCKS, formulation=formulation, latest_end=60)
    model.hold = pyo.Constraint(expr=model.inbound_start["i1"] >= 15.5)
    result = solve(TWO_TRUCKS, model, method)
    assert (result.status, result.objective) == ("optimal", (15.5 + 6) + 15.5)
    assert [entry.start for entry in result.plan.inbound] == [15.5, 1]
    assert any("inbound_in_turn was left out" in note for note in result.notes)
    assert check(TWO_TRUCKS, result).valid


@pytest.mark.parametrize("formulation", FORMULATIONS)
def test_the_models_own_times_are_a_best_plan(formulation):
    log = []
    result = solve(EVERY_KIND, build_model(EVERY_KIND, formulation=formulation), solver_log=log.append)
    assert (result.status, result.objective) == ("optimal", pytest.approx(optimum(EVERY_KIND)))
    assert accepted_a_start(log)


@pytest.mark.parametrize(
    ("change", "objective"),
    [
        (lambda model: model.on_block["i1", "B"].fix(1), 7),
        (lambda model: model.bay["i2"].setlb(2), 8),
        (lambda model: model.inbound_start["i1"].setlb(5), 11 + 5),
    ],
    ids=["block", "bay", "start"],
)
def test_the_symmetry_cuts_give_way_to_a_fixed_or_bounded_variable(change, objective):
    model = build_model(TWO_TRUCKS).clone()
    change(model)
    result = solve(TWO_TRUCKS, model)
    assert (result.status, result.objective) == ("optimal", objective)
    assert all(row.active for row in model.needless_bays.values())


def test_the_symmetry_cuts_stay_under_a_limit_on_the_makespan():
    model = build_model(TWO_TRUCKS)
    model.deadline = pyo.Constraint(expr=model.makespan <= 20)
    result = solve(TWO_TRUCKS, model)
    assert (result.objective, result.notes, result.details["rows"]) == (7, [], model.nconstraints())


@pytest.mark.parametrize("formulation", FORMULATIONS)
def test_the_horizon_can_be_moved(formulation):
    for latest_end, status in ((6.5, "infeasible"), (7, "optimal")):
        model = build_model(TWO_TRUCKS, formulation=formulation, latest_end=latest_end)
        assert solve(TWO_TRUCKS, model).status == status


@pytest.mark.parametrize("formulation", FORMULATIONS)
def test_a_yard_without_room_has_a_model_without_a_solution(tmp_path, formulation):
    instance, path = relay([0, 0], blocks=[(9, 8)]), tmp_path / "model.lp"
    result = solve(instance, build_model(instance, formulation=formulation))
    assert (result.status, "room for 1" in result.notes[0]) == ("infeasible", True)
    export_model(instance, path, formulation=formulation)
    assert optimum_of_file(path) == float("inf")


@pytest.mark.parametrize("formulation", FORMULATIONS)
@pytest.mark.parametrize("ending", [".lp", ".mps"])
def test_an_exported_model_has_the_same_optimum(tmp_path, ending, formulation):
    path = tmp_path / f"model{ending}"
    export_model(EVERY_KIND, path, formulation=formulation)
    assert optimum_of_file(path) == pytest.approx(optimum(EVERY_KIND), abs=0.01)
    assert "slot(i1_A_2)" in path.read_text()
