import random
from itertools import combinations_with_replacement

import numpy as np
import pytest

import yardopt
from tests.relay.brute_force import optimum
from tests.relay.samples import relay, tiny
from tests.support import shipped
from yardopt.core.options import Options
from yardopt.core.run import Run
from yardopt.problems.relay.bounds import least_makespan, least_waiting, simple_bound
from yardopt.problems.relay.endgame import raise_bound
from yardopt.problems.relay.levelling import least_spread, levelled_stock
from yardopt.problems.relay.search.method import opening
from yardopt.problems.relay.ticks import to_ticks


def bound_of(instance):
    ticks = to_ticks(instance)
    return float(simple_bound(ticks) * ticks.cost_unit)


def in_time(bound, instance):
    ticks = to_ticks(instance)
    return bound(ticks.yard) * ticks.tick


def test_the_bound_at_the_papers_size():
    assert bound_of(shipped("relay-8x453")) == pytest.approx(1.469)


def test_no_bound_is_above_the_optimum():
    assert [seed for seed in range(300) if bound_of(tiny(seed)) > optimum(tiny(seed)) + 1e-9] == []


def test_levelling_reaches_the_least_spread_of_any_slots():
    for seed in range(300):
        draw = random.Random(seed)
        stock = np.array([[draw.randint(0, 3) for _ in range(2 + seed % 2)] for _ in range(2)])
        capacity = int(stock.max()) + draw.randint(0, 2)
        count = min(draw.randint(0, 7), int((capacity - stock).sum()))
        shape = {"landside_bays": stock.shape[1], "bay_capacity": capacity}
        yard = to_ticks(relay([0] * count, outbound=[(6, 0)], blocks=stock.tolist(), **shape)).yard
        slots = combinations_with_replacement(range(stock.size), count)
        finals = [stock + np.bincount(np.array(s, int), minlength=stock.size).reshape(2, -1) for s in slots]
        assert least_spread(yard) == min(np.ptp(f, axis=1).sum() for f in finals if f.max() <= capacity), seed
        levelled = levelled_stock(yard, np.zeros(2, int))
        assert (levelled.sum(), levelled.max() <= capacity) == (stock.sum() + count, True)


def test_trucks_that_come_together_wait_for_the_cranes_that_have_room():
    # A crane is back from bay 1 after 2·2 + 1 + 1 loaded and 1 + 1 empty. Block B is full.
    instance = relay(inbound=[0, 0, 0], blocks=[(0, 0), (9, 9)])
    assert in_time(least_waiting, instance) == 8 + 16


def test_a_crane_has_to_come_back_for_each_outbound_container():
    # Three moves of 2·2 + 1 + 3 from bay 4, and two returns of 1 + 3.
    assert in_time(least_makespan, relay(outbound=[(4, 5)] * 3)) == 5 + 3 * 8 + 2 * 4


def test_the_last_tasks_of_a_block_close_a_gap_that_the_simple_bound_leaves():
    raised = 0
    for seed in range(12):
        instance = yardopt.generate(
            "relay", blocks=2, inbound=0, transfers=5, outbound=4, horizon=5, seed=seed
        )
        incumbent = opening(instance, Run(Options(time_limit=600)))
        before = incumbent.bound
        raise_bound(incumbent, lambda: False)
        raised += incumbent.bound > before
        best = yardopt.solve(instance, "cp", time_limit=120, warm_start=False, threads=1)
        assert (best.status, incumbent.run.bound) == ("optimal", pytest.approx(best.objective)), seed
    assert raised >= 6


def test_containers_that_cannot_raise_the_floor_fill_the_gaps_nearest_the_trucks():
    instance = relay([0] * 3, blocks=[(3, 1, 0, 0, 0, 0)], landside_bays=6, bays=9)
    assert levelled_stock(to_ticks(instance).yard, np.zeros(1, int)).tolist() == [[3, 3, 1, 0, 0, 0]]
