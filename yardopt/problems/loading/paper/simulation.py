"""The paper's section 4.4: from the order of the yard cranes to a plan, for a whole population at once.

As in its Table 7, trucks and quay cranes serve whichever container has waited longest.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from yardopt.core.arrays import Floats, Ints, zeros
from yardopt.core.jit import inlined, kernel, subroutine
from yardopt.core.limits import MAX_JOBS
from yardopt.metaheuristics.keys import sort_by_key
from yardopt.metaheuristics.population import slices_of
from yardopt.problems.loading.incumbent import Incumbent
from yardopt.problems.loading.paper.balancing import balanced_cranes
from yardopt.problems.loading.ticks import Stage, Terminal
from yardopt.problems.loading.timing import Choices, approach, keep_stacks, replace_least, time_cranes

# An event is one number: its time in the high bits, and its container in the low ones.
_BOX_BITS = MAX_JOBS.bit_length()
_BOX_MASK = 2**_BOX_BITS - 1
_UNUSED_TRUCK, _NO_EVENT = -1, 2**63 - 1

_STEPS_A_CONTAINER = 100


class _Room(NamedTuple):
    """Working space: by container, then by yard crane, quay crane and truck."""

    listed: Ints
    following: Ints
    arrivals: Ints
    arrival: Ints
    start: Ints
    end: Ints
    next_box: Ints
    lifts: Ints
    last: Ints
    trips: Ints


class Simulation:
    """Batch cost functions over one order of all containers, in which each yard crane takes its own.

    Each better plan is offered to the incumbent.
    """

    def __init__(self, incumbent: Incumbent) -> None:
        self._incumbent = incumbent
        terminal = incumbent.terminal
        count, yard, quay = len(terminal.trip), terminal.yard, terminal.quay
        self._choices = Choices(*zeros(count, count, count), *map(balanced_cranes, (yard, quay)))
        room = _Room(*zeros(*[count] * 6, len(yard.ready), len(yard.ready), len(quay.ready), terminal.trucks))
        self._records = terminal, self._choices, room
        self._sorting = np.zeros(count, np.int64), np.zeros(count)

    def cost_of_orders(self, orders: Ints) -> Floats:
        return self._costs(orders, lambda rows: rows)

    def cost_of_keys(self, keys: Floats) -> Floats:
        """The paper's ranked order values: containers go by rising key."""
        return self._costs(keys, self._ranked)

    def _ranked(self, keys: Floats) -> Ints:
        orders = np.empty(keys.shape, np.int64)
        _rank(keys, *self._sorting, orders)
        return orders

    def _costs(self, population: Any, orders_of: Callable[[Any], Ints]) -> Floats:
        incumbent, costs = self._incumbent, np.full(len(population), np.inf)
        # MGPSO calls several times in a generation, and each call would overrun by a slice.
        if incumbent.best is not None and incumbent.run.should_stop():
            return costs
        for rows in slices_of(incumbent.run, len(population), _STEPS_A_CONTAINER * population.shape[1]):
            if _evaluate(*self._records, orders_of(population[rows]), costs[rows], incumbent.cost):
                incumbent.offer(self._choices)
        return costs


@kernel
def _rank(keys: Floats, bucket_end: Ints, sorted_keys: Floats, orders: Ints) -> None:
    for row in range(len(keys)):
        sort_by_key(keys[row], bucket_end, orders[row], sorted_keys)


@kernel
def _evaluate(
    terminal: Terminal, choices: Choices, room: _Room, orders: Ints, costs: Floats, to_beat: int
) -> bool:
    """True if a row costs less than `to_beat`; `choices` are then the best row's."""
    best = -1
    for row in range(len(orders)):
        cost = _simulate(terminal, choices, room, orders[row])
        costs[row] = cost
        if cost < to_beat:
            best, to_beat = row, cost
    if 0 <= best < len(orders) - 1:
        _simulate(terminal, choices, room, orders[best])
    return best >= 0


@subroutine
def _simulate(terminal: Terminal, choices: Choices, room: _Room, wanted: Ints) -> int:
    keep_stacks(terminal.yard, wanted, room.listed, choices.yard_order)
    _work_the_yard(terminal.yard, choices, room)
    _drive(terminal.trip, choices.truck_order, room)
    # A container that arrives before the one below it waits, and its crane serves the others meanwhile.
    keep_stacks(terminal.quay, room.arrivals, room.listed, choices.quay_order)
    return time_cranes(
        terminal.quay, choices.quay_order, choices.quay_crane, room.arrival, room.last, room.start, room.end
    )


@inlined
def _work_the_yard(yard: Stage, choices: Choices, room: _Room) -> None:
    """Fill `room.end`, and list the containers for the trucks as the cranes set them down."""
    lifts, next_box, count = room.lifts, room.next_box, len(room.end)
    for crane in range(len(lifts)):
        next_box[crane], lifts[crane] = -1, -1
    for place in range(count - 1, -1, -1):
        box = choices.yard_order[place]
        crane = choices.yard_crane[box]
        room.following[box], next_box[crane] = next_box[crane], box
    for crane in range(len(lifts)):
        replace_least(lifts, _lift(yard, crane, -1, next_box[crane], yard.ready[crane]))
    for place in range(count):
        now, box = lifts[0] >> _BOX_BITS, lifts[0] & _BOX_MASK
        choices.truck_order[place], room.end[box] = box, now
        replace_least(lifts, _lift(yard, choices.yard_crane[box], box, room.following[box], now))


@inlined
def _lift(yard: Stage, crane: int, previous: int, box: int, start: int) -> int:
    """The event that ends a cycle."""
    if box < 0:
        return _NO_EVENT
    return (start + approach(yard, crane, previous, box) + yard.own[box]) << _BOX_BITS | box


@inlined
def _drive(trip: Ints, order: Ints, room: _Room) -> None:
    """Fill `room.arrival`, and list the containers as they reach the quay."""
    trips, count = room.trips, len(order)
    for truck in range(len(trips)):
        trips[truck] = _UNUSED_TRUCK
    for turn in range(count + len(trips)):
        event = _NO_EVENT
        if turn >= len(trips):
            room.arrivals[turn - len(trips)] = trips[0] & _BOX_MASK
        if turn < count:
            box = order[turn]
            room.arrival[box] = max(trips[0] >> _BOX_BITS, room.end[box]) + trip[box]
            event = room.arrival[box] << _BOX_BITS | box
        replace_least(trips, event)
