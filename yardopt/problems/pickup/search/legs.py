"""Proposals for one or two cranes' lines of jobs, and a quick guess at what they cost."""

from yardopt.core.jit import inlined
from yardopt.core.random import below
from yardopt.problems.pickup.search.walk import (
    AFTER,
    BEFORE,
    COUNT,
    CRANE,
    MOST_IN_A_LEG,
    NONE,
    WORK,
    Move,
    Walk,
    in_window,
    penalty,
)
from yardopt.problems.pickup.ticks import Yard


@inlined
def few(walk: Walk, most: int) -> int:
    """From 1 to `most`, mostly small."""
    return 1 + below(walk.random, 1 + below(walk.random, most))


@inlined
def take(walk: Walk, move: Move, leg: int, before: int, most: int) -> int:
    """Fills a leg with the jobs that follow `before`, within the window. Returns how many."""
    job, count = walk.after[before], 0
    while count < most and in_window(walk, job):
        move.line[leg, count] = job
        job, count = walk.after[job], count + 1
    move.legs[leg, CRANE], move.legs[leg, BEFORE] = walk.crane[before], before
    move.legs[leg, AFTER], move.legs[leg, COUNT] = job, count
    return count


@inlined
def _reverse(move: Move, leg: int, low: int, stop: int) -> None:
    for step in range((stop - low) // 2):
        one, other = low + step, stop - 1 - step
        move.line[leg, one], move.line[leg, other] = move.line[leg, other], move.line[leg, one]


@inlined
def shuffle_line(walk: Walk, move: Move, job: int, reach: int) -> None:
    """Two runs of a crane's jobs change places, either of them turned round or not; or two jobs do."""
    count, kind = take(walk, move, 0, walk.times.before[job], 1 + few(walk, reach)), below(walk.random, 16)
    if kind == 0:
        move.line[0, 0], move.line[0, count - 1] = move.line[0, count - 1], move.line[0, 0]
        return
    _reverse(move, 0, 0, count)
    if kind >= 4 and count > 2:
        short = few(walk, count - 1) if kind >= 8 else 1
        cut = short if kind & 1 else count - short
        turned = below(walk.random, 8)
        if turned != 0:
            _reverse(move, 0, 0, cut)
        if turned != 1:
            _reverse(move, 0, cut, count)


@inlined
def trade(walk: Walk, move: Move, job: int, before: int, given: int, taken: int) -> None:
    """A run from `job` on changes places with a run, which may be empty, after `before` on another crane."""
    given, taken = take(walk, move, 0, walk.times.before[job], given), take(walk, move, 1, before, taken)
    for index in range(max(given, taken)):
        move.line[0, index], move.line[1, index] = move.line[1, index], move.line[0, index]
    move.legs[0, COUNT], move.legs[1, COUNT] = taken, given
    if below(walk.random, 2):
        _reverse(move, 1, 0, given)


@inlined
def put_after(walk: Walk, move: Move, job: int, before: int) -> int:
    """Returns the number of legs, or 0 if that changes nothing or is too far."""
    if walk.crane[job] != walk.crane[before]:
        trade(walk, move, job, before, 1, 0)
        return 2
    forwards = walk.position[before] > walk.position[job]
    origin, goal = (walk.times.before[job], before) if forwards else (before, job)
    count, last = 0, origin
    while last != goal and last != NONE and count < MOST_IN_A_LEG:
        count, last = count + 1, walk.after[last]
    if last != goal or count < 2 or take(walk, move, 0, origin, count) < count:
        return 0
    _reverse(move, 0, int(forwards), count - int(not forwards))
    _reverse(move, 0, 0, count)
    return 1


@inlined
def guess_rise(yard: Yard, walk: Walk, move: Move, leg: int, lateness: float) -> float:
    """With the rail clear and the relocations as they are. It errs on the low side."""
    times, before, after = walk.times, move.legs[leg, BEFORE], move.legs[leg, AFTER]
    bay, free, bays, rise = times.bay[before], times.end[before], 0, 0.0
    for index in range(move.legs[leg, COUNT]):
        job = move.line[leg, index]
        way = abs(times.bay[job] - bay)
        start = max(yard.arrival[job], max(free, yard.notice[job]) + way * yard.travel)
        bay, free, move.hoped[leg, index] = times.bay[job], start + times.end[job] - times.start[job], start
        bays += way - abs(bay - times.bay[times.before[job]])
        rise += penalty(yard, job, free, lateness) - penalty(yard, job, times.end[job], lateness)
    move.tally[WORK] += move.legs[leg, COUNT]
    if after != NONE:
        way, old_way = abs(times.bay[after] - bay), abs(times.bay[after] - times.bay[times.before[after]])
        start = max(yard.arrival[after], free + way * yard.travel)
        old_start = max(yard.arrival[after], times.end[times.before[after]] + old_way * yard.travel)
        bays, rise = bays + way - old_way, rise + walk.slope[after] * (start - old_start)
    return rise + yard.travel_cost * bays
