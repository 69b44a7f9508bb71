"""The plan, and its form as a work list."""

from typing import Any

from yardopt.core.records import Id, Plan, Record, Start, Whole
from yardopt.problems.unloading.instance import UnloadingInstance


class PlannedTask(Record):
    """An unknown truck is allowed here, for the checker to name."""

    id: Id
    crane: Id
    start: Start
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
