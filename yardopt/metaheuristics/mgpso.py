"""Particle swarm optimisation over orders, in groups that are dealt anew in each generation.

As in Hsu, Wang, Fu and Dang, "Joint scheduling of yard crane, yard truck, and quay crane for container
terminal considering vessel stowage plan", section 4.3.2, eqs. 32–40. All particles take each step together,
so that one call costs them all.
"""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np

from yardopt.core.arrays import Floats, Ints
from yardopt.core.jit import inlined, kernel
from yardopt.core.random import RandomState, below, random_state, uniform
from yardopt.metaheuristics.population import Best

# A `BatchCost` whose rows are orders of the items 0 to N − 1.
OrderCost = Callable[[Ints], Floats]


@dataclass(frozen=True)
class GroupSettings:
    """In each generation a particle makes `local_searches` attempts to improve.

    A flight ends with an exchange of two items with `mutation_chance`.
    """

    particles: int
    local_searches: int
    mutation_chance: float


def grouped_swarm(
    cost: OrderCost,
    items: int,
    settings: GroupSettings,
    generations: Iterable[float],
    generator: np.random.Generator,
    start: Ints | None = None,
) -> Best:
    """Minimise `cost`. Each entry of `generations` is the share of the run spent, which sets the groups."""
    swarm = _Swarm(cost, items, settings, generator, start)
    done = 0
    for spent in generations:
        groups = deal(swarm.costs, group_count(settings.particles, spent))
        for _ in range(settings.local_searches):
            stuck = swarm.approach(np.arange(settings.particles), leaders(groups, swarm.costs))
            stuck = swarm.approach(stuck, np.full(len(stuck), settings.particles))
            swarm.scatter(stuck)
        done += 1
    return Best(swarm.orders[-1], swarm.best_cost, done)


def group_count(particles: int, spent: float) -> int:
    """Eq. 32, which rounds to the nearest whole number."""
    return min(particles, math.floor(math.sqrt(particles) * (1.5 - spent) + 0.5))


def deal(costs: Floats, groups: int) -> Ints:
    """Each particle's group: the best goes to the first, the next to the second, and so on in a circle."""
    return np.argsort(np.argsort(costs, kind="stable")) % groups


def leaders(groups: Ints, costs: Floats) -> Ints:
    """For each particle, the best of its group."""
    ranked = np.lexsort((costs, groups))
    return ranked[np.searchsorted(groups[ranked], groups)]


class _Swarm:
    """The last row of `orders` is the best so far, which outlives the particle that found it."""

    def __init__(
        self,
        cost: OrderCost,
        items: int,
        settings: GroupSettings,
        generator: np.random.Generator,
        start: Ints | None,
    ) -> None:
        particles, self._mutation_chance = settings.particles, float(settings.mutation_chance)
        self._cost, self._state = cost, random_state(generator)
        self._trials, self._place = np.empty((particles, items), np.int64), np.empty(items, np.int64)
        _shuffle(self._trials, self._state)
        if start is not None:
            self._trials[0] = start
        self.orders = np.vstack([self._trials, self._trials[0]])
        self.costs, self.best_cost = np.full(particles, np.inf), math.inf
        self._try(np.arange(particles))

    def approach(self, particles: Ints, targets: Ints) -> Ints:
        """Move the particles that gain by a flight towards their targets, and return the others."""
        _fly(self.orders, particles, targets, self._mutation_chance, self._state, self._place, self._trials)
        return self._try(particles)

    def scatter(self, particles: Ints) -> None:
        _shuffle(self._trials[: len(particles)], self._state)
        self.costs[particles] = np.inf
        self._try(particles)

    def _try(self, particles: Ints) -> Ints:
        if not len(particles):
            return particles
        trials = self._trials[: len(particles)]
        costs = self._cost(trials)
        better, best = costs < self.costs[particles], costs.argmin()
        moved = particles[better]
        self.orders[moved], self.costs[moved] = trials[better], costs[better]
        if costs[best] < self.best_cost:
            self.orders[-1], self.best_cost = trials[best], float(costs[best])
        return particles[~better]


@inlined
def adopt(order: Ints, place: Ints, position: int, item: int) -> None:
    """Eq. 34: the item takes the position, and leaves its own to the one that it ousts."""
    ousted, vacated = order[position], place[item]
    order[position], order[vacated] = item, ousted
    place[item], place[ousted] = position, vacated


@kernel
def _fly(
    orders: Ints,
    particles: Ints,
    targets: Ints,
    mutation_chance: float,
    state: RandomState,
    place: Ints,
    trials: Ints,
) -> None:
    """Fill a row of `trials` for each particle. `place` is room to work in."""
    items = len(place)
    for row in range(len(particles)):
        own, target, trial = orders[particles[row]], orders[targets[row]], trials[row]
        distance = 0
        for position in range(items):
            trial[position], place[own[position]] = own[position], position
            distance += own[position] != target[position]
        # Eq. 38. At a distance of 2 the flight is tabu, since it would land on the target.
        chance, moved = (distance - 2) / items, False
        for position in range(items if distance > 2 else 0):
            if trial[position] != target[position] and uniform(state) <= chance:
                adopt(trial, place, position, target[position])
                moved = True
        # The neighbourhood search: a particle that would stay where it is always exchanges two items.
        if (not moved or uniform(state) <= mutation_chance) and items > 1:
            first, second = below(state, items), below(state, items - 1)
            adopt(trial, place, first, trial[second + (second >= first)])


@kernel
def _shuffle(orders: Ints, state: RandomState) -> None:
    for row in range(len(orders)):
        for item in range(orders.shape[1]):
            position = below(state, item + 1)
            orders[row, item] = orders[row, position]
            orders[row, position] = item
