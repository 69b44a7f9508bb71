"""Digging a bay in a given order, with the min-max rule for where each box goes."""

from typing import NamedTuple

import numpy as np

from yardopt.core.arrays import NEVER, Ints, zeros
from yardopt.core.jit import inlined, kernel
from yardopt.problems.pickup.bays import STAYS, Bays, Digs, new_digs

# The rank of a box that stays. An empty stack ranks higher still.
_LAST = NEVER - 1
# Ends a job's entries in `Digs.to`.
OPEN = -1


class Piles(NamedTuple):
    """Work space: one site's stacks as they stand."""

    box: Ints  # by stack and tier
    soonest: Ints  # by stack and height, the least rank in it
    height: Ints
    stack_of: Ints  # by box


def new_piles(bays: Bays) -> Piles:
    stacks, tiers = bays.stacks, bays.tiers
    piles = Piles(*zeros((stacks, tiers), (stacks, tiers + 1), stacks, len(bays.box_job)))
    piles.soonest[:, 0] = NEVER
    return piles


@inlined
def rank_of(bays: Bays, rank: Ints, box: int) -> int:
    return _LAST if bays.box_job[box] == STAYS else rank[bays.box_job[box]]


@inlined
def put(piles: Piles, box: int, its_rank: int, stack: int) -> None:
    height = piles.height[stack]
    piles.box[stack, height], piles.stack_of[box] = box, stack
    piles.soonest[stack, height + 1] = min(piles.soonest[stack, height], its_rank)
    piles.height[stack] = height + 1


@inlined
def load(bays: Bays, piles: Piles, rank: Ints, site: int) -> None:
    """As the site stands at first. `rank` is by job: lower leaves sooner."""
    for stack in range(bays.stacks):
        piles.height[stack] = 0
    for box in range(bays.first_box[site], bays.first_box[site + 1]):
        put(piles, box, rank_of(bays, rank, box), bays.box_stack[box])


@inlined
def min_max(bays: Bays, piles: Piles, its_rank: int, origin: int) -> int:
    """The stack whose first pickup is soonest from the box's own on, or else the latest; -1 if full."""
    chosen, least = -1, 2 * NEVER
    for stack in range(bays.stacks):
        if stack != origin and piles.height[stack] < bays.tiers:
            soonest = piles.soonest[stack, piles.height[stack]]
            badness = soonest - its_rank if soonest >= its_rank else NEVER + its_rank - soonest
            if badness < least:
                chosen, least = stack, badness
    return chosen


@inlined
def dig_site(bays: Bays, piles: Piles, rank: Ints, digs: Digs, site: int, kept: int) -> int:
    """Returns the site's relocations, or -1 for lack of room.

    Turns before `kept` keep their stacks, as far as those are open and up to an OPEN mark.
    """
    load(bays, piles, rank, site)
    total = 0
    for turn in range(bays.first_turn[site], bays.first_turn[site + 1]):
        job = digs.turns[turn]
        origin, moved, keeps = piles.stack_of[bays.job_box[job]], 0, turn < kept
        while True:
            piles.height[origin] -= 1
            box = piles.box[origin, piles.height[origin]]
            if box == bays.job_box[job]:
                break
            its_rank, stack = rank_of(bays, rank, box), digs.to[job, moved]
            keeps = keeps and stack != OPEN
            if not keeps or stack == origin or piles.height[stack] == bays.tiers:
                stack = min_max(bays, piles, its_rank, origin)
                if stack < 0:
                    return -1
            put(piles, box, its_rank, stack)
            digs.to[job, moved] = stack
            moved += 1
        digs.moved[job], digs.to[job, moved] = moved, OPEN
        total += moved
    return total


@kernel
def dig_sites(bays: Bays, piles: Piles, rank: Ints, digs: Digs, kept: Ints) -> None:
    """The turns must leave room to dig. `kept` is by site."""
    for site in range(len(kept)):
        dig_site(bays, piles, rank, digs, site, kept[site])


def dug_in_order(bays: Bays, order: Ints) -> Digs:
    """By the min-max rule, for a list of all jobs that leaves room to dig."""
    digs = new_digs(bays, order)
    dig_sites(bays, new_piles(bays), np.argsort(order), digs, bays.first_turn[:-1])
    return digs


def boxes_moved(bays: Bays, digs: Digs) -> Ints:
    """Shaped like `digs.to`: which box each relocation moves."""
    boxes = np.zeros_like(digs.to)
    _trace(bays, new_piles(bays), digs, boxes)
    return boxes


@kernel
def _trace(bays: Bays, piles: Piles, digs: Digs, boxes: Ints) -> None:
    for site in range(len(bays.first_box) - 1):
        load(bays, piles, digs.moved, site)  # ranks play no part here
        for turn in range(bays.first_turn[site], bays.first_turn[site + 1]):
            job = digs.turns[turn]
            origin = piles.stack_of[bays.job_box[job]]
            for move in range(digs.moved[job]):
                piles.height[origin] -= 1
                boxes[job, move] = piles.box[origin, piles.height[origin]]
                put(piles, boxes[job, move], 0, digs.to[job, move])
            piles.height[origin] -= 1
