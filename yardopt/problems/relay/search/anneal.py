"""Simulated annealing over the slots and both cranes' lines of every block."""

import math
from typing import NamedTuple

from yardopt.core.arrays import NEVER
from yardopt.core.jit import inlined, kernel
from yardopt.core.random import uniform
from yardopt.problems.relay.search.moves import follow_drop, propose
from yardopt.problems.relay.search.retiming import end_of, retime_landside, retime_seaside, take_stale
from yardopt.problems.relay.search.walk import HOLD, OTHER_STARTS, START, WAITING, Walk, forget, take_back
from yardopt.problems.relay.ticks import Yard


class Guides(NamedTuple):
    """Costs that smooth the makespan: of a tick that a block ends past `mark`, or that a move is later."""

    mark: int
    overrun: float
    delay: float


@kernel
def anneal(yard: Yard, walk: Walk, moves: int, heat: float, guides: Guides, best: int) -> int:
    """Returns the cost of `walk.best`, given what it was before."""
    makespan = _latest_besides(walk, -1, -1)
    cost = yard.makespan_cost * makespan
    for block in range(len(walk.end)):
        cost += yard.spread_cost * walk.spread[block]
    for move in range(yard.first_drop):
        cost += yard.waiting_cost * (walk.values[START, move] - yard.ready[move])
    for _ in range(moves):
        one, other, drop = propose(yard, walk, guides.mark)
        if other < 0:
            continue
        allowed, blocks = -heat * math.log(uniform(walk.random)), 1 + (one != other)
        spreads, rise = (_spread_of(walk, one), _spread_of(walk, other)), 0
        for index in range(blocks):
            block = other if index else one
            retime_landside(yard, walk, block)
            rise += yard.spread_cost * (spreads[index] - walk.spread[block])
        rise += yard.waiting_cost * walk.tally[WAITING]
        # The picks gain about as much as their drops have, unless a block ends late.
        hope = 2 * guides.delay * min(0, walk.tally[OTHER_STARTS])
        if rise + hope > allowed and max(walk.end[one], walk.end[other]) <= guides.mark:
            take_stale(walk, 2 * one + 1)
            take_stale(walk, 2 * other + 1)
            take_back(walk)
            continue
        if drop >= 0:
            follow_drop(yard, walk, drop)
        for index in range(blocks):
            retime_seaside(yard, walk, other if index else one)
        ends, overrun = (end_of(yard, walk, one), end_of(yard, walk, other)), 0
        for index in range(blocks):
            overrun += max(ends[index], guides.mark) - max(walk.end[other if index else one], guides.mark)
        latest = max(ends)
        if latest < makespan:
            was_last = max(walk.end[one], walk.end[other]) == makespan
            latest = max(latest, _latest_besides(walk, one, other)) if was_last else makespan
        rise += yard.makespan_cost * (latest - makespan)
        if rise + guides.overrun * overrun + guides.delay * walk.tally[OTHER_STARTS] > allowed:
            take_back(walk)
            continue
        forget(walk)
        cost, makespan = cost + rise, latest
        walk.end[one], walk.end[other] = ends
        walk.spread[one], walk.spread[other] = spreads
        if cost < best:
            best = cost
            for row in range(HOLD):
                for move in range(walk.values.shape[1]):
                    walk.best[row, move] = walk.values[row, move]
    return best


@inlined
def _spread_of(walk: Walk, block: int) -> int:
    fullest, emptiest = 0, NEVER
    for stock in walk.stock[block]:
        fullest, emptiest = max(fullest, stock), min(emptiest, stock)
    return fullest - emptiest


@inlined
def _latest_besides(walk: Walk, one: int, other: int) -> int:
    latest = 0
    for block in range(len(walk.end)):
        if block != one and block != other:
            latest = max(latest, walk.end[block])
    return latest
