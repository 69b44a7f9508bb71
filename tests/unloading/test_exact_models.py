"""A researcher's own additions to a model, and models as files."""

import pyomo.environ as pyo
import pytest

from tests.formulations import optimum_of_file
from tests.support import example, example_result, unloading
from yardopt import InputError, check
from yardopt.api.modelling import build_model, export_model, solve_model

METHODS = ("highs", "cpsat")
# Each crane lifts the task in its own bay, for an optimum of 10.
PAIR = unloading([(1, 10, 4), (5, 6, 4)], (1, 5), trucks=2)


def solve(model, method, instance=PAIR):
    return solve_model(instance, model, method, time_limit=60, threads=1)


@pytest.mark.parametrize("formulation", ["paper", "tight"])
@pytest.mark.parametrize("method", METHODS)
def test_an_added_wait_is_kept_in_the_plan(method, formulation):
    model = build_model(PAIR, formulation=formulation)
    model.wait = pyo.Constraint(expr=model.end["b"] >= model.end["a"] + 2.5)
    result = solve(model, method)
    assert (result.status, result.objective) == ("optimal", 12.5)
    assert [task.start for task in result.plan.tasks] == [0, 6.5]
    assert check(PAIR, result).valid
    assert model.end["b"].value == pytest.approx(12.5)
    assert result.options["formulation"] == formulation


def test_fixed_cranes_and_trucks_are_kept_in_a_clone():
    model = build_model(PAIR, formulation="paper", symmetry_cut=False).clone()
    for task in "ab":
        model.on_crane[task, "Q1"].fix(1)
        model.on_truck[task, 2].fix(1)
    result = solve(model, "cpsat")
    assert (result.status, result.objective) == ("optimal", 10 + 4 + 6)
    assert {(task.crane, task.truck) for task in result.plan.tasks} == {("Q1", 2)}


@pytest.mark.parametrize("method", METHODS)
def test_impossible_additions_are_infeasible(method):
    model = build_model(PAIR)
    model.rush = pyo.Constraint(expr=model.end["a"] <= 9)
    result = solve(model, method)
    assert (result.status, result.plan) == ("infeasible", None)


@pytest.mark.parametrize("method", METHODS)
def test_a_horizon_before_any_end_is_infeasible(method):
    result = solve(build_model(PAIR, latest_end=3), method)
    assert result.status == "infeasible"
    assert any("ends by 3" in note for note in result.notes)


def test_a_later_horizon_makes_room_for_a_long_wait():
    model = build_model(PAIR, latest_end=2000)
    model.wait = pyo.Constraint(expr=model.end["a"] >= 1000)
    result = solve(model, "cpsat")
    assert (result.status, result.objective) == ("optimal", 1000)


@pytest.mark.parametrize(("method", "status"), [("highs", "optimal"), ("cpsat", "feasible")])
def test_a_row_that_leaves_the_grid_is_still_met_exactly(method, status):
    model = build_model(PAIR)
    model.late = pyo.Constraint(expr=model.end["a"] + 2 * model.end["b"] >= 40)
    result = solve(model, method)
    assert result.status == status
    assert result.objective == pytest.approx(40 / 3, abs=1e-6)


def test_another_objective_gives_no_bound():
    model = build_model(PAIR)
    model.objective.expr = model.end["b"]
    result = solve(model, "cpsat")
    assert (result.status, result.bound, result.plan.tasks[1].start) == ("feasible", None, 0)


def test_a_solution_that_breaks_a_rule_is_not_returned():
    instance = unloading([(1, 5), (4, 5)])
    model = build_model(instance)
    model.rail_rule.deactivate()
    model.together = pyo.Constraint(expr=model.end["a"] == model.end["b"])
    result = solve(model, "cpsat", instance)
    assert result.status == "no_solution"
    assert any("breaks a rule: crane travel" in note for note in result.notes)


def test_a_foreign_model_or_method_is_refused():
    with pytest.raises(InputError, match="not made by build_model"):
        solve(build_model(example("6-2-2")), "highs")
    with pytest.raises(InputError, match="cannot be solved by 'search'"):
        solve(build_model(PAIR), "search")


@pytest.mark.parametrize("ending", [".lp", ".mps"])
def test_an_exported_model_has_the_same_optimum(tmp_path, ending, caplog):
    path = tmp_path / f"model{ending}"
    export_model(example("6-2-2"), path)
    assert optimum_of_file(path) == pytest.approx(example_result("6-2-2")["objective"], abs=0.01)
    assert "on_crane(c1_QC1)" in path.read_text()
    assert not [record for record in caplog.records if record.name.startswith("pyomo")]


@pytest.mark.parametrize("ending", [".lp", ".mps"])
def test_ids_that_a_file_would_spell_alike_stay_apart(tmp_path, ending):
    tasks = [{"id": name, "bay": 1, "crane_time": 5} for name in ("a b", "a-b", "a\nb", "aéb")]
    path = tmp_path / f"model{ending}"
    export_model(unloading([(1, 1)]).replace(tasks=tasks), path, formulation="paper")
    assert optimum_of_file(path) == pytest.approx(20, abs=0.01)


def test_a_failed_export_leaves_the_old_file(tmp_path):
    path = tmp_path / "model.lp"
    path.write_text("old")
    with pytest.raises(InputError, match="big_m"):
        export_model(PAIR, path, big_m=-1)
    with pytest.raises(InputError, match=r"\.lp or \.mps"):
        export_model(PAIR, tmp_path / "model.txt")
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [("model.lp", "old")]


@pytest.mark.parametrize("formulation", ["paper", "tight"])
@pytest.mark.parametrize("method", METHODS)
def test_naming_a_truck_switches_the_symmetry_cut_off(method, formulation):
    # Trucks are alike, so any one of them can take the first task at no cost.
    instance = unloading([(1, 2, 9), (1, 2, 9), (1, 2, 9)], trucks=2)
    best = solve(build_model(instance, formulation=formulation), method, instance)
    model = build_model(instance, formulation=formulation)
    model.reefer = pyo.Constraint(expr=model.on_truck["a", 2] == 1)
    result = solve(model, method, instance)
    assert (result.status, result.objective, result.plan.tasks[0].truck) == ("optimal", best.objective, 2)
    assert best.notes == [] and "truck_symmetry was left out" in result.notes[0]
