"""A first plan, built in about linear time."""

import numpy as np

from yardopt.core.arrays import Ints
from yardopt.problems.unloading.incumbent import Schedule, order_by_end, schedule_of
from yardopt.problems.unloading.ticks import Ticks, precedence_in_order


def even_zones(ticks: Ticks) -> Ints:
    """A crane for each task: neighbouring bays with about equal work."""
    quay = ticks.quay
    _, bay_index = np.unique(quay.bay, return_inverse=True)
    work = np.bincount(bay_index, quay.work + 1)
    middle = (np.cumsum(work) - work / 2) / work.sum()
    return (middle * len(quay.ready)).astype(np.int64)[bay_index]


def first_schedule(ticks: Ticks) -> Schedule:
    """All cranes sweep their zones upwards; trucks go to the lifts in the order that they would end."""
    quay, crane = ticks.quay, even_zones(ticks)
    sweep = np.empty(len(crane))
    by_place = np.lexsort((np.argsort(ticks.order), quay.bay - quay.spacing * crane))
    sweep[by_place] = np.arange(len(crane))
    without_trucks = schedule_of(quay._replace(trucks=0), order_by_end(ticks, sweep), crane)
    if not np.array_equal(without_trucks.order, by_place):
        # Precedence pulled tasks out of turn. Listed crane after crane, each then holds up all later ones.
        in_step = schedule_of(quay._replace(trucks=0), _in_step(ticks, crane, by_place), crane)
        without_trucks = min(without_trucks, in_step, key=lambda schedule: schedule.cost)
    if not quay.trucks:
        return without_trucks
    return schedule_of(quay, order_by_end(ticks, without_trucks.end), crane)


def _in_step(ticks: Ticks, crane: Ints, by_place: Ints) -> Ints:
    """All cranes advance together, and a task that must wait for another crane's is put off."""
    quay, due = ticks.quay, np.empty(len(crane))
    for index in np.unique(crane):
        route = by_place[crane[by_place] == index]
        due[route] = np.cumsum(quay.work[route] + 1)
    ends, work = due.tolist(), quay.work.tolist()
    for first, second in precedence_in_order(ticks):
        ends[second] = max(ends[second], ends[first] + work[second] + 1)
    return order_by_end(ticks, ends)
