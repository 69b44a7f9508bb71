import random
from pathlib import Path

import pytest

import yardopt
from tests.pickup.brute_force import optimum
from tests.pickup.samples import OPTIMA, pickup, tiny
from yardopt.core.options import Options
from yardopt.core.run import Run
from yardopt.problems.pickup.construct import first_schedule
from yardopt.problems.pickup.incumbent import Incumbent
from yardopt.problems.pickup.prover import method
from yardopt.problems.pickup.room import lack_of_room
from yardopt.problems.pickup.ticks import to_ticks


def proved(instance, poor_start=False):
    incumbent = Incumbent(instance, Run(Options(time_limit=600)))
    if poor_start:
        incumbent.keep(first_schedule(incumbent.yard, incumbent.bays))
    for _ in method.prove(incumbent):
        pass
    return incumbent.run


def assert_proves(instance, best, poor_start=False):
    run = proved(instance, poor_start)
    if best is None:
        assert run.infeasible and run.objective is None
    else:
        assert not run.infeasible
        assert [yardopt.check(instance, run.make_plan()).objective, run.bound] == pytest.approx([best, best])


def diggable(seeds):
    return [instance for instance in map(tiny, seeds) if not lack_of_room(instance)]


def changed(instance, **fields):
    return yardopt.PickupInstance(**instance.model_dump() | fields)


def crowded(seed):
    """Few stacks, so that relocated boxes block again, and trucks that queue."""
    draw = random.Random(seed)
    sizes = {
        "trucks": 9,
        "bays": draw.choice([2, 3, 5]),
        "cranes": draw.randint(1, 3),
        "stacks": 3,
        "tiers": 4,
    }
    times = {"mean_gap": draw.choice([60, 200]), "free_stay": 300, "max_stay": draw.choice([0, 1500])}
    boxes = {"containers": 7 * sizes["bays"], "group_size": draw.choice([2, 5, 9])}
    instance = yardopt.generate("pickup", seed=seed, **sizes, **times, **boxes)
    return changed(instance, delay_cost=draw.choice([0.005, 0.05]), travel_time=draw.choice([3, 40]))


@pytest.fixture(params=["as it is", "narrow, with routes and the shortest steps"])
def either_course(request, monkeypatch):
    if request.param != "as it is":
        for name in ("_FIRST_WIDTH", "_WIDTH_FOR_ROUTES", "_SLICE"):
            monkeypatch.setattr(method, name, 1)
        monkeypatch.setattr(method, "_TUNING_ROUNDS", 6)


@pytest.mark.usefixtures("either_course")
@pytest.mark.parametrize("poor_start", [False, True])
def test_it_agrees_with_brute_force(poor_start):
    for instance in diggable(range(120)):
        assert_proves(instance, optimum(instance), poor_start)


def test_the_tiny_instances_have_the_awkward_cases():
    instances = diggable(range(120))
    assert {len(instance.cranes) for instance in instances} == {1, 2, 3}
    cases = {
        "one start bay": lambda i: len({crane.start_bay for crane in i.cranes}) < len(i.cranes),
        "a late crane": lambda i: any(crane.ready for crane in i.cranes),
        "no travel time": lambda i: i.travel_time == 0,
        "no relocation time": lambda i: i.relocation_time == 0,
        "a shared group": lambda i: len({truck.group for truck in i.trucks}) < len(i.trucks),
        "a full bay": lambda i: to_ticks(i).yard.earliest_turn.any(),
        "no plan": lambda i: optimum(i) is None,
    }
    assert [name for name, holds in cases.items() if not any(map(holds, instances))] == []


@pytest.mark.usefixtures("either_course")
def test_it_agrees_with_brute_force_when_max_stay_binds():
    dearer = infeasible = 0
    for instance in diggable(range(200, 280)):
        free = changed(instance, max_stay=None)
        run = proved(free)
        tight = changed(free, max_stay=yardopt.check(free, run.make_plan()).findings["longest_stay"] - 0.05)
        assert_proves(tight, optimum(tight))
        infeasible += optimum(tight) is None
        dearer += (optimum(tight) or 0) > run.objective + 1e-6
    assert dearer >= 10 and infeasible >= 10


def test_it_proves_the_example():
    instance = yardopt.read(Path(__file__).parents[2] / "instances" / "pickup-6-4-2.json")
    assert_proves(instance, OPTIMA["pickup-6-4-2"])


def test_a_relocated_box_may_have_to_block_again():
    # x can only go onto b, and moves a second time when b is due.
    assert_proves(pickup({1: "ax,b"}, [("a", 0, 1), ("b", 0, 2)]), 200)


def test_the_min_max_rule_is_not_the_last_word():
    instance = pickup({1: "dbe,af,c"}, [(name, 0, group) for group, name in enumerate("abcdef")], tiers=4)
    ticks = to_ticks(instance)
    assert first_schedule(ticks.yard, ticks.bays).cost * ticks.cost_unit > optimum(instance) == 300
    assert_proves(instance, 300)


def test_the_routes_bound_changes_no_optimum(monkeypatch):
    instances = [crowded(seed) for seed in range(20)]
    monkeypatch.setattr(method, "_WIDTH_FOR_ROUTES", 10**9)
    optima = [proved(instance).objective for instance in instances]
    monkeypatch.setattr(method, "_WIDTH_FOR_ROUTES", 1)
    monkeypatch.setattr(method, "_FIRST_WIDTH", 4)
    monkeypatch.setattr(method, "_TUNING_ROUNDS", 20)
    for instance, best in zip(instances, optima, strict=True):
        assert_proves(instance, best)


def test_without_the_memory_for_a_proof_it_leaves_a_true_bound(monkeypatch):
    instance = yardopt.generate("pickup", trucks=16, bays=100)
    best = proved(instance).bound
    monkeypatch.setattr(method, "_FIRST_WIDTH", 2)
    monkeypatch.setattr(method, "widest", lambda layout, root: 2)
    run = proved(instance)
    assert 0.5 * best < run.bound < best <= run.objective


def test_with_rounded_times_the_bound_holds():
    for instance in diggable(range(40)):
        odd = changed(instance, retrieval_time=instance.retrieval_time + 2**0.5 / 1000, travel_time=3**-0.5)
        assert not to_ticks(odd).exact
        run, best = proved(odd), optimum(odd)
        if best is None:
            assert run.objective is None
        else:
            assert best * 0.999 - 1e-3 <= run.bound <= best + 1e-9


def test_what_a_label_cannot_hold_is_out_of_reach_and_left_alone():
    assert method.is_in_reach(to_ticks(yardopt.generate("pickup", trucks=20, bays=8)))
    for sizes in ({"trucks": 63}, {"trucks": 5, "cranes": 9}, {"trucks": 5, "tiers": 11}):
        instance = yardopt.generate("pickup", bays=10, **sizes)
        assert not method.is_in_reach(to_ticks(instance))
        assert proved(instance).bound is None


def test_many_relocations_and_nothing_else_are_out_of_reach():
    instance = yardopt.generate("pickup", trucks=30, bays=2, max_stay=0)
    assert method.is_in_reach(to_ticks(instance))
    assert not method.is_in_reach(to_ticks(changed(instance, travel_cost=0, delay_cost=0)))
