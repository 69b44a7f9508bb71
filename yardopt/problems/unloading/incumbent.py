"""The best schedule and bound of a run in whole numbers, and their way back into the user's units."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from yardopt.core.arrays import NEVER, Ints
from yardopt.core.grid import moments
from yardopt.core.incumbent import BestKnown
from yardopt.core.run import Run
from yardopt.problems.fleet import trucks_for
from yardopt.problems.ordering import order_of
from yardopt.problems.unloading.instance import UnloadingInstance
from yardopt.problems.unloading.plan import UnloadingPlan
from yardopt.problems.unloading.ticks import Quay, Ticks, rounded_up, to_ticks
from yardopt.problems.unloading.timing import new_timeline, time_list


@dataclass(frozen=True)
class Schedule:
    """A timed list. `crane` and `end` are indexed by task."""

    order: Ints
    crane: Ints
    end: Ints
    cost: int


def schedule_of(quay: Quay, order: ArrayLike, crane: ArrayLike) -> Schedule:
    line = new_timeline(quay)
    tasks, cranes = np.array(order, np.int64), np.array(crane, np.int64)
    cost = time_list(quay, line, tasks, cranes, NEVER)
    return Schedule(tasks, cranes, line.end, int(cost))


def order_by_end(ticks: Ticks, end: ArrayLike) -> Ints:
    """A list that times no later than a feasible plan with these ends, at which the trips start."""
    earlier_from, earlier = ticks.quay.earlier_from, ticks.quay.earlier
    order = order_of(end, ticks.quay.trip)
    turn = np.argsort(order)
    if (turn[earlier] < np.repeat(turn, np.diff(earlier_from))).all():
        return order
    listed: dict[int, None] = {}
    pending = order[::-1].tolist()
    # A solver's tolerance can put a very short task level with, or ahead of, one that must precede it.
    while pending:
        task = pending[-1]
        unlisted = [
            t for t in earlier[earlier_from[task] : earlier_from[task + 1]].tolist() if t not in listed
        ]
        if unlisted:
            pending += unlisted
        else:
            listed.setdefault(pending.pop())
    return np.array(list(listed), np.int64)


def plan_of(instance: UnloadingInstance, ticks: Ticks, schedule: Schedule) -> UnloadingPlan:
    tick = ticks.tick
    if not ticks.exact:
        fine, tick = rounded_up(instance, ticks)
        schedule = schedule_of(fine, schedule.order, schedule.crane)
    ends = moments(schedule.end.tolist(), tick)
    trips = [task.truck_time for task in instance.tasks]
    trucks = trucks_for(ends, trips, instance.trucks) if instance.trucks else [None] * len(ends)
    cranes = [instance.cranes[crane].id for crane in schedule.crane.tolist()]
    return UnloadingPlan(
        tasks=[
            {
                "id": task.id,
                "crane": crane,
                "start": max(0.0, round(end - task.crane_time, 9)),
                "truck": truck,
            }
            for task, crane, end, truck in zip(instance.tasks, cranes, ends, trucks, strict=True)
        ]
    )


class Incumbent(BestKnown[Schedule]):
    def __init__(self, instance: UnloadingInstance, run: Run) -> None:
        self.instance, self.ticks = instance, to_ticks(instance)
        super().__init__(run, self.ticks.tick, self.ticks.cost_unit, self.ticks.exact)
        if isinstance(run.start, UnloadingPlan):
            self._offer_plan(run.start)

    def plan_of(self, schedule: Schedule) -> UnloadingPlan:
        return plan_of(self.instance, self.ticks, schedule)

    def offer(self, order: ArrayLike, crane: ArrayLike) -> Schedule:
        """Time a list afresh, so that no method's own arithmetic reaches a plan."""
        return self.keep(schedule_of(self.ticks.quay, order, crane))

    def offer_ends(self, end: ArrayLike, crane: ArrayLike) -> Schedule:
        """Keep only a solver's discrete choices: its times may be off by its tolerance times a big-M."""
        return self.offer(order_by_end(self.ticks, end), crane)

    def _offer_plan(self, plan: UnloadingPlan) -> None:
        entries = {entry.id: entry for entry in plan.tasks}
        cranes = {crane.id: index for index, crane in enumerate(self.instance.cranes)}
        self.offer_ends(
            [entries[task.id].start + task.crane_time for task in self.instance.tasks],
            [cranes[entries[task.id].crane] for task in self.instance.tasks],
        )
