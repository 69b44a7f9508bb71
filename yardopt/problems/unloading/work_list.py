"""The plan as a row for each lift, and back."""

from collections.abc import Iterator, Sequence
from typing import Any

from yardopt.core.work_list import EditedPlan, Line, WorkList
from yardopt.problems.unloading.instance import UnloadingInstance
from yardopt.problems.unloading.plan import PlannedTask, UnloadingPlan

_COLUMNS = ("crane", "id", "bay", "slot", "start", "end", "truck", "truck_back")


def _rows_of(instance: UnloadingInstance, plan: UnloadingPlan) -> Iterator[tuple[Any, ...]]:
    """Crane by crane along the quay."""
    tasks = {task.id: task for task in instance.tasks}
    rail_order = {crane.id: index for index, crane in enumerate(instance.cranes)}
    for entry in sorted(plan.tasks, key=lambda entry: (rail_order[entry.crane], entry.start)):
        task = tasks[entry.id]
        end = entry.start + task.crane_time
        lift = entry.crane, entry.id, task.bay, task.slot, entry.start, round(end, 9)
        yield *lift, entry.truck, round(end + task.truck_time, 9)


def _plan_of(_instance: UnloadingInstance, lines: Sequence[Line[PlannedTask]]) -> EditedPlan:
    return EditedPlan(UnloadingPlan(tasks=[line.row for line in lines]))


WORK_LIST = WorkList(_rows_of, _COLUMNS, PlannedTask, _plan_of, whole_columns=("truck",))
