"""A researcher's own additions to a model, and models as files."""

import pyomo.environ as pyo
import pytest

import yardopt
from tests.appointments.samples import appointments
from tests.formulations import optimum_of_file
from tests.solvers.models import accepted_a_start
from yardopt import build_model, check, solve_model
from yardopt.api.modelling import export_model
from yardopt.problems.appointments.models import menu

both_formulations = pytest.mark.parametrize("formulation", ["paper", "tight"])
both_solvers = pytest.mark.parametrize("method", ["highs", "cpsat"])
TWO_BLOCKS = appointments([(16, "A", 4), (16, "B", 8)], cranes=(1, 0), routes=[("AB", 6)], period_hours=2)
# A's crane is idle throughout, so rule 5 sends it to B as soon as B has work.
ONE_VESSEL = appointments([(16, "B", 8)], cranes=(1, 0), routes=[("AB", 6)], period_hours=2)


def solve(instance, model, method="cpsat", **options):
    return solve_model(instance, model, method, time_limit=60, threads=1, **{"warm_start": False} | options)


def accepts_warm_start(instance, model, method="cpsat"):
    log = []
    solve(instance, model, method, warm_start=True, iterations=100, solver_log=log.append)
    return accepted_a_start(log)


def hours_of(result):
    return [(window.open_hour, window.close_hour) for window in result.plan.windows]


@both_formulations
@both_solvers
def test_an_added_constraint_is_kept_and_the_model_is_left_at_the_plan(method, formulation):
    model = build_model(TWO_BLOCKS, formulation=formulation)
    model.late = pyo.Constraint(expr=model.open_hour["V2"] >= 5)
    result = solve(TWO_BLOCKS, model, method)
    assert (result.status, hours_of(result)[1]) == ("feasible", (6, 8))
    assert check(TWO_BLOCKS, result).objective == result.objective
    assert [(model.open_hour[v].value, model.close_hour[v].value) for v in ("V1", "V2")] == hours_of(result)
    assert model.move["A", "B", 2].value == len(result.plan.moves) == 1


@both_solvers
def test_a_warm_start_is_changed_to_meet_the_additions(method):
    model = build_model(TWO_BLOCKS)
    model.loose = pyo.Constraint(expr=model.close_hour["V1"] <= 4)
    assert accepts_warm_start(TWO_BLOCKS, model, method)
    model.move["A", "B", 1].fix(1)
    assert accepts_warm_start(TWO_BLOCKS, model, method)
    assert model.close_hour["V1"].value <= 0
    model.impossible = pyo.Constraint(expr=model.cost <= 0)
    assert not accepts_warm_start(TWO_BLOCKS, model, method)


@both_solvers
def test_added_variables_and_another_objective(method):
    model = build_model(ONE_VESSEL)
    model.length = pyo.Var(bounds=(0, 8))
    model.measured = pyo.Constraint(expr=model.length == model.close_hour["V1"] - model.open_hour["V1"])
    model.objective.deactivate()
    model.short_and_early = pyo.Objective(expr=model.length + model.open_hour["V1"])
    assert hours_of(solve(ONE_VESSEL, model, method)) == [(0, 2)]
    assert model.length.value == pytest.approx(2, abs=1e-7)


@both_formulations
def test_rule_5_never_undoes_an_addition(formulation):
    # Opening at 0 would call the crane in the first shift. Of the openings that do not, 4 is the earliest.
    model = build_model(ONE_VESSEL, formulation=formulation)
    model.move["A", "B", 1].fix(0)
    model.objective.set_value(model.open_hour["V1"])
    result = solve(ONE_VESSEL, model)
    assert (hours_of(result)[0][0], [move.shift for move in result.plan.moves]) == (4, [2])


@pytest.mark.parametrize(("formulation", "status"), [("paper", "no_solution"), ("tight", "infeasible")])
def test_an_addition_against_rule_5_gives_no_plan(formulation, status):
    model = build_model(ONE_VESSEL, formulation=formulation)
    model.parked = pyo.Constraint(expr=model.has_cranes["A", 1, 1] + model.has_cranes["A", 2, 1] == 2)
    assert solve(ONE_VESSEL, model).status == status


def test_a_model_that_leaves_plans_out_proves_none_impossible(monkeypatch):
    def status(**options):
        model = build_model(ONE_VESSEL, **options)
        model.open_hour["V1"].fix(3)
        return solve(ONE_VESSEL, model, "highs").status

    assert (status(), status(big_m=0.01)) == ("infeasible", "no_solution")
    monkeypatch.setattr(menu, "_MOST_COEFFICIENTS", 10)
    assert status() == "no_solution"


def test_a_warm_start_is_changed_to_meet_a_bound_on_a_variable():
    instance, log = appointments([(30, "A", 8)]), []
    model = build_model(instance)
    model.open_hour["V1"].setlb(2)
    result = solve(instance, model, warm_start=True, iterations=100, solver_log=log.append)
    assert (accepted_a_start(log), hours_of(result)) == (True, [(2, 8)])


def test_a_warm_start_is_moved_onto_the_grid(monkeypatch):
    monkeypatch.setattr(menu, "_MOST_COEFFICIENTS", 60)
    instance = appointments([(30, "A", 7), (20, "A", 2)], arrival_cdf=[0, 0.9, 1])
    model = build_model(instance)
    assert ("V1", 1, 7) not in model.window
    assert accepts_warm_start(instance, model)


def test_the_symmetry_cut_gives_way_to_an_addition_about_one_vessel():
    instance = appointments([(12, "A", 8)] * 2, period_hours=2)
    model = build_model(instance).clone()
    model.order = pyo.Constraint(expr=model.open_hour["V1"] >= model.close_hour["V2"])
    result = solve(instance, model)
    assert hours_of(result) == [(4, 8), (0, 4)]
    assert any("like_vessels_in_turn was left out" in note for note in result.notes)


def test_a_yard_without_room_has_a_model_without_a_solution(tmp_path):
    instance, path = appointments([(30, "A", 8)], capacity=29), tmp_path / "model.lp"
    result = solve(instance, build_model(instance))
    assert (result.status, "too small" in result.notes[0]) == ("infeasible", True)
    export_model(instance, path)
    assert optimum_of_file(path) == float("inf")


def test_another_instances_model_and_a_latest_end_are_refused():
    with pytest.raises(yardopt.InputError, match="not made by build_model"):
        solve(ONE_VESSEL, build_model(TWO_BLOCKS))
    with pytest.raises(yardopt.InputError, match="latest_end is 9, but"):
        build_model(ONE_VESSEL, latest_end=9)


@both_formulations
def test_an_exported_model_has_the_same_optimum(tmp_path, formulation):
    result = yardopt.solve(TWO_BLOCKS, "highs", formulation=formulation, warm_start=False, time_limit=60)
    for path in (tmp_path / "model.lp", tmp_path / "model.mps"):
        export_model(TWO_BLOCKS, path, formulation=formulation)
        assert optimum_of_file(path) == pytest.approx(result.details["model_objective"], rel=1e-4)
        assert "move(A_B_2)" in path.read_text()
