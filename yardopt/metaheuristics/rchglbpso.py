"""Particle swarm optimisation that follows the swarm's best at first, and then a random neighbourhood's.

RCHGLBPSO, as in Zhou et al. (2026), "Collaborative scheduling of external container trucks and yard cranes
for resilient port operations", section 5.1.
"""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from yardopt.core.arrays import Floats, Ints
from yardopt.core.jit import kernel
from yardopt.core.random import RandomState, below, random_state, uniform
from yardopt.metaheuristics.population import BatchCost, Best, Box
from yardopt.metaheuristics.pso import first_swarm, remember, stepped


@dataclass(frozen=True)
class NeighbourhoodSettings:
    """`neighbours` is at most `particles`, and `top_speed` is a share of each key's range."""

    particles: int
    own_pull: float
    swarm_pull: float
    inertia: float
    neighbours: int
    top_speed: float


def neighbourhood_swarm(
    cost: BatchCost,
    box: Box,
    settings: NeighbourhoodSettings,
    generations: Iterable[float],
    generator: np.random.Generator,
    start: Floats | None = None,
) -> Best:
    """Minimise `cost`. In generation t the swarm's best weighs 1/t, and the neighbourhood's best the rest."""
    top_speed = settings.top_speed * (box.high - box.low)
    keys, speed, best_keys, best_cost = first_swarm(box, settings.particles, top_speed, generator, start)
    state, deck, leaders = random_state(generator), np.arange(len(keys)), np.arange(len(keys))
    rates = float(settings.inertia), float(settings.own_pull), float(settings.swarm_pull)

    remember(keys, cost(keys), best_keys, best_cost)
    done = 0
    for _ in generations:
        done += 1
        _choose_leaders(best_cost, settings.neighbours, deck, state, leaders)
        _fly(keys, speed, best_keys, leaders, *box, top_speed, *rates, 1 / done, state)
        remember(keys, cost(keys), best_keys, best_cost)
    return Best(best_keys[-1], float(best_cost[-1]), done)


@kernel
def _choose_leaders(
    best_cost: Floats, neighbours: int, deck: Ints, state: RandomState, leaders: Ints
) -> None:
    """For each particle, the best of that many different ones, dealt from the shuffled `deck`."""
    for particle in range(len(leaders)):
        for dealt in range(neighbours):
            drawn = dealt + below(state, len(deck) - dealt)
            deck[dealt], deck[drawn] = deck[drawn], deck[dealt]
            if dealt == 0 or best_cost[deck[dealt]] < best_cost[leaders[particle]]:
                leaders[particle] = deck[dealt]


@kernel
def _fly(
    keys: Floats,
    speed: Floats,
    best_keys: Floats,
    leaders: Ints,
    low: Floats,
    high: Floats,
    top_speed: Floats,
    inertia: float,
    own_pull: float,
    swarm_pull: float,
    swarm_weight: float,
    state: RandomState,
) -> None:
    swarm = len(keys)
    for particle in range(swarm):
        leader = leaders[particle]
        for k in range(len(low)):
            key = keys[particle, k]
            guide = swarm_weight * best_keys[swarm, k] + (1 - swarm_weight) * best_keys[leader, k]
            step = (
                inertia * speed[particle, k]
                + own_pull * uniform(state) * (best_keys[particle, k] - key)
                + swarm_pull * uniform(state) * (guide - key)
            )
            keys[particle, k], speed[particle, k] = stepped(key, step, low[k], high[k], top_speed[k])
