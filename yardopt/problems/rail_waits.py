"""Why a crane on a shared rail stands still in a valid plan, on the user's own numbers."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import TypeVar

from yardopt.core.limits import TOLERANCE
from yardopt.problems.rail import clearance
from yardopt.problems.rail_check import Rail, Visit

V = TypeVar("V", bound=Visit)


def standing_time(
    rail: Rail, by_start: Sequence[V], crane: int, releases: Callable[[V], Mapping[str, float]]
) -> dict[str, float]:
    """By cause: `ready`, `neighbour`, those of `releases`, and `idle` for what none of them explains.

    `releases` gives the times before which the problem's own rules forbid a visit. Each wait goes to the
    cause that lasts longest, and to the first of them on a tie.
    """
    by_crane: dict[int, list[V]] = defaultdict(list)
    for visit in by_start:
        by_crane[visit.crane].append(visit)
    own = by_crane.pop(crane)
    free, bay = rail.cranes[crane].ready, rail.cranes[crane].start_bay
    waits = defaultdict(float, ready=free, neighbour=0.0, idle=0.0)
    for visit in own:
        there = free + rail.travel_time * abs(visit.bay - bay)
        if visit.start > there + TOLERANCE:
            until = {**releases(visit), "neighbour": max(_way_clear(rail, by_crane, visit), default=0.0)}
            cause = max(until, key=until.__getitem__)
            released = min(max(until[cause], there), visit.start)
            waits[cause] += released - there
            waits["idle"] += visit.start - released
        free, bay = visit.end, visit.bay
    return dict(waits)


def _way_clear(rail: Rail, others: Mapping[int, Sequence[Visit]], visit: Visit) -> Iterator[float]:
    """A crane has driven on from its earlier visits, so only the last that it has ended can bind."""
    for crane, own in others.items():
        if ended := bisect_right(own, visit.start + TOLERANCE, key=lambda other: other.end):
            other = own[ended - 1]
            bays = clearance(other.bay, crane, visit.bay, visit.crane, rail.safety_bays + 1)
            if bays is not None:
                yield other.end + rail.travel_time * bays
