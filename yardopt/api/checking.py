"""Judging a plan, in whichever form it is at hand."""

import os
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, TypeAlias, Union

from yardopt.core import garbage
from yardopt.core.errors import InputError, naming, shown
from yardopt.core.problem import Problem
from yardopt.core.records import Instance, Plan
from yardopt.core.result import Result
from yardopt.core.verdict import Verdict
from yardopt.core.work_list import EditedPlan
from yardopt.formats.tables.options import TableOptions
from yardopt.formats.tables.sheets import frame_sheet
from yardopt.formats.tables.table import is_frame
from yardopt.formats.work_lists import read_work_list
from yardopt.problems import PROBLEMS, problem_named

if TYPE_CHECKING:
    import pandas as pd

# A DataFrame is a work list.
PlanLike: TypeAlias = Union[Plan, Result, EditedPlan, Mapping[str, Any], "pd.DataFrame"]


@garbage.left_alone()
def check(instance: Instance, plan: PlanLike) -> Verdict:
    """Judge a plan, a result, either as plain values, or a work list, by the problem's rules alone."""
    given = plan_within(instance, plan)
    if isinstance(given, EditedPlan):
        others = problem_of(instance).check(instance, given.plan).violations
        return Verdict(violations=[*given.violations, *others])
    if given is None:
        return Verdict(violations=["coverage: the result holds no plan"])
    return problem_of(instance).check(instance, as_plan(instance, given))


def problem_of(instance: Instance) -> Problem:
    if not isinstance(instance, Instance):
        raise InputError(f"expected an instance, found {shown(instance)}; get one from yardopt.read")
    return problem_named(instance.problem)


def as_plan(instance: Instance, plan: PlanLike) -> Plan:
    plan_type, given = problem_of(instance).plan_type, plan_within(instance, plan)
    if isinstance(given, EditedPlan):
        raise InputError(f"the work list breaks a rule: {given.violations[0]}")
    if given is None:
        raise InputError("the result holds no plan")
    if isinstance(given, plan_type):
        return given
    if isinstance(given, str | os.PathLike):
        raise InputError(f"expected a plan, found {shown(given)}; get one from yardopt.read_plan")
    for name, other in PROBLEMS.items():
        if name != instance.problem and _is_plan_of(other, given, rather_than=plan_type):
            raise InputError(f"the plan is for {name!r}, but the instance is {instance.problem!r}")
    with naming("plan"):
        return plan_type.from_dict(given)


def _is_plan_of(problem: Problem, given: Any, rather_than: type[Plan]) -> bool:
    """Plain values are told by the names of their tables, of which a plan may leave out the empty ones."""
    if isinstance(given, Mapping):
        return set(given) <= set(problem.plan_type.model_fields) and not set(given) <= set(
            rather_than.model_fields
        )
    return isinstance(given, problem.plan_type)


def plan_within(instance: Instance, value: Any) -> Any:
    """A result's plan, or None if it has none; a work list's; or else the value itself."""
    if is_frame(value):
        with naming("the work list"):
            sheets = [frame_sheet(value, is_exact=True)]
            return read_work_list(sheets, "the work list", problem_of(instance), instance, TableOptions())
    if isinstance(value, Result):
        return value.plan
    return value["plan"] if isinstance(value, Mapping) and "plan" in value else value


def valid_plan(instance: Instance, given: PlanLike, complaint: str) -> Plan:
    plan = as_plan(instance, given)
    if violations := check(instance, plan).violations:
        raise InputError(f"{complaint}: {violations[0]}")
    return plan
