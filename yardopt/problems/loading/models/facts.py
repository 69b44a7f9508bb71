"""What the exact models know of an instance before they are built, in ticks."""

from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate

import numpy as np

from yardopt.problems.loading.ticks import Stage, Terminal

STAGES = ("yard", "truck", "quay")
# Named as in `Times`, and as the models' variables.
MOMENTS = tuple(f"{stage}_{side}" for stage in STAGES for side in ("start", "end"))


class Cranes:
    """The yard or the quay. Containers and cranes are indices."""

    def __init__(self, stage: Stage) -> None:
        self.name = "quay" if stage.is_quay else "yard"
        self.boxes, self.cranes = range(len(stage.bay)), range(len(stage.ready))
        self.rank: list[int] = stage.rank.tolist()
        self.ready: list[int] = stage.ready.tolist()
        earlier, later = (stage.below, stage.above) if stage.is_quay else (stage.above, stage.below)
        # The container of the same stack that is handled just before, and just after, or -1.
        self.earlier: list[int] = earlier.tolist()
        self.later: list[int] = later.tolist()
        self.stacks = [self._stack_from(box) for box in self.boxes if self.earlier[box] < 0]
        self._place = {box: (s[0], level) for s in self.stacks for level, box in enumerate(s)}

        swing_out = np.zeros_like(stage.swing) if stage.is_quay else stage.swing
        swing_back = stage.swing - swing_out

        def cycles(from_bay: np.ndarray, swing: np.ndarray) -> list[list[int]]:
            approach = np.maximum(stage.bay_time * abs(from_bay[:, None] - stage.bay), swing)
            return list((stage.own + approach * (1 - stage.measured)).tolist())

        # By the crane, or by the previous container, and then by the container.
        self.first_cycle = cycles(stage.start_bay, swing_out)
        self.cycle = cycles(stage.bay, swing_back[:, None] + swing_out)
        options = [self._possible_cycles(box) for box in self.boxes]
        self.shortest, self.longest = [min(o) for o in options], [max(o) for o in options]
        self.cycles_vary = self.shortest != self.longest

    def precedes(self, first: int, second: int) -> bool:
        """Whether their stack puts them in this order."""
        (stack, level), (other_stack, other_level) = self._place[first], self._place[second]
        return stack == other_stack and level < other_level

    def may_follow(self, previous: int, box: int) -> bool:
        """Directly, on one crane."""
        return self._place[previous][0] != self._place[box][0] or self.later[previous] == box

    def first_end(self, box: int, arrival: int) -> int:
        """No cycle ends sooner for a container that is there at `arrival`."""
        opening = (max(arrival, ready) + self.first_cycle[q][box] for q, ready in enumerate(self.ready))
        free = max(arrival, self.soonest_free)
        following = (free + self.cycle[i][box] for i in self.boxes if self.may_follow(i, box))
        return min([*opening, *following])

    @cached_property
    def soonest_free(self) -> int:
        """When some crane can have done its first cycle."""
        return min(ready + min(cycles) for ready, cycles in zip(self.ready, self.first_cycle, strict=True))

    def least_spans(self) -> list[int]:
        """How long the cranes need for any 1, 2, ... containers."""
        work, count = [0, *accumulate(sorted(self.shortest))], len(self.cranes)
        return [max(-(-work[k] // count), work[-(-k // count)]) for k in range(1, len(work))]

    def _possible_cycles(self, box: int) -> list[int]:
        opening = [cycles[box] for cycles in self.first_cycle] if self.earlier[box] < 0 else []
        return opening + [self.cycle[i][box] for i in self.boxes if self.may_follow(i, box)]

    def _stack_from(self, box: int) -> list[int]:
        stack = [box]
        while self.later[stack[-1]] >= 0:
            stack.append(self.later[stack[-1]])
        return stack


@dataclass(frozen=True)
class Facts:
    """`earliest` and `after` are by moment and container: the least time before it, and after it.

    The moment `departure` is by turn instead: the first trip to start, the second, and so on.
    """

    yard: Cranes
    quay: Cranes
    trip: list[int]
    trucks: int
    equal_trips: bool
    earliest: dict[str, list[int]]
    after: dict[str, list[int]]

    @property
    def boxes(self) -> range:
        return range(len(self.trip))

    @property
    def trucks_can_bind(self) -> bool:
        return self.trucks < len(self.trip) and any(self.trip)


def facts_of(terminal: Terminal) -> Facts:
    yard, quay, trip = Cranes(terminal.yard), Cranes(terminal.quay), terminal.trip.tolist()
    earliest, after = {}, {}
    earliest["yard_start"], earliest["yard_end"] = _heads(yard, [0] * len(trip))
    earliest["truck_start"] = earliest["yard_end"]
    earliest["truck_end"] = [head + time for head, time in zip(earliest["yard_end"], trip, strict=True)]
    earliest["quay_start"], earliest["quay_end"] = _heads(quay, earliest["truck_end"])
    after["quay_start"], after["quay_end"] = _tails(quay, [0] * len(trip))
    after["truck_end"] = after["quay_start"]
    after["truck_start"] = [tail + time for tail, time in zip(after["quay_start"], trip, strict=True)]
    after["yard_start"], after["yard_end"] = _tails(yard, after["truck_start"])

    fetched = [min(yard.ready) + span for span in yard.least_spans()]
    stowed = [min(trip) + span for span in quay.least_spans()]
    fleet = terminal.trucks, min(trip)
    earliest["departure"] = _by_turn(fetched, earliest["truck_start"], *fleet)
    after["departure"] = _by_turn(stowed, after["truck_start"], *fleet)[::-1]
    return Facts(yard, quay, trip, terminal.trucks, terminal.equal_trips, earliest, after)


def _heads(cranes: Cranes, arrival: list[int]) -> tuple[list[int], list[int]]:
    start, end = arrival.copy(), arrival.copy()
    for stack in cranes.stacks:
        free = min(cranes.ready)
        for box in stack:
            start[box] = max(free, arrival[box])
            end[box] = free = max(start[box] + cranes.shortest[box], cranes.first_end(box, start[box]))
    return start, end


def _tails(cranes: Cranes, onward: list[int]) -> tuple[list[int], list[int]]:
    start, end = onward.copy(), onward.copy()
    for stack in cranes.stacks:
        rest = 0
        for box in reversed(stack):
            end[box] = max(rest, onward[box])
            start[box] = rest = end[box] + cranes.shortest[box]
    return start, end


def _by_turn(by_count: list[int], by_box: list[int], trucks: int, shortest_trip: int) -> list[int]:
    """Of any `trucks` + 1 departures, two use one truck and so lie a trip apart."""
    times: list[int] = []
    for turn, pair in enumerate(zip(by_count, sorted(by_box), strict=True)):
        times.append(max(*pair, times[turn - trucks] + shortest_trip if turn >= trucks else 0))
    return times
