"""Lots: runs of tasks in one bay that the search moves as one, so that its speed holds at any size."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from yardopt.core.arrays import Ints
from yardopt.problems.unloading.ticks import Quay, Ticks, partners

_MOST_LOTS_TO_REDUCE = 2000


@dataclass(frozen=True)
class Lots:
    """`quay` has a task for each lot, in the order of bays. It keeps the trucks if each lot is one task."""

    quay: Quay
    lot_of: Ints
    first_task: Ints
    ticks: Ticks

    def __len__(self) -> int:
        return len(self.first_task)

    def task_list(self, order: Ints, crane: Ints) -> tuple[Ints, Ints]:
        """The order and cranes of the tasks, from those of the lots."""
        tasks = self.ticks.order
        return tasks[np.argsort(np.argsort(order)[self.lot_of[tasks]], kind="stable")], crane[self.lot_of]


def lots_of(ticks: Ticks, cuts: NDArray[np.bool_] | bool) -> Lots:
    """Cut `ticks.order` at each new bay and before each position in `cuts`; so no cycle can join the lots."""
    quay, tasks = ticks.quay, ticks.order
    opens = (np.diff(quay.bay[tasks], prepend=-1) != 0) | cuts
    starts, run = np.flatnonzero(opens), np.cumsum(opens) - 1
    by_bay = np.argsort(quay.bay[tasks[starts]], kind="stable")
    lot_of = np.empty(len(tasks), np.int64)
    lot_of[tasks] = np.argsort(by_bay)[run]
    first_task = tasks[starts][by_bay]

    lifted = np.cumsum(quay.work[tasks])
    still_to_lift = np.maximum.reduceat(lifted, starts)[run] - lifted
    tail = np.maximum.reduceat(quay.tail[tasks] - quay.end_weight * still_to_lift, starts)
    links = _links(lot_of, quay.earlier_from, quay.earlier)
    earlier_from, earlier = partners(_without_implied(links, by_bay.tolist()), len(starts))
    apart_from, apart = partners(_links(lot_of, quay.apart_from, quay.apart), len(starts))
    lots = quay._replace(
        bay=quay.bay[first_task],
        work=np.add.reduceat(quay.work[tasks], starts)[by_bay],
        trip=quay.trip[first_task],
        tail=tail[by_bay],
        trucks=quay.trucks if len(starts) == len(tasks) else 0,
        earlier_from=earlier_from,
        earlier=earlier,
        apart_from=apart_from,
        apart=apart,
    )
    return Lots(lots, lot_of, first_task, ticks)


def _links(lot_of: Ints, offsets: Ints, others: Ints) -> list[tuple[int, int]]:
    own, other = np.repeat(lot_of, np.diff(offsets)), lot_of[others]
    codes = np.unique((own * len(lot_of) + other)[own != other])
    return [divmod(code, len(lot_of)) for code in codes.tolist()]


def _without_implied(links: list[tuple[int, int]], rank: list[int]) -> list[tuple[int, int]]:
    """Drop each (later, earlier) link that a chain of others implies: every trial would read it."""
    if len(rank) > _MOST_LOTS_TO_REDUCE:
        return links
    before, kept = [0] * len(rank), []
    for later, earlier in sorted(links, key=lambda link: (rank[link[0]], -rank[link[1]])):
        if not before[later] >> earlier & 1:
            before[later] |= before[earlier] | 1 << earlier
            kept.append((later, earlier))
    return kept
