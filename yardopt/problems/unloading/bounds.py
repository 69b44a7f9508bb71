"""Lower bounds in closed form, in cost units. They take about linear time at any size."""

import numpy as np

from yardopt.core.arrays import Ints
from yardopt.problems.unloading.ticks import Ticks, precedence_in_order


def earliest_ends(ticks: Ticks) -> Ints:
    """For each task, from the nearest crane's approach and the chains of tasks before it."""
    quay = ticks.quay
    approach = quay.ready[:, None] + quay.travel * np.abs(quay.start_bay[:, None] - quay.bay)
    start, work = approach.min(axis=0).tolist(), quay.work.tolist()
    for first, second in precedence_in_order(ticks):
        start[second] = max(start[second], start[first] + work[first])
    return np.array(start, np.int64) + quay.work


def costs_after(ticks: Ticks) -> Ints:
    """For each task, the least that any plan costs beyond `end_weight * end`."""
    quay = ticks.quay
    after, work = quay.tail.tolist(), quay.work.tolist()
    for first, second in reversed(precedence_in_order(ticks)):
        after[first] = max(after[first], quay.end_weight * work[second] + after[second])
    return np.array(after, np.int64)


def simple_bound(ticks: Ticks) -> int:
    """The best of four arguments: one chain, one stretch of bays, all cranes, all trucks."""
    ends, after = earliest_ends(ticks), costs_after(ticks)
    chain = int((ticks.quay.end_weight * ends + after).max())
    return max(
        chain, _stretch_bound(ticks, ends, after), _crane_bound(ticks, after), _truck_bound(ticks, ends)
    )


def _stretch_bound(ticks: Ticks, ends: Ints, after: Ints) -> int:
    """Tasks within the safety margin of each other run one at a time.

    Passing from one of those bays to another takes at least one bay of travel, whichever cranes do it.
    """
    quay = ticks.quay
    by_bay = np.argsort(quay.bay, kind="stable")
    bays, first = np.unique(quay.bay[by_bay], return_index=True)
    work = np.add.reduceat(quay.work[by_bay], first)
    opens = np.minimum.reduceat((ends - quay.work)[by_bay], first)
    closes = np.minimum.reduceat(after[by_bay], first)
    total, head, tail, best = work, opens, closes, 0
    for extra in range(min(quay.spacing, len(bays), 64)):
        if extra:
            total = total[:-1] + work[extra:] + quay.travel
            head, tail = np.minimum(head[:-1], opens[extra:]), np.minimum(tail[:-1], closes[extra:])
        within = bays[extra:] - bays[: len(bays) - extra] < quay.spacing
        best = max(best, int((quay.end_weight * (head + total) + tail)[within].max(initial=0)))
    return best


def _crane_bound(ticks: Ticks, after: Ints) -> int:
    """However many cranes work, they share all lifting, and all travel but that across the widest gaps."""
    quay = ticks.quay
    bays = np.unique(quay.bay)
    gaps = np.sort(np.diff(bays)).tolist()
    arrivals = np.sort(quay.ready + quay.travel * np.abs(quay.start_bay[:, None] - bays).min(axis=1)).tolist()
    last_costs = np.sort(after).tolist()
    work, bounds = int(quay.work.sum()), []
    for used in range(1, min(len(arrivals), len(last_costs)) + 1):
        travel = quay.travel * sum(gaps[: max(0, len(gaps) - used + 1)])
        busy = sum(arrivals[:used]) + work + travel
        shared = -(-(quay.end_weight * busy + sum(last_costs[:used])) // used)
        bounds.append(max(shared, quay.end_weight * -(-busy // used) + last_costs[0]))
    return min(bounds)


def _truck_bound(ticks: Ticks, ends: Ints) -> int:
    """Each truck waits for its first load, then drives all its trips but the last before its last load.

    Some best plan uses every truck, as there are more tasks than trucks.
    """
    quay = ticks.quay
    if not quay.trucks:
        return 0
    fleet = quay.trucks
    arrivals = quay.ready + quay.travel * np.abs(quay.start_bay[:, None] - np.unique(quay.bay)).min(axis=1)
    lifts = np.cumsum(np.sort(quay.work)[:fleet])
    first_loads = np.maximum(np.sort((arrivals[:, None] + lifts).ravel())[:fleet], np.sort(ends)[:fleet])
    saved_by_last_trips = np.sort(quay.end_weight * quay.trip - quay.tail)[-fleet:]
    total = quay.end_weight * (sum(first_loads.tolist()) + int(quay.trip.sum()))
    return -(-(total - sum(saved_by_last_trips.tolist())) // fleet)
