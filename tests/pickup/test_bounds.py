"""Lower bounds: never above the optimum, tight where they should be, and strong on the example."""

import random
from itertools import islice
from pathlib import Path

import numpy as np
import pytest

import yardopt
from tests.pickup.brute_force import optimum
from tests.pickup.samples import pickup, tiny
from yardopt.core.arrays import NEVER
from yardopt.core.options import Options
from yardopt.core.run import Run
from yardopt.problems.pickup.bounds import simple_bound, simple_relocations, simple_routing
from yardopt.problems.pickup.construct import first_schedule
from yardopt.problems.pickup.incumbent import Incumbent
from yardopt.problems.pickup.room import lack_of_room
from yardopt.problems.pickup.routing import network, raise_routing_bound
from yardopt.problems.pickup.routing.labels import new_labels
from yardopt.problems.pickup.routing.memory import link, new_memory
from yardopt.problems.pickup.routing.pricing import advance, begin, trace
from yardopt.problems.pickup.ticks import to_ticks
from yardopt.problems.pickup.windows import windows_of

EXAMPLE = Path(__file__).parents[2] / "instances" / "pickup-260-100-2.json"


def priced(bound, instance):
    ticks = to_ticks(instance)
    return float(bound(ticks) * ticks.cost_unit)


def raised(instance, until=np.inf, steps=None):
    incumbent = Incumbent(instance, Run(Options()))
    for _ in islice(raise_routing_bound(incumbent), steps):
        if incumbent.objective(incumbent.bound) >= until:
            break
    return incumbent.objective(incumbent.bound)


def with_room(seeds):
    return [instance for seed in seeds if not lack_of_room(instance := tiny(seed, most_trucks=4))]


def test_the_simple_bound_is_never_above_the_optimum_and_denies_a_plan_only_where_there_is_none():
    denied = 0
    for instance in with_room(range(150)):
        best = optimum(instance)
        if best is None:
            denied += simple_bound(to_ticks(instance)) == NEVER
        else:
            assert priced(simple_bound, instance) <= best + 1e-9
    assert denied >= 3


@pytest.mark.parametrize("stretch", [1, 37, 1.01234567891234])
def test_routing_bounds_are_never_above_the_optimum_and_mostly_meet_it(stretch):
    met = []
    for instance in with_room(range(40)):
        times = {name: stretch * getattr(instance, name) for name in ("retrieval_time", "relocation_time")}
        stay = instance.max_stay and stretch * instance.max_stay
        instance = instance.model_copy(update=times | {"max_stay": stay, "relocation_cost": 0})
        if (best := optimum(instance)) is not None:
            bound = raised(instance, steps=150)
            assert priced(simple_routing, instance) <= bound + 1e-9 <= best + 2e-9
            met.append(bound >= 0.99 * best)
    assert np.mean(met) > 0.6


def test_only_boxes_that_stay_or_leave_with_a_later_group_must_be_relocated():
    instance = pickup({1: "abc,de,fg"}, [("a", 0, 1), ("b", 0, 2), ("d", 0, 2), ("e", 0, 2), ("g", 0, 1)])
    assert simple_relocations(to_ticks(instance)) == 2


@pytest.mark.parametrize(("group_of_b", "durations"), [(2, [25, 5]), (1, [5, 5]), (0, [5, 15])])
def test_a_relocation_lengthens_a_job_only_if_no_other_can_take_it_over(group_of_b, durations):
    instance = pickup({1: "abc,,"}, [("a", 0, 1), ("b", 0, group_of_b)])
    assert windows_of(to_ticks(instance)).duration.tolist() == durations


DELAY_ONLY = {"travel_cost": 0, "travel_time": 0, "delay_cost": 1, "relocation_cost": 0}
TO_AND_FRO = [("a", 0), ("c", 1), ("b", 62), ("d", 63)]


@pytest.mark.parametrize(
    ("instance", "cost"),
    [
        pytest.param(pickup({2: "a", 8: "b"}, "ab", cranes=(1, 9)), 2, id="a gap between cranes is spared"),
        pytest.param(pickup({1: "a,d", 9: "c,b"}, TO_AND_FRO, max_stay=20), 16, id="stays force travel"),
        pytest.param(pickup({1: "ax,", 5: "b,"}, "ab", **DELAY_ONLY), 25, id="one crane"),
        pytest.param(pickup({1: "a", 2: "b", 9: "c"}, "abc", (1, 9), **DELAY_ONLY), 20, id="neighbours"),
        pytest.param(pickup({1: "a,b"}, [("a", 9, 1), ("b", 0, 2)], **DELAY_ONLY), 24, id="group order"),
    ],
)
def test_the_simple_routing_bound_is_tight(instance, cost):
    assert priced(simple_routing, instance) == optimum(instance) == cost


@pytest.mark.parametrize(
    ("bays", "trucks", "cranes", "stay"),
    [
        pytest.param({9: "a"}, "a", (1,), 13, id="too far"),
        pytest.param({1: "ax,"}, "a", (1,), 15, id="too deep"),
        pytest.param({1: "a,b"}, [("a", 9, 1), ("b", 0, 2)], (1,), 19, id="behind a lower group"),
        pytest.param({1: "a,b,c", 9: "d"}, "abcd", (1, 9), 15, id="too much in a bay"),
    ],
)
def test_a_stay_that_is_one_too_short_is_denied(bays, trucks, cranes, stay):
    assert simple_bound(to_ticks(pickup(bays, trucks, cranes, max_stay=stay))) < NEVER
    assert simple_bound(to_ticks(pickup(bays, trucks, cranes, max_stay=stay - 1))) == NEVER


def test_more_work_than_all_cranes_can_do_is_denied():
    def bound(stay):
        return simple_bound(to_ticks(pickup({1: "a", 4: "b", 7: "c"}, "abc", travel_time=0, max_stay=stay)))

    assert bound(15) < NEVER == bound(14)


def cheapest_true_route(stops, prize, stop, end, left):
    least = 0
    for job in left:
        way = abs(stops.bay[job] - stops.bay[stop])
        done = max(stops.release[job], end + stops.travel * way) + stops.duration[job]
        if done <= stops.deadline[job]:
            cost = stops.travel_cost * way + stops.delay_cost * max(0, done - stops.due[job]) - prize[job]
            least = min(least, cost + cheapest_true_route(stops, prize, job, done, left - {job}))
    return least


@pytest.mark.parametrize("room", [1, 32])
def test_the_cheapest_route_is_exact_with_full_memory_and_only_cheaper_where_labels_merge(room, monkeypatch):
    monkeypatch.setattr(network, "_MOST_LABELS_IN_CELL", room)
    for seed in range(25):
        draw, names = random.Random(seed), "abcdef"
        bays = dict(zip(draw.sample(range(1, 12), len(names)), names, strict=True))
        trucks = [(name, draw.randrange(draw.choice([8, 40]))) for name in names]
        times = {"retrieval_time": 1, "free_stay": 4, "max_stay": draw.choice([None, 14]), "delay_cost": 1}
        ticks = to_ticks(pickup(bays, trucks, cranes=(5,), **times))
        stops = network.stops_of(ticks.yard, windows_of(ticks))
        prize, jobs = np.array([0] + [draw.uniform(0, 12) for _ in names]), range(1, len(names) + 1)
        cells, labels = network.network_of(stops, prize), new_labels(stops)
        memory = new_memory(np.tile(jobs, (len(prize), 1)))
        link(cells, memory)
        begin(stops, cells, labels, prize)
        while not advance(stops, cells, memory, labels, prize, 50):
            pass
        found, true = (
            trace(labels, np.zeros(0, np.int64))[0],
            cheapest_true_route(stops, prize, 0, 0, {*jobs}),
        )
        assert found <= true + 1e-9
        assert room == 1 or found == pytest.approx(true)


def test_the_bound_on_the_example_comes_close_to_the_best_known_plan():
    # That plan pays 1,482 for travel and delay.
    assert 1390 <= raised(yardopt.read(EXAMPLE), until=1390, steps=1000) < 1482


def test_under_heavy_load_the_bound_triples_the_simple_one():
    instance = yardopt.generate(
        "pickup", trucks=200, bays=10, cranes=3, containers=200, mean_gap=30, max_stay=0
    )
    assert raised(instance, until=1000, steps=600) >= 1000 > 3 * priced(simple_routing, instance)


def test_it_ends_once_it_meets_the_best_plan():
    incumbent = Incumbent(pickup({1: "a", 9: "b"}, "ab", cranes=(3,)), Run(Options()))
    incumbent.keep(first_schedule(incumbent.yard, incumbent.bays))
    assert len(list(raise_routing_bound(incumbent))) < 100
    assert incumbent.bound == incumbent.cost == 10


def test_windows_too_wide_for_the_network_leave_the_simple_bound():
    instance = pickup({1: "a", 9: "b"}, [("a", 0), ("b", 10**8)], cranes=(3,))
    assert raised(instance) == priced(simple_routing, instance) == 8
