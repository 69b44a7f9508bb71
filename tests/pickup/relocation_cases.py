"""Seeded bays for the relocation core, with an exhaustive search and a replay that share no code with it.

A bay is a tuple of stacks, each a tuple of jobs from the ground up; -1 is a box that stays.
"""

import math
import random
from functools import cache
from itertools import product

import numpy as np

from yardopt.problems.pickup.bays import Bays
from yardopt.problems.pickup.digging import dug_in_order


def block_of(piles_by_site, tiers):
    boxes = [
        (site, stack, job)
        for site, piles in enumerate(piles_by_site)
        for stack, pile in enumerate(piles)
        for job in pile
    ]
    site, stack, job = (np.array(column) for column in zip(*boxes, strict=True))
    ends, job_box = np.arange(len(piles_by_site) + 1), np.argsort(job)[(job < 0).sum() :].copy()
    first_box, first_turn = np.searchsorted(site, ends), np.searchsorted(site[job >= 0], ends)
    stacks, rows = len(piles_by_site[0]), np.arange(len(job))
    return Bays(stacks, tiers, first_box, first_turn, stack, job, rows, job_box, site[job_box])


def random_piles(draw, stacks, tiers, boxes, jobs, first_job=0):
    """Jobs are numbered in an order that leaves room to dig. None if there is no such order."""
    piles = [[] for _ in range(stacks)]
    for _ in range(boxes):
        draw.choice([pile for pile in piles if len(pile) < tiers]).append(-1)
    slots = [(stack, tier) for stack, pile in enumerate(piles) for tier in range(len(pile))]
    draw.shuffle(slots)
    for served in range(jobs):
        free = stacks * tiers - boxes + served
        slot = next((slot for slot in slots if tiers - 1 - slot[1] <= free), None)
        if slot is None:
            return None
        slots.remove(slot)
        piles[slot[0]][slot[1]] = first_job + served
    return tuple(map(tuple, piles))


def case(piles_by_site, tiers):
    bays = block_of(piles_by_site, tiers)
    return bays, dug_in_order(bays, np.arange(len(bays.job_box)))


def small_bay(seed, most_boxes=10):
    """(piles, tiers, rank), with ties, boxes that stay and full bays."""
    draw, piles = random.Random(seed), None
    while piles is None:
        stacks, tiers = draw.choice([2, 3, 3, 3, 4, 4, 5]), draw.randint(3, 6)
        boxes = min(most_boxes, stacks * tiers - draw.randint(0, tiers + 1))
        jobs = max(1, boxes - draw.choice([0, 0, 1, 3, 5]))
        piles = random_piles(draw, stacks, tiers, boxes, jobs)
    tie = draw.choice([0, 0.3, 0.5, 0.7])
    return piles, tiers, np.cumsum([10**10 * (draw.random() >= tie) for _ in range(jobs)])


def replayed(piles, tiers, rank, digs, turns):
    """The stacks after those turns, all of which must be legal."""
    piles = [list(pile) for pile in piles]
    for job in turns:
        assert rank[job] == min(rank[box] for pile in piles for box in pile if box >= 0)
        origin = next(pile for pile in piles if job in pile)
        for stack in digs.to[job, : digs.moved[job]]:
            assert piles[stack] is not origin and len(piles[stack]) < tiers
            piles[stack].append(origin.pop())
        assert origin.pop() == job
    return piles


def fewest(piles, tiers, rank):
    """Tries every job of the least rank, and every stack for each box above it."""

    @cache
    def least(piles):
        now = min((box for pile in piles for box in pile), default=math.inf)
        if now == math.inf:
            return 0
        best = math.inf
        for origin, pile in enumerate(piles):
            others = piles[:origin] + piles[origin + 1 :]
            for tier in (tier for tier, box in enumerate(pile) if box == now):
                above = pile[:tier:-1]
                for choice in product(range(len(others)), repeat=len(above)):
                    after = list(others)
                    for box, stack in zip(above, choice, strict=True):
                        after[stack] += (box,)
                    if all(len(other) <= tiers for other in after):
                        best = min(best, len(above) + least(tuple(sorted([*after, pile[:tier]]))))
        return best

    return least(tuple(tuple(int(rank[job]) if job >= 0 else math.inf for job in pile) for pile in piles))


def caserta(path):
    """(piles, tiers, rank), with the usual height limit."""
    rows = [[int(word) for word in line.split()] for line in path.read_text().splitlines() if line.strip()]
    piles = tuple(tuple(priority - 1 for priority in row[1:]) for row in rows[1:])
    return piles, max(map(len, piles)) + 2, np.arange(rows[0][1])
