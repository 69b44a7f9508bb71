"""Simulated annealing on the swarm's keys and decoder. The paper names the method, and says no more.

Each move depends on the last, so the whole loop is compiled with the decoder, and each thread has a chain.
"""

from dataclasses import asdict, dataclass
from typing import NamedTuple

import numpy as np

from yardopt.core.annealing import Dice, cooled
from yardopt.core.arrays import NEVER, Floats, Ints
from yardopt.core.jit import kernel
from yardopt.core.random import RandomState, below, uniform
from yardopt.core.workers import Steps, in_parallel
from yardopt.metaheuristics.population import Box, generations_of, slices_of
from yardopt.problems.pickup.bays import Bays
from yardopt.problems.pickup.paper.decoder import Desk, decode, new_desk
from yardopt.problems.pickup.paper.fitness import Fitness
from yardopt.problems.pickup.ticks import Yard


@dataclass(frozen=True)
class AnnealingSettings:
    """`moves` are made at each temperature. Temperatures are shares of a job's price."""

    moves: int
    first_temperature: float
    last_temperature: float


class _Chain(NamedTuple):
    keys: Floats
    best_keys: Floats
    best_badness: Ints  # lateness and cost
    state: RandomState


def anneal(fitness: Fitness, box: Box, settings: AnnealingSettings, start: Floats) -> None:
    incumbent, run = fitness.incumbent, fitness.incumbent.run
    hot, cold = (fitness.job_price * t for t in (settings.first_temperature, settings.last_temperature))
    first, done = fitness(start[None])[0], [0] * run.options.threads

    def work(thread: int) -> Steps:
        desk, current = new_desk(incumbent.yard, incumbent.bays), float(first)
        chain = _Chain(start.copy(), start.copy(), np.full(2, NEVER), Dice(run.options.seed, thread).state)
        records = incumbent.yard, incumbent.bays, desk, fitness.penalty, box, chain
        for spent in generations_of(run):
            for moves in slices_of(run, settings.moves, fitness.steps):
                count = len(range(settings.moves)[moves])
                current = _walk(*records, current, count, cooled(hot, cold, spent))
                fitness.offer(desk, chain.best_keys, *chain.best_badness)
                yield
            done[thread] += 1

    in_parallel([work(thread) for thread in range(len(done))], run.should_stop)
    run.details.update(generations=max(done), parameters=asdict(settings))


@kernel
def _walk(
    yard: Yard,
    bays: Bays,
    desk: Desk,
    penalty: float,
    box: Box,
    chain: _Chain,
    current: float,
    moves: int,
    temperature: float,
) -> float:
    """A move draws one key afresh. Takes and returns the fitness of the chain's keys."""
    keys, state = chain.keys, chain.state
    for _ in range(moves):
        job = below(state, len(keys))
        old, keys[job] = keys[job], box.low[job] + (box.high[job] - box.low[job]) * uniform(state)
        cost, late = decode(yard, bays, desk, keys)
        if (late, cost) < (chain.best_badness[0], chain.best_badness[1]):
            chain.best_badness[0], chain.best_badness[1] = late, cost
            for k in range(len(keys)):
                chain.best_keys[k] = keys[k]
        if cost + penalty * late <= current - temperature * np.log(uniform(state)):
            current = cost + penalty * late
        else:
            keys[job] = old
    return current
