"""Builds a plan: slots of least spread, trucks to free cranes, and the other moves into the gaps."""

from typing import NamedTuple

import numpy as np

from yardopt.core.arrays import NEVER, Ints
from yardopt.core.jit import inlined, kernel, subroutine
from yardopt.problems.relay.incumbent import Schedule, choices_of, schedule_of
from yardopt.problems.relay.levelling import levelled_stock
from yardopt.problems.relay.ticks import Ticks, Yard
from yardopt.problems.relay.timing import between_drops, free_for, length

# A crane chooses among so many of its oldest moves of a kind.
_WINDOW = 8


class _Draft(NamedTuple):
    """By move, but for `queue`: a block's inbound, drops, picks and outbound, then the next block's."""

    destination: Ints
    start: Ints
    queue: Ints
    landside: Ints  # room for one crane's moves


def first_schedule(ticks: Ticks) -> Schedule:
    return built_schedule(ticks.yard, np.random.default_rng(0), 0)


def built_schedule(yard: Yard, generator: np.random.Generator, patience: int) -> Schedule:
    """A transfer goes ahead of a truck if that makes the truck wait at most `patience` longer."""
    blocks, bays = yard.inventory.shape
    inbound = slice(yard.first_drop)
    load = np.bincount(yard.block[yard.first_drop : yard.first_pick], minlength=blocks)
    added = levelled_stock(yard, load + generator.integers(4, size=blocks)) - yard.inventory
    slots = generator.permutation(np.repeat(np.arange(added.size), added.ravel()))
    slots = slots[np.argsort(slots // bays, kind="stable")]
    block, destination, quota = yard.block.copy(), yard.destination.copy(), added.sum(axis=1)
    by_arrival, room = np.argsort(yard.ready[inbound], kind="stable"), np.zeros((2, blocks), np.int64)
    _allocate(yard, by_arrival, 2 * (slots % bays + 1), quota.cumsum(), quota, room, block, destination)

    kind = np.searchsorted(
        [yard.first_drop, yard.first_pick, yard.first_outbound], np.arange(len(block)), "right"
    )
    queue = np.lexsort((yard.ready, kind, block))
    firsts = np.searchsorted((4 * block + kind)[queue], np.arange(4 * blocks + 1))
    draft = _Draft(destination, np.zeros_like(block), queue, np.zeros_like(block))
    _sequence(yard, draft, firsts, patience)
    return schedule_of(yard, choices_of(yard, block[inbound], destination[inbound] // 2, draft.start))


@kernel
def _allocate(
    yard: Yard,
    by_arrival: Ints,
    slots: Ints,
    last_slot: Ints,
    quota: Ints,
    room: Ints,
    block: Ints,
    destination: Ints,
) -> None:
    """Each truck goes where it waits least, and there to the block that is most behind with its quota."""
    free, done = room[0], room[1]
    for move in by_arrival:
        chosen, soonest, least_share = 0, NEVER, np.inf
        for other in range(len(quota)):
            if done[other] < quota[other]:
                start, share = max(free[other], yard.ready[move]), (done[other] + 1) / quota[other]
                if start < soonest or (start == soonest and share < least_share):
                    chosen, soonest, least_share = other, start, share
        done[chosen] += 1
        block[move], destination[move] = chosen, slots[last_slot[chosen] - done[chosen]]
        free[chosen] = (
            soonest + length(yard, destination, move) + yard.setup + yard.half_bay * destination[move]
        )


@kernel
def _sequence(yard: Yard, draft: _Draft, firsts: Ints, patience: int) -> None:
    for first in range(0, len(firsts) - 1, 4):
        inbound, drops = (
            draft.queue[firsts[first] : firsts[first + 1]],
            draft.queue[firsts[first + 1] : firsts[first + 2]],
        )
        picks, outbound = (
            draft.queue[firsts[first + 2] : firsts[first + 3]],
            draft.queue[firsts[first + 3] : firsts[first + 4]],
        )
        landside = draft.landside[: len(inbound) + len(drops)]
        _sequence_landside(yard, draft, inbound, drops, landside, patience)
        for turn in range(len(drops)):
            picks[turn] = drops[turn] + yard.first_pick - yard.first_drop
        _sequence_seaside(yard, draft, picks, outbound, landside)


@subroutine
def _sequence_landside(
    yard: Yard, draft: _Draft, inbound: Ints, drops: Ints, landside: Ints, patience: int
) -> None:
    destination, start, previous, served, dropped = draft.destination, draft.start, -1, 0, 0
    for turn in range(len(landside)):
        truck = inbound[served] if served < len(inbound) else -1
        chosen, soonest = -1, NEVER
        for index in range(dropped, min(dropped + _WINDOW, len(drops))):
            drop = drops[index]
            start[drop] = free_for(yard, destination, start, previous, drop)
            delay = 0
            if truck >= 0:
                delay = free_for(yard, destination, start, drop, truck) - free_for(
                    yard, destination, start, previous, truck
                )
            if delay <= patience and start[drop] < soonest:
                chosen, soonest = index, start[drop]
        if chosen >= 0:
            move, dropped = _bring_forward(drops, chosen, dropped), dropped + 1
        else:
            move, served = truck, served + 1
            start[move] = free_for(yard, destination, start, previous, move)
        landside[turn] = previous = move


@subroutine
def _sequence_seaside(yard: Yard, draft: _Draft, picks: Ints, outbound: Ints, landside: Ints) -> None:
    destination, start, previous, picked, sent, passed = draft.destination, draft.start, -1, 0, 0, 0
    while picked < len(picks) or sent < len(outbound):
        chosen, soonest, later_passed = -1, NEVER, passed
        if picked < len(picks):
            drop = picks[picked] - (yard.first_pick - yard.first_drop)
            soonest = max(
                free_for(yard, destination, start, previous, picks[picked]),
                start[drop] + length(yard, destination, drop),
            )
            soonest, later_passed = between_drops(yard, destination, start, landside, passed, soonest)
        for index in range(sent, min(sent + _WINDOW, len(outbound))):
            moment = free_for(yard, destination, start, previous, outbound[index])
            if moment < soonest:
                chosen, soonest = index, moment
        if chosen >= 0:
            previous, sent = _bring_forward(outbound, chosen, sent), sent + 1
        else:
            previous, picked, passed = picks[picked], picked + 1, later_passed
        start[previous] = soonest


@inlined
def _bring_forward(queue: Ints, index: int, front: int) -> int:
    move = queue[index]
    for place in range(index, front, -1):
        queue[place] = queue[place - 1]
    queue[front] = move
    return move
