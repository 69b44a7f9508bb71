"""The state of an annealing run, and its timing.

The yard is timed forwards and the quay backwards, so a move re-times only the stages that it changes.
"""

from typing import NamedTuple

import numpy as np

from yardopt.core.arrays import Ints, zeros
from yardopt.core.jit import inlined, subroutine
from yardopt.core.random import RandomState
from yardopt.problems.loading.ticks import Stage, Terminal
from yardopt.problems.loading.timing import Choices, approach, replace_least, step_to

# Rows of a state. Owners are the cranes of the ranks; a reach is as in `prover.partial`.
YARD, YARD_OWNERS, HEADS, QUAY, QUAY_OWNERS, TAILS, TRUCKS = range(7)
# Entries after the last container's, in a row of reaches.
_LATEST, _BUSIEST, _TOTAL = -3, -2, -1


class Weights(NamedTuple):
    """Besides the end itself: how far containers run past `mark`, and the cranes' working time."""

    mark: int
    overrun: float
    busiest: float
    total: float


class Walk(NamedTuple):
    """Three states. Their orders need not keep the stacks; see `keep_stacks`."""

    trial: Ints
    kept: Ints
    best: Ints
    cranes: Ints  # room to work in
    truck_free: Ints
    random: RandomState


def new_walk(terminal: Terminal, choices: Choices, random: RandomState) -> Walk:
    count, yard, quay = len(terminal.trip), terminal.yard, terminal.quay
    state = np.zeros((TRUCKS + 1, count + 3), np.int64)
    state[[YARD, TRUCKS, QUAY], :count] = choices.yard_order, choices.truck_order, choices.quay_order
    state[YARD_OWNERS, yard.rank], state[QUAY_OWNERS, quay.rank] = choices.yard_crane, choices.quay_crane
    room = zeros((2, max(len(yard.ready), len(quay.ready))), terminal.trucks)
    return Walk(state, state.copy(), state.copy(), room[0], room[1], random)


def best_choices(terminal: Terminal, walk: Walk) -> Choices:
    best = walk.best[:, : len(terminal.trip)]
    cranes = best[YARD_OWNERS, terminal.yard.rank], best[QUAY_OWNERS, terminal.quay.rank]
    return Choices(best[YARD], best[TRUCKS], best[QUAY], *cranes)


@subroutine
def time_outwards(stage: Stage, order: Ints, owner: Ints, reach: Ints, cranes: Ints) -> None:
    count, clock, last = len(stage.own), cranes[0], cranes[1]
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
    reach[_LATEST], reach[_BUSIEST], reach[_TOTAL] = latest, busiest, total


@inlined
def send_truck(terminal: Terminal, free: Ints, truck: int, back: int) -> int:
    """Returns the entry of `free` that is to go next."""
    if not terminal.equal_trips:
        replace_least(free, back)
        return 0
    # The trucks take turns, which is best for any order that is one by departure.
    free[truck] = back
    return truck + 1 if truck + 1 < len(free) else 0


@inlined
def judge(terminal: Terminal, walk: Walk, weights: Weights, allowed: float, best: int) -> tuple[int, float]:
    """The trial's cost and energy. Gives up once they are sure to reach `best` and pass `allowed`."""
    heads, tails, free = walk.trial[HEADS], walk.trial[TAILS], walk.truck_free
    energy = weights.busiest * (heads[_BUSIEST] + tails[_BUSIEST])
    energy += weights.total * (heads[_TOTAL] + tails[_TOTAL])
    cost, truck = tails[_LATEST], 0
    for index in range(len(free)):
        free[index] = 0
    for turn in range(len(terminal.trip)):
        box = walk.trial[TRUCKS, turn]
        arrival = max(free[truck], heads[box]) + terminal.trip[box]
        truck = send_truck(terminal, free, truck, arrival)
        end = arrival + tails[box]
        cost = max(cost, end)
        if end > weights.mark:
            energy += weights.overrun * (end - weights.mark)
            if energy + cost > allowed and cost >= best:
                break
    return cost, energy + cost
