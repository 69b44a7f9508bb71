"""A bound on delay under heavy load: the cranes and each neighbourhood are rented out by the slot."""

import numpy as np

from yardopt.core.arrays import Floats
from yardopt.problems.pickup.routing.ascent import Priced, Work
from yardopt.problems.pickup.routing.timetable import Timetable, cheapest_starts, count_use, timetable_of
from yardopt.problems.pickup.ticks import Yard
from yardopt.problems.pickup.windows import Windows, neighbourhoods

_MOST_ENTRIES = 4_000_000
# A price takes as long to update as this many of the timetable's entries.
_ENTRIES_PER_PRICE = 10
_MOST_SLOTS_IN_JOB = 8
_HORIZON_MARGIN = 1.2
# Few neighbourhoods are ever a bottleneck, so their prices move more slowly.
_NEIGHBOURHOOD_PACE = 0.3


class Congestion:
    """Prices are by pool and slot."""

    # More gain under 1%, and keep the routes waiting.
    most_steps = 256

    def __init__(self, table: Timetable, at_once: int, late_ends: Floats) -> None:
        self._table, self._late_ends = table, late_ends
        self._capacity = np.ones((table.pool.max() + 1, 1))
        self._capacity[0] = at_once
        self._slot_of_delay = table.delay_cost * table.width

    def first_prices(self) -> Work[Floats]:
        """A slot taken holds up the late trucks that are served after it."""
        begins = self._table.width * np.arange(self._table.least.shape[1] - 1)
        prices = np.zeros((len(self._capacity), len(begins)))
        held_up = len(self._late_ends) - np.searchsorted(self._late_ends, begins)
        prices[0] = self._slot_of_delay * held_up / self._capacity[0]
        yield
        return prices

    def typical(self, prices: Floats) -> float:
        return self._slot_of_delay + float(prices.max(axis=0).mean())

    def solve(self, prices: Floats) -> Work[Priced]:
        price_before, use = np.zeros((len(prices), prices.shape[1] + 1)), np.zeros_like(prices)
        np.cumsum(prices, axis=1, out=price_before[:, 1:])
        cost, rent = cheapest_starts(self._table, price_before), float((self._capacity * prices).sum())
        yield
        count_use(self._table, use)
        slope = use / self._capacity - 1
        slope[1:] *= _NEIGHBOURHOOD_PACE
        return Priced(cost - rent, cost + rent, slope)


def congestion_of(yard: Yard, windows: Windows) -> Congestion | None:
    """None if no truck would be late, or the timetable too large. Each job must fit its window."""
    neighbourhood, at_once = neighbourhoods(yard)
    order = np.argsort(windows.release, kind="stable")
    release, share = windows.release[order], windows.duration[order] / at_once
    ends = np.cumsum(share) + np.maximum.accumulate(release - np.cumsum(share) + share)
    late_ends = ends[ends > yard.due[order]]
    horizon = _HORIZON_MARGIN * max(ends[-1], (windows.release + windows.duration).max())
    most_slots = _MOST_ENTRIES // (len(order) + _ENTRIES_PER_PRICE * (int(neighbourhood.max()) + 2))
    shortest, common = int(windows.duration.min()), int(np.gcd.reduce(windows.duration))
    width = max(common, shortest // _MOST_SLOTS_IN_JOB, int(horizon / most_slots))
    if not (yard.delay_cost and len(late_ends)) or width > shortest:
        return None
    table = timetable_of(yard, windows, neighbourhood, width, int(horizon / width) + 2)
    return Congestion(table, at_once, late_ends)
