"""Timing a changed list only as far as the change is felt, and keeping or undoing it."""

import numpy as np

from yardopt.core.jit import inlined, kernel
from yardopt.problems.pickup.search.walk import CHANGES, HIGH, LOW, NONE, REACH, WORK, Move, Walk, penalty
from yardopt.problems.pickup.ticks import Yard
from yardopt.problems.pickup.timing import append, begin, earliest_start

# In jobs for each crane: how far around a change the slopes are renewed.
_SLOPES_AROUND = 8


@inlined
def retime(yard: Yard, walk: Walk, move: Move, lateness: float, allowed: float) -> float:
    """The rise in all but the relocations' cost, or infinity once it is clear that it passes `allowed`."""
    times, cranes = walk.times, len(walk.times.last)
    position, high, reach, rise = move.tally[LOW], move.tally[HIGH], move.tally[REACH], 0.0
    for crane in range(cranes):
        times.last[crane], move.shift[crane] = walk.last_before[position - walk.first, crane], 0
    review = reach
    while position <= reach and position < len(walk.order):
        job = walk.order[position]
        crane, old_end, old_before = walk.crane[job], times.end[job], times.before[job]
        start, before = earliest_start(yard, times, job, crane), times.last[crane]
        end = start + yard.retrieval + yard.relocation * walk.digs.moved[job]
        if end != old_end or start != times.start[job] or before != old_before:
            row = move.tally[CHANGES]
            move.changes[row, 0], move.changes[row, 1] = job, times.start[job]
            move.changes[row, 2], move.changes[row, 3], move.tally[CHANGES] = old_end, old_before, row + 1
            times.start[job], times.end[job], times.before[job] = start, end, before
            bays = abs(times.bay[job] - times.bay[before]) - abs(times.bay[job] - times.bay[old_before])
            rise += yard.travel_cost * bays + penalty(yard, job, end, lateness)
            rise -= penalty(yard, job, old_end, lateness)
            reach = max(reach, position + cranes)
            if walk.after[job] != NONE:
                reach = max(reach, walk.position[walk.after[job]])
            if position <= high:
                review = reach
        times.last[crane], move.shift[crane] = job, (end - old_end) * (position > high)
        if position >= review and position > high:
            review += 2 * cranes
            if rise + _rise_beyond(walk, move) > allowed:
                rise, reach = np.inf, position
        position += 1
    move.tally[WORK] += (position - move.tally[LOW]) * (1 + cranes) // 2
    move.tally[REACH] = position - 1
    return rise


@inlined
def _rise_beyond(walk: Walk, move: Move) -> float:
    rise = 0.0
    for crane in range(len(move.shift)):
        if move.shift[crane] and walk.after[walk.times.last[crane]] != NONE:
            rise += move.shift[crane] * walk.slope[walk.after[walk.times.last[crane]]]
    return rise


@inlined
def restore_times(walk: Walk, move: Move) -> None:
    for row in range(move.tally[CHANGES]):
        job = move.changes[row, 0]
        walk.times.start[job], walk.times.end[job] = move.changes[row, 1], move.changes[row, 2]
        walk.times.before[job] = move.changes[row, 3]


@inlined
def adopt(yard: Yard, walk: Walk, move: Move, lateness: float) -> None:
    """Brings what proposals read up to date with an accepted move."""
    low, high, reach, cranes = move.tally[LOW], move.tally[HIGH], move.tally[REACH], len(move.shift)
    for row in range(move.tally[CHANGES]):
        walk.after[move.changes[row, 3]] = NONE
    for row in range(move.tally[CHANGES]):
        walk.after[walk.times.before[move.changes[row, 0]]] = move.changes[row, 0]
    for position in range(low, walk.stop):
        if not _index(walk, position) and position >= high:
            break
    near = _SLOPES_AROUND * cranes
    _renew_slopes(yard, walk, max(walk.first, low - near), min(reach, high + near) + 1, lateness)


@inlined
def _index(walk: Walk, position: int) -> bool:
    """Returns whether the next row of `last_before` changed."""
    job, row, changed = walk.order[position], position - walk.first, False
    walk.position[job] = position
    for crane in range(len(walk.times.last)):
        last = job if crane == walk.crane[job] else walk.last_before[row, crane]
        changed |= last != walk.last_before[row + 1, crane]
        walk.last_before[row + 1, crane] = last
    return changed


@inlined
def _renew_slopes(yard: Yard, walk: Walk, first: int, stop: int, lateness: float) -> None:
    for position in range(stop - 1, first - 1, -1):
        job = walk.order[position]
        end, after = walk.times.end[job], walk.after[job]
        slope = yard.delay_cost * (end >= yard.due[job]) + lateness * (end > yard.deadline[job])
        holds_up = after != NONE and walk.times.start[after] > yard.arrival[after]
        walk.slope[job] = slope + walk.slope[after] if holds_up else slope


@kernel
def refresh(yard: Yard, walk: Walk, lateness: float) -> None:
    """Times the whole list, and sorts the window by start."""
    times, order = walk.times, walk.order
    begin(yard, times)
    for job in range(len(walk.after)):
        walk.after[job] = NONE
    for position in range(len(order)):
        job = order[position]
        if position == walk.first:
            for crane in range(len(times.last)):
                walk.last_before[0, crane] = times.last[crane]
        start = earliest_start(yard, times, job, walk.crane[job])
        append(yard, times, job, walk.crane[job], start, walk.digs.moved[job])
        walk.after[times.before[job]], place = job, position
        while walk.first < place < walk.stop and times.start[order[place - 1]] > start:
            order[place], order[place - 1] = order[place - 1], job
            place -= 1
    for position in range(walk.first, walk.stop):
        _index(walk, position)
    _renew_slopes(yard, walk, walk.first, len(order), lateness)
