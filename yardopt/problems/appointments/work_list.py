"""A plan as the orders that a planner gives out: each vessel's window, and each crane's move; and back."""

from collections.abc import Iterator, Sequence
from typing import Any, Literal

from pydantic import create_model

from yardopt.core.records import Id, Record, Start, Whole
from yardopt.core.work_list import EditedPlan, Line, WorkList
from yardopt.problems.appointments.instance import AppointmentsInstance
from yardopt.problems.appointments.operations import block_numbers, route_minutes
from yardopt.problems.appointments.plan import AppointmentsPlan

_OF_WINDOWS = ("vessel", "containers", "blocks", "open_hour", "close_hour", "cutoff_hour")
_OF_TODAY = ("open_hour_today", "close_hour_today")
_OF_MOVES = ("shift", "from", "to", "leave_hour", "travel_minutes")
_COLUMNS = ("kind", *_OF_WINDOWS, *_OF_TODAY, *_OF_MOVES)

# A class body cannot name a field `from`.
_READ: dict[str, Any] = {
    "kind": Literal["delivery window", "crane move"],
    **dict.fromkeys(("vessel", "from", "to"), (Id | None, None)),
    **dict.fromkeys(("open_hour", "close_hour"), (Start | None, None)),
    "shift": (Whole | None, None),
}
_Order = create_model("_Order", __base__=Record, **_READ)


def _rows_of(instance: AppointmentsInstance, plan: AppointmentsPlan) -> list[dict[str, Any]]:
    """The windows in the order in which they open, then the moves by shift."""
    return [*_windows(instance, plan), *_moves(instance, plan)]


def _windows(instance: AppointmentsInstance, plan: AppointmentsPlan) -> Iterator[dict[str, Any]]:
    vessels = {vessel.id: vessel for vessel in instance.vessels}
    for window in sorted(plan.windows, key=lambda window: (window.open_hour, window.close_hour)):
        vessel = vessels[window.vessel]
        blocks = ", ".join(block for block, share in vessel.blocks.items() if share)
        planned = window.open_hour, window.close_hour
        values = vessel.id, vessel.containers, blocks, *planned, vessel.cutoff_hour
        today = dict(zip(_OF_TODAY, (vessel.open_hour, vessel.close_hour), strict=True))
        yield {"kind": "delivery window", **dict(zip(_OF_WINDOWS, values, strict=True)), **today}


def _moves(instance: AppointmentsInstance, plan: AppointmentsPlan) -> Iterator[dict[str, Any]]:
    numbers, minutes = block_numbers(instance), route_minutes(instance)
    for move in sorted(plan.moves, key=lambda move: (move.shift, numbers[move.origin], numbers[move.to])):
        leaves = round((move.shift - 1) * instance.shift_hours, 9)
        values = move.shift, *move.ends, leaves, minutes[move.ends]
        yield {"kind": "crane move", **dict(zip(_OF_MOVES, values, strict=True))}


def _plan_of(_instance: AppointmentsInstance, lines: Sequence[Line[Any]]) -> EditedPlan:
    windows = [line for line in lines if line.row.kind == "delivery window"]
    return EditedPlan(
        AppointmentsPlan(
            windows=[line.needs("vessel", "open_hour", "close_hour") for line in windows],
            moves=[line.needs("shift", "from", "to") for line in lines if line.row.kind == "crane move"],
        )
    )


WORK_LIST = WorkList(_rows_of, _COLUMNS, _Order, _plan_of, whole_columns=("shift",))
