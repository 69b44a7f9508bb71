"""A plan's waiting in plain Python, in two ways: lists, floats and local names, and no NumPy in the loops."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import frexp, log2

from yardopt import AppointmentsInstance, AppointmentsPlan
from yardopt.problems.appointments.erlang import stations_of, tables_of
from yardopt.problems.appointments.operations import arrivals, cranes_at_work, planned_windows

_EMPTY = 1e-6
_TRICKLE = 1e-40
# The layout of the evaluator's tables: pieces in a doubling, from this content on.
_PIECES, _LEAST = 64, 2.0**-24
_PIECE_1 = _PIECES * (round(log2(_LEAST)) + 2) - 1
# The tables' own accuracy.
_TOLERANCE = 1e-8


@dataclass(frozen=True)
class Week:
    """Made before the clock starts, as the compiled evaluator's arrays are. Amounts are containers."""

    inflow: list[list[float]]  # by interval and block
    cranes: list[list[int]]  # the same, with a last row for where they end
    # By number of cranes, and last for the gate.
    stations: list[tuple[int, float, float, float]]
    cubics: list[list[list[float]]]
    truck_hours: float


def week_of(instance: AppointmentsInstance, plan: AppointmentsPlan) -> Week:
    hours, steps = instance.interval_minutes / 60, instance.intervals_per_period
    tables = tables_of(instance, hours)
    inflow = (arrivals(instance, planned_windows(instance, plan)) / steps).clip(_TRICKLE)
    return Week(
        inflow=inflow.repeat(steps, axis=0).tolist(),
        cranes=cranes_at_work(instance, plan.moves).tolist(),
        stations=[(s.servers, s.rate, s.variability, s.unit) for s in stations_of(instance, hours)],
        cubics=tables.cubics.reshape(tables.gate_row + 1, -1, 4).tolist(),
        truck_hours=tables.truck_hours,
    )


def by_tables(week: Week) -> float:
    """The compiled evaluator's own steps, with its tables. The look-up is written out to save a call."""
    blocks, cubics = range(len(week.inflow[0])), week.cubics
    kept, gate_kept = (1 / (1 + week.stations[row][1]) for row in (0, -1))
    at_gate, in_yard, gate, waited = [0.0] * len(blocks), [0.0] * len(blocks), 0.0, 0.0
    for coming, cranes in _intervals(week, at_gate, in_yard):
        content = gate + sum(coming)
        fraction, power = frexp(content)
        a, b, c, d = cubics[-1][_PIECES * power + int(128 * fraction) - _PIECE_1 if content > _LEAST else 0]
        waiting = a + content * (b + content * (c + content * d))
        gate = gate_kept * content + (1 - gate_kept) * waiting
        waited += waiting
        staying = gate / content
        for block in blocks:
            bound_for = at_gate[block] + coming[block]
            at_gate[block] = held = bound_for * staying
            content = in_yard[block] + bound_for - held
            if content > _LEAST:
                fraction, power = frexp(content)
                a, b, c, d = cubics[cranes[block]][_PIECES * power + int(128 * fraction) - _PIECE_1]
                waiting = a + content * (b + content * (c + content * d))
            else:
                waiting = 0.0 if cranes[block] else content
            waited += waiting
            in_yard[block] = waiting + kept * (content - waiting)
    return waited * week.truck_hours


def by_equation(week: Week) -> float:
    """The rules as they are stated: each step's equation is solved, starting from the step before."""
    blocks, (*yard, gate) = range(len(week.inflow[0])), week.stations
    at_gate, in_yard, loads = [0.0] * len(blocks), [0.0] * len(blocks), [0.0] * len(blocks)
    lanes, lane_rate, _, per_truck = gate
    gate_load = waited = 0.0
    for coming, cranes in _intervals(week, at_gate, in_yard):
        trucks = (sum(at_gate) + sum(coming)) / per_truck
        gate_load, waiting = _settle(trucks, lanes, lane_rate, 1.0, gate_load)
        waited += waiting * per_truck
        staying = 1 - lane_rate * gate_load / trucks
        for block in blocks:
            bound_for = at_gate[block] + coming[block]
            at_gate[block] = held = bound_for * staying
            content = in_yard[block] + bound_for - held
            servers, rate, variability, _ = yard[cranes[block]]
            load, waiting = _settle(content, servers, rate, variability, loads[block])
            loads[block], in_yard[block] = load, content - rate * load
            waited += waiting
    return waited * week.truck_hours


def _intervals(
    week: Week, at_gate: list[float], in_yard: list[float]
) -> Iterator[tuple[list[float], list[int]]]:
    yield from zip(week.inflow, week.cranes, strict=False)
    afterwards = [_TRICKLE] * len(in_yard), [max(count, 1) for count in week.cranes[-1]]
    while sum(at_gate) + sum(in_yard) >= _EMPTY:
        yield afterwards


def _settle(
    content: float, servers: int, rate: float, variability: float, load: float
) -> tuple[float, float]:
    """The load a with Lq(a) + a + rate·a = content, and Lq(a), by Newton's method."""
    if servers == 0:
        return 0.0, content
    if content < _LEAST:
        return content / (1 + rate), 0.0
    if not 0 < load < servers:
        load = servers / 2
    load = min(load, content / (1 + rate))
    while True:
        blocking = 1.0
        for server in range(1, servers + 1):
            blocking = load * blocking / (server + load * blocking)
        spare = servers - load
        delay = servers * blocking / (spare + load * blocking)
        waiting = variability * delay * load / spare
        excess = waiting + (1 + rate) * load - content
        if abs(excess) <= _TOLERANCE * content:
            return load, waiting
        slope = waiting * ((spare + 1) / load + (2 - delay) / spare) + 1 + rate
        # The left side is convex, so a step from below can overshoot, and none from above can.
        load = min(load - excess / slope, (load + servers) / 2)
