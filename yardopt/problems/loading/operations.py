"""What each machine does under a plan, worked out on the user's own numbers.

The checker, the work list and the charts read a plan through this. No method times a plan with it.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import partial
from operator import itemgetter
from typing import NamedTuple

from yardopt.core.limits import TOLERANCE
from yardopt.problems.loading.instance import Container, LoadingInstance, Vessel, Yard
from yardopt.problems.loading.plan import LoadingPlan
from yardopt.problems.rail import Crane

# What one machine of each stage is called.
MACHINES = {"yard": "yard crane", "trucks": "truck", "quay": "quay crane"}

# A cycle's length, from the bay and row of the crane's previous container.
_Cycle = Callable[[int, int, Container], float]


class Operation(NamedTuple):
    """A cycle or a trip. A trip has no slot."""

    start: float
    end: float
    id: str
    slot: tuple[int, ...] = ()

    def __str__(self) -> str:
        return f"{self.id!r} ({self.start:.12g} to {self.end:.12g})"


# Each machine's operations in time order, by the crane's id or the truck's number, as text.
Machines = dict[str, list[Operation]]


class Operations(NamedTuple):
    """Every crane is listed, in rail order. Trucks are, in their order, if the plan uses them."""

    yard: Machines
    trucks: Machines
    quay: Machines


def operations_of(instance: LoadingInstance, plan: LoadingPlan) -> Operations:
    """Leaves out unknown containers and cranes, and all but the first entry of a container."""
    unseen = {container.id: container for container in instance.containers}
    yard_jobs, quay_jobs, trips = defaultdict(list), defaultdict(list), defaultdict(list)
    for entry in plan.containers:
        if box := unseen.pop(entry.id, None):
            yard_jobs[entry.yard_crane].append((entry.yard_start, box.yard_slot, box))
            trips[entry.truck].append(
                Operation(entry.truck_start, entry.truck_start + box.truck_time, box.id)
            )
            quay_jobs[entry.quay_crane].append((entry.quay_start, box.vessel_slot, box))
    in_yard, on_quay = partial(_yard_cycle, instance.yard), partial(_quay_cycle, instance.vessel)
    return Operations(
        {crane.id: list(_cycles(crane, yard_jobs[crane.id], in_yard)) for crane in instance.yard_cranes},
        {str(truck): sorted(trips[truck]) for truck in sorted(trips)},
        {crane.id: list(_cycles(crane, quay_jobs[crane.id], on_quay)) for crane in instance.quay_cranes},
    )


def by_container(machines: Machines) -> dict[str, Operation]:
    return {operation.id: operation for own in machines.values() for operation in own}


def _yard_cycle(yard: Yard, bay: int, _row: int, box: Container) -> float:
    if box.yard_time is not None:
        return box.yard_time
    across = yard.row_time * box.yard_row
    hoisting = 2 * yard.tier_time * (yard.tiers + 1 - box.yard_tier) + 2 * yard.tier_time * yard.tiers
    return max(yard.bay_time * abs(bay - box.yard_bay), across) + across + hoisting


def _quay_cycle(vessel: Vessel, bay: int, row: int, box: Container) -> float:
    if box.quay_time is not None:
        return box.quay_time
    approach = max(vessel.bay_time * abs(bay - box.vessel_bay), vessel.row_time * row)
    hoisting = 2 * vessel.lift_time + 2 * vessel.tier_time * (vessel.tiers + 1 - box.vessel_tier)
    return approach + vessel.row_time * box.vessel_row + hoisting


def _cycles(
    crane: Crane, jobs: list[tuple[float, tuple[int, int, int], Container]], cycle: _Cycle
) -> Iterator[Operation]:
    bay, row = crane.start_bay, 0
    pending = sorted(jobs, key=itemgetter(0), reverse=True)
    while pending:
        together = [pending.pop()]
        while pending and pending[-1][0] <= together[0][0] + TOLERANCE:
            together.append(pending.pop())
        # Cycles can start together only if all but the last take no time.
        if len(together) > 1:
            together.sort(key=lambda job: cycle(bay, row, job[2]))
        for start, slot, box in together:
            yield Operation(start, start + cycle(bay, row, box), box.id, slot)
            bay, row, _ = slot
