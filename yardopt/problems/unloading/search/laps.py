"""A plan as sweeps along the vessel, with changes that can be undone.

Each lot has a crane and a lap. Odd laps run up the quay and even ones down, and lots are listed lap by lap
in the order of their places. With one lap, that is the best timing of all cranes moving one way.
"""

from typing import NamedTuple

import numpy as np

from yardopt.core.arrays import Ints, zeros
from yardopt.core.jit import inlined
from yardopt.core.random import below
from yardopt.problems.unloading.search.trial import Trial
from yardopt.problems.unloading.ticks import Quay

LAPS = 4
UP, DOWN = 1, 2
MOST_CHANGES_TO_A_LOT = 8


class Sweep(NamedTuple):
    lap: Ints
    best_lap: Ints
    key: Ints
    moved: Ints  # 1 while a move has the lot in hand
    changes: Ints  # the move's lots, each with its former crane and lap
    lowest: Ints  # by crane: its first lot, or the number of lots
    highest: Ints  # its last lot, or -1
    floor: Ints  # its cost if it never waited
    wait: Ints  # what it costs beyond that, as last accepted
    chained: Ints  # 1 where a lot follows the one before it in its bay
    whole_bays: bool
    pinned: int  # a lot that keeps its crane, or -1


def new_sweep(quay: Quay, lap: Ints, whole_bays: bool, pinned: int) -> Sweep:
    lots, cranes = len(lap), len(quay.ready)
    chained = np.zeros(lots + 1, np.int64)
    later = np.repeat(np.arange(lots), np.diff(quay.earlier_from))
    chained[later[quay.earlier == later - 1]] = 1
    chained[1:-1] = (np.diff(quay.bay) == 0) & (chained[1:-1] | whole_bays)
    sizes = (lots, lots, 3 * MOST_CHANGES_TO_A_LOT * lots, *[cranes] * 4)
    return Sweep._make([lap.copy(), lap.copy(), *zeros(*sizes), chained, whole_bays, pinned])


@inlined
def take_stock(quay: Quay, trial: Trial, sweep: Sweep) -> None:
    for crane in range(len(quay.ready)):
        trial.load[crane], sweep.lowest[crane], sweep.highest[crane] = 0, len(quay.bay), -1
    for lot in range(len(quay.bay)):
        crane = trial.crane[lot]
        trial.load[crane] += quay.work[lot]
        sweep.lowest[crane] = min(sweep.lowest[crane], lot)
        sweep.highest[crane] = lot


@inlined
def find_floor(quay: Quay, trial: Trial, sweep: Sweep, crane: int) -> None:
    sweep.floor[crane] = 0
    if sweep.highest[crane] >= 0:
        first, last, home = sweep.lowest[crane], sweep.highest[crane], quay.start_bay[crane]
        low, high = quay.bay[first], quay.bay[last]
        bays = high - low + min(abs(home - low), abs(home - high))
        busy = quay.ready[crane] + trial.load[crane] + quay.travel * bays
        # The crane most likely ends on one of these two; a floor that is a little high only costs a move.
        sweep.floor[crane] = quay.end_weight * busy + min(quay.tail[first], quay.tail[last])


@inlined
def change(quay: Quay, trial: Trial, sweep: Sweep, count: int, lot: int, crane: int, lap: int) -> int:
    """`count` is the length of `sweep.changes` in use. Returns the new one."""
    sweep.changes[count] = lot
    sweep.changes[count + 1] = trial.crane[lot]
    sweep.changes[count + 2] = sweep.lap[lot]
    _assign(quay, trial, sweep, lot, crane, lap)
    return count + 3


@inlined
def undo(quay: Quay, trial: Trial, sweep: Sweep, count: int) -> None:
    for at in range(count - 3, -1, -3):
        _assign(quay, trial, sweep, sweep.changes[at], sweep.changes[at + 1], sweep.changes[at + 2])


@inlined
def change_laps(quay: Quay, trial: Trial, sweep: Sweep) -> int:
    """Put one lot, or all of a crane's to one side of it, or all of them, on another lap."""
    lot = below(trial.random, len(trial.crane))
    crane, kind = trial.crane[lot], below(trial.random, 5)
    lap = (sweep.lap[lot] + 1 + below(trial.random, LAPS - 1)) % LAPS
    low = sweep.lowest[crane] if kind & 1 or kind == 4 else lot
    high = sweep.highest[crane] if kind & 2 or kind == 4 else lot
    # Lots that must come before or after these go along, whichever crane has them.
    first, last, count = low, high, 0
    while sweep.chained[first] and sweep.lap[first - 1] > lap:
        first -= 1
    while sweep.chained[last + 1] and sweep.lap[last + 1] < lap:
        last += 1
    for other in range(first, last + 1):
        if trial.crane[other] == crane or not low <= other <= high:
            count = change(quay, trial, sweep, count, other, trial.crane[other], lap)
    return count


@inlined
def _assign(quay: Quay, trial: Trial, sweep: Sweep, lot: int, crane: int, lap: int) -> None:
    former, lots = trial.crane[lot], len(trial.crane)
    trial.crane[lot], sweep.lap[lot] = crane, lap
    trial.load[former] -= quay.work[lot]
    trial.load[crane] += quay.work[lot]
    sweep.lowest[crane] = min(sweep.lowest[crane], lot)
    sweep.highest[crane] = max(sweep.highest[crane], lot)
    low, high = sweep.lowest[former], sweep.highest[former]
    while low <= high and trial.crane[low] != former:
        low += 1
    while low <= high and trial.crane[high] != former:
        high -= 1
    sweep.lowest[former], sweep.highest[former] = (low, high) if low <= high else (lots, -1)
