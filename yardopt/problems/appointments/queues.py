"""The checker's queues. Each interval's equation is solved afresh, where the methods look it up in tables."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from yardopt.core.arrays import Floats, Ints
from yardopt.core.jit import kernel, subroutine
from yardopt.problems.appointments.instance import AppointmentsInstance
from yardopt.problems.appointments.operations import cranes_at_work
from yardopt.problems.appointments.plan import Move

# The queues run on after the horizon until fewer containers remain.
_EMPTY = 1e-6
_NEGLIGIBLE = 1e-100
_INTERVALS_A_STRETCH = 512


@dataclass(frozen=True)
class Queues:
    """In trucks, by interval until all is done, and by station: the gate, then the blocks."""

    interval_hours: float
    entering: Floats
    waiting: Floats
    # Waiting or in service, at the interval's end.
    staying: Floats

    @property
    def waiting_hours(self) -> Floats:
        """By station."""
        return self.waiting.sum(axis=0) * self.interval_hours


def run_queues(instance: AppointmentsInstance, arrivals: Floats, moves: Iterable[Move]) -> Queues:
    hours, steps = instance.interval_minutes / 60, instance.intervals_per_period
    gate, crane, blocks = instance.gate, instance.crane, len(instance.blocks)
    rates = gate.trucks_per_hour * hours, crane.moves_per_hour * hours
    figures = gate.lanes, *rates, (1 + crane.service_cv**2) / 2, instance.containers_per_truck
    at_gate, in_yard, loads = np.zeros(blocks), np.zeros(blocks), np.zeros(blocks + 1)
    stretches: list[Floats] = []

    def run(inflow: Floats, cranes: Ints) -> None:
        record = np.zeros((3, len(inflow), blocks + 1))
        used = _advance(figures, inflow, cranes, (at_gate, in_yard, loads), record, len(stretches) > 0)
        stretches.append(record[:, :used])

    cranes = cranes_at_work(instance, moves)
    run(np.repeat(arrivals / steps, steps, axis=0), cranes)
    afterwards = np.tile(np.maximum(cranes[-1], 1), (_INTERVALS_A_STRETCH, 1))
    while at_gate.sum() + in_yard.sum() >= 2 * _EMPTY or len(stretches) == 1:
        run(np.zeros(afterwards.shape), afterwards)
    return Queues(hours, *np.concatenate(stretches, axis=1))


@kernel
def _advance(
    figures: tuple[int, float, float, float, float],
    inflow: Floats,
    cranes: Ints,
    state: tuple[Floats, Floats, Floats],
    record: Floats,
    until_empty: bool,
) -> int:
    """Returns how many intervals it ran. The state counts containers, by the block that they are for."""
    lanes, lane_rate, crane_rate, variability, per_truck = figures
    at_gate, in_yard, loads = state
    for interval in range(len(inflow)):
        before, coming, inside = 0.0, 0.0, 0.0
        for block in range(len(at_gate)):
            before += at_gate[block]
            coming += inflow[interval, block]
            inside += in_yard[block]
        if until_empty and before + inside < _EMPTY:
            return interval
        trucks = (before + coming) / per_truck
        loads[0], waiting = _settle(trucks, lanes, lane_rate, 1.0, loads[0])
        passing = min(1.0, lane_rate * loads[0] / trucks) if trucks > _NEGLIGIBLE else 1.0
        record[0, interval, 0], record[1, interval, 0] = coming / per_truck, waiting
        record[2, interval, 0] = trucks * (1 - passing)
        for block in range(len(at_gate)):
            bound_for = at_gate[block] + inflow[interval, block]
            at_gate[block] = bound_for * (1 - passing)
            content, station = in_yard[block] + bound_for * passing, block + 1
            load, waiting = _settle(content, cranes[interval, block], crane_rate, variability, loads[station])
            loads[station] = load
            in_yard[block] = content - crane_rate * load if content > _NEGLIGIBLE else 0.0
            record[0, interval, station] = bound_for * passing / per_truck
            record[1, interval, station] = waiting / per_truck
            record[2, interval, station] = in_yard[block] / per_truck
    return len(inflow)


@subroutine
def _settle(
    content: float, servers: int, rate: float, variability: float, guess: float
) -> tuple[float, float]:
    """The load a with Lq(a) + a + rate·a = content, and Lq(a). Newton's method, kept within a bracket."""
    if servers == 0:
        return 0.0, content
    low, high = 0.0, content / (1 + rate)
    if content < 1e-14:
        return high, 0.0
    load, waiting = min(high, guess) if 0 < guess < servers else min(high, servers / 2), 0.0
    high = min(high, servers)
    for _ in range(200):
        blocking = 1.0
        for server in range(1, servers + 1):
            blocking = load * blocking / (server + load * blocking)
        spare = servers - load
        waiting = variability * servers * blocking / (spare + load * blocking) * load / spare
        excess = waiting + (1 + rate) * load - content
        if abs(excess) <= 1e-13 * content or high - low <= 1e-15 * high:
            break
        low, high = (low, load) if excess > 0 else (load, high)
        growth = servers / load - 1 + blocking
        damping = (blocking - 1 + load * blocking * growth) / (spare + load * blocking)
        step = load - excess / (waiting * (growth - damping + 1 / load + 1 / spare) + 1 + rate)
        if step == load:
            break
        load = min(step, high) if low < step < servers else (low + high) / 2
    # Near full load the formula magnifies the last digit of the load, and the balance does not.
    return load, waiting if waiting < load else content - (1 + rate) * load
