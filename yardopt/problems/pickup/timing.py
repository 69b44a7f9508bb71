"""Timing a list of jobs: each starts as early as those before it in the list allow."""

from typing import NamedTuple

from yardopt.core.arrays import Ints, zeros
from yardopt.core.jit import inlined, kernel
from yardopt.problems.pickup.ticks import Yard


class Times(NamedTuple):
    """By job, and after the jobs one entry for each crane, which stands for where and when it begins."""

    start: Ints
    end: Ints
    bay: Ints
    before: Ints  # the job before it on its crane
    last: Ints  # by crane, its latest job so far


def new_times(yard: Yard) -> Times:
    jobs, cranes = len(yard.bay), len(yard.ready)
    times = Times(*zeros(*[jobs + cranes] * 4, cranes))
    times.bay[:jobs], times.bay[jobs:], times.end[jobs:] = yard.bay, yard.start_bay, yard.ready
    return times


@inlined
def begin(yard: Yard, times: Times) -> None:
    for crane in range(len(times.last)):
        times.last[crane] = len(yard.bay) + crane


@inlined
def clear_of(yard: Yard, times: Times, other: int, bay: int, crane: int, start: int) -> int:
    """The first moment from `start` at which the rail rule lets a job follow all those of the other crane."""
    side, visit = 1 if other < crane else -1, times.last[other]
    while visit < len(yard.bay):
        overlap = side * (times.bay[visit] - bay + yard.spacing * (crane - other))
        # Either case covers the other crane's earlier jobs too, since it travelled here from them.
        if overlap > 0:
            return max(start, times.end[visit] + yard.travel * overlap)
        if times.start[visit] <= start:
            break
        visit = times.before[visit]
    return start


@inlined
def earliest_start(yard: Yard, times: Times, job: int, crane: int) -> int:
    bay, last = yard.bay[job], times.last[crane]
    way = yard.travel * abs(bay - times.bay[last])
    start = max(yard.arrival[job], max(times.end[last], yard.notice[job]) + way)
    for other in range(len(times.last)):
        if other != crane:
            start = clear_of(yard, times, other, bay, crane, start)
    return start


@inlined
def append(yard: Yard, times: Times, job: int, crane: int, start: int, moved: int) -> int:
    """Returns the job's cost."""
    end, last = start + yard.retrieval + moved * yard.relocation, times.last[crane]
    times.start[job], times.end[job], times.before[job], times.last[crane] = start, end, last, job
    travel = yard.travel_cost * abs(yard.bay[job] - times.bay[last])
    return yard.relocation_cost * moved + travel + yard.delay_cost * max(0, end - yard.due[job])


@kernel
def time_list(yard: Yard, order: Ints, crane: Ints, moved: Ints, times: Times) -> tuple[int, int]:
    """Returns the cost, and the ticks by which trucks are late in all."""
    begin(yard, times)
    cost, late = 0, 0
    for job in order:
        cost += append(yard, times, job, crane[job], earliest_start(yard, times, job, crane[job]), moved[job])
        late = min(late + max(0, times.end[job] - yard.deadline[job]), 2**62)
    return cost, late
