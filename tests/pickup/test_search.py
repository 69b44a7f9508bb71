import math
from types import SimpleNamespace

import numpy as np
import pytest

import yardopt
from tests.pickup.brute_force import optimum
from tests.pickup.samples import pickup, tiny
from tests.support import DATA, needs_data, shipped, shipped_result
from yardopt.core.annealing import Dice
from yardopt.problems.pickup.construct import first_schedule
from yardopt.problems.pickup.digging import dug_in_order
from yardopt.problems.pickup.schedule import plan_of, schedule_of
from yardopt.problems.pickup.search import chain
from yardopt.problems.pickup.search.anneal import anneal
from yardopt.problems.pickup.search.lineage import Lineage
from yardopt.problems.pickup.search.retiming import refresh
from yardopt.problems.pickup.search.splicing import spliced
from yardopt.problems.pickup.search.walk import new_move, new_walk
from yardopt.problems.pickup.ticks import to_ticks

SHAPES = [
    {"trucks": 80, "bays": 30},
    {"trucks": 80, "bays": 6, "cranes": 4, "containers": 150, "mean_gap": 20},
    {"trucks": 40, "bays": 2, "cranes": 1, "stacks": 4, "tiers": 7, "containers": 44, "group_size": 7},
]


def searched(instance, iterations=200_000, **options):
    return yardopt.solve(instance, "search", iterations=iterations, threads=1, time_limit=600, **options)


def walked(ticks, base, window, seed):
    """At a heat that accepts nearly every move."""
    yard, heat = ticks.yard, 100.0 * ticks.yard.relocation_cost
    walk = new_walk(yard, base, window, Dice(seed, 0).state)
    refresh(yard, walk, 0.0)
    anneal(yard, ticks.bays, walk, new_move(yard, ticks.bays), 300_000, heat, 0.0, 10)
    return walk, schedule_of(yard, walk.order, walk.crane[: len(yard.bay)], walk.digs)


def assert_valid(instance, ticks, schedule):
    verdict = yardopt.check(instance, plan_of(instance, ticks.bays, schedule, ticks.tick))
    assert verdict.violations == []
    assert verdict.objective == pytest.approx(float(schedule.cost * ticks.cost_unit))


@pytest.mark.parametrize("shape", SHAPES)
def test_moves_keep_every_rule_and_stay_in_their_window(shape):
    instance = yardopt.generate("pickup", max_stay=0, **shape)
    ticks = to_ticks(instance)
    base = first_schedule(ticks.yard, ticks.bays)
    walk, schedule = walked(ticks, base, range(10, 35), 0)
    assert_valid(instance, ticks, schedule)
    assert np.flatnonzero(walk.order != base.order)[[0, -1]].tolist() == pytest.approx([12, 32], abs=2)
    assert (walk.position[walk.order] == np.arange(len(walk.order))).all()
    assert (walk.digs.turns != base.digs.turns).any()


@pytest.mark.parametrize("seed", range(12))
def test_each_cranes_line_stays_that_of_the_list(seed):
    # With no travel time and few bays, jobs often change cranes without changing their times.
    instance = yardopt.generate("pickup", trucks=20, bays=3, cranes=2 + seed % 2, seed=seed)
    ticks = to_ticks(instance.replace(travel_time=3 * (seed % 3 == 0)))
    yard, jobs = ticks.yard, np.arange(20)
    walk = new_walk(yard, first_schedule(yard, ticks.bays), range(20), Dice(seed, 0).state)
    move = new_move(yard, ticks.bays)
    refresh(yard, walk, 1.0)
    for _ in range(2000):
        anneal(yard, ticks.bays, walk, move, 300, 2.0 * yard.travel_cost, 1.0, 10)
        before = walk.times.before[jobs]
        assert (walk.crane[before] == walk.crane[jobs]).all() and (walk.after[before] == jobs).all()
        assert (walk.position[before] < walk.position[jobs]).all()


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("other_window", [range(20, 40), range(10, 30)])
def test_two_cores_changes_splice_into_a_valid_plan(shape, other_window):
    instance = yardopt.generate("pickup", max_stay=0, **shape)
    ticks = to_ticks(instance)
    base = first_schedule(ticks.yard, ticks.bays)
    one, other = walked(ticks, base, range(20), 1)[1], walked(ticks, base, other_window, 2)[1]
    # The walks only make it worse, so going back from one is an improvement.
    result = spliced(ticks.yard, ticks.bays, one, base, other)
    assert result is not other
    assert_valid(instance, ticks, result)


def test_only_the_better_stretches_are_spliced():
    trucks = [("a", 0), ("b", 0), ("c", 0), ("d", 900), ("e", 900), ("f", 900)]
    ticks = to_ticks(pickup({1: "a,f", 2: "b,e", 3: "c,d"}, trucks))

    def listed(*jobs):
        order = np.array(jobs)
        return schedule_of(ticks.yard, order, 0 * order, dug_in_order(ticks.bays, order))

    base, found = listed(1, 0, 2, 3, 4, 5), listed(0, 1, 2, 3, 5, 4)
    assert (base.cost, found.cost, spliced(ticks.yard, ticks.bays, base, found, base).cost) == (6, 5, 4)


@pytest.mark.parametrize("seed", range(60))
def test_it_reaches_tiny_optima(seed):
    result, best = searched(tiny(seed)), optimum(tiny(seed))
    assert result.objective == (None if best is None else pytest.approx(best))


def test_it_beats_the_example_plan():
    result = searched(shipped("pickup-260-100-2"), 10_000_000)
    assert result.objective < 5250 and result.parts["relocations"] == 182


def test_a_seed_repeats_its_plan():
    instance = yardopt.generate("pickup", **SHAPES[1], max_stay=0)
    assert searched(instance).plan == searched(instance).plan != searched(instance, seed=1).plan


def test_it_starts_from_a_given_plan():
    result = searched(shipped("pickup-260-100-2"), 3_000_000, start=shipped_result("pickup-260-100-2"))
    assert max(point.objective or 0 for point in result.history) == 5305.235 > result.objective


def test_it_finds_a_plan_within_max_stay_where_the_first_is_late():
    instance = yardopt.generate("pickup", mean_gap=135, seed=2)
    ticks = to_ticks(instance)
    assert first_schedule(ticks.yard, ticks.bays).late
    assert searched(instance, 1_000_000).findings["longest_stay"] <= 3600


def test_late_trucks_of_the_best_attempt_are_named():
    # Whoever is served third leaves at 15.
    result = searched(pickup({1: "a,b,c"}, ["a", "b", ("c", 1)], max_stay=12))
    assert result.status == "infeasible" and result.details["late_trucks"] == {"c": 2}
    assert "'c' by 2 s" in result.notes[-1]


def test_times_without_a_common_step():
    instance = yardopt.generate("pickup", trucks=30, bays=10, max_stay=1500, free_stay=200)
    trucks = [truck.model_dump() | {"arrival": truck.arrival + math.pi / 10} for truck in instance.trucks]
    result = searched(instance.replace(trucks=trucks, travel_time=3 - math.e / 1e5), 3_000_000)
    assert result.objective == pytest.approx(searched(instance, 3_000_000).objective, rel=0.01)


@needs_data
@pytest.mark.parametrize("threads", [1, 2, 3])
@pytest.mark.parametrize(("name", "fewest"), [("3-3-1", 6), ("5-7-1", 18), ("6-6-1", 29)])
def test_it_proves_the_public_optima(name, fewest, threads):
    instance = yardopt.read(DATA / "brp" / f"data{name}.dat")
    result = yardopt.solve(instance, "search", threads=threads, time_limit=600)
    assert (result.status, result.objective) == ("optimal", fewest)


@pytest.mark.parametrize("shape", SHAPES)
def test_a_stalled_search_starts_over_and_hands_in_only_valid_plans(shape, monkeypatch):
    instance = yardopt.generate("pickup", max_stay=0, **shape)
    ticks, keep, lineages = to_ticks(instance), Lineage.keep, set()

    def watched(lineage, schedule):
        lineages.add(lineage)
        keep(lineage, schedule)
        assert_valid(instance, ticks, lineage._shared.attempt)
        assert lineage._shared.attempt.cost <= lineage.attempt.cost

    monkeypatch.setattr(chain, "_PATIENCE", 300)
    monkeypatch.setattr(Lineage, "keep", watched)
    searched(instance, iterations=3_000_000)
    assert len(lineages) > 1


def test_a_lineage_that_is_worse_on_the_whole_still_gives_its_better_stretch():
    ticks = to_ticks(yardopt.generate("pickup", trucks=120, max_stay=0))
    good = first_schedule(ticks.yard, ticks.bays)
    bad_morning, bad_evening = (walked(ticks, good, hours, 0)[1] for hours in (range(5, 15), range(70, 110)))
    assert good.cost < bad_morning.cost < bad_evening.cost
    offers = []
    shared = SimpleNamespace(yard=ticks.yard, bays=ticks.bays, attempt=bad_morning, keep=offers.append)
    Lineage(shared, walked(ticks, good, range(120), 0)[1]).keep(bad_evening)
    assert min(offer.cost for offer in offers) == good.cost
