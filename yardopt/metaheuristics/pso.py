"""Particle swarm optimisation with falling inertia and random restarts.

As in Zhen, Yu, Wang and Sun, "Scheduling quay cranes and yard trucks for unloading operations in container
ports", section 4, eqs. 32–34.
"""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from yardopt.core.arrays import Floats
from yardopt.core.jit import inlined, kernel
from yardopt.core.random import RandomState, random_state, uniform
from yardopt.metaheuristics.population import BatchCost, Best, Box, first_population


@dataclass(frozen=True)
class SwarmSettings:
    """`top_speed` is a share of each key's range."""

    particles: int
    own_pull: float
    swarm_pull: float
    first_inertia: float
    last_inertia: float
    restart_chance: float
    top_speed: float


def particle_swarm(
    cost: BatchCost,
    box: Box,
    settings: SwarmSettings,
    generations: Iterable[float],
    generator: np.random.Generator,
    start: Floats | None = None,
) -> Best:
    """Minimise `cost`. Each entry of `generations` is the share of the run spent, which sets the inertia."""
    top_speed = settings.top_speed * (box.high - box.low)
    keys, speed, best_keys, best_cost = first_swarm(box, settings.particles, top_speed, generator, start)
    state = random_state(generator)
    rates = float(settings.own_pull), float(settings.swarm_pull), float(settings.restart_chance)

    remember(keys, cost(keys), best_keys, best_cost)
    done = 0
    for spent in generations:
        inertia = float(settings.first_inertia + spent * (settings.last_inertia - settings.first_inertia))
        _fly(keys, speed, best_keys, best_cost, *box, top_speed, inertia, *rates, state)
        remember(keys, cost(keys), best_keys, best_cost)
        done += 1
    return Best(best_keys[-1], float(best_cost[-1]), done)


def first_swarm(
    box: Box, particles: int, top_speed: Floats, generator: np.random.Generator, start: Floats | None
) -> tuple[Floats, Floats, Floats, Floats]:
    """Keys, speeds, best keys and best costs. The swarm's best is a last row, so it outlives any restart."""
    keys = first_population(box, particles, generator, start)
    speed = top_speed * generator.uniform(-1, 1, keys.shape)
    return keys, speed, np.vstack([keys, keys[0]]), np.full(particles + 1, np.inf)


@kernel
def remember(keys: Floats, costs: Floats, best_keys: Floats, best_cost: Floats) -> None:
    """Update each particle's best, and in the last row the swarm's."""
    for particle in range(len(keys)):
        for memory in (particle, len(keys)):
            if costs[particle] < best_cost[memory]:
                best_cost[memory] = costs[particle]
                for k in range(keys.shape[1]):
                    best_keys[memory, k] = keys[particle, k]


@kernel
def _fly(
    keys: Floats,
    speed: Floats,
    best_keys: Floats,
    best_cost: Floats,
    low: Floats,
    high: Floats,
    top_speed: Floats,
    inertia: float,
    own_pull: float,
    swarm_pull: float,
    restart_chance: float,
    state: RandomState,
) -> None:
    swarm = len(keys)
    for particle in range(swarm):
        if uniform(state) <= restart_chance:
            best_cost[particle] = np.inf
            for k in range(len(low)):
                keys[particle, k] = best_keys[particle, k] = low[k] + (high[k] - low[k]) * uniform(state)
                speed[particle, k] = top_speed[k] * (2 * uniform(state) - 1)
            continue
        for k in range(len(low)):
            key = keys[particle, k]
            step = (
                inertia * speed[particle, k]
                + own_pull * uniform(state) * (best_keys[particle, k] - key)
                + swarm_pull * uniform(state) * (best_keys[swarm, k] - key)
            )
            keys[particle, k], speed[particle, k] = stepped(key, step, low[k], high[k], top_speed[k])


@inlined
def stepped(key: float, step: float, low: float, high: float, top_speed: float) -> tuple[float, float]:
    """The new key and its speed."""
    step = min(max(step, -top_speed), top_speed)
    key += step
    # Bouncing off a wall keeps keys apart; stopping at it would leave their order to a tie.
    if key < low:
        return min(2 * low - key, high), -step
    if key > high:
        return max(2 * high - key, low), -step
    return key, step
