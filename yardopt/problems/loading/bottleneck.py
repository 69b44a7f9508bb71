"""What holds a valid plan up, with the figures behind it. docs/bottlenecks.md gives the rules."""

from operator import attrgetter
from typing import Any

from yardopt.core.verdict import MOSTLY_IDLE, held_up_by, share_of
from yardopt.problems.loading.instance import LoadingInstance
from yardopt.problems.loading.operations import MACHINES, Operations
from yardopt.problems.loading.utilisation import needs_of
from yardopt.problems.rail import Crane

_LONG_TRIP = 1 / 3
# Of a crane's work, about what a further crane would take over.
_LATE = 1 / 3


def holdup_of(instance: LoadingInstance, done: Operations, length: float) -> dict[str, Any]:
    """`stage` is the one that needs longest. It is the `cause` too, unless it is late or mostly idle."""
    needs = needs_of(done, instance)
    stage = max(needs, key=lambda name: needs[name].end)
    need, busy = needs[stage], share_of(needs[stage].work, length)
    slowest = max(instance.containers, key=lambda container: container.truck_time)
    is_busy = busy >= MOSTLY_IDLE or not length
    other_loss = 0.0 if is_busy else max(slowest.truck_time, length - need.end - slowest.truck_time)
    if need.ready > max(_LATE * need.work, other_loss):
        kind, crane = _late_crane(instance, done, stage, need.machine)
        return held_up_by("ready", stage=stage, kind=kind, crane=crane.id, time=crane.ready, length=length)
    if is_busy and stage == "trucks":
        return held_up_by(stage, stage=stage, trucks=instance.trucks, busy=busy)
    if is_busy:
        containers = len(getattr(done, stage)[need.machine])
        return held_up_by(stage, stage=stage, crane=need.machine, busy=busy, containers=containers)
    if slowest.truck_time >= _LONG_TRIP * length:
        return held_up_by("trip", stage=stage, container=slowest.id, time=slowest.truck_time, length=length)
    most = max(other.work for other in needs.values())
    return held_up_by("handovers", stage=stage, time=most, length=length)


def _late_crane(instance: LoadingInstance, done: Operations, stage: str, machine: str) -> tuple[str, Crane]:
    """A stage that begins late has a late crane of its own, or waits for the first in the yard."""
    first = min((crane for crane in instance.yard_cranes if done.yard[crane.id]), key=attrgetter("ready"))
    for crane in {"yard": instance.yard_cranes, "quay": instance.quay_cranes}.get(stage, ()):
        if crane.id == machine and crane.ready > first.ready:
            return MACHINES[stage], crane
    return MACHINES["yard"], first
