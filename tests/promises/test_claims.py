"""What a result claims rests on the checker and on a bound, whatever a solver's own figures say."""

import sys

import numpy as np
import pytest
from ortools.sat.python import cp_model

import yardopt
from tests.promises.cases import METHODS, ON_A_SOLVER, ON_CP_SAT, PATIENCE, busy, for_each, solve
from tests.solvers.smallest import smallest
from yardopt.core.options import Options
from yardopt.core.run import Run
from yardopt.problems import PROBLEMS
from yardopt.solvers import cp_runner, milp_method

# These hold an instance's and a plan's data, and time nothing.
RECORDS = ("instance", "plan", "way")
# A method may ask the checker to judge a plan, or the windows that take the least room.
VERDICTS = ("check", "violations_in", "lack_of_room")
WITH_TIMES = [problem for problem in PROBLEMS if problem != "appointments"]
ONE_JOB = {
    "unloading": {"tasks": 1},
    "loading": {"containers": 1},
    "relay": {"blocks": 1, "inbound": 0, "transfers": 0, "outbound": 1},
    "pickup": {"trucks": 1, "bays": 4, "cranes": 1},
}


def functions_run_by(work, leaving_out=()):
    """Those of the problems' folders, less all that run within the functions named in `leaving_out`."""
    seen, within = set(), []

    def note(frame, event, _):
        module, name = frame.f_globals.get("__name__", ""), frame.f_code.co_qualname
        if not module.startswith("yardopt.problems."):
            return
        if name in leaving_out:
            if event == "call":
                within.append(name)
            elif event == "return":
                within.pop()
        elif event == "call" and not within and module.rpartition(".")[2] not in (*RECORDS, *PROBLEMS):
            seen.add(f"{module}.{name}")

    sys.setprofile(note)
    try:
        work()
    finally:
        sys.setprofile(None)
    return seen


@for_each(METHODS)
def test_a_method_runs_none_of_the_checkers_code(problem, method):
    instance = smallest(problem) if (problem, method) in ON_A_SOLVER else busy(problem)
    options = {"threads": 1, "iterations": 30, "time_limit": PATIENCE, "warm_start": False}
    # This also loads or compiles the kernels, which would be slow to watch.
    plan = yardopt.solve(instance, "search", **options).plan
    yardopt.solve(instance, method, **options)
    run = Run(Options(method=method, **options))
    checking = functions_run_by(lambda: PROBLEMS[problem].check(instance, plan))
    planning = functions_run_by(lambda: PROBLEMS[problem].methods[method](instance, run), VERDICTS)
    assert checking and planning
    assert checking & planning == set()


@pytest.mark.parametrize("problem", PROBLEMS)
@pytest.mark.parametrize(("share", "status"), [(1, "optimal"), (1 - 1e-5, "feasible")])
def test_optimal_needs_the_bound_to_meet_the_checkers_objective(problem, share, status, monkeypatch):
    """A gap of 1e-5 is a tenth of what HiGHS would call optimal."""
    found = solve(problem, "search", iterations=50)

    def method(_, run):
        run.offer(share * found.objective, lambda: found.plan)
        run.prove(share * found.objective)

    monkeypatch.setitem(PROBLEMS[problem].methods, "auto", method)
    result = solve(problem, "auto")
    assert (result.status, result.objective) == (status, found.objective)
    assert result.gap == pytest.approx(1 - share)


@pytest.mark.parametrize("problem", WITH_TIMES)
@pytest.mark.parametrize("method", ["highs", "cpsat"])
def test_a_solvers_overlapping_times_are_not_kept(problem, method, monkeypatch):
    """Every time shrinks, so the jobs keep their order and overlap, as under a tolerance times a big-M."""
    solve_milp, shrunk = milp_method.solve_milp, []

    def leaning(back_end, reading, run, *, on_solution, **others):
        is_time = np.array([not variable.is_integer() for variable in reading.variables])

        def shrink(values):
            shrunk.append(np.where(is_time, 0.999 * values, values))
            assert reading.matrix.violation(shrunk[-1]) > 1e-6
            on_solution(shrunk[-1])

        return solve_milp(back_end, reading, run, on_solution=shrink, **others)

    monkeypatch.setattr(milp_method, "solve_milp", leaning)
    result = yardopt.solve(smallest(problem), method, warm_start=False, threads=1, time_limit=PATIENCE)
    assert shrunk and (result.status, result.notes) == ("optimal", [])


@for_each([pair for pair in ON_A_SOLVER if pair[0] in WITH_TIMES and pair[1] != "cp-plain"])
def test_a_warm_start_that_meets_the_bound_is_optimal_without_a_solver(problem, method):
    instance = yardopt.generate(problem, **ONE_JOB[problem])
    if problem == "loading":  # the closed-form bound leaves out a part of the first approach
        measured = instance.containers[0].model_dump() | {"yard_time": 60, "quay_time": 90}
        instance = instance.replace(containers=[measured])
    result = yardopt.solve(instance, method, threads=1, time_limit=PATIENCE)
    assert result.status == "optimal"
    assert not {"nodes", "conflicts"} & set(result.details)


def heaviest_row(model):
    rows = (row.linear.coeffs for row in model.proto.constraints if row.has_linear())
    return max(sum(map(abs, coefficients)) for coefficients in rows)


@for_each(ON_CP_SAT)
def test_cp_sat_leaves_ctrl_c_alone_and_presolves_no_row_that_is_too_heavy(problem, method, monkeypatch):
    """The limit is put just below each model's heaviest row, so an estimate that is too low shows."""
    calls = []

    def record(solver, model, _):
        calls.append((heaviest_row(model), solver.parameters))
        return cp_model.UNKNOWN

    monkeypatch.setattr(cp_model.CpSolver, "solve", record)
    monkeypatch.setattr(cp_model.CpSolver, "num_conflicts", 0)
    solve(problem, method, warm_start=False)
    monkeypatch.setattr(cp_runner, "MOST_PRESOLVED_ROW_WEIGHT", calls[0][0] - 1)
    solve(problem, method, warm_start=False)
    _, parameters = calls[-1]
    assert (len(calls), parameters.cp_model_presolve, parameters.catch_sigint_signal) == (2, False, False)
