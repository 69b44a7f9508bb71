"""What no deadline can stop, the first plan and its check, is little work and grows with the jobs alone.

Work counts the lines of ours that run, so that a busy machine cannot fail these tests.
"""

import sys
from functools import cache

import pytest

import yardopt
from tests.promises.cases import METHODS, ON_A_SOLVER, for_each
from yardopt.problems import PROBLEMS

JOBS, MOST_LINES_A_JOB = 2000, 300
# With the machines growing too, so that work for each pair of a job and a machine shows.
_SETTINGS = {
    "unloading": lambda jobs: {"tasks": jobs, "bays": jobs // 2, "cranes": jobs // 20, "trucks": jobs // 10},
    "loading": lambda jobs: {"containers": jobs, "yard_cranes": jobs // 100, "trucks": jobs // 10},
    "relay": lambda jobs: {"tasks": jobs, "blocks": jobs // 50},
    "appointments": lambda jobs: {"vessels": jobs, "blocks": jobs // 20, "load": 0.1},
    "pickup": lambda jobs: {"trucks": jobs, "bays": jobs // 2, "cranes": jobs // 20, "max_stay": 0},
}


# Their random plans send each crane all over the vessel, so the checker does compare it with every other.
_ROAMING = {("unloading", "pso"), ("unloading", "ga")}


@cache
def large(problem, jobs, **fixed):
    return yardopt.generate(problem, **_SETTINGS[problem](jobs) | fixed)


def lines_a_job(instance, method):
    lines = 0

    def count(frame, event, _):
        nonlocal lines
        lines += event == "line"
        return count if frame.f_globals.get("__name__", "").startswith("yardopt.") else None

    former = sys.gettrace()
    sys.settrace(count)
    try:
        result = yardopt.solve(instance, method, time_limit=0.5, threads=1)
    finally:
        sys.settrace(former)
    assert result.plan is not None
    return lines / instance.job_count


@for_each([pair for pair in METHODS if pair not in ON_A_SOLVER])
def test_a_run_that_is_out_of_time_does_little_for_each_job(problem, method, ticking):
    yardopt.solve(large(problem, JOBS // 4), method, time_limit=0.5)  # loads the modules and kernels
    fixed = {"cranes": 6} if (problem, method) in _ROAMING else {}
    smaller, larger = (lines_a_job(large(problem, jobs, **fixed), method) for jobs in (JOBS // 4, JOBS))
    assert larger <= min(MOST_LINES_A_JOB, 1.2 * smaller), (smaller, larger)


@pytest.mark.parametrize("problem", PROBLEMS)
def test_a_large_run_stops_early_to_leave_time_for_the_check(problem, ticking):
    instance, ticking.tick = large(problem, JOBS), 0.001
    reserve = PROBLEMS[problem].finishing_seconds_per_job * JOBS
    assert reserve > 50 * ticking.tick
    assert yardopt.solve(instance, time_limit=reserve, threads=1).seconds < reserve / 2


@for_each(sorted(_ROAMING))
def test_roaming_cranes_leave_more_time_for_the_check(problem, method, ticking):
    ticking.tick = 0.001
    few, many = (
        yardopt.solve(large(problem, JOBS, cranes=cranes), method, time_limit=0.3, threads=1).seconds
        for cranes in (2, 100)
    )
    assert many < few - 0.1
