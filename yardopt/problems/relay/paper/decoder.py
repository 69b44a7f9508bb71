"""From keys to plans, for a whole population at once.

A key's whole part is its container's slot: the landside bays of all blocks in a row, from 1 (eqs. 44–45).
"""

from typing import NamedTuple

import numpy as np

from yardopt.core.arrays import Floats, Ints, zeros
from yardopt.core.jit import inlined, kernel, subroutine
from yardopt.metaheuristics.population import Box, slices_of
from yardopt.problems.relay.incumbent import Incumbent
from yardopt.problems.relay.paper.dispatch import Work, by_ready_time, dispatch, work_of
from yardopt.problems.relay.ticks import Yard
from yardopt.problems.relay.timing import Choices

_STEPS_A_MOVE = 20


class _Slots(NamedTuple):
    """By slot less 1. From a full slot, `onward` leads to a later one, passing none that has room."""

    block: Ints
    inventory: Ints
    stock: Ints
    onward: Ints


def box_of(yard: Yard) -> Box:
    return Box(np.ones(yard.first_drop), np.full(yard.first_drop, yard.inventory.size + 0.9999))


def keys_of(yard: Yard, choices: Choices) -> Floats:
    slots = choices.block * yard.inventory.shape[1] + choices.destination // 2
    return slots[: yard.first_drop] + 0.5


class Decoder:
    """A batch cost function. It repairs keys in place, and offers each better plan to the incumbent."""

    def __init__(self, incumbent: Incumbent) -> None:
        self._incumbent, yard = incumbent, incumbent.yard
        count, bays = yard.inventory.size, yard.inventory.shape[1]
        self._slots = _Slots(np.arange(count) // bays, yard.inventory.ravel(), *zeros(count, count))
        self._work, self._arrivals = work_of(yard), by_ready_time(yard, 0, yard.first_drop)
        self._steps = _STEPS_A_MOVE * len(yard.ready) + count

    def __call__(self, keys: Floats) -> Floats:
        incumbent, costs = self._incumbent, np.full(len(keys), np.inf)
        # The octopuses call several times in a generation, and each call would overrun by a slice.
        if incumbent.best is not None and incumbent.run.should_stop():
            return costs
        records = incumbent.yard, self._slots, self._work, self._arrivals
        for rows in slices_of(incumbent.run, len(keys), self._steps):
            best = _evaluate(*records, keys[rows], costs[rows], incumbent.cost)
            if best >= 0:
                block, bay = np.divmod(keys[rows][best].astype(int) - 1, incumbent.instance.landside_bays)
                incumbent.offer(block, bay + 1, self._work.start)
        return costs


@kernel
def _evaluate(
    yard: Yard, slots: _Slots, work: Work, arrivals: Ints, keys: Floats, costs: Floats, to_beat: int
) -> int:
    """The best row if it costs less than `to_beat`, else -1. `work.start` is then that row's."""
    best = -1
    for row in range(len(keys)):
        cost = _decode(yard, slots, work, arrivals, keys[row])
        costs[row] = cost
        if cost < to_beat:
            best, to_beat = row, cost
    if 0 <= best < len(keys) - 1:
        _decode(yard, slots, work, arrivals, keys[best])
    return best


@subroutine
def _decode(yard: Yard, slots: _Slots, work: Work, arrivals: Ints, keys: Floats) -> int:
    _place(yard, slots, work, arrivals, keys)
    blocks, bays = yard.inventory.shape
    makespan = waiting = spread = 0
    for block in range(blocks):
        end, waited = dispatch(yard, work, block)
        fullest, emptiest = 0, yard.capacity
        for bay in range(bays):
            stock = slots.stock[block * bays + bay]
            fullest, emptiest = max(fullest, stock), min(emptiest, stock)
        makespan, waiting, spread = max(makespan, end), waiting + waited, spread + fullest - emptiest
    return yard.makespan_cost * makespan + yard.waiting_cost * waiting + yard.spread_cost * spread


@inlined
def _place(yard: Yard, slots: _Slots, work: Work, arrivals: Ints, keys: Floats) -> None:
    """Fill the stock and the trucks' queues. The last to arrive goes first, so the queues grow in order."""
    blocks, bays = yard.inventory.shape
    for slot in range(len(slots.stock)):
        slots.stock[slot], slots.onward[slot] = slots.inventory[slot], slot + 1
    slots.onward[-1] = 0
    for block in range(blocks):
        work.inbound.first[block] = -1
    for turn in range(len(arrivals) - 1, -1, -1):
        truck = arrivals[turn]
        slot = int(keys[truck]) - 1
        if slots.stock[slot] >= yard.capacity:
            slot = _next_with_room(slots, yard.capacity, slot)
            keys[truck] = slot + 1.5
        slots.stock[slot] += 1
        block = slots.block[slot]
        work.destination[truck] = 2 * (slot - block * bays + 1)
        work.inbound.following[truck], work.inbound.first[block] = work.inbound.first[block], truck


@inlined
def _next_with_room(slots: _Slots, capacity: int, full: int) -> int:
    """The path is shortened behind it, or a yard that fills up would take quadratic time."""
    found = full
    while slots.stock[found] >= capacity:
        found = slots.onward[found]
    while full != found:
        passed, full = full, slots.onward[full]
        slots.onward[passed] = found
    return found
