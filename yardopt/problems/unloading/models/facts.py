"""What the exact models know of an instance before they are built, in ticks and cost units."""

from dataclasses import dataclass
from functools import cached_property

from yardopt.problems.unloading.bounds import costs_after, earliest_ends
from yardopt.problems.unloading.incumbent import Schedule
from yardopt.problems.unloading.ticks import Ticks, precedence_in_order


@dataclass(frozen=True)
class Facts:
    """Tasks, cranes and groups are indices. A group is a set of tasks that must share a crane."""

    ticks: Ticks
    bay: list[int]
    work: list[int]
    trip: list[int]
    earliest_end: list[int]
    # The least that a plan costs beyond `end_weight * end`.
    cost_after: list[int]
    group_of: list[int]
    # In order of their bays.
    groups: list[list[int]]

    @property
    def tasks(self) -> range:
        return range(len(self.bay))

    @property
    def cranes(self) -> range:
        return range(len(self.ticks.quay.ready))

    def group_bay(self, group: int) -> int:
        return self.bay[self.groups[group][0]]

    def arrival(self, bay: int, crane: int) -> int:
        quay = self.ticks.quay
        return int(quay.ready[crane]) + quay.travel * abs(bay - int(quay.start_bay[crane]))

    def latest_ends(self, ceiling: int) -> list[int]:
        """For each task, in any plan that costs at most `ceiling`."""
        return [(ceiling - after) // self.ticks.quay.end_weight for after in self.cost_after]

    def precedes(self, first: int, second: int) -> bool:
        """Directly, or through a chain."""
        return bool(self._followers[first] >> second & 1)

    def may_be_last(self, task: int) -> bool:
        """Whether a crane can finish on this task."""
        return not any(self.precedes(task, other) for other in self.groups[self.group_of[task]])

    def free_offsets(self, distance: int) -> range:
        """How many cranes further along the rail a task `distance` bays higher may run at the same time."""
        return range(1, min(distance // self.ticks.quay.spacing, len(self.cranes) - 1) + 1)

    def clearances(self, distance: int) -> set[int]:
        """The bays of travel that can lie between tasks of two groups when they clash."""
        free, count = self.free_offsets(distance), len(self.cranes)
        return {abs(distance - self.ticks.quay.spacing * k) for k in range(1 - count, count) if k not in free}

    def stretches(self, width: int) -> list[list[int]]:
        """The tasks of each widest run of bays that lie less than `width` apart."""
        bays = sorted(set(self.bay))
        lowest_by_highest: dict[int, int] = {}
        for low in bays:
            lowest_by_highest.setdefault(max(bay for bay in bays if bay < low + width), low)
        return [
            [task for task in self.tasks if low <= self.bay[task] <= high]
            for high, low in lowest_by_highest.items()
        ]

    @cached_property
    def _followers(self) -> list[int]:
        followers = [0] * len(self.bay)
        for first, second in reversed(precedence_in_order(self.ticks)):
            followers[first] |= followers[second] | 1 << second
        return followers


def facts_of(ticks: Ticks) -> Facts:
    quay = ticks.quay
    bay = quay.bay.tolist()
    members: dict[int, list[int]] = {}
    for task in sorted(range(len(bay)), key=bay.__getitem__):
        members.setdefault(bay[task] if ticks.one_crane_per_bay else task, []).append(task)
    groups = list(members.values())
    group_of = [0] * len(bay)
    for group, tasks in enumerate(groups):
        for task in tasks:
            group_of[task] = group
    ends, after = earliest_ends(ticks).tolist(), costs_after(ticks).tolist()
    return Facts(ticks, bay, quay.work.tolist(), quay.trip.tolist(), ends, after, group_of, groups)


def routes_of(schedule: Schedule, crane_count: int) -> list[list[int]]:
    """Each crane's tasks in the order that it lifts them."""
    routes: list[list[int]] = [[] for _ in range(crane_count)]
    for task in schedule.order.tolist():
        routes[schedule.crane[task]].append(task)
    return routes
