"""The problems, by name."""

from yardopt.core.errors import InputError, shown, suggestion
from yardopt.core.problem import Problem
from yardopt.problems import appointments, loading, pickup, relay, unloading

PROBLEMS: dict[str, Problem] = {
    module.PROBLEM.name: module.PROBLEM for module in (unloading, loading, relay, appointments, pickup)
}


def problem_named(name: object) -> Problem:
    if not isinstance(name, str) or name not in PROBLEMS:
        raise InputError(f"unknown problem {shown(name)}; {suggestion(name, PROBLEMS)}")
    return PROBLEMS[name]
