"""Finds stacks for the relocated boxes, so that no job of a given order relocates more than it is allowed."""

from collections.abc import Generator

import numpy as np

from yardopt.core.arrays import Ints
from yardopt.problems.pickup.bays import STAYS, Bays, Digs
from yardopt.problems.pickup.digging import dug_in_order
from yardopt.problems.pickup.prover.layout import piles_of

Stacks = tuple[tuple[int, ...], ...]

_NODES_IN_A_STEP = 200


def dug_within(bays: Bays, order: Ints, allowed: Ints) -> Generator[None, None, tuple[Digs, list[int]]]:
    """Also returns the sites where that cannot be done, which are dug by the min-max rule."""
    digs, failed = dug_in_order(bays, order), []
    for site in np.unique(bays.job_site[digs.moved > allowed]).tolist():
        jobs = digs.turns[bays.first_turn[site] : bays.first_turn[site + 1]].tolist()
        turn_of = {job: turn for turn, job in enumerate(jobs)} | {STAYS: len(jobs)}
        stacks = tuple(tuple(turn_of[job] for job in pile) for pile in piles_of(bays)[site])
        moves = yield from _search(stacks, bays.tiers, allowed[jobs].tolist())
        if moves is None:
            failed.append(site)
            continue
        digs.moved[jobs] = 0
        for turn, stack in moves:
            digs.to[jobs[turn], digs.moved[jobs[turn]]] = stack
            digs.moved[jobs[turn]] += 1
    return digs, failed


def _search(
    stacks: Stacks, tiers: int, allowed: list[int]
) -> Generator[None, None, tuple[tuple[int, int], ...] | None]:
    """A box is the turn at which it leaves. Returns each relocation's turn and new stack."""
    spare = list(allowed)
    for pile in stacks:
        for tier in range(1, len(pile)):
            if min(pile[:tier]) < pile[tier]:
                spare[min(pile[:tier])] -= 1
    seen, nodes = set(), 0
    untried: list[tuple[Stacks, int, list[int], tuple[tuple[int, int], ...]]] = [(stacks, 0, spare, ())]
    while untried:
        stacks, turn, spare, moves = untried.pop()
        if turn == len(allowed):
            return moves
        nodes += 1
        if nodes % _NODES_IN_A_STEP == 0:
            yield
        origin = next(stack for stack, pile in enumerate(stacks) if turn in pile)
        box, rest = stacks[origin][-1], _with(stacks, origin, stacks[origin][:-1])
        if box == turn:
            untried.append((rest, turn + 1, spare, moves))
            continue
        state = tuple(sorted(stacks)), tuple(spare[turn:])
        if state in seen:
            continue
        seen.add(state)
        soonest = [min(pile, default=len(allowed)) for pile in rest]
        # The min-max rule's choice is pushed last, and so tried first.
        for stack in sorted(range(len(rest)), key=lambda s: (soonest[s] >= box, -abs(soonest[s] - box))):
            left = [count - (other == soonest[stack] < box) for other, count in enumerate(spare)]
            if stack != origin and len(rest[stack]) < tiers and min(left) >= 0:
                untried.append((_with(rest, stack, (*rest[stack], box)), turn, left, (*moves, (turn, stack))))
    return None


def _with(stacks: Stacks, stack: int, pile: tuple[int, ...]) -> Stacks:
    return (*stacks[:stack], pile, *stacks[stack + 1 :])
