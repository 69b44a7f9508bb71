import numpy as np
import pytest

import yardopt
from tests.relay.brute_force import optimum
from tests.relay.samples import relay, tiny
from tests.support import shipped
from yardopt.core.options import Options
from yardopt.core.run import Run
from yardopt.metaheuristics import population
from yardopt.problems.relay.incumbent import Incumbent
from yardopt.problems.relay.paper.decoder import Decoder, box_of, keys_of

METHODS = ["ooa", "iooa", "ga"]
each_method = pytest.mark.parametrize("method", METHODS)


def incumbent_of(instance):
    return Incumbent(instance, Run(Options(time_limit=600)))


def decoded(instance, keys=()):
    """The decoder's own cost, and its plan."""
    incumbent = incumbent_of(instance)
    (cost,) = Decoder(incumbent)(np.array([keys], float))
    assert cost == incumbent.cost
    return incumbent.objective(int(cost)), incumbent.run.make_plan()


def random_keys(instance, rows):
    box = box_of(incumbent_of(instance).yard)
    return population.first_population(box, rows, np.random.default_rng(0), None)


def slots(plan):
    return [(entry.block, entry.bay) for entry in plan.inbound]


def relay_starts(plan):
    return [(entry.landside_start, entry.seaside_start) for entry in plan.transfers]


def test_a_keys_whole_part_counts_the_bays_of_all_blocks():
    instance = relay([0] * 4, blocks=[(0, 0)] * 3)
    _, plan = decoded(instance, [1, 2.99, 3, 6.9999])
    assert slots(plan) == [("A", 1), ("A", 2), ("B", 1), ("C", 2)]
    started = Incumbent(instance, Run(Options(), start=plan))
    assert keys_of(started.yard, started.best.choices).tolist() == [1.5, 2.5, 3.5, 6.5]


def test_each_crane_takes_its_moves_as_they_become_ready():
    # A move takes 5 and its distance, and the way to the next 1 and its distance.
    # Landside: the drop 0–7; back from 3 to 0 for the truck of time 1, 11–17; then that of time 2, 19–26.
    # Seaside: the outbound move of time 6, 6–12; the pick, ready at 7, 17–23; that of time 8, 25–32.
    cost, plan = decoded(relay([2, 1], [(1, 4, 0)], [(5, 8), (6, 6)]), [2, 1])
    assert [entry.start for entry in plan.inbound] == [19, 11]
    assert relay_starts(plan) == [(0, 17)]
    assert [entry.start for entry in plan.outbound] == [25, 6]
    assert cost == 32 + (17 + 10)


@pytest.mark.parametrize(
    ("clearance", "starts"),
    [
        # The first drop ends at 6. Unhindered, the second runs from 8 and is in the zone from 12 to 14.
        (0, [(0, 6), (8, 14)]),
        # The pick is there first, from 11 to 13, so the drop may enter at 18, and leaves at 20.
        (5, [(0, 11), (14, 25)]),
        # The pick could enter only at 13, so the drop goes first, and the pick waits until 14 + 7.
        (7, [(0, 21), (8, 29)]),
    ],
)
def test_the_zone_goes_to_the_crane_that_can_be_there_first(clearance, starts):
    assert relay_starts(decoded(relay(transfers=[(2, 4, 0)] * 2, clearance=clearance))[1]) == starts


def test_a_container_for_a_full_bay_takes_the_next_with_room_and_its_key_follows():
    instance = relay([0, 1, 2], blocks=[(1, 2), (1, 2), (2, 1)], bay_capacity=2)
    incumbent, keys = incumbent_of(instance), np.full((1, 3), 3.25)
    Decoder(incumbent)(keys)
    assert slots(incumbent.run.make_plan()) == [("A", 1), ("C", 2), ("B", 1)]
    assert keys.tolist() == [[1.5, 6.5, 3.25]]


def test_each_rows_cost_is_the_checkers_objective():
    busy = [yardopt.generate("relay", blocks=2, tasks=90, horizon=50, clearance=c) for c in (0, 0.3, 2)]
    for instance in [*map(tiny, range(100)), *busy]:
        keys, together = random_keys(instance, 3), incumbent_of(instance)
        costs = Decoder(together)(keys)
        assert together.cost == costs.min()
        for row, cost in zip(keys, costs, strict=True):
            claimed, plan = decoded(instance, row)
            checked = yardopt.check(instance, plan)
            assert checked.objective == pytest.approx(claimed), checked.violations
            assert claimed == together.objective(int(cost))


def test_tiny_instances_get_the_best_of_all_slots_and_never_beat_the_optimum():
    for instance in map(tiny, range(25)):
        results = [yardopt.solve(instance, method, iterations=5) for method in METHODS]
        assert all(yardopt.check(instance, result.plan) for result in results)
        objectives = [result.objective for result in results]
        assert optimum(instance) - 1e-6 <= min(objectives) == max(objectives)


@each_method
def test_the_inbound_may_fill_the_yard_exactly(method):
    instance = relay(range(0, 300, 10), blocks=[(0, 9), (3, 9), (1, 2)])
    assert instance.room == 30
    result = yardopt.solve(instance, method, iterations=3)
    assert yardopt.check(instance, result.plan).parts["spread"] == 0


@each_method
def test_times_that_share_no_step_give_a_valid_plan(method):
    instance = relay([0, 2**0.5], [(1, 4, 0), (2, 6, 1)], [(5, 3)], handling_time=np.pi, clearance=np.e)
    assert yardopt.check(instance, yardopt.solve(instance, method, iterations=2).plan)


@each_method
def test_beats_as_many_random_plans(method):
    instance = yardopt.generate("relay", blocks=3, tasks=120, horizon=100)
    result, sampled = yardopt.solve(instance, method, iterations=60, time_limit=600), incumbent_of(instance)
    Decoder(sampled)(random_keys(instance, 60 * 400))
    assert result.objective < sampled.run.objective
    assert (result.status, result.details["generations"]) == ("feasible", 60)
    assert result.details["parameters"]["members"] == 200


@each_method
def test_the_answer_has_a_proved_gap(method):
    result = yardopt.solve(shipped("relay-8x453"), method, iterations=1)
    assert (result.status, result.bound) == ("feasible", 1.469)
    assert result.gap == pytest.approx(1 - 1.469 / result.objective)


@each_method
def test_a_seed_repeats_on_any_number_of_threads(method):
    instance = yardopt.generate("relay", blocks=2)
    first, again, other = (
        yardopt.solve(instance, method, iterations=5, seed=seed, threads=threads, time_limit=600).plan
        for seed, threads in ((5, 1), (5, 2), (6, 1))
    )
    assert first == again != other


@each_method
def test_a_start_joins_the_population_and_is_improved(method):
    # Trucks come in fours, and the start gives all but the first four a block each.
    instance = relay([100 * (truck // 4) for truck in range(200)], blocks=[(0, 0)] * 4, bay_capacity=99)
    instance = instance.replace(weights={"makespan": 0, "spread": 0})
    cost, start = decoded(instance, [2.5] * 4 + [1.99, 3.99, 5.99, 7.99] * 49)
    alone, helped = (
        yardopt.solve(instance, method, iterations=10, start=plan, time_limit=600) for plan in (None, start)
    )
    assert helped.objective < cost < alone.objective


@each_method
def test_a_start_in_another_order_is_kept_if_better(method):
    # The rule drops first, and makes the truck wait 10.
    instance = relay([1], [(1, 4, 0)], weights={"makespan": 0, "spread": 0})
    start = {
        "inbound": [{"id": "i1", "block": "A", "bay": 1, "start": 1}],
        "transfers": [{"id": "t1", "landside_start": 8, "seaside_start": 15}],
        "outbound": [],
    }
    alone, helped = (yardopt.solve(instance, method, iterations=2, start=plan) for plan in (None, start))
    assert (alone.objective, helped.objective) == (10, 0)


@each_method
@pytest.mark.parametrize("inbound", [0, 30])
def test_a_run_with_no_time_still_returns_a_plan(method, inbound):
    result = yardopt.solve(yardopt.generate("relay", blocks=2, inbound=inbound), method, time_limit=1e-6)
    assert (result.plan is not None, result.details["generations"]) == (True, 0)


def test_a_large_population_is_split_and_stops_with_the_run(monkeypatch):
    instance = yardopt.generate("relay", blocks=2)
    keys = random_keys(instance, 3)
    whole = Decoder(incumbent_of(instance))(keys).tolist()
    monkeypatch.setattr(population, "_MOST_STEPS_A_CALL", 1)
    split, late = incumbent_of(instance), incumbent_of(instance)
    assert Decoder(split)(keys).tolist() == whole and split.cost == min(whole)
    late.run.finish()
    assert Decoder(late)(keys).tolist() == [whole[0], np.inf, np.inf]
    assert Decoder(late)(keys).tolist() == [np.inf] * 3
