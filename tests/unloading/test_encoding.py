import numpy as np
import pytest

import yardopt
from tests.support import example, example_result, unloading
from tests.unloading.brute_force import SHAPES, optimum, tiny_instance
from yardopt.core.options import Options
from yardopt.core.run import Run
from yardopt.metaheuristics import population
from yardopt.problems.unloading.incumbent import Incumbent
from yardopt.problems.unloading.paper.encoding import KeyCost, keys_of

each_method = pytest.mark.parametrize("method", ["pso", "ga"])


def incumbent_of(instance, start=None):
    return Incumbent(instance, Run(Options(time_limit=600), start=start))


def decoded(instance, crane_keys, rank_keys):
    """The repaired keys, and each crane's tasks in time order."""
    incumbent, keys = incumbent_of(instance), np.array([crane_keys + rank_keys], float)
    KeyCost(incumbent)(keys)
    plan = incumbent.run.make_plan()
    assert yardopt.check(instance, plan).valid
    sequences = {crane.id: "" for crane in instance.cranes}
    for entry in sorted(plan.tasks, key=lambda entry: entry.start):
        sequences[entry.crane] += entry.id
    return keys[0].tolist(), sequences


def random_keys(instance, rows):
    tasks = len(instance.tasks)
    high = np.repeat([len(instance.cranes), tasks], tasks)
    return np.random.default_rng(0).random((rows, 2 * tasks)) * high


def test_keys_choose_the_crane_and_the_order():
    instance = unloading([(bay, 10) for bay in range(1, 6)], cranes=(1, 4))
    cranes, ranks = [0.3, 0.9, 1.0, 2.0, 1.5], [4.1, 0.0, 5.0, 2.4, 2.6]
    assert decoded(instance, cranes, ranks) == (cranes + ranks, {"Q1": "ba", "Q2": "dec"})


@pytest.mark.parametrize(("one_crane_per_bay", "key", "sequence"), [(True, 0.25, "ab"), (False, 1.25, "a")])
def test_adjust_gives_a_bay_the_crane_of_its_first_task(one_crane_per_bay, key, sequence):
    instance = unloading([(2, 10), (2, 10), (5, 10)], cranes=(1, 4), one_crane_per_bay=one_crane_per_bay)
    keys, sequences = decoded(instance, [0.5, 1.25, 1.75], [1, 2, 3])
    assert (keys[:3], sequences["Q1"]) == ([0.5, key, 1.75], sequence)


def test_adjust_exchanges_the_keys_of_a_chain_and_no_others():
    instance = unloading([(1, 10)] * 5, precedence=[("a", "c"), ("c", "e")])
    keys, sequences = decoded(instance, [0.5] * 5, [4.5, 1.5, 2.5, 3.5, 0.5])
    assert (keys[5:], sequences) == ([0.5, 1.5, 2.5, 3.5, 4.5], {"Q1": "abcde"})


def test_the_lift_that_can_end_first_gets_the_truck():
    instance = unloading([(1, 30, 50), (9, 10, 50)], cranes=(1, 9), trucks=1)
    # b ends at 10 and its truck is back at 60; in key order a would end at 30, and b at 80.
    assert KeyCost(incumbent_of(instance))(np.array([[0.5, 1.5, 0.1, 1.9]])).tolist() == [60]


def test_adjust_repairs_any_precedence_and_then_has_nothing_to_do():
    generator = np.random.default_rng(3)
    instance = yardopt.generate("unloading", tasks=60, cranes=4, trucks=2)
    shuffled, ids = generator.permutation(60), [task.id for task in instance.tasks]
    pairs = [tuple(shuffled[np.sort(generator.choice(60, 2, replace=False))]) for _ in range(70)]
    cost = KeyCost(incumbent_of(instance.replace(precedence=[(ids[a], ids[b]) for a, b in pairs])))
    original = random_keys(instance, 10)
    keys = original.copy()
    costs = cost(keys)
    assert all((keys[:, 60 + a] < keys[:, 60 + b]).all() for a, b in pairs)
    assert (np.sort(keys[:, 60:]) == np.sort(original[:, 60:])).all()
    again = keys.copy()
    assert (cost(again) == costs).all() and (again == keys).all()


@pytest.mark.parametrize("shape", SHAPES)
def test_each_rows_cost_is_the_checkers_objective(shape):
    for seed in range(10):
        instance = tiny_instance(shape, seed)
        keys = random_keys(instance, 6)
        keys[3:] = keys[3:].round()  # ties, and keys on the walls of the box
        for row, cost in zip(keys.copy(), KeyCost(incumbent_of(instance))(keys), strict=True):
            alone = incumbent_of(instance)
            KeyCost(alone)(row[None])
            checked = yardopt.check(instance, alone.run.make_plan())
            assert checked.objective == pytest.approx(alone.objective(int(cost))), checked.violations


@each_method
def test_tiny_instances_get_valid_plans_and_mostly_the_optimum(method):
    instances = [tiny_instance(shape, seed) for shape in SHAPES for seed in range(4)]
    ratios = [yardopt.solve(i, method, iterations=200).objective / optimum(i) for i in instances]
    assert min(ratios) > 1 - 1e-9
    assert np.median(ratios) == pytest.approx(1) and np.mean(ratios) < 1.05


@each_method
def test_comes_close_to_a_known_optimum_and_claims_nothing(method):
    result = yardopt.solve(example("14-4-8"), method, iterations=2000, time_limit=600)
    assert result.objective <= 1.05 * example_result("14-4-8")["objective"]
    assert (result.status, result.bound, result.details["generations"]) == ("feasible", None, 2000)


@each_method
def test_a_seed_repeats_on_any_number_of_threads(method):
    first, again, other = (
        yardopt.solve(example("28-3-6"), method, iterations=30, seed=seed, threads=threads).plan
        for seed, threads in ((5, 1), (5, 2), (6, 1))
    )
    assert first == again != other


@each_method
def test_a_start_joins_the_population_and_is_improved(method):
    # Every other pair of a sweep is swapped: far better than random keys, and easy to mend.
    instance = unloading([(bay, 10) for bay in range(1, 61)], travel_time=5)
    order = [task ^ 1 if task % 4 > 1 else task for task in range(60)]
    incumbent = incumbent_of(instance)
    schedule = incumbent.offer(order, [0] * 60)
    assert KeyCost(incumbent)(keys_of(schedule)[None]).tolist() == [schedule.cost]
    start = incumbent.run.make_plan()
    alone, helped = (yardopt.solve(instance, method, iterations=100, start=s) for s in (None, start))
    assert helped.objective < yardopt.check(instance, start).objective < alone.objective


@each_method
def test_an_optimal_start_is_kept(method):
    start = example_result("14-3-1")
    assert yardopt.solve(example("14-3-1"), method, iterations=5, start=start).objective == start["objective"]


@each_method
def test_a_run_with_no_time_still_returns_a_plan(method):
    result = yardopt.solve(example("28-3-6"), method, time_limit=1e-6)
    assert (result.status, result.details["generations"]) == ("feasible", 0)


def test_a_large_population_is_split_and_stops_with_the_run(monkeypatch):
    instance = example("28-3-6")
    whole = KeyCost(incumbent_of(instance))(random_keys(instance, 4)).tolist()
    monkeypatch.setattr(population, "_MOST_STEPS_A_CALL", 1)
    incumbent = incumbent_of(instance)
    assert KeyCost(incumbent)(random_keys(instance, 4)).tolist() == whole
    incumbent.run.finish()
    assert KeyCost(incumbent)(random_keys(instance, 4)).tolist() == [whole[0], np.inf, np.inf, np.inf]
