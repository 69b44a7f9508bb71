"""A plan as sweeps along the vessel, and the moves between such plans.

Each lot has a crane and a lap. Odd laps run up the quay and even ones down, and lots are listed lap by lap
in the order of their places. With one lap, that is the best timing of all cranes moving one way.
"""

from typing import NamedTuple

import numpy as np

from yardopt.core.jit import inlined
from yardopt.core.random import below
from yardopt.problems.unloading.ticks import Ints, Quay
from yardopt.problems.unloading.trial import Trial

LAPS = 4
UP, DOWN = 1, 2
_MOST_HANDOVERS = 6


class Sweep(NamedTuple):
    lap: Ints
    best_lap: Ints
    key: Ints
    lowest: Ints  # by crane: its first lot, or the number of lots
    highest: Ints  # its last lot, or -1
    floor: Ints  # its cost if it never waited
    chained: Ints  # 1 where a lot must follow the one before it, in the same bay
    changes: Ints  # the move's lots, each with its former crane and lap
    whole_bays: bool


def new_sweep(quay: Quay, lap: Ints, whole_bays: bool) -> Sweep:
    lots, cranes = len(lap), len(quay.ready)
    later = np.repeat(np.arange(lots), np.diff(quay.earlier_from))
    chained = np.zeros(lots + 1, np.int64)
    chained[later[(quay.earlier == later - 1) & (quay.bay[quay.earlier] == quay.bay[later])]] = 1
    key, lowest, highest, floor, changes = (
        np.zeros(size, np.int64) for size in (lots, cranes, cranes, cranes, 3 * _MOST_HANDOVERS * lots)
    )
    return Sweep(lap.copy(), lap.copy(), key, lowest, highest, floor, chained, changes, whole_bays)


@inlined
def assign(quay: Quay, trial: Trial, sweep: Sweep, lot: int, crane: int, lap: int) -> None:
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


@inlined
def undo(quay: Quay, trial: Trial, sweep: Sweep, count: int) -> None:
    for at in range(count - 3, -1, -3):
        assign(quay, trial, sweep, sweep.changes[at], sweep.changes[at + 1], sweep.changes[at + 2])


@inlined
def _change(quay: Quay, trial: Trial, sweep: Sweep, count: int, lot: int, crane: int, lap: int) -> int:
    sweep.changes[count] = lot
    sweep.changes[count + 1] = trial.crane[lot]
    sweep.changes[count + 2] = sweep.lap[lot]
    assign(quay, trial, sweep, lot, crane, lap)
    return count + 3


@inlined
def change_laps(quay: Quay, trial: Trial, sweep: Sweep) -> int:
    """Put one lot, or all of a crane's to one side of it, or all of them, on another lap."""
    lot = below(trial.random, len(trial.crane))
    crane, kind = trial.crane[lot], below(trial.random, 5)
    lap = (sweep.lap[lot] + 1 + below(trial.random, LAPS - 1)) % LAPS
    low = sweep.lowest[crane] if kind & 1 or kind == 4 else lot
    high = sweep.highest[crane] if kind & 2 or kind == 4 else lot
    count = 0
    for other in range(low, high + 1):
        if trial.crane[other] == crane:
            count = _change(quay, trial, sweep, count, other, crane, lap)
    return count


@inlined
def hand_over(quay: Quay, trial: Trial, sweep: Sweep, any_lap: bool) -> int:
    """Pass lots between neighbouring cranes a few times: each taker gives something back, or onward."""
    cranes, count = len(quay.ready), 0
    giver, side = below(trial.random, cranes), 2 * below(trial.random, 2) - 1
    for _ in range(1 + below(trial.random, 1 + below(trial.random, _MOST_HANDOVERS))):
        if not 0 <= giver + side < cranes:
            side = -side
        taker = giver + side
        if sweep.highest[giver] < 0:
            giver = taker
            continue
        lot = _near_the_edge(trial, sweep, giver, side)
        lap = sweep.lap[lot]
        if any_lap and not below(trial.random, 8):
            lap = below(trial.random, LAPS)
        elif sweep.highest[taker] >= 0:
            lap = sweep.lap[sweep.lowest[taker] if side > 0 else sweep.highest[taker]]
        low, high = _companions(quay, trial, sweep, lot, (side > 0) == (lap % 2 == 1))
        for other in range(low, high + 1):
            count = _change(quay, trial, sweep, count, other, taker, lap)
        giver = taker
        if below(trial.random, 4):
            side = -side
    return count


@inlined
def _near_the_edge(trial: Trial, sweep: Sweep, crane: int, side: int) -> int:
    span = sweep.highest[crane] - sweep.lowest[crane] + 1
    depth = below(trial.random, 1 + below(trial.random, span))
    lot = sweep.highest[crane] - depth if side > 0 else sweep.lowest[crane] + depth
    while trial.crane[lot] != crane:
        lot += side
    return lot


@inlined
def _companions(quay: Quay, trial: Trial, sweep: Sweep, lot: int, taker_leads: bool) -> tuple[int, int]:
    """The lots that go along: the whole bay if it must, or else those that the taker would wait for."""
    low = high = lot
    if sweep.whole_bays:
        while low and quay.bay[low - 1] == quay.bay[lot]:
            low -= 1
        while high + 1 < len(quay.bay) and quay.bay[high + 1] == quay.bay[lot]:
            high += 1
    elif below(trial.random, 8):
        while taker_leads and sweep.chained[low] and trial.crane[low - 1] == trial.crane[lot]:
            low -= 1
        while not taker_leads and sweep.chained[high + 1] and trial.crane[high + 1] == trial.crane[lot]:
            high += 1
    return low, high
