"""Times a crane's line from its first stale turn until the starts are as they were.

The landside crane has the right of way in the zone, so it is timed alone, and the seaside crane around it.
"""

from yardopt.core.arrays import NEVER
from yardopt.core.jit import inlined, subroutine
from yardopt.problems.relay.search.walk import (
    DESTINATION,
    HOLD,
    OTHER_STARTS,
    STALE_FROM,
    STALE_TO,
    START,
    WAITING,
    Walk,
    change,
    first_from,
    mark_stale,
    span_of,
)
from yardopt.problems.relay.ticks import Yard
from yardopt.problems.relay.timing import between_drops, free_for, length


@subroutine
def retime_landside(yard: Yard, walk: Walk, block: int) -> None:
    """Also marks the seaside turns that the drops, where they were or are, could touch."""
    line, start, destination = (
        walk.lines[span_of(walk, 2 * block)],
        walk.values[START],
        walk.values[DESTINATION],
    )
    first, last = take_stale(walk, 2 * block)
    earliest, latest = NEVER, 0
    for turn in range(first, len(line)):
        move = line[turn]
        moment = free_for(yard, destination, start, line[turn - 1] if turn else -1, move)
        if move >= yard.first_drop:
            moment = max(moment, walk.values[HOLD, move])
        if moment == start[move]:
            if turn >= last:
                break
            continue
        if move >= yard.first_drop:
            earliest = min(earliest, moment, start[move])
            latest = max(latest, max(moment, start[move]) + length(yard, destination, move))
        walk.tally[WAITING if move < yard.first_drop else OTHER_STARTS] += moment - start[move]
        change(walk, START, move, moment)
    if earliest < NEVER:
        seaside = walk.lines[span_of(walk, 2 * block + 1)]
        first, last = (
            first_from(seaside, start, earliest - yard.clearance),
            first_from(seaside, start, latest + yard.clearance + 1),
        )
        mark_stale(walk, 2 * block + 1, first, last)


@subroutine
def retime_seaside(yard: Yard, walk: Walk, block: int) -> None:
    line, start, destination = (
        walk.lines[span_of(walk, 2 * block + 1)],
        walk.values[START],
        walk.values[DESTINATION],
    )
    first, last = take_stale(walk, 2 * block + 1)
    landside, passed = walk.lines[span_of(walk, 2 * block)], -1
    for turn in range(first, len(line)):
        move = line[turn]
        moment = free_for(yard, destination, start, line[turn - 1] if turn else -1, move)
        if move < yard.first_outbound:
            drop = move - (yard.first_pick - yard.first_drop)
            moment = max(moment, start[drop] + length(yard, destination, drop))
            if passed < 0:
                passed = max(0, first_from(landside, start, moment - yard.clearance) - 1)
            moment, passed = between_drops(yard, destination, start, landside, passed, moment)
        if moment != start[move]:
            walk.tally[OTHER_STARTS] += moment - start[move]
            change(walk, START, move, moment)
        elif turn >= last:
            break


@inlined
def take_stale(walk: Walk, crane: int) -> tuple[int, int]:
    first, last = walk.cranes[crane, STALE_FROM], walk.cranes[crane, STALE_TO]
    walk.cranes[crane, STALE_FROM], walk.cranes[crane, STALE_TO] = NEVER, 0
    return first, last


@inlined
def end_of(yard: Yard, walk: Walk, block: int) -> int:
    end = 0
    for crane in (2 * block, 2 * block + 1):
        line = walk.lines[span_of(walk, crane)]
        if len(line):
            end = max(end, walk.values[START, line[-1]] + length(yard, walk.values[DESTINATION], line[-1]))
    return end
