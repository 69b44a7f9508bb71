"""The main move on a sweep: lots pass to a neighbouring crane, which passes on what best evens the loads.

A lone transfer nearly always overloads its taker, and blind chains of them are rarely even.
"""

import math

from yardopt.core.jit import inlined
from yardopt.core.random import below, uniform
from yardopt.problems.unloading.search.laps import LAPS, MOST_CHANGES_TO_A_LOT, Sweep, change, find_floor
from yardopt.problems.unloading.search.trial import Trial, energy_of
from yardopt.problems.unloading.ticks import Quay

_MOST_BLIND_TURNS = 3
_TURNS_PER_NEW_LAP = 5


@inlined
def hand_over(quay: Quay, trial: Trial, sweep: Sweep, any_lap: bool, target: int, allowed: float) -> int:
    """Stops once the floors have at most the energy `allowed`. Returns the length of the changes."""
    count, random = 0, trial.random
    giver, side = trial.crane[below(random, len(trial.crane))], 2 * below(random, 2) - 1
    blind_turns = 1 + below(random, 1 + below(random, _MOST_BLIND_TURNS))
    for turn in range(MOST_CHANGES_TO_A_LOT):
        if turn >= blind_turns:
            if energy_of(sweep.floor, target) <= allowed:
                break
            giver, side = _most_uneven(sweep)
        if not 0 <= giver + side < len(quay.ready):
            side = -side
        taker = giver + side
        if sweep.highest[giver] < 0:
            break
        lot = _near_the_edge(trial, sweep, giver, side)
        lap = sweep.lap[lot]
        if any_lap and not below(random, _TURNS_PER_NEW_LAP):
            lap = below(random, LAPS)
        elif sweep.highest[taker] >= 0:
            lap = sweep.lap[_near_the_edge(trial, sweep, taker, -side)]
        taker_leads = lap < sweep.lap[lot] or (lap == sweep.lap[lot] and (side > 0) == (lap % 2 == 1))
        if turn >= blind_turns:
            excess = sweep.floor[giver] + sweep.wait[giver] - target
            room = target - sweep.floor[taker] - sweep.wait[taker]
            wanted = max(0, excess) + uniform(random) * max(0, room - excess)
            lot = _best_fit(quay, trial, sweep, giver, side, taker_leads, wanted)
        if lot < 0 or sweep.moved[lot]:
            break
        low = high = lot
        if sweep.whole_bays or turn >= blind_turns or below(random, 8):
            low, high = _companions(trial, sweep, lot, taker_leads)
        if low <= sweep.pinned <= high:
            break
        for other in range(low, high + 1):
            count = change(quay, trial, sweep, count, other, taker, lap)
            sweep.moved[other] = 1
        find_floor(quay, trial, sweep, giver)
        find_floor(quay, trial, sweep, taker)
        giver, side = taker, -side if below(random, 4) else side
    for at in range(0, count, 3):
        sweep.moved[sweep.changes[at]] = 0
    return count


@inlined
def _most_uneven(sweep: Sweep) -> tuple[int, int]:
    """The crane that would end last, and the side of it on which one would end first."""
    latest = earliest = 0
    for crane in range(1, len(sweep.floor)):
        cost = sweep.floor[crane] + sweep.wait[crane]
        if cost > sweep.floor[latest] + sweep.wait[latest]:
            latest = crane
        if cost < sweep.floor[earliest] + sweep.wait[earliest]:
            earliest = crane
    return latest, 1 if earliest > latest else -1


@inlined
def _near_the_edge(trial: Trial, sweep: Sweep, crane: int, side: int) -> int:
    span = sweep.highest[crane] - sweep.lowest[crane] + 1
    depth = below(trial.random, 1 + below(trial.random, span))
    lot = sweep.highest[crane] - depth if side > 0 else sweep.lowest[crane] + depth
    while trial.crane[lot] != crane:
        lot += side
    return lot


@inlined
def _companions(trial: Trial, sweep: Sweep, lot: int, taker_leads: bool) -> tuple[int, int]:
    """The lots that go along: the whole bay if it must, or else those that would hold a crane up."""
    low, high, giver = lot, lot, trial.crane[lot]
    if taker_leads or sweep.whole_bays:
        while sweep.chained[low] and trial.crane[low - 1] == giver:
            low -= 1
    if not taker_leads or sweep.whole_bays:
        while sweep.chained[high + 1] and trial.crane[high + 1] == giver:
            high += 1
    return low, high


@inlined
def _best_fit(
    quay: Quay, trial: Trial, sweep: Sweep, giver: int, side: int, taker_leads: bool, wanted: float
) -> int:
    """The lot that, with its companions, comes nearest to a cost of `wanted`; or -1."""
    edge = sweep.lowest[giver + side] if side > 0 else sweep.highest[giver + side]
    taker_bay = quay.bay[edge] if 0 <= edge < len(quay.bay) else quay.start_bay[giver + side]
    lot, step = (sweep.lowest[giver], 1) if taker_leads else (sweep.highest[giver], -1)
    best, least, work = -1, math.inf, 0
    # Passing over one lot in four keeps the same fit from coming up every time.
    ignored = below(trial.random, 2**31) & below(trial.random, 2**31)
    for _ in range(sweep.highest[giver] - sweep.lowest[giver] + 1):
        goes_on = sweep.chained[lot + 1 if taker_leads else lot]
        if trial.crane[lot] == giver:
            work += quay.work[lot]
            detour = quay.travel * max(0, side * (taker_bay - quay.bay[lot]))
            misfit = abs(quay.end_weight * work - wanted) + quay.end_weight * detour
            barred = sweep.moved[lot] or ignored >> lot % 31 & 1 or (sweep.whole_bays and goes_on)
            if misfit < least and not barred:
                best, least = lot, misfit
        if not goes_on or trial.crane[lot] != giver:
            work = 0
        lot += step
    return best
