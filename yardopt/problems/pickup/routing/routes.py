"""A bound on travel plus delay: each job and each crane's start offers a prize, and no longer needs a crane.

Every crane then takes the same cheapest route. A plan earns each prize once, so it costs at least the
prizes' sum plus that route's cost for each crane. The rail rule is left out.
"""

import math

import numpy as np

from yardopt.core.arrays import Floats, Ints, zeros
from yardopt.problems.pickup.routing.ascent import Priced, Work
from yardopt.problems.pickup.routing.labels import new_labels
from yardopt.problems.pickup.routing.memory import forbid_repeats, link, new_memory
from yardopt.problems.pickup.routing.network import Network, Stops, network_of
from yardopt.problems.pickup.routing.pricing import advance, begin, trace

_WORK_PER_STEP = 200_000
_SCALING_PASSES = 6
_PASSES_PER_NETWORK = 16
_MOST_VISITS_COUNTED = 3


class Routes:
    """Prices are the stops' prizes."""

    most_steps = 4096

    def __init__(self, stops: Stops, neighbours: Ints, distance: Floats) -> None:
        self._stops, self._distance = stops, distance
        self._memory, self._labels = new_memory(neighbours), new_labels(stops)
        self._route, self._seen = zeros(_MOST_VISITS_COUNTED * len(stops.bay), len(stops.bay))
        self._network: Network | None = None
        self._most_prize, self._passes = np.zeros(len(stops.bay)), 0
        self._least_prize = (stops.travel_cost or stops.delay_cost * stops.shortest) / 2

    def first_prices(self) -> Work[Floats]:
        """Higher for a job far from others, and scaled until a route serves about its share of the jobs."""
        stops, factor, too_low = self._stops, 2.0, None
        apart = (2 * self._distance + self._distance.mean()) / 3
        prizes = stops.travel_cost * apart + stops.delay_cost * stops.duration
        prizes[: stops.cranes] = prizes.mean()
        for _ in range(_SCALING_PASSES):
            yield
            priced = yield from self.solve(prizes)
            was_too_low, too_low = too_low, priced is not None and priced.slope.sum() > 0
            factor = factor if was_too_low is None or was_too_low == too_low else math.sqrt(factor)
            prizes = prizes * factor if too_low else prizes / factor
        return prizes

    def typical(self, prices: Floats) -> float:
        return max(self._least_prize, float(prices[self._stops.cranes :].mean()))

    def solve(self, prices: Floats) -> Work[Priced | None]:
        stops, memory, labels, network = self._stops, self._memory, self._labels, self._network_for(prices)
        if network is None:
            return None
        yield
        link(network, memory)
        begin(stops, network, labels, prices)
        while not advance(stops, network, memory, labels, prices, _WORK_PER_STEP):
            yield
        cost, length = trace(labels, self._route)
        route = network.cell_stop[np.searchsorted(network.first_label, self._route[:length], "right") - 1]
        forbid_repeats(memory, route, self._seen)
        visits = np.minimum(np.bincount(route, minlength=len(prices)), _MOST_VISITS_COUNTED)
        prizes, cranes = float(prices.sum()), stops.cranes
        slope = (1 - cranes * visits) / math.sqrt(cranes)
        return Priced(prizes + cranes * cost, cranes * (prizes + abs(cost)), slope)

    def _network_for(self, prizes: Floats) -> Network | None:
        """A network serves while the prizes stay below its own, but lower prizes allow a smaller one."""
        if (
            self._network is None
            or self._passes % _PASSES_PER_NETWORK == 0
            or (prizes > self._most_prize).any()
        ):
            self._most_prize = prizes + self.typical(prizes) / 2
            self._network = network_of(self._stops, self._most_prize)
        self._passes += 1
        return self._network
