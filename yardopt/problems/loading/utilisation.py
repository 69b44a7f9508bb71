"""How busy a valid plan keeps each machine, and which stage holds the others up."""

import math

from yardopt.core.limits import TOLERANCE
from yardopt.problems.loading.operations import Machines, Operations


def utilisation_of(done: Operations, fleet: int, length: float) -> dict[str, dict[str, float]]:
    """Idle machines are listed too, but no more trucks than could have had a container each."""
    containers = sum(map(len, done.trucks.values()))
    idle: Machines = {str(truck): [] for truck in range(1, min(fleet, containers) + 1)}
    return {
        stage: {name: round(busy / length, 6) if length else 0.0 for name, busy in _busy(machines).items()}
        for stage, machines in done._replace(trucks=idle | done.trucks)._asdict().items()
    }


def bottleneck_of(done: Operations, fleet: int) -> str:
    """The stage with the longest working time.

    A crane is tied to its zone, so the busiest one counts. Any truck can take any container, so the fleet's
    mean counts, and only if it exceeds the longest trip, which no larger fleet would shorten. When the work
    is done plays no part, so a plan that holds containers back in the yard gets the same answer.
    """
    trips = [trip.end - trip.start for own in done.trucks.values() for trip in own]
    per_truck = math.fsum(trips) / fleet
    working = {
        "quay": max(_busy(done.quay).values()),
        "yard": max(_busy(done.yard).values()),
        "trucks": per_truck if per_truck > max(trips) + TOLERANCE else 0.0,
    }
    return max(working, key=working.__getitem__)


def _busy(machines: Machines) -> dict[str, float]:
    return {name: sum(step.end - step.start for step in own) for name, own in machines.items()}
