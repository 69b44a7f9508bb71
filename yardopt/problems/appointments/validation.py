"""What an instance's fields must say together: times that divide, known blocks, and a size within limits."""

import math
from itertools import pairwise
from typing import TYPE_CHECKING

from yardopt.core.errors import shown, suggestion
from yardopt.core.limits import MAX_QUEUE_STEPS, MAX_VESSEL_PERIODS, TOLERANCE
from yardopt.core.plurals import counted
from yardopt.core.records import refuse_repeated_ids

if TYPE_CHECKING:
    from yardopt.problems.appointments.instance import AppointmentsInstance, Vessel

# Every shift has its cranes planned and checked, block by block. A year of one-hour shifts has 8,784.
_MOST_SHIFTS, _MOST_BLOCK_SHIFTS = 10_000, 500_000


def refuse_contradictions(instance: "AppointmentsInstance") -> None:
    _refuse_uneven_times(instance)
    for table in ("blocks", "vessels"):
        refuse_repeated_ids(table, [row.id for row in getattr(instance, table)])
    _refuse_bad_blocks(instance)
    _refuse_bad_routes(instance)
    blocks = dict.fromkeys(block.id for block in instance.blocks)
    for row, vessel in enumerate(instance.vessels, 1):
        if fault := _fault_of(instance, vessel, blocks):
            raise ValueError(f"vessels, row {row} (id {shown(vessel.id)}): {fault}")


def refuse_great_size(instance: "AppointmentsInstance") -> None:
    intervals = math.ceil(60 * instance.longest_hours / instance.interval_minutes)
    stations = len(instance.blocks) + 1
    if intervals * stations > MAX_QUEUE_STEPS:
        raise ValueError(
            f"the horizon and the work that may be left after it take up to {intervals:,} intervals at "
            f"{stations:,} stations, and the limit is {MAX_QUEUE_STEPS:,} in all; use longer intervals"
        )
    if instance.shifts > (most := min(_MOST_SHIFTS, _MOST_BLOCK_SHIFTS // len(instance.blocks))):
        raise ValueError(
            f"horizon_hours {instance.horizon_hours:.12g} has {instance.shifts:,} shifts, and the limit for "
            f"{counted(len(instance.blocks), 'block')} is {most:,}; use longer shifts"
        )
    shares = sum(len(vessel.blocks) for vessel in instance.vessels)
    if shares * instance.periods > MAX_VESSEL_PERIODS:
        raise ValueError(
            f"the vessels have {shares:,} shares of blocks over {instance.periods:,} periods, "
            f"and the limit is {MAX_VESSEL_PERIODS:,} in all; use longer periods"
        )


def _refuse_uneven_times(instance: "AppointmentsInstance") -> None:
    hours = {name: getattr(instance, name) for name in ("horizon_hours", "shift_hours", "period_hours")}
    hours["interval_minutes"] = instance.interval_minutes / 60
    for whole, part in pairwise(hours):
        count = hours[whole] / hours[part]
        if abs(count - round(count)) > TOLERANCE or round(count) < 1:
            raise ValueError(
                f"{part} {getattr(instance, part):.12g} does not divide {whole} {hours[whole]:.12g}"
            )


def _refuse_bad_blocks(instance: "AppointmentsInstance") -> None:
    for row, block in enumerate(instance.blocks, 1):
        place, most = f"blocks, row {row} (id {shown(block.id)})", instance.crane.max_per_block
        if block.cranes > most:
            raise ValueError(f"{place}: it has {block.cranes} cranes, but max_per_block is {most}")
        if block.occupied > block.capacity:
            raise ValueError(f"{place}: occupied {block.occupied:g} is above capacity {block.capacity:g}")


def _refuse_bad_routes(instance: "AppointmentsInstance") -> None:
    blocks, shift = dict.fromkeys(block.id for block in instance.blocks), 60 * instance.shift_hours
    first: dict[frozenset[str], tuple[int, float]] = {}
    for row, route in enumerate(instance.routes, 1):
        for end in route.ends:
            if end not in blocks:
                raise ValueError(f"routes, row {row}: {_unknown(end, blocks)}")
        if route.origin == route.to:
            raise ValueError(f"routes, row {row}: it leads from block {shown(route.to)} to itself")
        if route.minutes > shift + TOLERANCE:
            raise ValueError(
                f"routes, row {row}: {route.minutes:g} minutes is longer than a shift of {shift:g}"
            )
        earlier, minutes = first.setdefault(frozenset(route.ends), (row, route.minutes))
        if minutes != route.minutes:
            raise ValueError(
                f"routes, row {row}: {route.minutes:g} minutes, but row {earlier} gives {minutes:g} "
                "for the same two blocks; a route takes one time both ways"
            )


def _fault_of(instance: "AppointmentsInstance", vessel: "Vessel", blocks: dict[str, None]) -> str | None:
    cutoff, period = vessel.cutoff_hour, instance.period_hours
    for block in vessel.blocks:
        if block not in blocks:
            return _unknown(block, blocks)
    if abs((total := sum(vessel.blocks.values())) - 1) > TOLERANCE:
        return f"the shares of its blocks sum to {total:.9g}, not to 1"
    if cutoff > vessel.departure_hour:
        return f"cutoff_hour {cutoff:.12g} is after departure_hour {vessel.departure_hour:.12g}"
    longest = instance.periods - (abs(cutoff - period * round(cutoff / period)) > TOLERANCE)
    if longest < max(1, math.ceil((instance.min_window_hours - TOLERANCE) / period)):
        return (
            f"min_window_hours is {instance.min_window_hours:g}, but the whole periods within one horizon "
            f"before its cut-off last {longest * period:g} hours"
        )
    if vessel.open_hour is None or vessel.close_hour is None:
        is_half = vessel.open_hour is not None or vessel.close_hour is not None
        return "today's window needs both open_hour and close_hour" if is_half else None
    if not 0 < vessel.close_hour - vessel.open_hour <= instance.horizon_hours + TOLERANCE:
        return (
            f"today's window from {vessel.open_hour:g} to {vessel.close_hour:g} "
            "must close after it opens, and within one horizon"
        )
    return None


def _unknown(block: str, blocks: dict[str, None]) -> str:
    return f"no block has id {shown(block)}; {suggestion(block, blocks)}"
