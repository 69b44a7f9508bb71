"""What a plan sets in motion, on the user's own numbers: arrivals, stock, and the cranes of each block.

The checker, the work list and the charts read a plan through this. No method judges a plan with it.
Arrays are by period, shift or interval, and then by block in the instance's order.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from yardopt.core.arrays import Floats, Ints
from yardopt.core.limits import TOLERANCE
from yardopt.problems.appointments.instance import AppointmentsInstance, Vessel
from yardopt.problems.appointments.plan import AppointmentsPlan, Move

# By vessel: the hours at which its window opens and closes.
Windows = Mapping[str, tuple[float, float]]
_CELLS_AT_ONCE = 50_000


class Shift(NamedTuple):
    """By block. `work` and `overflow` are in hours of one crane."""

    number: int
    moves: list[Move]
    cranes_before: Ints
    leaving: Ints
    cranes: Ints
    work: Floats
    overflow: Floats


def planned_windows(instance: AppointmentsInstance, plan: AppointmentsPlan) -> Windows:
    """Exactly on the grid, so that a rounding error brings no truck into another shift."""
    period = instance.period_hours
    return {
        window.vessel: (period * round(window.open_hour / period), period * round(window.close_hour / period))
        for window in plan.windows
    }


def todays_windows(instance: AppointmentsInstance) -> Windows:
    return {
        vessel.id: (vessel.open_hour, vessel.close_hour)
        for vessel in instance.vessels
        if vessel.open_hour is not None and vessel.close_hour is not None
    }


def block_numbers(instance: AppointmentsInstance) -> dict[str, int]:
    return {block.id: number for number, block in enumerate(instance.blocks)}


def route_minutes(instance: AppointmentsInstance) -> dict[tuple[str, str], float]:
    """Both ways."""
    return {ends: route.minutes for route in instance.routes for ends in (route.ends, route.ends[::-1])}


def arrivals(instance: AppointmentsInstance, windows: Windows) -> Floats:
    """The containers that reach the gate in each period."""
    return _in_blocks(instance, _shares_arriving(instance, windows))


def stock(instance: AppointmentsInstance, windows: Windows) -> Floats:
    """The containers that take room in each period, with those that were there."""
    held = _in_blocks(instance, shares_in_stock(instance, instance.vessels, windows))
    return held + [block.occupied for block in instance.blocks]


def shares_in_stock(
    instance: AppointmentsInstance, vessels: Sequence[Vessel], windows: Windows
) -> Iterator[Floats]:
    """Each vessel's, by period. Above 1 where the next call's containers come before this one's have left."""
    count = instance.periods
    for batch in _batches(instance, vessels):
        periods, arrived = _arrived(instance, batch, windows)
        departures = np.array([[vessel.departure_hour] for vessel in batch])
        gone = np.ceil((departures - TOLERANCE) / instance.period_hours).astype(np.int64)
        # After `periods` all have arrived. Each period of the horizon then recurs so often before they leave.
        recurrences = (gone - 1 - np.arange(count)) // count - (periods[:, -1:] - np.arange(count)) // count
        yield from _wrapped(instance, periods, arrived * (periods < gone)) + np.maximum(recurrences, 0)


def shifts(instance: AppointmentsInstance, containers: Floats, moves: Iterable[Move]) -> Iterator[Shift]:
    """`containers` are the arrivals. Each move must follow a route, in a shift of the horizon."""
    numbers, minutes = block_numbers(instance), route_minutes(instance)
    by_shift: list[list[Move]] = [[] for _ in range(instance.shifts)]
    for move in moves:
        by_shift[move.shift - 1].append(move)
    new_work = containers.reshape(instance.shifts, -1, len(numbers)).sum(1) / instance.crane.moves_per_hour
    cranes, overflow = np.array([block.cranes for block in instance.blocks]), np.zeros(len(numbers))
    for index, own in enumerate(by_shift):
        before, cranes, leaving = cranes, cranes.copy(), np.zeros_like(cranes)
        work, travel = overflow + new_work[index], np.zeros(len(numbers))
        for move in own:
            leaving[numbers[move.origin]] += 1
            cranes[numbers[move.to]] += 1
            travel[numbers[move.to]] += minutes[move.ends] / 60
        cranes -= leaving
        overflow = np.maximum(0, work - (cranes * instance.shift_hours - travel))
        yield Shift(index + 1, own, before, leaving, cranes, work, overflow)


def cranes_at_work(instance: AppointmentsInstance, moves: Iterable[Move]) -> Ints:
    """In each interval. A last row holds where the cranes end."""
    numbers, minutes = block_numbers(instance), route_minutes(instance)
    per_shift = instance.periods_per_shift * instance.intervals_per_period
    changes = np.zeros((instance.shifts * per_shift + 1, len(numbers)), np.int64)
    changes[0] = [block.cranes for block in instance.blocks]
    for move in moves:
        leaves = (move.shift - 1) * per_shift
        under_way = math.ceil((minutes[move.ends] - TOLERANCE) / instance.interval_minutes)
        changes[leaves, numbers[move.origin]] -= 1
        changes[leaves + min(under_way, per_shift), numbers[move.to]] += 1
    return changes.cumsum(axis=0, out=changes)


def _shares_arriving(instance: AppointmentsInstance, windows: Windows) -> Iterator[Floats]:
    for batch in _batches(instance, instance.vessels):
        periods, arrived = _arrived(instance, batch, windows)
        yield from _wrapped(instance, periods, np.diff(arrived, prepend=0))


def _batches(instance: AppointmentsInstance, vessels: Sequence[Vessel]) -> Iterator[Sequence[Vessel]]:
    """One vessel at a time is slow, and all at once takes too much memory."""
    at_once = 1 + _CELLS_AT_ONCE // instance.periods
    return (vessels[first : first + at_once] for first in range(0, len(vessels), at_once))


def _arrived(
    instance: AppointmentsInstance, vessels: Sequence[Vessel], windows: Windows
) -> tuple[Ints, Floats]:
    """By vessel: periods from its opening to past its close, unwrapped, and the share come by each end."""
    hours = np.array([windows[vessel.id] for vessel in vessels], float)
    opens, closes = (hours / instance.period_hours).round(7).T[:, :, None]
    periods = np.floor(opens).astype(np.int64) + np.arange(math.ceil((closes - opens).max()) + 1)
    arrived = (periods + 1 - opens) / np.maximum(closes - opens, 1e-7)
    rows_by_curve = defaultdict(list)
    for row, vessel in enumerate(vessels):
        rows_by_curve[vessel.arrival_cdf].append(row)
    for own, rows in rows_by_curve.items():
        curve = own or instance.arrival_cdf
        arrived[rows] = np.interp(arrived[rows], np.linspace(0, 1, len(curve)), curve)
    return periods, arrived


def _wrapped(instance: AppointmentsInstance, periods: Ints, amounts: Floats) -> Floats:
    count, rows = instance.periods, len(periods)
    cells = periods % count + count * np.arange(rows)[:, None]
    return np.bincount(cells.ravel(), amounts.ravel(), rows * count).reshape(rows, count).astype(float)


def _in_blocks(instance: AppointmentsInstance, shares_of_vessels: Iterable[Floats]) -> Floats:
    numbers, table = block_numbers(instance), np.zeros((len(instance.blocks), instance.periods))
    for vessel, by_period in zip(instance.vessels, shares_of_vessels, strict=True):
        for block, share in vessel.blocks.items():
            table[numbers[block]] += vessel.containers * share * by_period
    return table.T.copy()
