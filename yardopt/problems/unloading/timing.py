"""Times a list of tasks: each starts as early as the tasks listed before it allow.

Every method yields a list and a crane for each task, and some list gives an optimal plan.
"""

from typing import NamedTuple

from yardopt.core.arrays import NEVER, Ints, zeros
from yardopt.core.jit import inlined, kernel
from yardopt.problems.unloading.ticks import Quay


class Timeline(NamedTuple):
    """The tasks placed so far. A place is a bay less the crane's index times the spacing (see `rail`)."""

    end: Ints  # 0 until placed
    place: Ints
    came_from: Ints  # the crane's last task in another place, or -1
    last: Ints  # by crane, or -1
    lowest: Ints
    highest: Ints
    crane_cost: Ints
    truck_free: Ints  # ascending


def new_timeline(quay: Quay) -> Timeline:
    tasks, cranes = len(quay.bay), len(quay.ready)
    return Timeline(*zeros(tasks, tasks, tasks, cranes, cranes, cranes, cranes, quay.trucks))


@inlined
def clear(quay: Quay, line: Timeline) -> None:
    for task in range(len(quay.bay)):
        line.end[task] = 0
    for crane in range(len(quay.ready)):
        line.last[crane] = -1
        line.lowest[crane] = NEVER
        line.highest[crane] = -NEVER
        line.crane_cost[crane] = 0
    for truck in range(quay.trucks):
        line.truck_free[truck] = 0


@inlined
def earliest_end(quay: Quay, line: Timeline, task: int, crane: int) -> int:
    """The first time that the task can end after all placed tasks that it clashes with, trucks aside."""
    place = quay.bay[task] - quay.spacing * crane
    last = line.last[crane]
    if last < 0:
        start = quay.ready[crane] + quay.travel * abs(quay.bay[task] - quay.start_bay[crane])
    else:
        start = line.end[last] + quay.travel * abs(place - line.place[last])
    for link in range(quay.earlier_from[task], quay.earlier_from[task + 1]):
        start = max(start, line.end[quay.earlier[link]])
    if len(quay.apart):
        for link in range(quay.apart_from[task], quay.apart_from[task + 1]):
            start = max(start, line.end[quay.apart[link]])
    for other in range(len(quay.ready)):
        widest = place - line.lowest[other] if other > crane else line.highest[other] - place
        if widest <= 0 or other == crane:
            continue
        # Another crane's latest clashing task binds, since that crane travelled from its earlier ones.
        visit = line.last[other]
        while visit >= 0 and line.end[visit] + quay.travel * widest > start:
            overlap = place - line.place[visit] if other > crane else line.place[visit] - place
            if overlap > 0:
                start = max(start, line.end[visit] + quay.travel * overlap)
                break
            visit = line.came_from[visit]
    return start + quay.work[task]


@inlined
def take_truck(truck_free: Ints, end: int, trip: int) -> int:
    """Take the truck that came back last by `end`, or wait for the first. Returns the time of loading."""
    end = max(end, truck_free[0])
    back = end + trip
    slot = 0
    while slot + 1 < len(truck_free) and truck_free[slot + 1] <= end:
        slot += 1
    while slot + 1 < len(truck_free) and truck_free[slot + 1] < back:
        truck_free[slot] = truck_free[slot + 1]
        slot += 1
    truck_free[slot] = back
    return end


@inlined
def put(quay: Quay, line: Timeline, task: int, crane: int, end: int) -> int:
    """Place the task to end at `end`, or when a truck comes. Returns its cost."""
    if quay.trucks:
        end = take_truck(line.truck_free, end, quay.trip[task])
    place = quay.bay[task] - quay.spacing * crane
    last = line.last[crane]
    line.came_from[task] = line.came_from[last] if last >= 0 and line.place[last] == place else last
    line.end[task] = end
    line.place[task] = place
    line.last[crane] = task
    line.lowest[crane] = min(line.lowest[crane], place)
    line.highest[crane] = max(line.highest[crane], place)
    cost = quay.end_weight * end + quay.tail[task]
    line.crane_cost[crane] = max(line.crane_cost[crane], cost)
    return cost


@kernel
def time_list(quay: Quay, line: Timeline, order: Ints, crane: Ints, cutoff: int) -> int:
    """The cost of a list that keeps precedence. Gives up, with NEVER, once it passes `cutoff`."""
    clear(quay, line)
    worst = 0
    for task in order:
        worst = max(worst, put(quay, line, task, crane[task], earliest_end(quay, line, task, crane[task])))
        if worst > cutoff:
            return NEVER
    return worst
