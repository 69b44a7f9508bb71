"""A plan as the paper's 2N keys, and their Adjust repair.

The whole part of key i is task i's crane, and key N + i is its rank among that crane's tasks.
"""

from typing import Any, NamedTuple

import numpy as np

from yardopt.core.arrays import NEVER, Floats, Ints
from yardopt.core.jit import inlined, kernel, subroutine
from yardopt.metaheuristics.keys import order_keys, sort_by_key
from yardopt.metaheuristics.population import slices_of
from yardopt.problems.unloading.incumbent import Incumbent, Schedule
from yardopt.problems.unloading.ticks import Quay, Ticks, partners
from yardopt.problems.unloading.timing import Timeline, clear, earliest_end, new_timeline, put


def keys_of(schedule: Schedule) -> Floats:
    return np.concatenate([schedule.crane + 0.5, order_keys(schedule.order)])


class Decoder(NamedTuple):
    """A family is a set of tasks that precedence connects. Fields from `crane` on are working space."""

    leader: Ints  # the task whose crane this one must share
    family_from: Ints  # by task: where its family's heap starts
    later_from: Ints
    later: Ints
    crane: Ints
    by_key: Ints
    rank: Ints
    sorted_keys: Floats
    bucket_end: Ints
    waiting_for: Ints
    heap: Ints
    heap_size: Ints
    listed: Ints  # by repaired key
    following: Ints  # the crane's next task, or -1
    head: Ints  # by crane: its next task, or -1
    head_end: Ints  # by crane: a time before which that task cannot end
    order: Ints  # as placed


class KeyCost:
    """The batch cost function. It repairs the keys in place, and offers each better plan to the incumbent."""

    def __init__(self, incumbent: Incumbent) -> None:
        self._incumbent = incumbent
        quay = incumbent.ticks.quay
        self._records = quay, new_timeline(quay), _new_decoder(incumbent.ticks)
        self._best = np.zeros((2, len(quay.bay)), np.int64)
        links = len(quay.earlier) + len(quay.apart)
        self._steps_a_row = len(quay.bay) * (50 + len(quay.ready) ** 2 + quay.trucks) + links

    def __call__(self, keys: Floats) -> Floats:
        incumbent, costs = self._incumbent, np.full(len(keys), np.inf)
        for rows in slices_of(incumbent.run, len(keys), self._steps_a_row):
            if _evaluate(*self._records, keys[rows], costs[rows], incumbent.cost, self._best):
                incumbent.offer(*self._best)
        return costs


def _new_decoder(ticks: Ticks) -> Decoder:
    tasks, cranes = len(ticks.quay.bay), len(ticks.quay.ready)
    _, first_in_bay, bay_index = np.unique(ticks.quay.bay, return_index=True, return_inverse=True)
    leader = first_in_bay[bay_index] if ticks.one_crane_per_bay else np.arange(tasks)
    family = _families(ticks.precedence, tasks)
    space: dict[str, Any] = {name: np.zeros(tasks, np.int64) for name in Decoder._fields[4:]}
    space |= {name: np.zeros(cranes, np.int64) for name in ("head", "head_end")}
    space["sorted_keys"] = np.zeros(tasks)
    family_from = np.searchsorted(np.sort(family), family)
    return Decoder(leader, family_from, *partners(ticks.precedence, tasks), **space)


def _families(pairs: list[tuple[int, int]], tasks: int) -> list[int]:
    parent = list(range(tasks))

    def root(task: int) -> int:
        while parent[task] != task:
            parent[task] = parent[parent[task]]
            task = parent[task]
        return task

    for first, second in pairs:
        parent[root(second)] = root(first)
    return [root(task) for task in range(tasks)]


@kernel
def _evaluate(
    quay: Quay, line: Timeline, decoder: Decoder, keys: Floats, costs: Floats, to_beat: int, best: Ints
) -> bool:
    """True if a row costs less than `to_beat`; `best` then holds the best row's list and cranes."""
    improved = False
    for row in range(len(keys)):
        _adjust_cranes(decoder, keys[row])
        sort_by_key(keys[row, len(quay.bay) :], decoder.bucket_end, decoder.by_key, decoder.sorted_keys)
        _adjust_ranks(quay, decoder, keys[row])
        cost = _dispatch(quay, line, decoder)
        costs[row] = cost
        if cost < to_beat:
            to_beat, improved = cost, True
            for task in range(len(quay.bay)):
                best[0, task], best[1, task] = decoder.order[task], decoder.crane[task]
    return improved


@subroutine
def _adjust_cranes(decoder: Decoder, keys: Floats) -> None:
    """Each task takes the whole part of its bay's first key, and keeps its own fraction."""
    last_crane = len(decoder.head) - 1
    for task in range(len(decoder.crane)):
        own, leader = min(int(keys[task]), last_crane), decoder.leader[task]
        decoder.crane[task] = own if leader == task else decoder.crane[leader]
        keys[task] += decoder.crane[task] - own


@subroutine
def _adjust_ranks(quay: Quay, decoder: Decoder, keys: Floats) -> None:
    """Deal each family's keys out again, lowest first, to its lowest-keyed task that precedence lets go.

    On a chain this is where the paper's exchanges of offending pairs end up; it needs one pass.
    """
    tasks = len(decoder.crane)
    for rank in range(tasks):
        task = decoder.by_key[rank]
        decoder.rank[task] = rank
        decoder.waiting_for[task] = quay.earlier_from[task + 1] - quay.earlier_from[task]
        if decoder.waiting_for[task] == 0:
            _push(decoder, decoder.family_from[task], rank)
    for rank in range(tasks):
        family = decoder.family_from[decoder.by_key[rank]]
        task = decoder.by_key[_pop(decoder, family)]
        decoder.listed[rank], keys[tasks + task] = task, decoder.sorted_keys[rank]
        for link in range(decoder.later_from[task], decoder.later_from[task + 1]):
            later = decoder.later[link]
            decoder.waiting_for[later] -= 1
            if decoder.waiting_for[later] == 0:
                _push(decoder, family, decoder.rank[later])


@inlined
def _push(decoder: Decoder, family: int, rank: int) -> None:
    heap, slot = decoder.heap, decoder.heap_size[family]
    decoder.heap_size[family] += 1
    while slot and heap[family + (slot - 1) // 2] > rank:
        heap[family + slot] = heap[family + (slot - 1) // 2]
        slot = (slot - 1) // 2
    heap[family + slot] = rank


@inlined
def _pop(decoder: Decoder, family: int) -> int:
    decoder.heap_size[family] -= 1
    heap, size, slot = decoder.heap, decoder.heap_size[family], 0
    lowest, moved = heap[family], heap[family + size]
    while 2 * slot + 1 < size:
        child = 2 * slot + 1
        if child + 1 < size and heap[family + child + 1] < heap[family + child]:
            child += 1
        if heap[family + child] > moved:
            break
        heap[family + slot], slot = heap[family + child], child
    heap[family + slot] = moved
    return lowest


@subroutine
def _dispatch(quay: Quay, line: Timeline, decoder: Decoder) -> int:
    """Of the cranes' next tasks, the one that can end first gets the rail and the next truck."""
    tasks, head, head_end = len(quay.bay), decoder.head, decoder.head_end
    clear(quay, line)
    worst = placed = 0
    for crane in range(len(head)):
        head[crane], head_end[crane] = -1, 0
    for rank in range(tasks - 1, -1, -1):
        task = decoder.listed[rank]
        decoder.waiting_for[task] = quay.earlier_from[task + 1] - quay.earlier_from[task]
        decoder.following[task], head[decoder.crane[task]] = head[decoder.crane[task]], task
    while placed < tasks:
        crane, first_end, second_end = 0, NEVER, NEVER
        for other in range(len(head)):
            if head[other] >= 0 and decoder.waiting_for[head[other]] == 0:
                second_end = min(second_end, max(first_end, head_end[other]))
                if head_end[other] < first_end:
                    crane, first_end = other, head_end[other]
        task = head[crane]
        head_end[crane] = earliest_end(quay, line, task, crane)
        # Placing a task only delays the others, so their older times need no refreshing to lose.
        if head_end[crane] <= second_end:
            worst = max(worst, put(quay, line, task, crane, head_end[crane]))
            decoder.order[placed], head[crane] = task, decoder.following[task]
            placed += 1
            for link in range(decoder.later_from[task], decoder.later_from[task + 1]):
                decoder.waiting_for[decoder.later[link]] -= 1
    return worst
