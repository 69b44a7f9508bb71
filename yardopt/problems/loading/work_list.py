"""The plan as a row for each cycle and trip, and back."""

from collections.abc import Sequence
from typing import Any, Literal

from yardopt.core.errors import InputError, shown
from yardopt.core.records import Id, Record, Start
from yardopt.core.work_list import EditedPlan, Line, WorkList, whole_jobs
from yardopt.problems.loading.instance import LoadingInstance
from yardopt.problems.loading.operations import MACHINES, operations_of
from yardopt.problems.loading.plan import LoadingPlan

_COLUMNS = ("machine", "stage", "id", "bay", "row", "tier", "start", "end")


class _Step(Record):
    machine: Id
    stage: Literal["yard", "trucks", "quay"]
    id: Id
    start: Start


def _rows_of(instance: LoadingInstance, plan: LoadingPlan) -> list[tuple[Any, ...]]:
    return [
        (machine, stage, step.id, *(step.slot or (None,) * 3), step.start, round(step.end, 9))
        for stage, machines in operations_of(instance, plan)._asdict().items()
        for machine, own in machines.items()
        for step in own
    ]


def _plan_of(_instance: LoadingInstance, lines: Sequence[Line[_Step]]) -> EditedPlan:
    jobs, violations = whole_jobs("container", lines, tuple(MACHINES))
    containers = [
        {
            "id": yard.row.id,
            "yard_crane": yard.row.machine,
            "yard_start": yard.row.start,
            "truck": _truck_in(trip),
            "truck_start": trip.row.start,
            "quay_crane": quay.row.machine,
            "quay_start": quay.row.start,
        }
        for yard, trip, quay in jobs
    ]
    return EditedPlan(LoadingPlan(containers=containers), violations)


def _truck_in(trip: Line[_Step]) -> int:
    try:
        return int(trip.row.machine.removesuffix(".0"))
    except ValueError:
        raise InputError(f"{trip.place}, machine: {shown(trip.row.machine)} is no truck's number") from None


WORK_LIST = WorkList(_rows_of, _COLUMNS, _Step, _plan_of, whole_columns=("bay", "row", "tier"))
