"""A lower bound: the waiting if each block's work came evenly, and cranes could be shared without moving.

It is a Lagrangian bound, with a price on a container of each block and a rent on a crane, and holds for any
such prices. formulations/appointments.md derives it. Values count customers that wait for one interval.
"""

import numpy as np

from yardopt.core.arrays import Floats
from yardopt.problems.appointments.erlang import Station, stations_of
from yardopt.problems.appointments.instance import AppointmentsInstance

_PRICES = np.append(0, np.geomspace(1e-9, 1e7, 2500))
# Shares of a station's full load, dense at both ends.
_LOADS = np.append(0, 1 / (1 + np.geomspace(1e6, 1e-7, 60_000)))
_RENT_STEPS = 40
# Covers the rounding of floats, and the containers that the rules leave in the queues at the end.
_MARGIN = 1e-6


def smooth_bound(instance: AppointmentsInstance) -> float:
    """In truck-hours."""
    hours, per_truck = instance.interval_minutes / 60, instance.containers_per_truck
    *yard, gate = stations_of(instance, hours)
    intervals, cranes = (
        instance.periods * instance.intervals_per_period,
        sum(b.cranes for b in instance.blocks),
    )
    loads = np.array(list(instance.containers_by_block.values()))
    yard = yard[: cranes + 1]
    profits = np.array([_most_profit(station, _PRICES) for station in yard])
    fullest = yard[-1]._replace(servers=max(1, yard[-1].servers))
    earned = loads[:, None] * _PRICES - _most_left_over(fullest, _PRICES)

    def at_rent(rent: float) -> tuple[float, float]:
        """The yard's bound, and its highest price."""
        values = earned - intervals * (profits - rent * np.arange(len(yard))[:, None]).max(axis=0)
        return values.max(axis=1).sum() - intervals * rent * cranes, _PRICES[values.argmax(axis=1).max()]

    # The bound is concave in the rent, so its logarithm can be narrowed by thirds.
    low, high = np.log([1e-12, 1e8])
    for _ in range(_RENT_STEPS):
        left, right = (0.51 * low + 0.49 * high), (0.49 * low + 0.51 * high)
        low, high = (low, right) if at_rent(np.exp(left))[0] > at_rent(np.exp(right))[0] else (left, high)
    in_yard, price = max(at_rent(0), at_rent(np.exp(low)))

    # A truck still at the gate at the end has paid neither price.
    at_gate = loads.sum() / per_truck * _PRICES - intervals * _most_profit(gate, _PRICES)
    both = (at_gate - _most_left_over(gate, _PRICES + price)).max() + in_yard / per_truck
    gate_alone = (at_gate - _most_left_over(gate, _PRICES)).max()
    # Or the blocks' left-overs count the trucks at the gate too: all of those wait, but one in each lane.
    yard_alone = in_yard / per_truck - gate.servers * np.ceil(price)
    return max(0.0, float(max(both, gate_alone, yard_alone)) * hours * (1 - _MARGIN) - 1e-12)


def _most_profit(station: Station, prices: Floats) -> Floats:
    """At least the most that price × served − waiting can be in one interval. Waiting is convex."""
    if not station.servers:
        return np.zeros_like(prices)
    loads = station.servers * _LOADS
    waiting, served = station.waiting(loads), station.rate * np.append(loads, [station.servers] * 2)
    # The best load lies within a step of the point where the chords' slope passes the price.
    turn = np.searchsorted(np.maximum.accumulate(np.diff(waiting) / np.diff(served[:-2])), prices)
    return prices * served[turn + 1] - waiting[np.maximum(turn - 1, 0)]


def _most_left_over(station: Station, prices: Floats) -> Floats:
    """The most that price × content at the horizon's end can exceed that content's waiting afterwards.

    After k more intervals, all of it but `servers` and k intervals' service is still waiting.
    """
    steps, capacity = np.ceil(prices), station.servers * station.rate
    return prices * (station.servers + steps * capacity) - capacity * steps * (steps - 1) / 2
