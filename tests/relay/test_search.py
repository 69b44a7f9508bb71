import numpy as np
import pytest

import yardopt
from tests.relay.brute_force import optimum
from tests.relay.samples import relay, tiny
from yardopt.core.arrays import NEVER
from yardopt.core.random import random_state
from yardopt.problems.relay.construct import first_schedule
from yardopt.problems.relay.incumbent import Schedule, plan_of
from yardopt.problems.relay.search.anneal import Guides, anneal
from yardopt.problems.relay.search.walk import BLOCK, DESTINATION, START, new_walk
from yardopt.problems.relay.ticks import lengths_of, to_ticks
from yardopt.problems.relay.timing import Choices


def test_the_search_alone_finds_nearly_all_tiny_optima():
    found = {s: yardopt.solve(tiny(s), "search", iterations=20_000, threads=1).objective for s in range(40)}
    missed = [seed for seed, objective in found.items() if objective != pytest.approx(optimum(tiny(seed)))]
    assert len(missed) <= 3


@pytest.mark.parametrize("seed", range(20))
def test_the_annealers_own_times_pass_the_checker_at_its_own_cost(seed):
    busy = {"blocks": 3, "tasks": 90, "horizon": 40, "clearance": seed % 4 / 5, "seed": seed}
    instance = tiny(seed) if seed % 2 else yardopt.generate("relay", **busy)
    ticks = to_ticks(instance)
    yard, first = ticks.yard, first_schedule(ticks)
    walk = new_walk(yard, first, random_state(np.random.default_rng(seed)))
    anneal(yard, walk, 3000, first.cost / 20, Guides(0, 0.0, 0.0), NEVER)
    cost = anneal(yard, walk, 1000, first.cost / 50, Guides(0, 0.0, 0.0), NEVER)
    start, choices = walk.best[START], Choices(walk.best[BLOCK], walk.best[DESTINATION], None)
    plan = plan_of(
        instance, ticks, Schedule(choices, start, start + lengths_of(yard, choices.destination), None, 0)
    )
    assert yardopt.check(instance, plan).objective == pytest.approx(float(cost * ticks.cost_unit))


def test_a_transfer_that_is_ready_first_lets_a_truck_go_ahead():
    # Earliest first, the truck would wait 10 for the crane. The outbound container ends the shift either way.
    instance = relay(inbound=[1], transfers=[(1, 4, 0)], outbound=[(6, 100)])
    result = yardopt.solve(instance, "search")
    assert (result.status, result.parts["waiting"]) == ("optimal", 0)
    assert result.plan.inbound[0].start < result.plan.transfers[0].landside_start


@pytest.mark.parametrize(
    "settings",
    [
        {"blocks": 80},
        {"tasks": 2718, "clearance": 0.5},
        {"blocks": 1, "inbound": 239},
        {"blocks": 1000, "tasks": 3},
    ],
)
def test_large_full_and_idle_yards_get_a_checked_plan_and_a_bound(settings):
    instance = yardopt.generate("relay", **settings)
    result = yardopt.solve(instance, iterations=2000, threads=1, time_limit=120)
    assert yardopt.check(instance, result).objective == result.objective >= result.bound > 0
