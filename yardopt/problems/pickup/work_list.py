"""The plan as a row for each lift, and back."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any, Literal

from yardopt.core.limits import TOLERANCE
from yardopt.core.records import Id, Record, Start, Whole
from yardopt.core.verdict import reported
from yardopt.core.work_list import EditedPlan, Line, WorkList
from yardopt.problems.pickup.instance import PickupInstance
from yardopt.problems.pickup.operations import Lift, lifts_of, visits_of
from yardopt.problems.pickup.plan import PickupPlan

_OF_LIFTS = ("crane", "kind", "container", "for_container", "bay", "stack", "tier", "to_stack", "to_tier")
_COLUMNS = (*_OF_LIFTS, "start", "end", "arrival", "stay")


class _Lift(Record):
    crane: Id
    kind: Literal["relocation", "retrieval"]
    container: Id
    for_container: Id | None = None
    to_stack: Whole | None = None
    start: Start


def _rows_of(instance: PickupInstance, plan: PickupPlan) -> list[tuple[Any, ...]]:
    def row(lift: Lift) -> tuple[Any, ...]:
        visit, loads = lift.visit, lift.to_stack is None
        crane, kind = instance.cranes[visit.crane].id, "retrieval" if loads else "relocation"
        places = visit.bay, lift.stack, lift.tier, lift.to_stack, lift.to_tier
        truck = (visit.truck.arrival, round(visit.stay, 9)) if loads else (None, None)
        times = round(lift.start, 9), round(lift.end, 9), *truck
        return crane, kind, lift.container, visit.truck.container, *places, *times

    lifts = sorted(lifts_of(instance, visits_of(instance, plan)), key=lambda lift: lift.visit.crane)
    return [row(lift) for lift in lifts]


def _plan_of(instance: PickupInstance, lines: Sequence[Line[_Lift]]) -> EditedPlan:
    digging: dict[str, list[Line[_Lift]]] = defaultdict(list)
    for line in sorted(lines, key=lambda line: line.row.start):
        if line.row.kind == "relocation":
            digging[line.needs("for_container")["for_container"]].append(line)
    visits = [[*digging.pop(line.row.container, ()), line] for line in lines if line.row.kind == "retrieval"]
    retrievals = [
        {
            **lifts[-1].needs("container", "crane"),
            "start": lifts[0].row.start,
            "relocations": [line.needs("container", "to_stack") for line in lifts[:-1]],
        }
        for lifts in visits
    ]
    strays = (
        f"{own[0].place} relocates {own[0].row.container!r} for {name!r}, which no row retrieves"
        for name, own in digging.items()
    )
    breaks = (fault for lifts in visits for fault in _breaks(lifts, instance.relocation_time))
    violations = [*reported("coverage", strays), *reported("relocations", breaks)]
    return EditedPlan(PickupPlan(retrievals=retrievals), violations)


def _breaks(lifts: list[Line[_Lift]], relocation_time: float) -> Iterator[str]:
    """One crane makes all lifts for a truck, without a pause."""
    whole = f"the lifts for {lifts[-1].row.container!r}"
    for count, (before, line) in enumerate(pairwise(lifts), 1):
        due = lifts[0].row.start + count * relocation_time
        if line.row.crane != before.row.crane:
            cranes = f"{before.place} has {before.row.crane!r} and {line.place} has {line.row.crane!r}"
            yield f"{whole} need one crane, but {cranes}"
            return
        if abs(line.row.start - due) > TOLERANCE:
            found = f"{line.place} starts at {line.row.start:.12g}, not at {due:.12g}"
            yield f"{whole} follow each other without a pause, but {found}"
            return


WORK_LIST = WorkList(_rows_of, _COLUMNS, _Lift, _plan_of, whole_columns=("to_stack", "to_tier"))
