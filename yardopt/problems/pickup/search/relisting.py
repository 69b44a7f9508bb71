"""Writing a proposal's legs into the list of all cranes' jobs, in order of time."""

from yardopt.core.arrays import NEVER
from yardopt.core.jit import inlined
from yardopt.problems.pickup.search.walk import (
    AFTER,
    BEFORE,
    COUNT,
    CRANE,
    HIGH,
    LOW,
    NONE,
    REACH,
    WORK,
    Move,
    Walk,
)

# How many further jobs of other cranes a leg may pass on either side.
_MOST_PASSED = 12


@inlined
def relist(walk: Walk, move: Move, legs: int, offset: int) -> None:
    """Fills `order` and `new_crane` from LOW to HIGH. An `offset` in ticks lets other cranes go first."""
    low, high = _stretch(walk, move, legs, offset)
    for position in range(low, high + 1):
        move.old_order[position] = walk.order[position]
        move.old_crane[position] = walk.crane[walk.order[position]]
    read, done_first, done_second = low, 0, 0
    for position in range(low, high + 1):
        while read <= high and move.is_moved[move.old_order[read]]:
            read += 1
        job = move.old_order[read] if read <= high else NONE
        chosen, soonest = NONE, NEVER if job == NONE else walk.times.start[job] - offset
        for leg in range(legs):
            done = done_second if leg else done_first
            if done < move.legs[leg, COUNT] and walk.position[move.legs[leg, BEFORE]] < read:
                is_due = chosen == NONE and job == move.legs[leg, AFTER]
                if move.hoped[leg, done] <= soonest or is_due:
                    chosen, soonest = leg, move.hoped[leg, done]
        if chosen == NONE:
            walk.order[position], move.new_crane[position] = job, move.old_crane[read]
            read += 1
        else:
            walk.order[position] = move.line[chosen, done_second if chosen else done_first]
            move.new_crane[position] = move.legs[chosen, CRANE]
            done_first, done_second = done_first + 1 - chosen, done_second + chosen
    for position in range(low, high + 1):
        move.is_moved[walk.order[position]] = 0
    move.tally[WORK] += 4 * (high + 1 - low)


@inlined
def _stretch(walk: Walk, move: Move, legs: int, offset: int) -> tuple[int, int]:
    low, high, reach, earliest, latest = walk.stop, 0, 0, NEVER, -NEVER
    for leg in range(legs):
        count, after = move.legs[leg, COUNT], move.legs[leg, AFTER]
        for index in range(count):
            job = move.line[leg, index]
            low, high, move.is_moved[job] = min(low, walk.position[job]), max(high, walk.position[job]), 1
        if after != NONE:
            reach = max(reach, walk.position[after])
        if count:
            earliest, latest = min(earliest, move.hoped[leg, 0]), max(latest, move.hoped[leg, count - 1])
            high = max(high, walk.position[move.legs[leg, BEFORE]])
            if after != NONE:
                low = min(low, walk.position[after])
    for _ in range(_MOST_PASSED):
        if low == walk.first or walk.times.start[walk.order[low - 1]] < earliest + offset:
            break
        low -= 1
    for _ in range(_MOST_PASSED):
        if high + 1 == walk.stop or walk.times.start[walk.order[high + 1]] > latest + offset:
            break
        high += 1
    move.tally[LOW], move.tally[HIGH], move.tally[REACH] = low, high, max(reach, high)
    return low, high


@inlined
def unlist(walk: Walk, move: Move) -> None:
    for position in range(move.tally[LOW], move.tally[HIGH] + 1):
        walk.order[position] = move.old_order[position]
        walk.crane[move.old_order[position]] = move.old_crane[position]
