"""Simulated annealing over an order for each stage and the borders of the zones."""

import math

import numpy as np

from yardopt.core.arrays import Ints
from yardopt.core.jit import inlined, kernel, subroutine
from yardopt.core.random import RandomState, below, short_distance, uniform
from yardopt.problems.loading.search.walk import (
    HEADS,
    QUAY,
    QUAY_OWNERS,
    TAILS,
    TRUCKS,
    YARD,
    YARD_OWNERS,
    Walk,
    Weights,
    judge,
    send_truck,
    time_outwards,
)
from yardopt.problems.loading.ticks import Stage, Terminal

# The stages that a move changes, as bits. Each entry of `_CHANGED` is as likely.
_Y, _Q, _T, _ALL = 1, 2, 4, 7
_CHANGED = (*[_ALL] * 6, *[_Y | _T, _Q | _T, _Y, _Q] * 2, _T, _Y | _Q)
_FIRST_ROWS = (YARD, QUAY, TRUCKS, TRUCKS + 1)
_BORDER_MOVES = 0.05
# A dispatch chooses among so many containers next in the trucks' order.
_LOOK_AHEAD = 6


@kernel
def anneal(
    terminal: Terminal, walk: Walk, moves: int, heat: float, redispatch: float, weights: Weights, best: int
) -> int:
    """Returns the cost of `walk.best`, given what it was before.

    `redispatch` is the chance that a move ends by fitting the trucks' order to the cranes' new times.
    """
    random, trial, count, energy = walk.random, walk.trial, len(terminal.trip), np.inf
    for move in range(moves + 1):
        # The first move changes nothing, and times everything.
        changed = _ALL
        if move and (count == 1 or uniform(random) < _BORDER_MOVES):
            changed = _Y if below(random, 2) else _Q
            stage, row = (terminal.yard, YARD_OWNERS) if changed == _Y else (terminal.quay, QUAY_OWNERS)
            if not _shift_border(stage, trial[row], random):
                continue
        elif move:
            changed = _CHANGED[below(random, len(_CHANGED))]
            _reorder(trial, count, changed, random)
        if changed & _Y:
            time_outwards(terminal.yard, trial[YARD], trial[YARD_OWNERS], trial[HEADS], walk.cranes)
        if changed & _Q:
            time_outwards(terminal.quay, trial[QUAY], trial[QUAY_OWNERS], trial[TAILS], walk.cranes)
        if move and changed != _T and uniform(random) < redispatch:
            changed |= _T
            _dispatch(terminal, trial, walk.truck_free)
        allowed = energy - heat * math.log(uniform(random))
        cost, trial_energy = judge(terminal, walk, weights, allowed, best)
        if cost < best:
            best = cost
            _copy(trial, walk.best, _ALL)
        if trial_energy > allowed:
            _copy(walk.kept, trial, changed)
        else:
            energy = trial_energy
            _copy(trial, walk.kept, changed)
    return best


@subroutine
def _dispatch(terminal: Terminal, state: Ints, free: Ints) -> None:
    """Each truck takes the first container to be ready, and of those waiting the most urgent."""
    order, heads, tails, count, truck = state[TRUCKS], state[HEADS], state[TAILS], len(terminal.trip), 0
    for index in range(len(free)):
        free[index] = 0
    for turn in range(count):
        chosen, start = turn, max(free[truck], heads[order[turn]])
        for other in range(turn + 1, min(count, turn + _LOOK_AHEAD)):
            other_start = max(free[truck], heads[order[other]])
            if other_start < start or (other_start == start and tails[order[other]] > tails[order[chosen]]):
                chosen, start = other, other_start
        _move(order, chosen, turn, False)
        truck = send_truck(terminal, free, truck, start + terminal.trip[order[turn]])


@inlined
def _reorder(state: Ints, count: int, changed: int, random: RandomState) -> None:
    """Swap two containers, or move one to the other's place. Either is often near an end, or the other."""
    kind, swaps = below(random, 4), below(random, 2) == 0
    place = below(random, count) if kind < 2 else short_distance(random, count) - 1
    place = count - 1 - place if kind == 3 else place
    distance = short_distance(random, count - 1) if below(random, 3) else 1 + below(random, count - 1)
    other = (place + (distance if below(random, 2) else count - distance)) % count
    order = state[YARD if changed == _Y else QUAY if changed == _Q else TRUCKS]
    first, second = (order[place], order[other]) if below(random, 2) else (order[other], order[place])
    for bit in range(3):
        if changed >> bit & 1:
            order, source, target = state[_FIRST_ROWS[bit]], 0, 0
            for place in range(count):
                source += place * (order[place] == first)
                target += place * (order[place] == second)
            _move(order, source, target, swaps)


@inlined
def _move(order: Ints, source: int, target: int, swaps: bool) -> None:
    box = order[source]
    if swaps:
        order[source] = order[target]
    else:
        for place in range(source, target):
            order[place] = order[place + 1]
        for place in range(source, target, -1):
            order[place] = order[place - 1]
    order[target] = box


@subroutine
def _shift_border(stage: Stage, owner: Ints, random: RandomState) -> bool:
    """Hand one end of a zone to a neighbour or an idle crane, if there is one."""
    bays = len(stage.bays)
    low = high = below(random, bays)
    crane = owner[low]
    while low > 0 and owner[low - 1] == crane:
        low -= 1
    while high < bays and owner[high] == crane:
        high += 1
    width = short_distance(random, high - low)
    if below(random, 2):
        high, lowest, highest = low + width, owner[low - 1] if low else 0, crane - 1
    else:
        low, lowest, highest = high - width, crane + 1, owner[high] if high < bays else len(stage.ready) - 1
    if lowest > highest:
        return False
    taker = lowest + below(random, highest - lowest + 1)
    for rank in range(low, high):
        owner[rank] = taker
    return True


@subroutine
def _copy(source: Ints, target: Ints, changed: int) -> None:
    for bit in range(3):
        if changed >> bit & 1:
            for row in range(_FIRST_ROWS[bit], _FIRST_ROWS[bit + 1]):
                for column in range(source.shape[1]):
                    target[row, column] = source[row, column]
