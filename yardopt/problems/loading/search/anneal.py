"""Simulated annealing over an order for each stage and the borders of the zones.

The yard is timed forwards and the quay backwards, so a move re-times only the stages that it changes.
"""

import math
from typing import NamedTuple

import numpy as np

from yardopt.core.arrays import Ints, zeros
from yardopt.core.jit import inlined, kernel, subroutine
from yardopt.core.random import RandomState, below, uniform
from yardopt.problems.loading.prover.partial import step_to
from yardopt.problems.loading.ticks import Stage, Terminal
from yardopt.problems.loading.timing import Choices, approach, replace_least

YARD, QUAY, TRUCKS = range(3)
# The orders that a move changes, as bits. Each entry is as likely.
_CHANGED = (7, 7, 7, 7, 7, 7, 5, 5, 6, 6, 1, 1, 2, 2, 4, 4)
_BORDER_MOVES_IN = 40
# Entries of `Walk.figures`.
_LATEST, _BUSIEST, _TOTAL = range(3)


class Weights(NamedTuple):
    """Besides the end itself: how far containers run past `mark`, and the cranes' working time."""

    mark: int
    overrun: float
    busiest: float
    total: float


class Walk(NamedTuple):
    """Rows are YARD, QUAY and TRUCKS. A stage has two sets of times, and `current` says which one stands."""

    orders: Ints  # they need not keep the stacks; see `keep_stacks`
    owners: Ints  # the crane of each rank
    best_orders: Ints
    best_owners: Ints
    reach: Ints  # as in the prover
    figures: Ints
    current: Ints
    cranes: Ints  # room to work in
    places: Ints
    truck_free: Ints
    random: RandomState


def new_walk(terminal: Terminal, choices: Choices, random: RandomState) -> Walk:
    count, yard, quay = len(terminal.trip), terminal.yard, terminal.quay
    orders = np.array([choices.yard_order, choices.quay_order, choices.truck_order], np.int64)
    owners = np.zeros((2, count), np.int64)
    owners[YARD, yard.rank], owners[QUAY, quay.rank] = choices.yard_crane, choices.quay_crane
    cranes = max(len(yard.ready), len(quay.ready))
    room = zeros((2, 2, count), (2, 2, 3), 2, (2, cranes), (3, 2), terminal.trucks)
    return Walk(orders, owners, orders.copy(), owners.copy(), *room, random)


def best_choices(terminal: Terminal, walk: Walk) -> Choices:
    orders, owners = walk.best_orders, walk.best_owners
    cranes = owners[YARD, terminal.yard.rank], owners[QUAY, terminal.quay.rank]
    return Choices(orders[YARD], orders[TRUCKS], orders[QUAY], *cranes)


@kernel
def anneal(terminal: Terminal, walk: Walk, moves: int, heat: float, weights: Weights, best: int) -> int:
    """Returns the best cost so far, given the best before. Stops early on none: the caller slices the work."""
    random, places, count = walk.random, walk.places, len(terminal.trip)
    stages, energy = (terminal.yard, terminal.quay), np.inf
    # The first move changes nothing, and times everything.
    changed, first, second, swaps, side = 3, 0, 0, True, -1
    for move in range(moves + 1):
        if move:
            side = below(random, 2) if count == 1 or below(random, _BORDER_MOVES_IN) == 0 else -1
        if side >= 0:
            first, second, former = _shift_border(stages[side], walk.owners[side], random)
            if first == second:
                continue
            changed = 1 << side
        elif move:
            changed, swaps = _CHANGED[below(random, len(_CHANGED))], below(random, 2) == 0
            first, second = _pick_two(walk.orders[YARD if changed == 1 else QUAY if changed == 2 else TRUCKS], random)
            for row in range(3):
                places[row, 0], places[row, 1] = _places(walk.orders[row], changed >> row & 1, first, second)
                _move(walk.orders[row], places[row, 0], places[row, 1], swaps)
        for row in range(2):
            if changed >> row & 1:
                spare = walk.current[row] = 1 - walk.current[row]
                order, owner = walk.orders[row], walk.owners[row]
                _time_outwards(stages[row], order, owner, walk.cranes, walk.reach[row, spare], walk.figures[row, spare])
        allowed = energy - heat * math.log(uniform(random))
        cost, trial = _judge(terminal, walk, weights, allowed)
        if trial <= allowed:
            energy = trial
            if cost < best:
                best = cost
                _copy(walk.orders, walk.best_orders)
                _copy(walk.owners, walk.best_owners)
            continue
        for row in range(2):
            walk.current[row] ^= changed >> row & 1
        if side >= 0:
            for rank in range(first, second):
                walk.owners[side, rank] = former
        else:
            for row in range(3):
                _move(walk.orders[row], places[row, 1], places[row, 0], swaps)
    return best


@subroutine
def _time_outwards(stage: Stage, order: Ints, owner: Ints, cranes: Ints, reach: Ints, figures: Ints) -> None:
    count, clock, last = len(order), cranes[0], cranes[1]
    for box in range(count):
        reach[box] = -1
    for crane in range(len(stage.ready)):
        clock[crane], last[crane] = 0 if stage.is_quay else stage.ready[crane], -1
    for turn in range(count):
        goal = box = order[count - 1 - turn if stage.is_quay else turn]
        if reach[goal] >= 0:
            continue
        while stage.above[box] >= 0 and reach[stage.above[box]] < 0:
            box = stage.above[box]
        crane = owner[stage.rank[goal]]
        now, previous = clock[crane], last[crane]
        while previous != goal:
            now += step_to(stage, crane, previous, box)
            if stage.is_quay and previous >= 0:
                reach[previous] = now
            reach[box] = now = now + stage.own[box]
            previous, box = box, stage.below[box]
        clock[crane], last[crane] = now, goal
    latest = busiest = total = 0
    for crane in range(len(stage.ready)):
        if last[crane] >= 0:
            busy = clock[crane] - stage.ready[crane]
            if stage.is_quay:
                busy = reach[last[crane]] = clock[crane] + approach(stage, crane, -1, last[crane])
            latest, busiest, total = max(latest, stage.ready[crane] + busy), max(busiest, busy), total + busy
    figures[_LATEST], figures[_BUSIEST], figures[_TOTAL] = latest, busiest, total


@inlined
def _judge(terminal: Terminal, walk: Walk, weights: Weights, allowed: float) -> tuple[int, float]:
    """The cost and the energy. Gives up once the energy is sure to pass `allowed`."""
    yard, quay = walk.figures[YARD, walk.current[YARD]], walk.figures[QUAY, walk.current[QUAY]]
    heads, tails = walk.reach[YARD, walk.current[YARD]], walk.reach[QUAY, walk.current[QUAY]]
    energy = weights.busiest * (yard[_BUSIEST] + quay[_BUSIEST]) + weights.total * (yard[_TOTAL] + quay[_TOTAL])
    free, cost, truck = walk.truck_free, quay[_LATEST], 0
    for index in range(len(free)):
        free[index] = 0
    for box in walk.orders[TRUCKS]:
        arrival = max(free[truck], heads[box]) + terminal.trip[box]
        if terminal.equal_trips:
            # The trucks take turns, which is best for any order that is one by departure.
            free[truck], truck = arrival, truck + 1 if truck + 1 < len(free) else 0
        else:
            replace_least(free, arrival)
        end = arrival + tails[box]
        cost = max(cost, end)
        if end > weights.mark:
            energy += weights.overrun * (end - weights.mark)
            if energy + cost > allowed:
                break
    return cost, energy + cost


@inlined
def _pick_two(order: Ints, random: RandomState) -> tuple[int, int]:
    """Often near either end, where a plan has least slack, and often near each other."""
    count, kind = len(order), below(random, 4)
    place = below(random, count) if kind < 2 else _short_distance(count, random) - 1
    place = count - 1 - place if kind == 3 else place
    distance = _short_distance(count - 1, random) if below(random, 3) else 1 + below(random, count - 1)
    other = (place + (distance if below(random, 2) else count - distance)) % count
    return (order[place], order[other]) if below(random, 2) else (order[other], order[place])


@inlined
def _short_distance(most: int, random: RandomState) -> int:
    """From 1 to `most`, with each doubling about as likely."""
    return min(most, int((most + 1.0) ** uniform(random)))


@inlined
def _places(order: Ints, wanted: int, first: int, second: int) -> tuple[int, int]:
    one = other = 0
    for place in range(len(order) if wanted else 0):
        one += place * (order[place] == first)
        other += place * (order[place] == second)
    return one, other


@inlined
def _move(order: Ints, source: int, target: int, swaps: bool) -> None:
    box = order[source]
    if swaps:
        order[source] = order[target]
    elif source < target:
        for place in range(source, target):
            order[place] = order[place + 1]
    else:
        for place in range(source, target, -1):
            order[place] = order[place - 1]
    order[target] = box


@inlined
def _shift_border(stage: Stage, owner: Ints, random: RandomState) -> tuple[int, int, int]:
    """Hand one end of a zone to another crane. Returns the ranks, as a range, and their former crane."""
    bays = len(stage.bays)
    low = high = below(random, bays)
    crane = owner[low]
    while low > 0 and owner[low - 1] == crane:
        low -= 1
    while high < bays and owner[high] == crane:
        high += 1
    width = _short_distance(high - low, random)
    if below(random, 2):
        high, lowest, highest = low + width, owner[low - 1] if low else 0, crane - 1
    else:
        low, lowest, highest = high - width, crane + 1, owner[high] if high < bays else len(stage.ready) - 1
    if lowest > highest:
        return 0, 0, crane
    taker = lowest + below(random, highest - lowest + 1)
    for rank in range(low, high):
        owner[rank] = taker
    return low, high, crane


@inlined
def _copy(source: Ints, target: Ints) -> None:
    for row in range(source.shape[0]):
        for column in range(source.shape[1]):
            target[row, column] = source[row, column]
