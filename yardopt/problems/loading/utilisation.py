"""How busy a valid plan keeps each machine, and which stage holds the others up."""

import math
from dataclasses import dataclass, replace

from yardopt.core.limits import TOLERANCE
from yardopt.core.verdict import share_of
from yardopt.problems.loading.instance import LoadingInstance
from yardopt.problems.loading.operations import Machines, Operations
from yardopt.problems.rail import Crane


@dataclass(frozen=True)
class Need:
    """The time that a crane, or the mean truck, would need if it never waited once it could begin."""

    machine: str
    ready: float
    work: float

    @property
    def end(self) -> float:
        return self.ready + self.work


def utilisation_of(done: Operations, fleet: int, length: float) -> dict[str, dict[str, float]]:
    """Idle machines are listed too, but no more trucks than could have had a container each."""
    containers = sum(map(len, done.trucks.values()))
    idle: Machines = {str(truck): [] for truck in range(1, min(fleet, containers) + 1)}
    return {
        stage: {name: share_of(busy, length) for name, busy in _busy(machines).items()}
        for stage, machines in done._replace(trucks=idle | done.trucks)._asdict().items()
    }


def bottleneck_of(done: Operations, instance: LoadingInstance) -> str:
    """The stage that needs longest."""
    needs = needs_of(done, instance)
    return max(needs, key=lambda stage: needs[stage].end)


def needs_of(done: Operations, instance: LoadingInstance) -> dict[str, Need]:
    """By stage, in the order that decides a tie.

    A crane is tied to its zone, so the one that needs longest counts. Any truck can take any container, so
    the fleet's mean counts, and only if it exceeds the longest trip, which no larger fleet would shorten.
    When the work is done plays no part, so a plan that holds containers back gets the same answer.
    """
    yard = _cranes(done.yard, instance.yard_cranes)
    quay = _cranes(done.quay, instance.quay_cranes)
    # No later stage has anything to do before then.
    opening = min(need.ready for need in yard)
    trips = [trip.end - trip.start for own in done.trucks.values() for trip in own]
    # A quay crane is late only by what the first container's way to it does not cover.
    way = min(trips) + min(own[0].end - own[0].start for own in done.yard.values() if own)
    quay = [replace(need, ready=max(need.ready - way, opening)) for need in quay]
    per_truck = math.fsum(trips) / instance.trucks
    return {
        "quay": max(quay, key=lambda need: need.end),
        "yard": max(yard, key=lambda need: need.end),
        "trucks": Need("", opening, per_truck if per_truck > max(trips) + TOLERANCE else 0.0),
    }


def _cranes(machines: Machines, cranes: tuple[Crane, ...]) -> list[Need]:
    ready = {crane.id: crane.ready for crane in cranes}
    return [
        Need(name, ready.get(name, 0.0), busy) for name, busy in _busy(machines).items() if machines[name]
    ]


def _busy(machines: Machines) -> dict[str, float]:
    return {name: sum(step.end - step.start for step in own) for name, own in machines.items()}
