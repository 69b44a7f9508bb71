import math

import numpy as np
import pytest
from scipy.optimize import brentq

from tests.appointments.samples import EXAMPLES, appointments, plan
from tests.support import shipped, shipped_result
from yardopt import AppointmentsPlan, check
from yardopt.problems.appointments.operations import arrivals, cranes_at_work, planned_windows
from yardopt.problems.appointments.queues import run_queues

OPEN_GATE = {"lanes": 200, "trucks_per_hour": 1e6}


def queues_of(instance, planned):
    return run_queues(instance, arrivals(instance, planned_windows(instance, planned)), planned.moves)


def erlang_queue(servers, load, cv=1):
    """The textbook's sum, where the checker uses a recursion."""
    busy = load**servers / math.factorial(servers) * servers / (servers - load)
    delayed = busy / (busy + sum(load**k / math.factorial(k) for k in range(servers)))
    return delayed * load / (servers - load) * (1 + cv**2) / 2


def crane(cv=0.5, most=2):
    return {"moves_per_hour": 10, "service_cv": cv, "max_per_block": most}


@pytest.mark.parametrize("name", EXAMPLES)
def test_trucks_are_conserved(name):
    instance = shipped(name)
    queues = queues_of(instance, AppointmentsPlan(**shipped_result(name)["plan"]))
    trucks = np.array([*instance.containers_by_block.values()]) / instance.containers_per_truck
    assert queues.entering.sum(axis=0) == pytest.approx([trucks.sum(), *trucks], abs=1e-5)
    leaving = queues.entering - np.diff(queues.staying, axis=0, prepend=0)
    assert leaving[:, 0] == pytest.approx(queues.entering[:, 1:].sum(axis=1), abs=1e-9)
    assert leaving.min() > -1e-9 and queues.waiting.min() >= 0
    assert (queues.waiting <= queues.staying + 1e-9).all() and queues.staying[-1].sum() < 2e-6


@pytest.mark.parametrize("interval_minutes", [1, 30])
@pytest.mark.parametrize(("servers", "use", "cv"), [(1, 0.5, 1), (1, 0.8, 0), (2, 0.75, 0.43), (6, 0.8, 2)])
def test_under_constant_arrivals_the_queues_settle_at_erlang_c(servers, use, cv, interval_minutes):
    containers_an_hour = 10 * servers * use
    instance = appointments(
        [(96 * containers_an_hour, "A", 96)],
        cranes=(servers,),
        horizon_hours=96,
        interval_minutes=interval_minutes,
        containers_per_truck=1.25,
        gate={"lanes": 3, "trucks_per_hour": 20},
        crane=crane(cv, servers),
    )
    queues, last = queues_of(instance, plan((0, 96))), 96 * 60 // interval_minutes - 1
    loads = containers_an_hour / 1.25 / 20, servers * use
    waiting = erlang_queue(3, loads[0]), erlang_queue(servers, loads[1], cv) / 1.25
    assert queues.waiting[last] == pytest.approx(waiting, rel=1e-6)
    assert queues.staying[last] - queues.waiting[last] == pytest.approx([loads[0], loads[1] / 1.25], rel=1e-6)


@pytest.mark.parametrize("containers", [1e-3, 12, 300, 9000])
@pytest.mark.parametrize("cranes", [1, 2, 7])
def test_each_interval_solves_the_implicit_step(containers, cranes):
    instance = appointments([(containers, "A", 4)], (cranes,), arrival_cdf=[0, 0.7, 1], crane=crane(most=7))
    queues = queues_of(instance, plan((0, 4)))
    for station, servers, rate, cv in ((0, 2, 6, 1), (1, cranes, 1, 0.5)):

        def excess(load, content, servers=servers, rate=rate, cv=cv):
            return erlang_queue(servers, load, cv) + (1 + rate) * load - content

        content = 0
        for interval, inflow in enumerate(queues.entering[:45, station]):
            content += inflow
            load = brentq(excess, 0, servers - 1e-12, (content,), xtol=1e-300, rtol=1e-15)
            content -= rate * load
            expected = pytest.approx(erlang_queue(servers, load, cv), rel=1e-8, abs=1e-14)
            assert queues.waiting[interval, station] == expected


def test_the_gate_passes_on_the_mix_that_it_holds():
    slow = {"lanes": 1, "trucks_per_hour": 10}
    instance = appointments([(40, "A", 1), (40, "B", 2)], cranes=(1, 1), gate=slow)
    to_a, to_b = queues_of(instance, plan((0, 1), (1, 2))).entering[:, 1:].T
    # B's first trucks do not wait for A's last; and once no more arrive, the mix stays as it is.
    assert to_b[9] == 0 < to_b[10]
    assert to_a[20:60] / to_b[20:60] == pytest.approx(to_a[20] / to_b[20])


@pytest.mark.parametrize(("minutes", "first"), [(0, 40), (6, 41), (6.1, 42), (240, 80)])
def test_a_moved_crane_serves_from_the_first_interval_after_it_arrives(minutes, first):
    instance = appointments([(1, "A", 4)], (1, 0), [("AB", minutes)])
    at_a, at_b = cranes_at_work(instance, plan(moves=[(2, "AB")]).moves).T
    assert (at_a.tolist(), at_b.tolist()) == ([1] * 40 + [0] * 41, [0] * first + [1] * (81 - first))


def test_without_a_crane_all_wait_until_one_comes_after_the_horizon():
    instance = appointments([(200, "A", 1)], cranes=(0,), gate=OPEN_GATE)
    verdict, queues = check(instance, plan((0, 1))), queues_of(instance, plan((0, 1)))
    assert queues.waiting[10:80, 1] == pytest.approx(200)
    # They come around hour 0.5, and are served one by one from hour 8 to 28.
    assert verdict.objective == pytest.approx(200 * 17.5, rel=0.01)
    waits = verdict.findings["block_waits"]["A"]
    assert (waits["mean_minutes"], waits["longest_minutes"]) == pytest.approx((17.5 * 60, 27 * 60), rel=0.02)


def test_pushing_trucks_to_the_end_gains_nothing():
    instance = appointments([(100, "A", 8)], cranes=(2,))
    assert check(instance, plan((7, 8))).objective == pytest.approx(check(instance, plan((0, 1))).objective)


def test_what_is_left_when_the_last_crane_goes_waits_for_the_next():
    instance = appointments([(30, "A", 4)], (1, 0), [("AB", 6)])
    waiting = queues_of(instance, plan((0, 4), moves=[(2, "AB")])).waiting[:, 1]
    assert waiting[41] > 1.5 and waiting[42:80] == pytest.approx(waiting[79], rel=1e-2)
    longest = check(instance, plan((0, 4), moves=[(2, "AB")])).findings["yard_wait"]["longest_minutes"]
    assert 240 < longest < 270


def test_a_stranded_sliver_of_a_truck_is_not_the_longest_wait():
    # Whatever the count of trucks, and so wherever the samples fall.
    for containers in np.linspace(10, 14, 30):
        instance = appointments([(containers, "A", 4)], (1, 0), [("AB", 6)], arrival_cdf=[0, 0.5, 0.9, 1])
        stranding = plan((1, 4), moves=[(2, "AB")])
        assert 0.05 < queues_of(instance, stranding).waiting[60, 1] < 0.3
        assert check(instance, stranding).findings["yard_wait"]["longest_minutes"] < 15


def test_in_a_steady_queue_waits_follow_littles_law():
    instance = appointments([(5 * 400, "A", 400)], horizon_hours=400, containers_per_truck=2, crane=crane(1))
    verdict = check(instance, plan((0, 400)))
    # M/M/1 at half load: a wait as long as the service of 6 minutes.
    expected = {"trucks": 1000, "truck_hours": 100, "mean_minutes": 6, "longest_minutes": 6}
    assert verdict.findings["yard_wait"] == pytest.approx(expected, rel=0.01)
    served = verdict.findings["truck_hours_with_service"] - verdict.objective
    assert served == pytest.approx(1000 * (1 / 60 + 1 / 10))


def test_the_yards_waits_are_those_of_all_its_trucks():
    verdict = check(appointments([(30, "A", 4), (10, "B", 4)], cranes=(1, 1, 1)), plan((0, 4), (0, 4)))
    yard, (a, b, idle) = verdict.findings["yard_wait"], verdict.findings["block_waits"].values()
    assert yard["mean_minutes"] == pytest.approx(0.75 * a["mean_minutes"] + 0.25 * b["mean_minutes"])
    assert yard["longest_minutes"] == a["longest_minutes"] and set(idle.values()) == {0}
    assert yard["truck_hours"] == pytest.approx(verdict.parts["yard_waiting"])


def test_no_containers_means_no_waiting():
    assert check(appointments([(0, "A", 4)]), plan((0, 4))).objective == 0
