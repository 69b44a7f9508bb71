import math

import numpy as np
import pytest

import yardopt
from tests.loading.brute_force import optimum
from tests.loading.samples import conveyor, loading, planned, tiny
from yardopt.core.arrays import NEVER
from yardopt.core.random import random_state
from yardopt.problems.loading.construct import Builder, first_schedule
from yardopt.problems.loading.greedy import Taste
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


def test_digging_counts_only_the_containers_that_are_still_in_the_way():
    # In the yard a (8) and b (3) stand on c, and d (5) on e. The vessel takes a, c, b and e, d.
    boxes = [(1, 1, 3, 1, 1, 1, 0, 8), (1, 1, 2, 1, 1, 3, 0, 3), (1, 1, 1, 1, 1, 2, 0, 1)]
    boxes += [(1, 2, 2, 1, 2, 2, 0, 5), (1, 2, 1, 1, 2, 1, 0, 1)]
    builder, order = Builder(to_ticks(loading(boxes)).terminal), np.zeros(5, np.int64)
    only_digging = Taste(*[0.0] * len(Taste._fields))._replace(digging=1.0, stacks=9.0)
    # A build leaves nothing behind for the next.
    for _ in range(2):
        list(builder.building(only_digging, order))
        assert "".join("abcde"[box] for box in order) == "acbed"


def test_one_odd_trip_does_not_blur_the_bound_of_a_large_vessel():
    even = yardopt.generate("loading", containers=3000, trucks=20)
    first, *others = even.containers
    odd = even.replace(containers=[first.model_dump() | {"truck_time": 600 + math.pi / 1000}, *others])
    wanted, found = (yardopt.solve(i, "search", iterations=1, threads=1).bound for i in (even, odd))
    assert found == pytest.approx(wanted, rel=1e-4)


def test_a_start_that_uses_the_tolerance_at_every_step_refutes_no_bound():
    instance, _ = conveyor(1, yard=5, trip=7, quay=3)
    start = planned(instance, ("Y1", 0, 1, 5 - 9e-7, "Q1", 12 - 18e-7))
    result = yardopt.solve(instance, start=start)
    assert (result.status, result.objective) == ("optimal", pytest.approx(15))
