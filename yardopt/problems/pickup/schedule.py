"""A plan in whole numbers, and its way from and to the user's ids and units."""

from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from yardopt.core.arrays import Ints
from yardopt.core.grid import moments
from yardopt.problems.pickup.bays import Bays, Digs, new_digs
from yardopt.problems.pickup.digging import boxes_moved
from yardopt.problems.pickup.instance import PickupInstance
from yardopt.problems.pickup.plan import PickupPlan
from yardopt.problems.pickup.ticks import Yard
from yardopt.problems.pickup.timing import new_times, time_list


@dataclass(frozen=True)
class Schedule:
    """It keeps every rule, but for max_stay if `late`. Nothing may change its arrays."""

    order: Ints  # the jobs by start
    crane: Ints  # this and the times are by job
    digs: Digs
    start: Ints
    end: Ints
    cost: int
    late: int  # ticks beyond max_stay, over all trucks

    @property
    def badness(self) -> tuple[int, int]:
        return self.late, self.cost


def schedule_of(yard: Yard, order: Ints, crane: Ints, digs: Digs) -> Schedule:
    """Times a list that has each site's jobs in the order of `digs.turns`.

    It may leave out a site's last jobs, of which only the relocations then count.
    """
    times, jobs = new_times(yard), len(crane)
    cost, late = time_list(yard, order, crane, digs.moved, times)
    if len(order) < jobs:
        cost += yard.relocation_cost * int(digs.moved.sum() - digs.moved[order].sum())
    by_start = order[np.argsort(times.start[order], kind="stable")]
    return Schedule(by_start, crane, digs, times.start[:jobs], times.end[:jobs], cost, late)


def plan_of(instance: PickupInstance, bays: Bays, schedule: Schedule, tick: Fraction) -> PickupPlan:
    start = moments([*schedule.start.tolist(), int(schedule.end.max())], tick)
    crane, moved, to = schedule.crane.tolist(), schedule.digs.moved.tolist(), (schedule.digs.to + 1).tolist()
    rows = bays.box_row[boxes_moved(bays, schedule.digs)].tolist()
    return PickupPlan(
        retrievals=[
            {
                "container": instance.trucks[job].container,
                "crane": instance.cranes[crane[job]].id,
                "start": start[job],
                "relocations": [
                    {"container": instance.containers[rows[job][move]].id, "to_stack": to[job][move]}
                    for move in range(moved[job])
                ],
            }
            for job in schedule.order.tolist()
        ]
    )


def schedule_from(instance: PickupInstance, yard: Yard, bays: Bays, plan: PickupPlan) -> Schedule:
    """A valid plan's choices, timed afresh."""
    job_of = {truck.container: job for job, truck in enumerate(instance.trucks)}
    crane_of = {crane.id: index for index, crane in enumerate(instance.cranes)}
    entries = sorted(plan.retrievals, key=lambda entry: entry.start)
    order = np.array([job_of[entry.container] for entry in entries], np.int64)
    crane, digs = np.zeros_like(order), new_digs(bays, order)
    for job, entry in zip(order.tolist(), entries, strict=True):
        crane[job], digs.moved[job] = crane_of[entry.crane], len(entry.relocations)
        digs.to[job, : len(entry.relocations)] = [move.to_stack - 1 for move in entry.relocations]
    return schedule_of(yard, order, crane, digs)
