"""A genetic algorithm on real keys: roulette wheel, one-point crossover, and mutation to a random value.

As in Zhen, Yu, Wang and Sun, "Scheduling quay cranes and yard trucks for unloading operations in container
ports", section 5 and appendix F.
"""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from yardopt.core.arrays import Floats
from yardopt.core.jit import inlined, kernel
from yardopt.core.random import RandomState, below, random_state, uniform
from yardopt.metaheuristics.population import BatchCost, Best, Box, first_population


@dataclass(frozen=True)
class GeneticSettings:
    """`crossover_chance` is for each pair of parents, and `mutation_chance` for each key.

    A member's share of the wheel is its lead over the worst member, to the power of `pressure`.
    """

    members: int
    crossover_chance: float
    mutation_chance: float
    pressure: float


def genetic_algorithm(
    cost: BatchCost,
    box: Box,
    settings: GeneticSettings,
    generations: Iterable[float],
    generator: np.random.Generator,
    start: Floats | None = None,
) -> Best:
    """Minimise `cost`, breeding once for each entry of `generations`. The best member always survives."""
    keys = first_population(box, settings.members, generator, start)
    children, wheel, state = np.empty_like(keys), np.empty(len(keys)), random_state(generator)
    chances = float(settings.crossover_chance), float(settings.mutation_chance)

    costs = np.array(cost(keys))
    done = 0
    for _ in generations:
        _build_wheel(costs, float(settings.pressure), wheel)
        _breed(keys, wheel, *box, *chances, state, children)
        # Of equals the child wins, so that the search can drift across a plateau.
        fittest = len(costs) - 1 - costs[::-1].argmin()
        children[0], costs[0] = keys[fittest], costs[fittest]
        costs[1:] = cost(children[1:])
        keys, children = children, keys
        done += 1
    return Best(keys[costs.argmin()], float(costs.min()), done)


@kernel
def _build_wheel(costs: Floats, pressure: float, wheel: Floats) -> None:
    """Running totals of the members' shares. Equal costs share equally, and `inf` gets nothing."""
    best, worst = np.inf, -np.inf
    for cost in costs:
        if cost < np.inf:
            best, worst = min(best, cost), max(worst, cost)
    total = 0.0
    for member in range(len(costs)):
        if costs[member] == best:
            total += 1.0
        elif costs[member] < worst:
            total += ((worst - costs[member]) / (worst - best)) ** pressure
        wheel[member] = total


@inlined
def _spin(wheel: Floats, state: RandomState) -> int:
    mark, member, span = uniform(state) * wheel[-1], 0, len(wheel)
    while span > 1:
        member += span // 2 * (wheel[member + span // 2 - 1] < mark)
        span -= span // 2
    return member


@kernel
def _breed(
    keys: Floats,
    wheel: Floats,
    low: Floats,
    high: Floats,
    crossover_chance: float,
    mutation_chance: float,
    state: RandomState,
    children: Floats,
) -> None:
    """Fill all rows of `children` but the first."""
    members, length = keys.shape
    for first in range(1, members, 2):
        mother, father = _spin(wheel, state), _spin(wheel, state)
        cut = 1 + below(state, length - 1) if uniform(state) <= crossover_chance else length
        for child in range(first, min(first + 2, members)):
            for k in range(length):
                if uniform(state) <= mutation_chance:
                    children[child, k] = low[k] + (high[k] - low[k]) * uniform(state)
                else:
                    children[child, k] = keys[mother if k < cut else father, k]
            mother, father = father, mother
