"""A plan as the orders that a planner gives out: each vessel's window, and each crane's move."""

from collections.abc import Iterator
from typing import Any

from yardopt.problems.appointments.instance import AppointmentsInstance
from yardopt.problems.appointments.operations import block_numbers, route_minutes
from yardopt.problems.appointments.plan import AppointmentsPlan

_OF_WINDOWS = ("vessel", "containers", "blocks", "open_hour", "close_hour", "cutoff_hour")
_OF_TODAY = ("open_hour_today", "close_hour_today")
_OF_MOVES = ("shift", "from", "to", "leave_hour", "travel_minutes")


def work_list(instance: AppointmentsInstance, plan: AppointmentsPlan) -> Any:
    """A DataFrame of a valid plan: the windows in the order in which they open, then the moves by shift."""
    import pandas as pd

    rows = [*_windows(instance, plan), *_moves(instance, plan)]
    frame = pd.DataFrame(rows, columns=["kind", *_OF_WINDOWS, *_OF_TODAY, *_OF_MOVES])
    return frame.astype({"shift": "Int64"})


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
