"""What holds for each job in every plan: its least work, and the earliest that it can start."""

from typing import NamedTuple

import numpy as np

from yardopt.core.arrays import Ints
from yardopt.problems.pickup.bays import STAYS
from yardopt.problems.pickup.ticks import Ticks, Yard


class Windows(NamedTuple):
    """By job, in ticks."""

    release: Ints
    duration: Ints


def windows_of(ticks: Ticks) -> Windows:
    yard, movers = ticks.yard, first_movers(ticks)
    duration = yard.retrieval + yard.relocation * np.bincount(movers[movers >= 0], minlength=len(yard.bay))
    release = np.maximum(yard.arrival, _first_crane(yard))
    return Windows(_after_lower_groups(yard, release, duration), duration)


def first_movers(ticks: Ticks) -> Ints:
    """For each box that must be relocated, the job that first moves it, or -1 if that depends on the order.

    It is the first to be served of the jobs beneath the box, so one of their lowest group.
    """
    bays, group = ticks.bays, ticks.yard.group
    never, boxes = int(group.max()) + 1, np.arange(len(bays.box_job))
    rank = np.where(bays.box_job == STAYS, never, group[bays.box_job])
    on_ground = np.diff(bays.box_stack, prepend=-1) != 0
    on_ground[bays.first_box[:-1]] = True
    # Each stack ranks below all before it, so one running minimum serves them all.
    rank = rank - (never + 1) * np.cumsum(on_ground)
    lowest = np.minimum.accumulate(rank)
    first = np.maximum.accumulate(np.where(np.diff(lowest, prepend=0) < 0, boxes, 0))
    last = np.maximum.accumulate(np.where(rank == lowest, boxes, 0))
    return np.where(first == last, bays.box_job[first], -1)[rank > lowest]


def neighbourhoods(yard: Yard) -> tuple[Ints, int]:
    """Each job's run of bays that is too short for two cranes, and how many jobs can run at once."""
    used, neighbourhood = np.unique((yard.bay - yard.bay.min()) // yard.spacing, return_inverse=True)
    return neighbourhood, min(len(yard.ready), len(used))


def _first_crane(yard: Yard) -> Ints:
    bays, place = np.unique(yard.bay, return_inverse=True)
    reached = yard.ready + yard.travel * np.abs(bays[:, None] - yard.start_bay)
    return np.asarray(reached.min(axis=1)[place])


def _after_lower_groups(yard: Yard, release: Ints, duration: Ints) -> Ints:
    """A bay takes one job at a time, and a group is done soonest in order of release."""
    order = np.lexsort((release, yard.group, yard.bay))
    starts, current, opened, free = [], (-1, -1), 0, 0
    columns = (column[order].tolist() for column in (yard.bay, yard.group, release, duration))
    for bay, group, start, work in zip(*columns, strict=True):
        if (bay, group) != current:
            opened = free = free if bay == current[0] else 0
            current = bay, group
        starts.append(start if start > opened else opened)
        free = (start if start > free else free) + work
    later = np.empty_like(release)
    later[order] = starts
    return later
