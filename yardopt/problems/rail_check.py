"""The checkers' two rules for cranes on one rail, on the user's own numbers. No method uses this."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Protocol

from yardopt.core.limits import TOLERANCE
from yardopt.problems.rail import Crane


class Visit(Protocol):
    """A crane's stay at a bay for one job. `crane` is an index along the rail."""

    @property
    def start(self) -> float: ...
    @property
    def end(self) -> float: ...
    @property
    def bay(self) -> int: ...
    @property
    def crane(self) -> int: ...


class Rail(Protocol):
    @property
    def cranes(self) -> Sequence[Crane]: ...
    @property
    def travel_time(self) -> float: ...
    @property
    def safety_bays(self) -> int: ...


def crane_travel(rail: Rail, by_start: Sequence[Visit], job: str) -> Iterator[str]:
    """The breaches. `job` is what the problem calls one."""
    latest: dict[int, Visit] = {}
    for visit in by_start:
        crane, before = rail.cranes[visit.crane], latest.get(visit.crane)
        free, bay = (before.end, before.bay) if before else (crane.ready, crane.start_bay)
        arrival = free + rail.travel_time * abs(visit.bay - bay)
        if visit.start < arrival - TOLERANCE:
            origin = f"after {job} {before}" if before else f"from bay {bay}, being ready at {free:.12g}"
            yield f"crane {crane.id!r} cannot start {job} {visit} before {arrival:.12g}, {origin}"
        if before is None or visit.end > before.end:
            latest[visit.crane] = visit


def rail_rule(rail: Rail, by_start: Sequence[Visit], job: str) -> Iterator[str]:
    spacing, travel = rail.safety_bays + 1, rail.travel_time
    recent: list[list[Visit]] = [[] for _ in rail.cranes]
    lowest, highest = [0] * len(recent), [0] * len(recent)
    rivals = _rivals(rail, by_start)
    for visit in by_start:
        for crane in rivals[visit.crane]:
            if not (others := recent[crane]):
                continue
            side = 1 if crane > visit.crane else -1
            margin = spacing * abs(crane - visit.crane)
            widest = side * (visit.bay - (lowest if side > 0 else highest)[crane]) + margin
            if widest <= 0:
                continue
            for other in reversed(others):
                if visit.start >= other.end + travel * widest:
                    break
                overlap = side * (visit.bay - other.bay) + margin
                if overlap > 0 and too_close(other, visit, travel * overlap):
                    yield (
                        f"{job} {other} on crane {rail.cranes[crane].id!r} and {job} {visit} on crane "
                        f"{rail.cranes[visit.crane].id!r} overlap by {overlap} bay(s), so one must start "
                        f"at least {travel * overlap:.12g} after the other ends"
                    )
        own = recent[visit.crane]
        lowest[visit.crane] = min(lowest[visit.crane], visit.bay) if own else visit.bay
        highest[visit.crane] = max(highest[visit.crane], visit.bay)
        # Of a crane's consecutive visits to one bay, the last to end binds all later jobs.
        if own and own[-1].bay == visit.bay and own[-1].end <= visit.end:
            own.pop()
        own.append(visit)


def _rivals(rail: Rail, visits: Sequence[Visit]) -> dict[int, list[int]]:
    """For each crane, those whose bays come too near its own at all. On a long rail these are few."""
    places = defaultdict(list)
    for visit in visits:
        places[visit.crane].append(visit.bay)
    # Less the room for the cranes below, a crane's bay may equal that of a higher crane, but not pass it.
    room = {crane: (rail.safety_bays + 1) * crane for crane in sorted(places)}
    low, high = ({crane: end(places[crane]) - room[crane] for crane in room} for end in (min, max))
    return {
        crane: [
            other for other in room if other != crane and high[min(crane, other)] > low[max(crane, other)]
        ]
        for crane in room
    }


def too_close(a: Visit, b: Visit, gap: float) -> bool:
    return b.start < a.end + gap - TOLERANCE and a.start < b.end + gap - TOLERANCE
