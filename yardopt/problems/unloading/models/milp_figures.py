"""The numbers that both formulations are built from, by id and in the instance's own time unit."""

import math
from dataclasses import dataclass
from itertools import pairwise

from yardopt.problems.unloading.bounds import simple_bound
from yardopt.problems.unloading.incumbent import Schedule, plan_of
from yardopt.problems.unloading.instance import UnloadingInstance
from yardopt.problems.unloading.models.facts import facts_of
from yardopt.problems.unloading.ticks import Ticks
from yardopt.solvers.big_m import Window


@dataclass(frozen=True)
class Start:
    """A plan as a model's variables see it. Trucks count from 1, and are absent without a fleet limit."""

    end: dict[str, float]
    crane: dict[str, str]
    truck: dict[str, int]
    objective: float

    def lifts(self, crane: str) -> list[str]:
        return sorted((task for task, own in self.crane.items() if own == crane), key=self.end.__getitem__)


class Figures:
    """`latest` is each task's last possible end. It begins at a horizon that any order of the tasks keeps.

    `floor` is a bound on the objective: the closed-form one, or `bound`, in cost units, if that is higher.
    """

    def __init__(self, instance: UnloadingInstance, ticks: Ticks, bound: int = 0) -> None:
        self.instance, self.ticks, self.facts = instance, ticks, facts_of(ticks)
        self.tasks = [task.id for task in instance.tasks]
        self.cranes = [crane.id for crane in instance.cranes]
        self.index = {task: i for i, task in enumerate(self.tasks)}
        self.bay = {task.id: task.bay for task in instance.tasks}
        self.work = {task.id: task.crane_time for task in instance.tasks}
        self.trip = {task.id: task.truck_time for task in instance.tasks}
        self.ready = {crane.id: crane.ready for crane in instance.cranes}
        self.home = {crane.id: crane.start_bay for crane in instance.cranes}
        self.travel, self.spacing = instance.travel_time, instance.safety_bays + 1
        self.end_weight = 1 + instance.truck_weight
        self.groups = {self.tasks[group[0]]: [self.tasks[i] for i in group] for group in self.facts.groups}
        self.head = {task: head for head, group in self.groups.items() for task in group}
        self.earliest = self._by_id([float(end * ticks.tick) for end in self.facts.earliest_end])
        self.cost_after = self._by_id([float(cost * ticks.cost_unit) for cost in self.facts.cost_after])
        self.floor = float(max(bound, simple_bound(ticks)) * ticks.cost_unit)
        bays = [*self.bay.values(), *self.home.values()]
        self.longest_move = self.travel * (max(bays) - min(bays) + self.spacing * (len(self.cranes) - 1))
        busy = sum(self.work[task] + self.trip[task] + self.longest_move for task in self.tasks)
        self.latest = dict.fromkeys(self.tasks, float(math.ceil(max(self.ready.values()) + busy)))

    def latest_within(self, ceiling: float) -> dict[str, float]:
        """Each task's last end in a plan of at most this objective, if no crane waits needlessly."""
        if self.ticks.exact:
            ends = self.facts.latest_ends(round(ceiling / self.ticks.cost_unit))
            return self._by_id([float(end * self.ticks.tick) for end in ends])
        return {task: (ceiling - after) / self.end_weight + 1e-6 for task, after in self.cost_after.items()}

    def windows(self) -> dict[str, Window]:
        """Of each task's end."""
        return {
            i: Window(self.earliest[i], self.latest[i], self.cost_after[i], self.end_weight)
            for i in self.tasks
        }

    def cost(self, task: str, end: float) -> float:
        return self.end_weight * end + self.instance.truck_weight * self.trip[task]

    def arrival(self, task: str, crane: str) -> float:
        return self.ready[crane] + self.travel * abs(self.bay[task] - self.home[crane])

    def precedes(self, first: str, second: str) -> bool:
        return self.facts.precedes(self.index[first], self.index[second])

    def proposition_2(self) -> float:
        """When the first crane and one truck finish all tasks, taken in the order of their bays."""
        sweep = [self.tasks[i] for i in sorted(self.ticks.order.tolist(), key=self.facts.bay.__getitem__)]
        steps = (
            max(self.trip[a], self.travel * (self.bay[b] - self.bay[a]) + self.work[b])
            for a, b in pairwise(sweep)
        )
        return (
            self.arrival(sweep[0], self.cranes[0]) + self.work[sweep[0]] + sum(steps) + self.trip[sweep[-1]]
        )

    def start_from(self, schedule: Schedule) -> Start:
        entries = plan_of(self.instance, self.ticks, schedule).tasks
        end = {entry.id: entry.start + self.work[entry.id] for entry in entries}
        if self.ticks.exact:
            end = self._by_id([float(count * self.ticks.tick) for count in schedule.end.tolist()])
        return Start(
            end,
            {entry.id: entry.crane for entry in entries},
            {entry.id: entry.truck for entry in entries if entry.truck is not None},
            max(self.cost(task, end[task]) for task in self.tasks),
        )

    def _by_id(self, values: list[float]) -> dict[str, float]:
        return dict(zip(self.tasks, values, strict=True))
