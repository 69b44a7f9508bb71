"""Decides exactly whether tasks with given cranes can all end by a target.

It tries the lists whose tasks end in the order listed, ties going to the shorter trip and then the lower
index. Sorting any plan so, and timing it again, delays nothing; repeating that ends at such a list.
"""

from typing import NamedTuple

from yardopt.core.arrays import NEVER, Ints, zeros
from yardopt.core.jit import inlined, subroutine
from yardopt.problems.unloading.bounds import costs_after
from yardopt.problems.unloading.ticks import Quay, Ticks
from yardopt.problems.unloading.timing import Timeline, clear, earliest_end, put

IMPOSSIBLE, POSSIBLE, UNDECIDED = 0, 1, 2
_MOST_TASKS = 400
_LEFT, _LOW, _HIGH, _TOP_TAIL, _BOTTOM_TAIL, _VIABLE = range(6)
_WAITING, _TRIED, _LAST, _LOWEST, _HIGHEST, _TRUCKS = range(6)


class Sequence(NamedTuple):
    after: Ints
    crane: Ints  # by task; -1 leaves the task out
    members: Ints
    listed: Ints
    options: Ints  # by depth: the tasks that may come next, soonest first
    ends: Ints
    frame: Ints  # by depth: how many options there are and were tried, and what placing one overwrote
    rest: Ints  # by crane: its unplaced tasks in figures
    spent: Ints  # tasks looked at, over all calls


def new_sequence(ticks: Ticks) -> Sequence:
    """Has room for no task if there are too many to try."""
    tasks, quay = len(ticks.order) if len(ticks.order) <= _MOST_TASKS else 0, ticks.quay
    shapes = (tasks, tasks, (tasks, tasks), (tasks, tasks), (tasks, 5 + quay.trucks), (len(quay.ready), 6), 1)
    return Sequence(costs_after(ticks), *zeros(tasks, *shapes))


@subroutine
def sequence(quay: Quay, line: Timeline, search: Sequence, target: int, patience: int) -> int:
    """When it is POSSIBLE, `search.listed` shows how."""
    count, depth, frame = 0, 0, search.frame
    for task in range(len(search.crane)):
        if search.crane[task] >= 0:
            search.members[count] = task
            count += 1
    clear(quay, line)
    give_up = search.spent[0] + patience
    while depth < count:
        search.spent[0] += count + (len(quay.earlier) + len(quay.apart)) // 8
        if search.spent[0] > give_up:
            return UNDECIDED
        frame[depth, _WAITING], frame[depth, _TRIED] = (
            _find_options(quay, line, search, count, depth, target),
            0,
        )
        while frame[depth, _TRIED] == frame[depth, _WAITING]:
            depth -= 1
            if depth < 0:
                return IMPOSSIBLE
            crane = search.crane[search.listed[depth]]
            line.end[search.listed[depth]], line.last[crane] = 0, frame[depth, _LAST]
            line.lowest[crane], line.highest[crane] = frame[depth, _LOWEST], frame[depth, _HIGHEST]
            for truck in range(quay.trucks):
                line.truck_free[truck] = frame[depth, _TRUCKS + truck]
        option = frame[depth, _TRIED]
        frame[depth, _TRIED] += 1
        task = search.listed[depth] = search.options[depth, option]
        crane = search.crane[task]
        frame[depth, _LAST] = line.last[crane]
        frame[depth, _LOWEST], frame[depth, _HIGHEST] = line.lowest[crane], line.highest[crane]
        for truck in range(quay.trucks):
            frame[depth, _TRUCKS + truck] = line.truck_free[truck]
        put(quay, line, task, crane, search.ends[depth, option])
        depth += 1
    return POSSIBLE


@inlined
def _find_options(quay: Quay, line: Timeline, search: Sequence, count: int, depth: int, target: int) -> int:
    """How many tasks may come next; none if some crane can no longer end in time, whichever it takes."""
    previous = search.listed[depth - 1] if depth else -1
    now = line.end[previous] if depth else 0
    _sum_up_the_rest(quay, line, search, count)
    if quay.trucks and _too_few_trucks(quay, line, search, count, now, target):
        return 0
    found = 0
    for member in range(count):
        task = search.members[member]
        if line.end[task]:
            continue
        crane, waits, blocked = search.crane[task], False, False
        for link in range(quay.earlier_from[task], quay.earlier_from[task + 1]):
            first = quay.earlier[link]
            if search.crane[first] >= 0 and not line.end[first]:
                waits, blocked = True, blocked or search.crane[first] == crane
        if blocked:
            continue
        end = earliest_end(quay, line, task, crane)
        if quay.trucks:
            end = max(end, line.truck_free[0])
        tied = end == now and (quay.trip[task], task) < (quay.trip[previous], previous)
        held_up = waits or end < now or tied
        if held_up:
            # Only a task listed later can delay it, and so that task, or its truck, comes first.
            end = max(end, now + quay.work[task] if waits or not quay.trucks else now)
        if quay.end_weight * end + search.after[task] > target:
            return 0
        if _least_cost(quay, search.rest, crane, task, end) > target:
            continue
        search.rest[crane, _VIABLE] = 1
        if not held_up:
            slot = found
            while slot and search.ends[depth, slot - 1] > end:
                search.options[depth, slot] = search.options[depth, slot - 1]
                search.ends[depth, slot] = search.ends[depth, slot - 1]
                slot -= 1
            search.options[depth, slot], search.ends[depth, slot] = task, end
            found += 1
    for crane in range(len(quay.ready)):
        if search.rest[crane, _LEFT] and not search.rest[crane, _VIABLE]:
            return 0
    return found


@inlined
def _sum_up_the_rest(quay: Quay, line: Timeline, search: Sequence, count: int) -> None:
    rest = search.rest
    for crane in range(len(quay.ready)):
        rest[crane, _LEFT] = rest[crane, _HIGH] = rest[crane, _VIABLE] = 0
        rest[crane, _LOW] = rest[crane, _TOP_TAIL] = rest[crane, _BOTTOM_TAIL] = NEVER
    for member in range(count):
        task = search.members[member]
        if not line.end[task]:
            crane, bay = search.crane[task], quay.bay[task]
            along = quay.end_weight * quay.travel * (bay - quay.bay[0])
            rest[crane, _LEFT] += quay.work[task]
            rest[crane, _LOW], rest[crane, _HIGH] = min(rest[crane, _LOW], bay), max(rest[crane, _HIGH], bay)
            rest[crane, _TOP_TAIL] = min(rest[crane, _TOP_TAIL], search.after[task] - along)
            rest[crane, _BOTTOM_TAIL] = min(rest[crane, _BOTTOM_TAIL], search.after[task] + along)


@inlined
def _least_cost(quay: Quay, rest: Ints, crane: int, task: int, end: int) -> int:
    """If `task` is the crane's next, and it then goes to both ends of its bays and to its last task."""
    low, high, bay = rest[crane, _LOW], rest[crane, _HIGH], quay.bay[task]
    step = quay.end_weight * quay.travel
    upwards = step * (bay - low + high - quay.bay[0]) + rest[crane, _TOP_TAIL]
    downwards = step * (high - bay - low + quay.bay[0]) + rest[crane, _BOTTOM_TAIL]
    lifted = end + rest[crane, _LEFT] - quay.work[task]
    return quay.end_weight * lifted + step * (high - low) + min(upwards, downwards)


@inlined
def _too_few_trucks(quay: Quay, line: Timeline, search: Sequence, count: int, now: int, target: int) -> bool:
    """The trucks drive all remaining trips, of which only each one's last counts less than in full."""
    driving, most_saved = 0, 0
    for member in range(count):
        task = search.members[member]
        if not line.end[task]:
            driving += quay.trip[task]
        most_saved = max(most_saved, quay.end_weight * quay.trip[task] - quay.tail[task])
    for free in line.truck_free:
        driving += max(free, now)
    return quay.end_weight * driving > quay.trucks * (target + most_saved)
