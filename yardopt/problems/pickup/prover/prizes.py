"""Finds prizes that make the routes' bound high, by the volume algorithm: subgradient steps with a memory."""

from collections.abc import Generator

import numpy as np

from yardopt.core.arrays import Floats
from yardopt.core.workers import Steps
from yardopt.problems.pickup.prover.layout import Layout
from yardopt.problems.pickup.prover.network import Network, close_horizon, fill, follow, network_of
from yardopt.problems.pickup.prover.routes import NO_ROUTES, Routes
from yardopt.problems.pickup.ticks import Yard

# Prizes are tuned on coarse slots; the bound then uses fine ones, which lose less time to rounding.
_COARSE_SLOTS, _FINE_SLOTS = 100, 600
# Slots times pairs of jobs in one call of the kernel: a few milliseconds.
_SLICE = 100_000
_ROUNDING = 1e-9
_NEWEST_SHARE = 0.15
_FIRST_PACE, _FASTER, _SLOWER = 0.3, 1.2, 0.9


class Prizes:
    """`bound` is what the best prizes so far give on the coarse slots."""

    def __init__(self, yard: Yard, layout: Layout) -> None:
        self.bound, self._yard, self._layout = -np.inf, yard, layout
        self._network = network_of(yard, layout, _COARSE_SLOTS)
        self._best, self._shortfall, self._pace = np.zeros(len(yard.bay)), np.ones(len(yard.bay)), _FIRST_PACE

    def tune(self, rounds: int, target: int) -> Steps:
        """`target` is the cost of a good plan."""
        network = self._network
        if network is None:
            return
        onward, after = _tables(network)
        sure = float(network.owed[:, 0].sum())
        for _ in range(rounds):
            shortfall = self._shortfall
            stride = self._pace * (target - max(sure, self.bound)) / max(1e-3, float(shortfall @ shortfall))
            prize = self._best + stride * shortfall
            yield from _fill(network, prize, onward, after)
            cost, visits = follow(network, prize, onward, after)
            bound = sure + prize.sum() + cost
            if bound > self.bound:
                self.bound, self._best = bound, prize
                self._pace *= _FASTER if (1 - visits) @ shortfall >= 0 else 1
            else:
                self._pace *= _SLOWER
            self._shortfall = shortfall + _NEWEST_SHARE * (1 - visits - shortfall)
            if self.bound >= target:
                return

    def routes(self) -> Generator[None, None, Routes]:
        network = self._network and network_of(self._yard, self._layout, _FINE_SLOTS)
        if network is None:
            return NO_ROUTES
        onward, after = _tables(network)
        yield from _fill(network, self._best, onward, after)
        worth = network.owed + self._best[:, None]
        scale = np.abs(self._best).sum() + np.abs(network.owed).sum() + network.fare.max()
        scale += network.fee.max(initial=0, where=np.isfinite(network.fee))
        return Routes(
            onward, network.neighbours, worth, network.origin, network.step, _ROUNDING * float(scale)
        )


def _tables(network: Network) -> tuple[Floats, Floats]:
    slots, (jobs, _, memories) = len(network.fee), network.memory.shape
    return np.full((slots, jobs, memories + 1), np.inf), np.zeros((slots, jobs, memories))


def _fill(network: Network, prize: Floats, onward: Floats, after: Floats) -> Steps:
    close_horizon(network, prize, onward, after)
    slots = max(1, _SLICE // len(prize) ** 2)
    for stop in range(len(after), 0, -slots):
        fill(network, prize, onward, after, max(0, stop - slots), stop)
        yield
