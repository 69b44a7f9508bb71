import numpy as np
import pytest

import yardopt
from tests.loading.brute_force import optimum
from tests.loading.samples import tiny
from yardopt.core.arrays import NEVER
from yardopt.core.random import random_state
from yardopt.problems.loading.construct import first_schedule
from yardopt.problems.loading.incumbent import schedule_of
from yardopt.problems.loading.search.anneal import anneal
from yardopt.problems.loading.search.walk import Weights, best_choices, new_walk
from yardopt.problems.loading.ticks import to_ticks


def test_the_search_alone_finds_nearly_all_tiny_optima():
    found = {s: yardopt.solve(tiny(s), "search", iterations=40_000, threads=1).objective for s in range(40)}
    missed = [seed for seed, objective in found.items() if objective != pytest.approx(optimum(tiny(seed)))]
    assert len(missed) <= 2


@pytest.mark.parametrize("seed", range(20))
def test_the_annealer_costs_its_best_choices_as_the_plan_is_timed(seed):
    recipe = {"containers": 40, "trucks": 4, "truck_spread": 0.5, "yard_bays": 3, "quay_cranes": 3}
    ticks = to_ticks(tiny(seed, 6) if seed % 2 else yardopt.generate("loading", seed=seed, **recipe))
    terminal, random = ticks.terminal, random_state(np.random.default_rng(seed))
    walk = new_walk(terminal, first_schedule(ticks).choices, random)
    cost = anneal(terminal, walk, 500, 50.0, 0.3, Weights(0, 0.01, 0.01, 0.01), NEVER)
    timed = schedule_of(terminal, best_choices(terminal, walk)).cost
    # Trucks that take turns can be slower than the first free one.
    assert timed <= cost if terminal.equal_trips else timed == cost


@pytest.mark.parametrize(
    "settings",
    [
        {"trucks": 20},
        {"trucks": 10**9, "yard_cranes": 100, "quay_cranes": 100},
        {"yard_bays": 1, "yard_rows": 1, "yard_tiers": 800, "vessel_bays": 800, "vessel_rows": 1},
    ],
)
def test_large_and_odd_shapes_get_a_checked_plan_and_a_bound(settings):
    instance = yardopt.generate("loading", containers=800, **settings)
    result = yardopt.solve(instance, iterations=200, threads=1, time_limit=120)
    assert yardopt.check(instance, result).objective == result.objective >= result.bound > 0


def test_more_moves_improve_on_the_first_plan():
    instance = yardopt.generate("loading", containers=80, trucks=20, truck_time=300)
    result = yardopt.solve(instance, "search", iterations=50_000, threads=1, time_limit=120)
    assert result.objective < result.history[0].objective
