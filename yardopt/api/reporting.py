"""A plan as a page, a picture or a work list."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from yardopt.api.checking import PlanLike, as_plan, check, plan_within, problem_of, valid_plan
from yardopt.core.errors import InputError, shown, suggestion
from yardopt.core.files import PathLike, require_writable, valid_path
from yardopt.core.records import Instance
from yardopt.core.result import Result
from yardopt.core.work_list import EditedPlan
from yardopt.report.summary import Summary, summarise

if TYPE_CHECKING:
    import pandas as pd

REPORT_ENDINGS = (".html", ".png", ".svg", ".csv", ".xlsx")


def write_report(instance: Instance, result_or_plan: PlanLike, path: PathLike) -> None:
    """Check the plan again, and write what the file's ending asks for.

    `.html` is one offline page with figures, pictures and the work list; without a valid plan it says why.
    `.png` and `.svg` hold the pictures, `.csv` and `.xlsx` the work list; these need a valid plan.
    """
    ending = Path(valid_path(path)).suffix.lower()
    if ending not in REPORT_ENDINGS:
        raise InputError(
            f"{path}: a report cannot end in {shown(ending)}; {suggestion(ending, REPORT_ENDINGS)}"
        )
    require_writable(path)
    summary = _summary(instance, result_or_plan)
    if ending == ".html":
        from yardopt.report.page import write_page

        write_page(summary, path)
    elif summary.plan is None:
        raise InputError(f"{path}: nothing to show: the result holds no plan")
    elif not summary.verdict.valid:
        raise InputError(
            f"{path}: the plan breaks a rule (an .html report lists all): {summary.verdict.violations[0]}"
        )
    elif ending in (".png", ".svg"):
        from yardopt.report.picture import write_picture

        write_picture(summary, path)
    else:
        from yardopt.report.tables import write_csv, write_xlsx

        (write_csv if ending == ".csv" else write_xlsx)(summary, path)


def work_list(instance: Instance, result_or_plan: PlanLike) -> "pd.DataFrame":
    """A valid plan in time order for each machine, with end times. `check` and `start` take it back."""
    plan = valid_plan(instance, result_or_plan, "the plan breaks a rule")
    return problem_of(instance).work_list.frame_of(instance, plan)


def _summary(instance: Instance, given: PlanLike) -> Summary:
    problem = problem_of(instance)
    if isinstance(plan := plan_within(instance, given), EditedPlan):
        return replace(summarise(problem, instance, plan.plan, {}), verdict=check(instance, plan))
    result: Mapping[str, Any]
    if isinstance(given, Result):
        result = vars(given) | {"history": [vars(progress) for progress in given.history]}
    else:
        result = given if isinstance(given, Mapping) and "plan" in given else {}
    return summarise(problem, instance, None if plan is None else as_plan(instance, plan), result)
