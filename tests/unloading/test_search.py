import numpy as np
import pytest

import yardopt
from tests.support import example, example_result, unloading
from tests.unloading.brute_force import SHAPES, optimum, tiny_instance
from yardopt.problems.unloading.bounds import simple_bound
from yardopt.problems.unloading.construct import first_schedule
from yardopt.problems.unloading.incumbent import schedule_of
from yardopt.problems.unloading.search.dispatch import with_trucks
from yardopt.problems.unloading.search.lots import lots_of
from yardopt.problems.unloading.search.trial import sort_by
from yardopt.problems.unloading.ticks import to_ticks


def search(instance, iterations, **options):
    return yardopt.solve(
        instance, "search", iterations=iterations, time_limit=600, **{"threads": 1} | options
    )


@pytest.mark.parametrize("shape", SHAPES)
def test_it_finds_tiny_optima_and_its_bound_holds(shape):
    for seed in range(6):
        instance = tiny_instance(shape, seed)
        result = search(instance, 100_000)
        assert result.objective == pytest.approx(optimum(instance)), seed
        assert result.bound <= optimum(instance) + 1e-6, seed


@pytest.mark.parametrize("shape", SHAPES)
def test_no_simple_bound_exceeds_the_optimum(shape):
    for seed in range(25):
        instance = tiny_instance(shape, seed)
        ticks = to_ticks(instance)
        assert 0 < simple_bound(ticks) * ticks.cost_unit <= optimum(instance) + 1e-6, seed


@pytest.mark.parametrize("name", ["10-2-4", "14-3-1", "14-4-8", "28-3-6"])
def test_it_reaches_the_examples_optima(name):
    assert search(example(name), 200_000).objective == pytest.approx(example_result(name)["objective"])


@pytest.mark.parametrize("method", ["search", "auto"])
def test_a_seed_repeats_its_plan(method):
    instance = yardopt.generate("unloading", tasks=60, cranes=6, trucks=2)
    first, again, other = (
        yardopt.solve(instance, method, iterations=8000, threads=1, seed=seed, time_limit=600)
        for seed in (1, 1, 2)
    )
    assert (first.plan, first.bound) == (again.plan, again.bound)
    assert first.plan != other.plan


@pytest.mark.parametrize(
    ("trucks", "whole_bays", "gap"), [(24, False, 0.01), (24, True, 0.06), (2, True, 0.01)]
)
def test_thousands_of_containers(trucks, whole_bays, gap):
    instance = yardopt.generate(
        "unloading", tasks=3000, cranes=6, trucks=trucks, bays=24, one_crane_per_bay=whole_bays
    )
    assert search(instance, 30_000, threads=2).gap < gap


def test_a_start_is_never_made_worse():
    instance = example("28-3-6")
    best = example_result("28-3-6")
    assert search(instance, 1, start=best).objective == pytest.approx(best["objective"])


def test_times_on_no_common_grid_get_a_plan_and_a_bound_just_below_it():
    result = search(unloading([(1, 2**0.5), (2, np.pi)], travel_time=np.e), 1000)
    assert result.objective == pytest.approx(2**0.5 + np.e + np.pi)
    assert result.objective - 1e-4 < result.bound <= result.objective


def test_lots_split_a_bay_that_precedence_leaves_and_comes_back_to():
    ticks = to_ticks(
        unloading([(1, 1), (2, 2), (1, 4), (1, 8)], precedence=[("a", "b"), ("b", "c"), ("c", "d")])
    )
    lots = lots_of(ticks, False)
    assert (lots.quay.bay.tolist(), lots.quay.work.tolist()) == ([1, 1, 2], [1, 12, 2])
    assert lots.task_list(np.array([0, 2, 1]), np.zeros(3, np.int64))[0].tolist() == [0, 1, 2, 3]


def test_the_crane_with_most_left_gets_the_truck():
    # Both want the truck at 10. Serving b first ends c at 20; a, waiting, ends at 15.
    quay = to_ticks(unloading([(1, 10, 5), (9, 10, 5), (9, 10, 11)], [1, 9], trucks=1)).quay
    crane = np.array([0, 1, 1])
    assert schedule_of(quay, with_trucks(quay, np.arange(3), crane), crane).end.tolist() == [15, 10, 20]


def test_precedence_between_zones_does_not_make_cranes_take_turns():
    # Crane 1's first lift waits for crane 2's first; all else can run side by side.
    tasks = [(1, 10)] * 10 + [(9, 10)] * 10
    ticks = to_ticks(unloading(tasks, [1, 9], precedence=[("k", "a")]))
    assert first_schedule(ticks).cost * ticks.cost_unit <= 110


def test_a_late_crane_is_no_barrier_to_the_one_beyond_it():
    instance = unloading([(8, 1)], [1, 3, 3, 4, 4, 5, 6, 6, 6, 7, (7, 31), 8, (8, 1)], travel_time=8)
    assert search(instance, 20_000).objective == 1


def test_long_lists_are_sorted():
    key = np.random.default_rng(0).permutation(5000)
    order = np.arange(5000)
    sort_by.py_func(order, key)
    assert key[order].tolist() == list(range(5000))
