"""What the cranes do under a plan, worked out on the user's own numbers.

The checker, the work list and the charts read a plan through this. No method times a plan with it.
"""

import math
from collections import defaultdict
from collections.abc import Collection, Iterator
from typing import NamedTuple

from yardopt.problems.pickup.instance import PickupInstance, Truck
from yardopt.problems.pickup.plan import PickupPlan, Relocation

MACHINES = {"yard": "crane"}


class Visit(NamedTuple):
    """One retrieval with its relocations. `crane` is an index along the rail."""

    start: float
    end: float
    bay: int
    crane: int
    truck: Truck
    relocations: tuple[Relocation, ...]

    @property
    def stay(self) -> float:
        return self.end - self.truck.arrival

    def __str__(self) -> str:
        return f"{self.truck.container!r} (bay {self.bay}, {self.start:.12g} to {self.end:.12g})"


class Lift(NamedTuple):
    """One container's move. Without `to_stack` it goes onto its truck."""

    visit: Visit
    start: float
    end: float
    container: str
    stack: int
    tier: int
    to_stack: int | None
    to_tier: int | None


class Block:
    """The stacks of some bays as they stand: `piles[bay, stack]` holds ids, from the ground up."""

    def __init__(self, instance: PickupInstance, bays: Collection[int]) -> None:
        self.piles: defaultdict[tuple[int, int], list[str]] = defaultdict(list)
        self.place: dict[str, tuple[int, int]] = {}
        for box in sorted((box for box in instance.containers if box.bay in bays), key=lambda box: box.tier):
            self.put(box.id, box.bay, box.stack)

    def put(self, container: str, bay: int, stack: int) -> int:
        """Returns the tier."""
        self.place[container] = bay, stack
        self.piles[bay, stack].append(container)
        return len(self.piles[bay, stack])

    def take(self, container: str) -> tuple[int, int]:
        """Off the top of its stack. Returns the stack and the tier."""
        bay, stack = self.place.pop(container)
        self.piles[bay, stack].pop()
        return stack, len(self.piles[bay, stack]) + 1

    def above(self, container: str) -> list[str]:
        """Top first."""
        pile = self.piles[self.place[container]]
        return pile[: pile.index(container) : -1]


def visits_of(instance: PickupInstance, plan: PickupPlan) -> list[Visit]:
    """By start. Leaves out unknown containers and cranes, and all but the first entry of a container."""
    unseen = {truck.container: truck for truck in instance.trucks}
    bay_of = {box.id: box.bay for box in instance.containers}
    cranes = {crane.id: index for index, crane in enumerate(instance.cranes)}
    visits = []
    for entry in plan.retrievals:
        if entry.crane in cranes and (truck := unseen.pop(entry.container, None)):
            end = entry.start + len(entry.relocations) * instance.relocation_time + instance.retrieval_time
            bay, crane = bay_of[entry.container], cranes[entry.crane]
            visits.append(Visit(entry.start, end, bay, crane, truck, entry.relocations))
    return sorted(visits, key=lambda visit: visit.start)


def bays_travelled(instance: PickupInstance, visits: list[Visit]) -> list[int]:
    """By crane, from its start through its own retrievals. Giving way does not count."""
    here, travelled = [crane.start_bay for crane in instance.cranes], [0] * len(instance.cranes)
    for visit in visits:
        travelled[visit.crane] += abs(visit.bay - here[visit.crane])
        here[visit.crane] = visit.bay
    return travelled


def parts_of(instance: PickupInstance, visits: list[Visit]) -> dict[str, float]:
    """The amounts that have a price."""
    return {
        "relocations": sum(len(visit.relocations) for visit in visits),
        "travel": sum(bays_travelled(instance, visits)),
        "delay": math.fsum(max(0.0, visit.stay - instance.free_stay) for visit in visits),
    }


def lifts_of(instance: PickupInstance, visits: list[Visit]) -> Iterator[Lift]:
    """Of a valid plan, visit by visit."""
    block = Block(instance, {visit.bay for visit in visits})
    for visit in visits:
        at = visit.start
        for count, move in enumerate(visit.relocations, 1):
            origin, end = block.take(move.container), visit.start + count * instance.relocation_time
            to_tier = block.put(move.container, visit.bay, move.to_stack)
            yield Lift(visit, at, end, move.container, *origin, move.to_stack, to_tier)
            at = end
        yield Lift(
            visit, at, visit.end, visit.truck.container, *block.take(visit.truck.container), None, None
        )
