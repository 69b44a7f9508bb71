"""Every problem and method of the registry, and an instance of each problem that keeps them busy."""

from functools import cache

import pytest

import yardopt
from tests.support import shipped, shipped_result
from yardopt.problems import PROBLEMS

METHODS = [(name, method) for name, problem in PROBLEMS.items() for method in problem.methods]
# Told by name, so that a new method on either solver is covered if it is named after it.
ON_HIGHS = [(name, method) for name, method in METHODS if method.startswith("highs")]
ON_CP_SAT = [(name, method) for name, method in METHODS if method.startswith("cp")]
ON_A_SOLVER = ON_HIGHS + ON_CP_SAT

# Only a fault makes anything wait this long.
PATIENCE = 900


def _with_todays_windows():
    instance, windows = shipped("appointments-3-3"), shipped_result("appointments-3-3")["plan"]["windows"]
    hours = {window.pop("vessel"): window for window in windows}
    return instance.replace(vessels=[vessel.model_dump() | hours[vessel.id] for vessel in instance.vessels])


# Small enough for every model, and too hard for the closed-form bounds.
_BUSY = {
    "unloading": lambda: yardopt.generate("unloading", tasks=9, cranes=2, trucks=2),
    "loading": lambda: yardopt.generate("loading", containers=7, trucks=2, truck_spread=0.5),
    "relay": lambda: yardopt.generate("relay", blocks=2, tasks=10, horizon=5),
    "appointments": _with_todays_windows,
    "pickup": lambda: yardopt.generate(
        "pickup", trucks=7, bays=4, stacks=3, tiers=3, containers=20, group_size=4, mean_gap=30, free_stay=60
    ),
}


@cache
def busy(problem):
    return _BUSY[problem]()


def for_each(pairs):
    return pytest.mark.parametrize(("problem", "method"), pairs)


def solve(problem, method, **options):
    return yardopt.solve(busy(problem), method, **{"threads": 1, "time_limit": PATIENCE} | options)


def assert_checked(problem, result):
    verdict = yardopt.check(busy(problem), result)
    assert (verdict.valid, verdict.objective) == (True, result.objective)
