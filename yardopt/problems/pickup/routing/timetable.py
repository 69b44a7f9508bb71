"""Start times on a grid, where a job pays for its delay and for the slots that it takes up.

Rounding starts and durations down to the grid keeps jobs apart that were apart.
"""

from typing import NamedTuple

import numpy as np

from yardopt.core.arrays import Floats, Ints
from yardopt.core.jit import inlined, kernel
from yardopt.problems.pickup.ticks import Yard
from yardopt.problems.pickup.windows import Windows

_NONE = -1


class Timetable(NamedTuple):
    """Jobs are in order of bay and group. The last slot is free, and stands for all later times."""

    width: int  # of a slot
    release: Ints
    duration: Ints
    due: Ints
    deadline: Ints
    delay_cost: float
    pool: Ints  # its neighbourhood's row of prices; row 0 is for all cranes
    follower: Ints  # a job that must wait for it, or _NONE
    least: Floats  # work space: by job and slot, the cost of it and all that it waits for, if begun by then
    start: Ints


def timetable_of(yard: Yard, windows: Windows, pool: Ints, width: int, slots: int) -> Timetable:
    order = np.lexsort((windows.duration, yard.group, yard.bay))
    # Long jobs would be put off, so the shortest of the next group waits for them. That leaves a forest.
    bay, group = yard.bay[order], yard.group[order]
    heads = np.flatnonzero((np.diff(bay, prepend=0) != 0) | (np.diff(group, prepend=-1) != 0))
    follower = np.append(heads, 0)[np.searchsorted(heads, np.arange(len(order)), side="right")]
    follower[(follower == 0) | (bay[follower] != bay)] = _NONE
    return Timetable(
        width=width,
        release=windows.release[order],
        duration=windows.duration[order],
        due=yard.due[order],
        deadline=yard.deadline[order],
        delay_cost=float(yard.delay_cost),
        pool=pool[order] + 1,
        follower=follower,
        least=np.empty((len(order), slots)),
        start=np.empty_like(order),
    )


@inlined
def _delay_cost(table: Timetable, job: int, slot: int) -> float:
    end = max(table.release[job], slot * table.width) + table.duration[job]
    if (slot + 1) * table.width <= table.release[job] or end > table.deadline[job]:
        return np.inf
    return table.delay_cost * max(0, end - table.due[job])


@kernel
def cheapest_starts(table: Timetable, price_before: Floats) -> float:
    """The least cost, given each pool's prices summed up to each slot."""
    (jobs, slots), least, total = table.least.shape, table.least, 0.0
    last = slots - 1
    for job in range(jobs):
        for slot in range(slots):
            least[job, slot] = 0
    for job in range(jobs):
        length, pool, follower = table.duration[job] // table.width, table.pool[job], table.follower[job]
        best = np.inf
        for slot in range(slots):
            end = min(slot + length, last)
            rent = price_before[0, end] - price_before[0, slot]
            rent += price_before[pool, end] - price_before[pool, slot]
            best = least[job, slot] = min(best, least[job, slot] + rent + _delay_cost(table, job, slot))
        if follower == _NONE:
            total += best
            continue
        for slot in range(last):
            least[follower, slot] += least[job, slot - length] if slot >= length else np.inf
        least[follower, last] += best
    return total


@kernel
def count_use(table: Timetable, use: Floats) -> None:
    """Adds up, by pool and slot, the jobs of the timetable that `cheapest_starts` found."""
    last = table.least.shape[1] - 1
    for job in range(len(table.start) - 1, -1, -1):
        start, length, follower = last, table.duration[job] // table.width, table.follower[job]
        if follower != _NONE and table.start[follower] < last:
            start = table.start[follower] - length
        while start > 0 and table.least[job, start - 1] == table.least[job, start]:
            start -= 1
        table.start[job] = start
        for slot in range(start, min(start + length, last)):
            use[0, slot] += 1
            use[table.pool[job], slot] += 1
