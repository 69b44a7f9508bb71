"""Closed-form lower bounds, in cost units."""

from heapq import heappop, heappush, heapreplace

import numpy as np

from yardopt.core.arrays import NEVER, Ints
from yardopt.problems.pickup.ticks import Ticks, Yard
from yardopt.problems.pickup.windows import Windows, first_movers, neighbourhoods, windows_of

# Lengths of the spans of time that force travel, in longest stays.
_SPAN_LENGTHS = (1.5, 2.5)


def simple_bound(ticks: Ticks) -> int:
    """NEVER if max_stay plainly cannot be kept."""
    yard, windows = ticks.yard, windows_of(ticks)
    if _is_overloaded(yard, windows):
        return NEVER
    return yard.relocation_cost * simple_relocations(ticks) + _routing(yard, windows)


def simple_relocations(ticks: Ticks) -> int:
    """The boxes that stay, or belong to a later group, above a wanted one."""
    return len(first_movers(ticks))


def simple_routing(ticks: Ticks) -> int:
    """Travel plus delay."""
    return _routing(ticks.yard, windows_of(ticks))


def least_travel_cost(yard: Yard, windows: Windows) -> int:
    return yard.travel_cost * max(_bays_to_cover(yard), _bays_in_spans(yard, windows))


def _routing(yard: Yard, windows: Windows) -> int:
    delay = _least_delay(yard, windows) if yard.delay_cost else 0
    return least_travel_cost(yard, windows) + yard.delay_cost * delay


def _bays_to_cover(yard: Yard) -> int:
    """Each job's bay is joined to some crane's start, which spares one gap between two starts."""
    places = np.union1d(yard.bay, yard.start_bay)
    gaps, starts = np.diff(places), np.searchsorted(places, np.unique(yard.start_bay))
    spared = np.maximum.reduceat(gaps[: starts[-1]], starts[:-1])
    return int(gaps.sum() - spared.sum())


def _bays_in_spans(yard: Yard, windows: Windows) -> int:
    """Jobs that must be served within one span of time are joined up, but for a gap between two cranes."""
    if yard.deadline.max() >= NEVER:
        return 0
    most, stay = 0, int((yard.deadline - yard.arrival).max())
    for length in _SPAN_LENGTHS:
        span, last_span = (times // (int(length * stay) + 1) for times in (windows.release, yard.deadline))
        span, bay = span[span == last_span], yard.bay[span == last_span]
        order = np.lexsort((bay, span))
        within = np.diff(span[order]) == 0
        gaps, span = np.diff(bay[order])[within], span[order][1:][within]
        widest_first = gaps[np.lexsort((-gaps, span))]
        rank = np.arange(len(span)) - np.searchsorted(span, span)
        most = max(most, int(widest_first[rank >= len(yard.ready) - 1].sum()))
    return most


def _pools(yard: Yard) -> list[tuple[Ints, int]]:
    """Ways to split the jobs into pools, each with how many of a pool's jobs can run at once."""
    neighbourhood, at_once = neighbourhoods(yard)
    return [(np.zeros_like(yard.bay), at_once), (neighbourhood, 1)]


def _least_delay(yard: Yard, windows: Windows) -> int:
    """In ticks. A pool's ends and due times cost least when they are paired in order."""
    alone = windows.release + windows.duration
    least = int(np.maximum(0, alone - yard.due).sum())
    for pool, speed in _pools(yard):
        order = np.lexsort((windows.release, pool))
        ends = _soonest_ends(pool[order], speed * windows.release[order], windows.duration[order])
        ends = np.maximum(-(-ends // speed), alone[np.lexsort((alone, pool))])
        least = max(least, int(np.maximum(0, ends - yard.due[np.lexsort((yard.due, pool))]).sum()))
    return least


def _soonest_ends(pool: Ints, release: Ints, duration: Ints) -> Ints:
    """Shortest remaining work first, on one machine for each pool: no plan has its k-th end sooner."""
    closes = np.append(np.where(np.diff(pool) == 0, release[1:], 2 * NEVER), 2 * NEVER)
    ends: list[int] = []
    waiting: list[int] = []
    for now, work, until in zip(release.tolist(), duration.tolist(), closes.tolist(), strict=True):
        heappush(waiting, work)
        while waiting and now + waiting[0] <= until:
            now += heappop(waiting)
            ends.append(now)
        if waiting:
            heapreplace(waiting, waiting[0] - (until - now))
    return np.array(ends, np.int64)


def _is_overloaded(yard: Yard, windows: Windows) -> bool:
    """Whether a job, or the work of a pool in some span of time, does not fit before its deadline."""
    if yard.deadline.min() >= NEVER:
        return False
    if (windows.release + windows.duration > yard.deadline).any():
        return True
    for pool, speed in _pools(yard):
        order = np.lexsort((yard.deadline, pool))[::-1]
        current, opens, must_start = -1, 0, 0
        columns = (column[order].tolist() for column in (pool, *windows, yard.deadline))
        # Backwards from a deadline, the jobs met so far must all begin between `opens` and that deadline.
        for its_pool, release, work, deadline in zip(*columns, strict=True):
            if its_pool != current or speed * deadline <= must_start:
                current, opens, must_start = its_pool, release, speed * deadline
            opens, must_start = release if release < opens else opens, must_start - work
            if must_start < speed * opens:
                return True
    return False
