"""A researcher's own additions to a model, and models as files."""

import pyomo.environ as pyo
import pytest

from tests.formulations import optimum_of_file
from tests.pickup.samples import OPTIMA, pickup
from tests.solvers.models import accepted_a_start
from tests.support import shipped
from yardopt import InputError, build_model, check, solve_model
from yardopt.api.modelling import export_model

each_method = pytest.mark.parametrize("method", ["highs", "cpsat"])
# Two relocations, to two of the three empty stacks. It ends at 25 + 5.
ONE_PILE = pickup({1: "abc,,,"}, [("a", 0, 1), ("b", 0, 2)])
TWO_BAYS = pickup({1: "a", 5: "b"}, ["a", "b"], cranes=[1, 5], delay_cost=1, max_stay=100)


def solve(instance, model, method="cpsat", **options):
    return solve_model(instance, model, method, time_limit=60, threads=1, **options)


@each_method
def test_the_models_own_times_are_a_best_plan(method):
    instance, log = shipped("pickup-6-4-2"), []
    result = solve(instance, build_model(instance), method, solver_log=log.append)
    assert (result.status, result.objective) == ("optimal", pytest.approx(OPTIMA[instance.name]))
    assert accepted_a_start(log)


@each_method
def test_an_added_wait_is_kept_and_holds_up_no_other_crane(method):
    model = build_model(TWO_BAYS)
    model.hold = pyo.Constraint(expr=model.start["a"] >= 80.5)
    result = solve(TWO_BAYS, model, method)
    assert (result.status, result.objective) == ("optimal", (80.5 + 5) + 5)
    assert [(entry.container, entry.start) for entry in result.plan.retrievals] == [("b", 0), ("a", 80.5)]
    assert check(TWO_BAYS, result).valid


def test_a_crane_can_be_taken_out_of_service():
    model = build_model(TWO_BAYS).clone()
    model.repair = pyo.Constraint(expr=model.crane_idle["Y2"] == 1)
    assert solve(TWO_BAYS, model).objective == 4 + 5 + (5 + 4 + 5)


def test_the_symmetry_cut_gives_way_to_a_chosen_stack():
    model = build_model(ONE_PILE)
    model.to_stack["b", 4, 1].fix(1)
    model.same_place = pyo.Constraint(expr=model.in_stack["c", 4, 2] == 1)
    result = solve(ONE_PILE, model, warm_start=False)
    assert (result.status, result.objective) == ("optimal", 200)
    assert [move.to_stack for move in result.plan.retrievals[0].relocations] == [4, 4]
    assert result.notes == ["The additions speak of particular stacks, so like_stacks_in_turn was left out."]


def test_a_forced_relocation_is_carried_out():
    model = build_model(pickup({1: "ab,c,"}, [("a", 0, 1), ("c", 0, 2)]))
    model.onto_c = pyo.Constraint(expr=model.above["b", "c", 2] == 1)
    result = solve(model.origin.instance, model)
    assert (result.status, result.objective) == ("optimal", 200)


def test_no_bound_is_claimed_for_plans_that_a_wait_could_push_beyond_the_horizon():
    # Within the horizon only a can go first, at the price of a relocation. Later, b can.
    instance = pickup({1: "ab,"}, ["a", "b"])
    for latest_end, status, objective in ((42, "feasible", 100), (45, "optimal", 0)):
        model = build_model(instance, latest_end=latest_end)
        model.hold = pyo.Constraint(expr=model.start["b"] >= 35)
        result = solve(instance, model)
        assert (result.status, result.objective) == (status, objective)


def test_a_max_stay_between_two_ticks_is_kept_exactly():
    instance = pickup({1: "a"}, ["a"], travel_time=5, max_stay=103)
    for start, status in ((98, "optimal"), (99, "infeasible")):
        model = build_model(instance)
        model.hold = pyo.Constraint(expr=model.start["a"] >= start)
        assert solve(instance, model).status == status


@each_method
def test_the_horizon_can_be_moved(method):
    for latest_end, status in ((29.5, "infeasible"), (30, "optimal")):
        assert solve(ONE_PILE, build_model(ONE_PILE, latest_end=latest_end), method).status == status


def test_a_solution_without_the_height_limit_is_no_plan():
    instance = pickup({1: "ab,cd,e"}, [("a", 0, 1), ("e", 0, 2)], tiers=2)
    model = build_model(instance)
    model.height_limit.deactivate()
    result = solve(instance, model, warm_start=False)
    assert (result.status, "breaks a rule" in result.notes[0]) == ("no_solution", True)


@pytest.mark.parametrize(
    "instance",
    [pickup({1: "abc,de"}, ["a"]), pickup({1: "ab,"}, ["a"], max_stay=14)],
    ids=["no room", "no time"],
)
def test_an_instance_without_a_plan_has_a_model_without_a_solution(tmp_path, instance):
    assert solve(instance, build_model(instance)).status == "infeasible"
    export_model(instance, tmp_path / "model.lp")
    assert optimum_of_file(tmp_path / "model.lp") == float("inf")


@pytest.mark.parametrize("ending", [".lp", ".mps"])
def test_an_exported_model_has_the_same_optimum(tmp_path, ending):
    path = tmp_path / f"model{ending}"
    export_model(shipped("pickup-6-4-2"), path)
    assert optimum_of_file(path) == pytest.approx(OPTIMA["pickup-6-4-2"], abs=0.01)
    assert "on_crane(c1_YC2)" in path.read_text()


def test_the_papers_formulation_cannot_be_built():
    with pytest.raises(InputError, match="pickup has no formulation 'paper'"):
        build_model(ONE_PILE, formulation="paper")
