"""What the prover knows of an instance, and the row of whole numbers that holds a partial plan: a label.

At first every site is relaxed: a relocated box is lifted out of the way and blocks nothing again. Which jobs
are done and which are lifted then says how the site stands. Only a strict site has its stacks in the label.
"""

from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from yardopt.core.arrays import Ints
from yardopt.core.jit import inlined
from yardopt.problems.pickup.bays import STAYS, Bays
from yardopt.problems.pickup.ticks import Yard

# A label's first entries. AGAIN counts the relocated boxes that are sure to be so once more. DONE and LIFTED
# are sets of jobs, a bit for each. No further job starts before NOW. From ENDS on come the cranes' last ends,
# then their places, then the stacks of the strict sites.
COST, BOUND, NEXT, STEP, AGAIN, DONE, LIFTED, NOW, ENDS = range(9)
# Columns of `Layout.jobs`. RELEASE is its earliest start after PRIOR, the set of its site's lower groups.
SITE, GROUP, EARLIEST_TURN, DUE, DEADLINE, RELEASE, PRIOR = range(7)
# The nearest job above it or NONE, the boxes in between, and 1 if it lies above a lower group and must move.
ABOVE, COVER, DOOMED = range(7, 10)
# Columns of `Layout.places`: the set of a site's jobs, and where a label has its stacks or NONE.
BAY, MEMBERS, STACKS_AT = range(3)
# A stack is one number, with so many bits for each box from the ground up: its job plus 1, or STAYING.
BOX_BITS = 6
STAYING = 2**BOX_BITS - 1
MOST_JOBS, MOST_TIERS = STAYING - 1, 63 // BOX_BITS
NONE = -1


class Layout(NamedTuple):
    """Few arrays, since each adds to the time that a kernel takes to compile."""

    jobs: Ints
    places: Ints  # where a crane can be: the sites, and after them the cranes' starts
    bottoms: Ints  # the lowest job of each stack that has one
    sites: int
    cranes: int
    stacks: int
    tiers: int
    reach: int  # no job waits longer than this for a crane to come or to make way
    spacing: int  # from here on as in `Yard`
    travel: int
    relocation: int
    retrieval: int
    relocation_cost: int
    travel_cost: int
    delay_cost: int


def layout_of(yard: Yard, bays: Bays, strict: Collection[int]) -> tuple[Layout, Ints]:
    """Also returns the label of the empty plan."""
    site, group, sites, cranes = bays.job_site, yard.group, len(bays.first_box) - 1, len(yard.ready)
    bits, is_member = 1 << np.arange(len(site)), np.arange(sites)[:, None] == site
    places = np.full((sites + cranes, 3), NONE)
    places[site, BAY], places[sites:, BAY], places[:sites, MEMBERS] = (
        yard.bay,
        yard.start_bay,
        is_member @ bits,
    )
    root, piles = [0] * ENDS + yard.ready.tolist() + list(range(sites, len(places))), piles_of(bays)
    for each in strict:
        places[each, STACKS_AT] = len(root)
        root += sorted(map(_packed, piles[each]))
    *chains, bottoms = _chains(piles, group.tolist())
    prior = (is_member[site] & (group < group[:, None])) @ bits
    columns = site, group, yard.earliest_turn, yard.due, yard.deadline, _releases(yard, bays), prior, *chains
    layout = Layout(
        np.stack(columns, 1),
        places,
        bottoms,
        sites,
        cranes,
        bays.stacks,
        bays.tiers,
        yard.travel * (int(np.ptp(places[:, BAY])) + yard.spacing * (cranes - 1)),
        yard.spacing,
        yard.travel,
        yard.relocation,
        yard.retrieval,
        yard.relocation_cost,
        yard.travel_cost,
        yard.delay_cost,
    )
    return layout, np.array(root, np.int64)


def piles_of(bays: Bays) -> list[list[list[int]]]:
    """By site and stack, the boxes' jobs from the ground up."""
    piles: list[list[list[int]]] = []
    jobs, stacks, first = bays.box_job.tolist(), bays.box_stack.tolist(), bays.first_box.tolist()
    for site in range(len(first) - 1):
        piles.append([[] for _ in range(bays.stacks)])
        for box in range(first[site], first[site + 1]):
            piles[site][stacks[box]].append(jobs[box])
    return piles


def _packed(pile: list[int]) -> int:
    return sum((STAYING if job == STAYS else job + 1) << BOX_BITS * tier for tier, job in enumerate(pile))


def _chains(piles: list[list[list[int]]], group: list[int]) -> tuple[Ints, Ints, Ints, Ints]:
    above, cover, doomed, bottoms = [NONE] * len(group), [0] * len(group), [0] * len(group), []
    for pile in (pile for site in piles for pile in site):
        below: list[int] = []
        for job in pile:
            if job != STAYS:
                if below:
                    above[below[-1]], doomed[job] = job, any(group[lower] < group[job] for lower in below)
                below.append(job)
            elif below:
                cover[below[-1]] += 1
        bottoms += below[:1]
    return np.array(above), np.array(cover), np.array(doomed, np.int64), np.array(bottoms)


def _releases(yard: Yard, bays: Bays) -> Ints:
    release, former, opens, free = yard.arrival.tolist(), (NONE, NONE), 0, 0
    for site, group, arrival, job in sorted(
        zip(bays.job_site.tolist(), yard.group.tolist(), release, range(len(release)), strict=True)
    ):
        if (site, group) != former:
            opens = free = free if site == former[0] else 0
        former, release[job], free = (site, group), max(arrival, opens), max(arrival, free) + yard.retrieval
    return np.array(release, np.int64)


@inlined
def has(jobs: int, job: int) -> bool:
    return (jobs >> job) & 1 != 0


@inlined
def size_of(jobs: int) -> int:
    size = 0
    while jobs:
        jobs &= jobs - 1
        size += 1
    return size


@inlined
def time_sites(layout: Layout, label: Ints, starts: Ints) -> None:
    """Fills in, by crane and site, the earliest start of a next job. A last row has the least of the cranes'.

    As starts never fall, the rail rule needs only each crane's last job: the crane travelled there from its
    earlier ones, and did so before NOW.
    """
    cranes, sites = layout.cranes, layout.sites
    for site in range(sites):
        for crane in range(cranes):
            start = label[NOW]
            for other in range(cranes):
                place = label[ENDS + cranes + other]
                ahead = (
                    layout.places[place, BAY] - layout.places[site, BAY] + layout.spacing * (crane - other)
                )
                if other == crane or (place < sites and ahead * (crane - other) > 0):
                    start = max(start, label[ENDS + other] + layout.travel * abs(ahead))
            starts[crane, site] = start
            starts[cranes, site] = min(start, starts[cranes, site]) if crane else start
