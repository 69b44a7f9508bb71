"""The instance as the branch and bound sees it: units that each go to one crane, along the quay.

A unit is a task, or a bay under `one_crane_per_bay`. Everything counts cost units.
"""

from typing import NamedTuple

import numpy as np

from yardopt.core.arrays import Ints
from yardopt.problems.unloading.bounds import costs_after, earliest_ends
from yardopt.problems.unloading.ticks import Ticks


class Units(NamedTuple):
    bay: Ints
    work: Ints
    reach: Ints  # all work up to and with this unit, and travel from the first
    least_work: Ints  # of this and later units
    head: Ints  # no task of the unit starts earlier
    tail: Ints  # the least cost after any of its tasks ends
    top_tail: Ints  # the same for a crane whose highest unit this is, with the travel back to a lower one
    bottom_tail: Ints
    tasks: Ints
    tasks_from: Ints
    ready: Ints
    home: Ints
    step: int  # a bay of travel
    spacing: int
    least_tail: int
    most_tail: int


def units_of(ticks: Ticks) -> Units:
    quay = ticks.quay
    weight, step = quay.end_weight, quay.end_weight * quay.travel
    tasks = ticks.order[np.argsort(quay.bay[ticks.order], kind="stable")]
    opens = (np.diff(quay.bay[tasks], prepend=-1) != 0) | (not ticks.one_crane_per_bay)
    starts = np.flatnonzero(opens)
    bay, work = quay.bay[tasks[starts]], weight * np.add.reduceat(quay.work[tasks], starts)
    tail = np.minimum.reduceat(costs_after(ticks)[tasks], starts)
    along = step * (bay - bay[0])
    return Units(
        bay=bay,
        work=work,
        reach=np.cumsum(work) + along,
        least_work=_least_onwards(work),
        head=weight * np.minimum.reduceat((earliest_ends(ticks) - quay.work)[tasks], starts),
        tail=tail,
        top_tail=np.minimum.accumulate(tail - along) + along,
        bottom_tail=_least_onwards(tail + along) - along,
        tasks=tasks,
        tasks_from=np.append(starts, len(tasks)),
        ready=weight * quay.ready,
        home=quay.start_bay,
        step=step,
        spacing=quay.spacing,
        least_tail=int(tail.min()),
        most_tail=int(tail.max()),
    )


def _least_onwards(values: Ints) -> Ints:
    return np.minimum.accumulate(values[::-1])[::-1].copy()
