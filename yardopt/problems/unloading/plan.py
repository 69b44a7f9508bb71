"""The plan, and its form as a work list."""

from typing import Annotated, Any

from pydantic import Field

from yardopt.core.records import Id, Number, Plan, Record, Whole
from yardopt.problems.unloading.instance import UnloadingInstance

# Further out, adding a crane time no longer changes a float, and tasks that clash would pass the checker.
_LATEST_START = 1e15


class PlannedTask(Record):
    """A start before zero or an unknown truck is allowed here, for the checker to name."""

    id: Id
    crane: Id
    start: Annotated[Number, Field(ge=-_LATEST_START, le=_LATEST_START)]
    truck: Whole | None = None


class UnloadingPlan(Plan):
    tasks: tuple[PlannedTask, ...]


def work_list(instance: UnloadingInstance, plan: UnloadingPlan) -> Any:
    """A DataFrame of a valid plan: crane by crane along the quay, each in time order."""
    import pandas as pd

    tasks = {task.id: task for task in instance.tasks}
    rail_order = {crane.id: index for index, crane in enumerate(instance.cranes)}
    rows = []
    for entry in sorted(plan.tasks, key=lambda entry: (rail_order[entry.crane], entry.start)):
        task = tasks[entry.id]
        end = entry.start + task.crane_time
        rows.append(
            {
                "crane": entry.crane,
                "id": entry.id,
                "bay": task.bay,
                "slot": task.slot,
                "start": entry.start,
                "end": round(end, 9),
                "truck": entry.truck,
                "truck_back": round(end + task.truck_time, 9),
            }
        )
    return pd.DataFrame(rows).astype({"truck": "Int64"})
