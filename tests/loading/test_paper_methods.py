import numpy as np
import pytest

import yardopt
from tests.loading.brute_force import optimum
from tests.loading.samples import OPTIMA, loading, tiny
from tests.support import shipped, shipped_result
from yardopt.core.options import Options
from yardopt.core.run import Run
from yardopt.metaheuristics import population
from yardopt.problems.loading.incumbent import Incumbent
from yardopt.problems.loading.paper.balancing import balanced_cranes
from yardopt.problems.loading.paper.simulation import Simulation
from yardopt.problems.loading.ticks import to_ticks

EVOLVING = ["ga", "pso", "mgpso"]
each_method = pytest.mark.parametrize("method", ["sbb", *EVOLVING])
each_evolving_method = pytest.mark.parametrize("method", EVOLVING)


def incumbent_of(instance):
    return Incumbent(instance, Run(Options(time_limit=600)))


def simulated(instance, order):
    """The simulation's own cost, and its plan."""
    incumbent = incumbent_of(instance)
    (cost,) = Simulation(incumbent).cost_of_orders(np.array([order]))
    return incumbent.objective(int(cost)), incumbent.run.make_plan()


def sequence(plan, start):
    return "".join(entry.id for entry in sorted(plan.containers, key=lambda entry: getattr(entry, start)))


def random_keys(instance, rows):
    return np.random.default_rng(0).random((rows, instance.job_count)) * instance.job_count


def test_load_balancing_gives_the_zones_of_table_7():
    terminal = to_ticks(shipped("hsu-2021-table7")).terminal
    assert (balanced_cranes(terminal.yard) + 1).tolist() == [1, 1, 2, 1, 2, 2, 1, 1, 2, 2]
    assert (balanced_cranes(terminal.quay) + 1).tolist() == [1, 1, 2, 1, 1, 1, 1, 1, 2, 1]


@pytest.mark.parametrize(
    ("bays", "cranes", "owners"),
    [
        ([1, 2, 3, 4, 5], 2, [0, 0, 0, 1, 1]),  # 2.5 rounds up
        ([1, 2, 3, 4, 5, 6, 7], 3, [0, 0, 1, 1, 2, 2, 2]),
        ([4, 4, 4, 4, 2, 9], 3, [0, 0, 0, 0, 0, 1]),
        ([7, 3], 5, [1, 0]),
    ],
)
def test_load_balancing_keeps_bays_whole_and_leaves_the_rest_to_the_last_crane(bays, cranes, owners):
    boxes = [(bay, row, 1, 1, row, 1, 10) for row, bay in enumerate(bays, 1)]
    instance = loading(boxes, yard_cranes=range(1, cranes + 1))
    assert balanced_cranes(to_ticks(instance).terminal.yard).tolist() == owners


def test_the_yard_sequences_of_table_7_give_the_whole_table():
    cost, plan = simulated(shipped("hsu-2021-table7"), np.array([2, 8, 4, 1, 7, 6, 10, 9, 5, 3]) - 1)
    assert cost == 1627.5
    assert plan.to_dict()["containers"] == shipped_result("hsu-2021-table7")["plan"]["containers"]


def test_a_container_that_arrives_too_early_waits_while_its_crane_serves_others():
    # On board a stands on c. They arrive as a, b, c, d.
    slots = [(1, 1, 2), (1, 2, 1), (1, 1, 1), (1, 3, 1)]
    instance = loading([(bay, 1, 1, *slot, 5, 10, 10) for bay, slot in enumerate(slots, 1)])
    cost, plan = simulated(instance, [0, 1, 2, 3])
    assert (sequence(plan, "truck_start"), sequence(plan, "quay_start"), cost) == ("abcd", "bcad", 65)


def test_a_short_trip_overtakes_a_long_one():
    instance = loading([(1, 1, 1, 1, 1, 1, 50, 10, 10), (2, 1, 1, 1, 2, 1, 5, 10, 10)], trucks=2)
    cost, plan = simulated(instance, [0, 1])
    assert (sequence(plan, "quay_start"), cost) == ("ba", 70)


def test_sbb_goes_up_the_bays_digs_from_the_top_and_else_follows_the_vessels_tiers():
    yard = [(9, 1, 1), (2, 1, 1), (2, 1, 2), (5, 1, 1), (5, 2, 1)]
    boxes = [(*slot, 1, row, 2 if row == 4 else 1, 10) for row, slot in enumerate(yard, 1)]
    result = yardopt.solve(loading(boxes, yard_cranes=(9,)), "sbb")
    assert sequence(result.plan, "yard_start") == "cbeda"


def test_each_rows_cost_is_the_checkers_objective():
    crowded = {"containers": 60, "yard_bays": 3, "yard_rows": 3, "quay_cranes": 3, "truck_spread": 0.9}
    for instance in [*map(tiny, range(60)), yardopt.generate("loading", yard_cranes=4, **crowded)]:
        keys = random_keys(instance, 4)
        keys[2:] = keys[2:].round()  # ties, and keys on the walls of the box
        together = incumbent_of(instance)
        costs = Simulation(together).cost_of_keys(keys)
        assert together.cost == costs.min()
        for row, cost in zip(keys, costs, strict=True):
            claimed, plan = simulated(instance, np.argsort(row, kind="stable"))
            checked = yardopt.check(instance, plan)
            assert checked.objective == pytest.approx(claimed), checked.violations
            assert claimed == together.objective(int(cost))


def test_tiny_instances_get_the_best_of_all_orders_and_never_beat_the_optimum():
    for instance in map(tiny, range(20)):
        sbb, *others = (yardopt.solve(instance, m, iterations=10).objective for m in ("sbb", *EVOLVING))
        assert optimum(instance) - 1e-6 <= min(others) == max(others) <= sbb


@each_evolving_method
def test_matches_the_published_plan_and_claims_nothing(method):
    result = yardopt.solve(shipped("hsu-2021-table7"), method, iterations=50, time_limit=600)
    assert OPTIMA["hsu-2021-table7"] <= result.objective <= 1627.5
    assert (result.status, result.bound, result.details["generations"]) == ("feasible", None, 50)
    assert 120 in result.details["parameters"].values()


@each_evolving_method
def test_a_seed_repeats_on_any_number_of_threads(method):
    instance = yardopt.generate("loading", containers=30)
    first, again, other = (
        yardopt.solve(instance, method, iterations=5, seed=seed, threads=threads, time_limit=600).plan
        for seed, threads in ((5, 1), (5, 2), (6, 1))
    )
    assert first == again != other


@each_evolving_method
def test_a_start_joins_the_population_and_is_improved(method):
    # Every other pair of a sweep is swapped: far better than a random order, and easy to mend.
    instance = loading([(bay, 1, 1, 1, bay, 1, 0, None, 1) for bay in range(1, 61)])
    cost, start = simulated(instance, [box ^ 1 if box % 4 > 1 else box for box in range(60)])
    alone, helped = (
        yardopt.solve(instance, method, iterations=30, start=plan, time_limit=600) for plan in (None, start)
    )
    assert helped.objective < cost < alone.objective


@each_method
def test_a_start_in_other_zones_is_kept_if_better(method):
    # Algorithm 1 gives the second bay to a crane that is ready late.
    instance = loading([(1, 1, 1, 1, 1, 1, 5), (2, 1, 1, 1, 2, 1, 5)], yard_cranes=(1, (2, 500)))
    start = yardopt.solve(instance.replace(yard_cranes=instance.yard_cranes[:1]), "sbb").plan
    alone, helped = (yardopt.solve(instance, method, iterations=2, start=plan) for plan in (None, start))
    assert helped.objective == yardopt.check(instance, start).objective < 500 < alone.objective


@each_method
@pytest.mark.parametrize("containers", [1, 30])
def test_a_run_with_no_time_still_returns_a_plan(method, containers):
    result = yardopt.solve(yardopt.generate("loading", containers=containers), method, time_limit=1e-6)
    assert (result.status, result.details.get("generations", 0)) == ("feasible", 0)


def test_a_large_population_is_split_and_stops_with_the_run(monkeypatch):
    instance = shipped("hsu-2021-geometry")
    keys = random_keys(instance, 3)
    whole = Simulation(incumbent_of(instance)).cost_of_keys(keys).tolist()
    monkeypatch.setattr(population, "_MOST_STEPS_A_CALL", 1)
    incumbent = incumbent_of(instance)
    assert Simulation(incumbent).cost_of_keys(keys).tolist() == whole
    late = incumbent_of(instance)
    late.run.finish()
    assert Simulation(late).cost_of_keys(keys).tolist() == [whole[0], np.inf, np.inf]
    assert Simulation(late).cost_of_keys(keys).tolist() == [np.inf] * 3
