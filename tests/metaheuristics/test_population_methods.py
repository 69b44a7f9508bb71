from dataclasses import replace

import numpy as np
import pytest

from yardopt.core.options import Options
from yardopt.core.run import Run
from yardopt.metaheuristics.ga import GeneticSettings, genetic_algorithm
from yardopt.metaheuristics.population import Box, generations_of
from yardopt.metaheuristics.pso import SwarmSettings, particle_swarm

BOX = Box(np.array([-5.0, 0, 10, -1]), np.array([5.0, 1, 30, 0]))
CENTRE = np.array([1.0, 0.5, 29, -0.25])
SWARM = SwarmSettings(20, 1, 1, 1.2, 0.7, restart_chance=0.01, top_speed=0.3)
GENETIC = GeneticSettings(20, crossover_chance=0.4, mutation_chance=0.25, pressure=2)

each_method = pytest.mark.parametrize(
    ("method", "settings"), [(particle_swarm, SWARM), (genetic_algorithm, GENETIC)], ids=["pso", "ga"]
)


def bowl(keys):
    return (((keys - CENTRE) / (BOX.high - BOX.low)) ** 2).sum(axis=-1)


def minimise(method, settings, generations, cost=bowl, seed=0, start=None):
    """The answer, and each population that was costed."""
    seen = []

    def recording(keys):
        costs = cost(keys)
        seen.append(keys.copy())
        return costs

    shares = np.linspace(0, 1, generations + 1)[1:]
    return method(recording, BOX, settings, shares, np.random.default_rng(seed), start), seen


@each_method
def test_finds_the_bottom_of_a_bowl_without_leaving_the_box(method, settings):
    best, seen = minimise(method, settings, 300)
    rows = np.vstack(seen)
    # As many random points come no closer than about 5e-3.
    assert best.cost < 3e-4
    assert best.cost == bowl(best.keys) == bowl(rows).min()
    assert best.generations == len(seen) - 1 == 300
    assert ((rows >= BOX.low) & (rows <= BOX.high)).all()


@each_method
def test_the_generator_alone_decides_the_run(method, settings):
    first, again, other = (minimise(method, settings, 20, seed=seed)[0].keys.tolist() for seed in (1, 1, 2))
    assert first == again != other


@each_method
def test_a_start_is_never_lost(method, settings):
    best, _ = minimise(method, settings, 200, start=CENTRE)
    assert best.keys.tolist() == CENTRE.tolist()


@each_method
def test_repairs_are_kept(method, settings):
    def rounding(keys):
        keys[:, 0] = keys[:, 0].round()
        return bowl(keys)

    assert minimise(method, settings, 30, rounding)[0].keys[0] == 1


@each_method
@pytest.mark.parametrize("lowest_feasible", [3, 6])
def test_infeasible_rows_lose_even_when_all_are(method, settings, lowest_feasible):
    best, seen = minimise(
        method, settings, 50, lambda k: np.where(k[:, 0] < lowest_feasible, np.inf, bowl(k))
    )
    assert best.keys[0] >= 3 if lowest_feasible == 3 else best.cost == np.inf
    assert np.isfinite(np.vstack(seen)).all()


def test_inertia_falls_in_a_straight_line():
    coasting = SwarmSettings(1, 0, 0, 0.9, 0.5, restart_chance=0, top_speed=1e-3)
    _, seen = minimise(particle_swarm, coasting, 4, start=CENTRE)
    steps = np.diff([keys[0, 0] for keys in seen])
    assert steps[1:] / steps[:-1] == pytest.approx([0.7, 0.6, 0.5])


def test_particles_restart_at_the_given_rate():
    _, seen = minimise(particle_swarm, replace(SWARM, top_speed=0, restart_chance=0.1), 200)
    assert np.diff(seen, axis=0).any(axis=2).mean() == pytest.approx(0.1, abs=0.02)


def test_crossover_joins_one_parents_head_to_anothers_tail():
    _, (parents, children) = minimise(genetic_algorithm, GeneticSettings(21, 1, 0, pressure=1), 1)
    origins = (children[:, None] == parents).argmax(axis=1)
    assert (parents[origins, range(4)] == children).all()
    assert np.count_nonzero(np.diff(origins), axis=1).max() == 1
    assert (origins[0::2, 0] == origins[1::2, -1]).all()


def test_keys_mutate_at_the_given_rate():
    _, (parents, children) = minimise(genetic_algorithm, GeneticSettings(1000, 0, 0.1, pressure=1), 1)
    assert 1 - np.isin(children, parents).mean() == pytest.approx(0.1, abs=0.02)


def test_the_wheel_follows_each_members_lead_over_the_worst():
    def three_grades(keys):
        return np.arange(len(keys)) % 3.0

    _, (parents, children) = minimise(genetic_algorithm, GeneticSettings(1500, 0, 0, 2), 1, three_grades)
    shares = [np.isin(children[:, 0], parents[grade::3, 0]).mean() for grade in range(3)]
    assert shares == pytest.approx([0.8, 0.2, 0], abs=0.04)


def test_generations_count_iterations_and_end_with_the_run():
    assert list(generations_of(Run(Options(iterations=4)))) == [0.25, 0.5, 0.75, 1]
    run = Run(Options(iterations=4))
    generations = generations_of(run)
    next(generations)
    run.finish()
    assert list(generations) == []


def test_without_iterations_the_share_follows_the_clock(monkeypatch):
    now = [0.0]
    monkeypatch.setattr("yardopt.core.clock.now", lambda: now[0])
    shares = []
    for share in generations_of(Run(Options(time_limit=8))):
        shares.append(share)
        now[0] += 2
    assert shares == [0, 0.25, 0.5, 0.75]
