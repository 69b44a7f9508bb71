import math

import pytest

import yardopt
from tests.relay.brute_force import optimum
from tests.relay.samples import OPTIMA, relay, tiny
from tests.support import shipped, shipped_result
from yardopt.problems.relay import auto


@pytest.fixture(autouse=True)
def cp_sat_at_once(monkeypatch):
    monkeypatch.setattr(auto, "_MOST_SEARCH_FIRST_SECONDS", 0.005)


@pytest.mark.parametrize(("name", "best"), [*OPTIMA.items(), ("relay-8x453", 1.469)])
def test_auto_proves_the_shipped_optima(name, best):
    result = yardopt.solve(shipped(name), time_limit=300)
    assert (result.status, result.objective) == ("optimal", pytest.approx(best, abs=1e-6))


@pytest.mark.parametrize("seeds", [range(40), range(40, 80)])
def test_auto_agrees_with_brute_force(seeds):
    for seed in seeds:
        result = yardopt.solve(tiny(seed), time_limit=120, threads=1 + seed % 2)
        assert (result.status, result.objective) == ("optimal", pytest.approx(optimum(tiny(seed)))), seed


@pytest.mark.parametrize(
    ("weights", "bay", "parts"),
    [({"spread": 100}, 2, (7, 0)), ({"makespan": 100}, 1, (6, 2))],
)
def test_the_weights_trade_the_near_bay_against_the_empty_one(weights, bay, parts):
    result = yardopt.solve(relay(inbound=[0], blocks=[(1, 0)], weights=weights))
    assert (result.status, result.plan.inbound[0].bay) == ("optimal", bay)
    assert (result.parts["makespan"], result.parts["spread"]) == parts


def test_with_no_weight_at_all_any_plan_is_best():
    result = yardopt.solve(relay(inbound=[0, 0], weights={"makespan": 0, "waiting": 0, "spread": 0}))
    assert (result.status, result.objective, result.gap) == ("optimal", 0, 0)


def test_a_start_is_never_made_worse():
    instance, start = shipped("relay-2x24"), shipped_result("relay-2x24")
    assert yardopt.solve(instance, "search", iterations=1, threads=1).objective > 1.76
    result = yardopt.solve(instance, "search", iterations=1, threads=1, start=start)
    assert result.objective == result.history[0].objective == pytest.approx(start["objective"], abs=1e-6)


@pytest.mark.parametrize("method", ["auto", "search"])
def test_a_seed_repeats_its_plan(method):
    instance = yardopt.generate("relay", blocks=3, tasks=80, horizon=30)
    plans = [
        yardopt.solve(instance, method, iterations=3000, threads=1, seed=seed).plan for seed in (1, 1, 2)
    ]
    assert plans[0] == plans[1] != plans[2]


def test_figures_without_a_common_step_get_a_valid_plan_and_a_true_bound():
    odd = {
        "travel_time": math.pi,
        "clearance": math.e,
        "horizon": math.sqrt(200),
        "weights": {"spread": math.tau},
    }
    instance = relay([math.sqrt(2), 3], [(1, 5, 0), (2, 4, math.sqrt(3))], **odd)
    result = yardopt.solve(instance, time_limit=120)
    assert result.objective == pytest.approx(optimum(instance), abs=1e-5)
    assert optimum(instance) - 1e-3 < result.bound <= optimum(instance) + 1e-6


def test_a_small_objective_is_not_optimal_for_being_small():
    instance = yardopt.generate("relay", blocks=2, tasks=60, horizon=20, spread_weight=0).replace(horizon=1e9)
    result = yardopt.solve(instance, "search", iterations=1, threads=1)
    assert result.objective < 1e-6
    assert result.status == "feasible" and result.gap > 0.05
