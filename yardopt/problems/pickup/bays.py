"""The stacks of the bays that trucks come to, as flat arrays, and how those bays are dug."""

from operator import attrgetter
from typing import NamedTuple

import numpy as np

from yardopt.core.arrays import Ints, zeros
from yardopt.problems.pickup.instance import PickupInstance

STAYS = -1


class Bays(NamedTuple):
    """A site is a bay with a truck, and a box is a container in one. A job is a truck's row.

    All count from 0. Boxes are in order of site, stack and tier.
    """

    stacks: int
    tiers: int  # the height limit, or the most boxes of a site if those are fewer
    first_box: Ints  # by site, with one more entry for the end
    first_turn: Ints  # likewise, into a list of the jobs site by site
    box_stack: Ints
    box_job: Ints  # or STAYS
    box_row: Ints  # in the instance's containers
    job_box: Ints
    job_site: Ints


class Digs(NamedTuple):
    """The order of each site's jobs, and their relocations."""

    turns: Ints  # the jobs, site by site, in the order served
    moved: Ints  # by job, how many boxes it relocates
    to: Ints  # by job, those boxes' new stacks, top box first; further entries mean nothing

    def copy(self) -> "Digs":
        return Digs(self.turns.copy(), self.moved.copy(), self.to.copy())


def bays_of(instance: PickupInstance) -> Bays:
    job_of = {truck.container: job for job, truck in enumerate(instance.trucks)}
    boxes = instance.containers
    bay, stack, tier = (
        np.fromiter(map(attrgetter(name), boxes), np.int64) for name in ("bay", "stack", "tier")
    )
    job = np.array([job_of.get(box.id, STAYS) for box in boxes], np.int64)
    sites = np.unique(bay[job != STAYS])
    rows = np.lexsort((tier, stack, bay))
    rows = rows[np.isin(bay[rows], sites)]
    box_site, box_job, ends = np.searchsorted(sites, bay[rows]), job[rows], np.arange(len(sites) + 1)
    job_box = np.argsort(box_job)[-len(job_of) :].copy()
    first_box = np.searchsorted(box_site, ends)
    return Bays(
        stacks=instance.stacks,
        tiers=min(instance.tiers, int(np.diff(first_box).max())),
        first_box=first_box,
        first_turn=np.searchsorted(box_site[box_job != STAYS], ends),
        box_stack=stack[rows] - 1,
        box_job=box_job,
        box_row=rows,
        job_box=job_box,
        job_site=box_site[job_box],
    )


def new_digs(bays: Bays, order: Ints) -> Digs:
    """With the turns that a list of all jobs gives, and relocations yet to be filled in."""
    moved, to = zeros(len(order), (len(order), bays.tiers))
    return Digs(order[np.argsort(bays.job_site[order], kind="stable")], moved, to)
