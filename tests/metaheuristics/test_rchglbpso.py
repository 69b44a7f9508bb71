from dataclasses import replace

import numpy as np
import pytest

from yardopt.metaheuristics.population import Box
from yardopt.metaheuristics.rchglbpso import NeighbourhoodSettings, neighbourhood_swarm

BOX = Box(np.array([-5.0, 0, 10, -1]), np.array([5.0, 1, 30, 0]))
CENTRE = np.array([1.0, 0.5, 29, -0.25])
SWARM = NeighbourhoodSettings(20, 1.49418, 1.49418, inertia=0.9, neighbours=4, top_speed=0.1)


def bowl(keys):
    return (((keys - CENTRE) / (BOX.high - BOX.low)) ** 2).sum(axis=-1)


def minimise(settings, generations, cost=bowl, seed=0, start=None):
    """The answer, and each population that was costed."""
    seen = []

    def recording(keys):
        costs = cost(keys)
        seen.append(keys.copy())
        return costs

    generator = np.random.default_rng(seed)
    return neighbourhood_swarm(recording, BOX, settings, np.ones(generations), generator, start), np.array(
        seen
    )


def test_finds_the_bottom_of_a_bowl_without_leaving_the_box():
    best, seen = minimise(SWARM, 300)
    # As many random points come no closer than about 5e-3.
    assert best.cost < 1e-4
    assert best.cost == bowl(best.keys) == bowl(seen).min()
    assert best.generations == 300
    assert ((seen >= BOX.low) & (seen <= BOX.high)).all()


def test_the_generator_alone_decides_the_run():
    first, again, other = (minimise(SWARM, 20, seed=seed)[0].keys.tolist() for seed in (1, 1, 2))
    assert first == again != other


def test_a_start_is_never_lost():
    assert minimise(SWARM, 50, start=CENTRE)[0].keys.tolist() == CENTRE.tolist()


@pytest.mark.parametrize(("neighbours", "sees_the_best"), [(1, 0), (100, 0.25), (400, 1)])
def test_the_swarms_best_weighs_one_over_t_and_a_neighbourhoods_the_rest(neighbours, sees_the_best):
    def best_at_one_and_the_rest_at_zero(keys):
        keys[:, 1] = 0
        keys[0, 1] = 1
        return np.minimum(np.arange(len(keys)), 1.0)

    steps = []

    def cost(keys):
        steps.append(keys[1:, 1].mean())
        return best_at_one_and_the_rest_at_zero(keys)

    settings = replace(SWARM, particles=400, inertia=0, swarm_pull=1, neighbours=neighbours, top_speed=1)
    minimise(settings, 4, cost)
    # The random factor halves each pull on average.
    pulls = [(1 / t + (1 - 1 / t) * sees_the_best) / 2 for t in (1, 2, 3, 4)]
    assert steps[1:] == pytest.approx(pulls, abs=0.04)
