"""The simulator against queueing theory, and the plain evaluators against the checker."""

import math

import numpy as np
import pytest

import yardopt
from benchmarks.queues import plain
from benchmarks.queues.examples import example
from benchmarks.queues.fidelity import Outcome, half_width, ranking, with_single_containers
from benchmarks.queues.simulation import service_starts, simulate, stints
from benchmarks.queues.speed import evaluators
from tests.appointments.samples import EXAMPLES, appointments, plan

HOURS = 2000


def steady(trucks_per_hour, cranes=1, cv=1.0, per_truck=1.0, lanes=2):
    """The trucks that wait on average at the gate and in the yard, by run. Each server makes 10 an hour."""
    instance = appointments(
        [(trucks_per_hour * per_truck * HOURS, "A", HOURS)],
        cranes=(cranes,),
        horizon_hours=HOURS,
        shift_hours=HOURS,
        period_hours=100,
        interval_minutes=6000,
        containers_per_truck=per_truck,
        gate={"lanes": lanes, "trucks_per_hour": 10},
        crane={"moves_per_hour": 10, "service_cv": cv, "max_per_block": 3},
    )
    return (simulate(instance, plan((0, HOURS)), runs=20, seed=0) / HOURS).T


def assert_mean(samples, expected):
    assert abs(samples.mean() - expected) < 1.5 * half_width(samples) < 0.08 * expected


def test_both_stations_settle_at_their_erlang_c_values():
    # What leaves an M/M/c queue is Poisson again. At load 1.5, M/M/2 has Lq = 27/14 and M/M/3 has 9/38.
    gate, yard = steady(15, cranes=3)
    assert_mean(gate, 27 / 14)
    assert_mean(yard, 9 / 38)


@pytest.mark.parametrize("cv", [0, 0.42687, 1.5])
def test_one_crane_settles_at_the_pollaczek_khinchine_value(cv):
    assert_mean(steady(6, cv=cv)[1], 0.6**2 / (1 - 0.6) * (1 + cv**2) / 2)


def test_a_truck_holds_the_crane_for_all_its_containers():
    # 60% bring one and 40% two, so the squared service time has mean (1.4·cv² + 0.6 + 0.4·4) / 10².
    assert_mean(steady(4, cv=0.5, per_truck=1.4)[1], 4**2 * (1.4 * 0.25 + 2.2) / 100 / (2 * (1 - 0.56)))


def test_a_leaving_crane_finishes_its_truck_and_strands_the_next():
    starts = service_starts(np.array([0.0, 1, 2, 20]), np.full(4, 3.0), [(0, 4), (10, math.inf)])
    assert starts.tolist() == [0, 3, 10, 20]


def test_stints_follow_the_cranes_and_leave_one_for_the_end():
    assert stints(np.array([1, 2, 2, 1, 0, 0]), 0.5) == [(0.5, 1.5), (0, 2), (2.5, math.inf)]


def test_trucks_wait_for_a_crane_that_is_moved_to_them():
    # 100 trucks come in the first hour, on average 4.5 hours before the crane, which then takes no time.
    fast = {
        "gate": {"lanes": 50, "trucks_per_hour": 1e5},
        "crane": {"moves_per_hour": 1e6, "service_cv": 0, "max_per_block": 1},
    }
    instance = appointments([(100, "B", 8)], cranes=(1, 0), routes=[("AB", 60)], **fast)
    assert_mean(simulate(instance, plan((0, 1), moves=[(2, "AB")]), runs=200, seed=0)[:, 1], 450)


def test_single_containers_leave_the_gates_load_as_it_was():
    single = with_single_containers(example("ma-2022-40-35")[0])
    assert (single.containers_per_truck, single.gate.trucks_per_hour) == (1, pytest.approx(59.1 * 1.4))


@pytest.mark.parametrize(("mean", "order"), [(20, "same"), (10.1, "too close to tell"), (5, "reversed")])
def test_a_ranking_counts_only_beyond_the_noise(mean, order):
    noise = np.linspace(-1, 1, 10)[:, None]
    assert ranking(Outcome(np.array([1]), 10 + noise), Outcome(np.array([2]), mean + noise))[-1] == order


@pytest.mark.parametrize("name", EXAMPLES)
def test_every_timed_evaluator_gives_the_examples_objective(name):
    for evaluate in evaluators(*example(name)).values():
        assert evaluate() == pytest.approx(EXAMPLES[name], rel=1e-5)


@pytest.mark.parametrize("evaluate", [plain.by_tables, plain.by_equation])
def test_plain_python_follows_an_overloaded_gate_and_a_block_without_cranes(evaluate):
    instance, rush = appointments([(500, {"A": 0.9, "B": 0.1}, 8)], cranes=(2, 0)), plan((6, 8))
    assert evaluate(plain.week_of(instance, rush)) == pytest.approx(yardopt.check(instance, rush).objective)
