"""What the cranes do under a plan, worked out on the user's own numbers. No method times a plan with it."""

from typing import NamedTuple

from yardopt.problems.unloading.instance import UnloadingInstance
from yardopt.problems.unloading.plan import UnloadingPlan

MACHINES = {"quay": "quay crane", "trucks": "truck"}


class Lift(NamedTuple):
    """`crane` is an index along the rail."""

    start: float
    end: float
    trip: float
    id: str
    bay: int
    crane: int
    truck: int | None

    @property
    def truck_back(self) -> float:
        return self.end + self.trip

    def __str__(self) -> str:
        return f"{self.id!r} (bay {self.bay}, {self.start:.12g} to {self.end:.12g})"


def lifts_of(instance: UnloadingInstance, plan: UnloadingPlan) -> list[Lift]:
    """By start. Leaves out unknown tasks and cranes, and all but the first entry of a task."""
    unseen = {task.id: task for task in instance.tasks}
    cranes = {crane.id: index for index, crane in enumerate(instance.cranes)}
    lifts = []
    for entry in plan.tasks:
        if entry.crane in cranes and (task := unseen.pop(entry.id, None)):
            end, crane = entry.start + task.crane_time, cranes[entry.crane]
            lifts.append(Lift(entry.start, end, task.truck_time, task.id, task.bay, crane, entry.truck))
    return sorted(lifts)
