"""A station's waiting in a period, as the highest of some lines.

With y the queue before plus the period's inflow, and s the containers that start their service, y − s wait.
In a steady state that is Lq(s / rate), so waiting is a convex function of y for each number of servers.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from yardopt.core.arrays import Floats
from yardopt.problems.appointments.erlang import Station

# Shares of a station's full load, dense at both ends.
_LOADS = 1 / (1 + np.geomspace(1e5, 1e-3, 2000))
# The lines touch from this share of a station's mean load, up to this share of its full load.
_LIGHTEST, _HEAVIEST = 0.5, 0.9
# A flatter line would be lost in the solvers' tolerances.
_LEAST_PRICE = 1e-6


@dataclass(frozen=True)
class Tangents:
    """With c servers, waiting ≥ `slopes[k]` · y − `relief[k, c]`. The last line is the station's capacity."""

    slopes: Floats
    relief: Floats

    def as_lists(self) -> list[tuple[float, list[float]]]:
        return list(zip(self.slopes.tolist(), self.relief.tolist(), strict=True))

    def waiting(self, content: float, relief: Floats) -> float:
        return max(0.0, float((self.slopes * content - relief).max()))

    def least_waiting(self, inflows: Floats) -> Floats:
        """For each row of inflows: the total with the most servers, and a little less for rounding."""
        queues, totals = np.zeros((2, len(inflows)))
        for inflow in inflows.T:
            queues = (np.outer(queues + inflow, self.slopes) - self.relief[:, -1]).max(axis=1, initial=0)
            totals += queues
        return totals * (1 - 1e-9)


def tangents_of(stations: Sequence[Station], mean_inflow: float, count: int) -> Tangents:
    """`stations` differ in their servers, the most last. Their rates are for a period.

    All have the same slopes, so one row can serve whichever number of servers a block has.
    """
    curves = [_curve(station) for station in stations]
    started, waiting = curves[-1]
    prices = np.gradient(waiting, started)
    highest = float(np.interp(_HEAVIEST, _LOADS, prices))
    lowest = float(np.interp(min(_LIGHTEST * mean_inflow, started[-1] / 3), started, prices))
    # What one more container adds to the queue.
    prices = np.geomspace(max(lowest, _LEAST_PRICE), max(highest, 2 * _LEAST_PRICE), count - 1)
    profits = np.column_stack([(prices[:, None] * s - w).max(axis=1).clip(0) for s, w in curves])
    capacities = [station.servers * station.rate * station.unit for station in stations]
    slopes = np.append(prices / (1 + prices), 1)
    return Tangents(slopes, np.vstack([profits / (1 + prices[:, None]), capacities]))


def draining_periods(load: float, capacity: float) -> list[int]:
    """The k of the lines k·Q − capacity · k(k + 1)/2, below the waiting of a queue Q that is left over."""
    longest = max(1.0, load / capacity)
    return sorted(set(np.rint(np.geomspace(1, longest, 2 + int(3 * np.log(longest)))).astype(int).tolist()))


def _curve(station: Station) -> tuple[Floats, Floats]:
    """Containers that start in a period, and that wait."""
    if not station.servers:
        return np.zeros(1), np.zeros(1)
    loads = station.servers * _LOADS
    return station.unit * station.rate * loads, station.unit * station.waiting(loads)
