"""A discrete-event simulation of a plan, truck by truck. It shares the plan's inputs with the fluid model,
the arrivals of each period and the cranes of each interval, and none of its queueing formulas.

No truck returns to an earlier station, so the stations can be run in turn: the gate, then each block.
"""

import heapq
import math
from collections.abc import Iterable

import numpy as np

from yardopt import AppointmentsInstance, AppointmentsPlan
from yardopt.core.arrays import Floats, Ints
from yardopt.problems.appointments.operations import arrivals, cranes_at_work, planned_windows

# The hours from which and until which a server takes trucks.
Stint = tuple[float, float]


def simulate(instance: AppointmentsInstance, plan: AppointmentsPlan, runs: int, seed: int) -> Floats:
    """The truck-hours of waiting in each run: at the gate, and in the yard."""
    if instance.containers_per_truck < 1:
        raise ValueError("a simulated truck carries at least one container")
    random, gate, crane = np.random.default_rng(seed), instance.gate, instance.crane
    expected = arrivals(instance, planned_windows(instance, plan)) / instance.containers_per_truck
    lanes = [(0.0, math.inf)] * gate.lanes
    cranes = [stints(own, instance.interval_minutes / 60) for own in cranes_at_work(instance, plan.moves).T]
    fewest, share_with_more = divmod(instance.containers_per_truck, 1)
    waiting = np.zeros((runs, 2))
    for run in range(runs):
        came, blocks = _trucks(random, expected, instance.period_hours)
        at_lane = random.exponential(1 / gate.trucks_per_hour, len(came))
        admitted = service_starts(came, at_lane, lanes)
        waiting[run, 0] = (admitted - came).sum()
        inside = admitted + at_lane
        moves = np.where(random.random(len(came)) < share_with_more, fewest + 1, fewest)
        at_crane = _move_times(random, moves, crane.service_cv) / crane.moves_per_hour
        order = np.argsort(inside)
        for block, own_cranes in enumerate(cranes):
            own = order[blocks[order] == block]
            waiting[run, 1] += (service_starts(inside[own], at_crane[own], own_cranes) - inside[own]).sum()
    return waiting


def service_starts(came: Floats, durations: Floats, servers: Iterable[Stint]) -> Floats:
    """First come, first served; `came` is in order. A server finishes the truck in hand before it goes."""
    free, starts = sorted(servers), []
    for arrival, duration in zip(came.tolist(), durations.tolist(), strict=True):
        while (start := max(arrival, free[0][0])) >= free[0][1]:
            heapq.heappop(free)
        heapq.heapreplace(free, (start + duration, free[0][1]))
        starts.append(start)
    return np.array(starts)


def stints(counts: Ints, interval_hours: float) -> list[Stint]:
    """From a block's cranes in each interval. The last count lasts, and is at least one."""
    changes = np.diff(np.append(counts[:-1], max(counts[-1], 1)), prepend=0)
    there: list[float] = []
    ended: list[Stint] = []
    for interval in np.flatnonzero(changes).tolist():
        hour = interval * interval_hours
        there += [hour] * max(0, changes[interval])
        ended += [(there.pop(), hour) for _ in range(-changes[interval])]
    return ended + [(since, math.inf) for since in there]


def _trucks(random: np.random.Generator, expected: Floats, period_hours: float) -> tuple[Floats, Ints]:
    """Poisson arrivals at a steady rate within each period: their hours in order, and their blocks."""
    periods, blocks = np.divmod(
        np.repeat(np.arange(expected.size), random.poisson(expected.ravel())), expected.shape[1]
    )
    hours = (periods + random.random(len(periods))) * period_hours
    order = np.argsort(hours)
    return hours[order], blocks[order]


def _move_times(random: np.random.Generator, moves: Floats, cv: float) -> Floats:
    """For a crane that makes one move an hour. Each move's time is gamma, and so is their sum."""
    return random.gamma(moves / cv**2, cv**2) if cv else moves
