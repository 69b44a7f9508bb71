import random

import pytest

import yardopt
from tests.pickup.brute_force import optimum
from tests.pickup.samples import pickup, tiny
from tests.support import example, shipped, shipped_result


def replayed(instance, **options):
    return yardopt.replay(instance, **{"iterations": 30_000, "threads": 1, "time_limit": 600} | options)


def revealed_at(instance):
    return {t.group: min(u.arrival for u in instance.trucks if u.group == t.group) for t in instance.trucks}


def begun_before(result, moment):
    return {entry for entry in result.plan.retrievals if entry.start < moment}


SHAPES = [
    {"trucks": 60, "bays": 30, "group_size": 6},
    {"trucks": 60, "bays": 100, "group_size": 3, "cranes": 3},
    {"trucks": 60, "bays": 3, "containers": 66, "group_size": 10, "max_stay": 0, "free_stay": 300},
]


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("change", ["later", "shuffled", "irrational"])
def test_later_arrivals_leave_earlier_decisions_unchanged(shape, change):
    instance, draw = yardopt.generate("pickup", seed=1, **shape), random.Random(0)
    first_changed = 1 + 40 // shape["group_size"]
    moment = revealed_at(instance)[first_changed]
    early = [truck for truck in instance.trucks if truck.group < first_changed]
    late = [truck.model_dump() for truck in instance.trucks if truck.group >= first_changed]
    for truck in late:
        spread = {"later": 5000, "shuffled": draw.randint(0, 900), "irrational": draw.random() * 900}[change]
        truck["arrival"] += spread
    # Rows in order of arrival must not give that order away.
    changed = instance.replace(trucks=early + sorted(late, key=lambda truck: truck["arrival"]))
    one, other = replayed(instance), replayed(changed)
    assert len(begun_before(one, moment)) >= 15
    assert begun_before(one, moment) == begun_before(other, moment)
    assert one.plan != other.plan


def test_solve_would_fail_that_test():
    def first_crane(arrival):
        instance = pickup({1: "a", 9: "b"}, [("a", 0, 1), ("b", arrival, 2)], cranes=(6,), max_stay=60)
        return yardopt.solve(instance, iterations=10**5).plan.retrievals[0], replayed(
            instance
        ).plan.retrievals[0]

    (solved, online), (solved_later, online_later) = first_crane(20), first_crane(500)
    assert (solved.container, solved_later.container) == ("b", "a")
    assert online == online_later


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("time_limit", [600, 1e-6])
def test_no_crane_sets_off_for_a_group_that_is_not_yet_revealed(shape, time_limit):
    instance = yardopt.generate("pickup", seed=2, **shape)
    result, moments = replayed(instance, time_limit=time_limit), revealed_at(instance)
    assert any("cut short" in note for note in result.notes) == (time_limit < 1)
    bay, group = {c.id: c.bay for c in instance.containers}, {t.container: t.group for t in instance.trucks}
    place = {crane.id: crane.start_bay for crane in instance.cranes}
    for entry in sorted(result.plan.retrievals, key=lambda entry: entry.start):
        way, place[entry.crane] = abs(bay[entry.container] - place[entry.crane]), bay[entry.container]
        assert entry.start - way * instance.travel_time >= moments[group[entry.container]] - 1e-6


def test_a_truck_waits_for_a_lower_group_that_comes_later():
    instance = pickup({1: "a,b"}, [("a", 0, 2), ("b", 100, 1)])
    assert [(e.container, e.start) for e in replayed(instance).plan.retrievals] == [("b", 100), ("a", 105)]


def test_relocations_heed_the_group_numbers_of_trucks_to_come():
    instance = pickup({1: "ax,b,c"}, [("a", 0, 1), ("b", 100, 2), ("x", 200, 3), ("c", 300, 4)])
    assert replayed(instance).parts["relocations"] == 1


@pytest.mark.parametrize("seed", range(40))
def test_a_replay_is_no_better_than_hindsight(seed):
    instance = tiny(seed).replace(max_stay=None)
    result, best = replayed(instance, iterations=3000), optimum(instance)
    if best is None:
        assert result.status == "infeasible"
    else:
        assert result.bound - 1e-6 <= best <= result.objective + 1e-6


def test_it_is_far_below_first_come_first_served_on_the_example():
    assert replayed(shipped("pickup-260-100-2"), iterations=300_000).objective < 0.75 * 7712


@pytest.mark.parametrize("seed", [1, 3])
def test_holding_trucks_back_for_small_groups_pays_and_makes_none_late(seed):
    instance = yardopt.generate("pickup", group_size=3, seed=seed)
    eager = replayed(instance.replace(free_stay=0, delay_cost=0))
    assert replayed(instance).parts["travel"] < 0.9 * eager.parts["travel"]


def test_a_max_stay_that_is_met_exactly_in_hours():
    instance = pickup({1: "ab,"}, ["a"], relocation_time=1 / 30, retrieval_time=1 / 30, max_stay=1 / 15)
    assert replayed(instance).objective == 100


def test_late_trucks_are_named():
    # With hindsight the crane is at bay 9 in time.
    instance = pickup({1: "a", 9: "b"}, [("a", 0, 1), ("b", 100, 2)], max_stay=10)
    result = replayed(instance)
    assert result.status == "no_solution" and result.details["late_trucks"] == {"b": 3}
    assert yardopt.solve(instance, iterations=10**5).objective == 8


def test_what_it_refuses():
    with pytest.raises(yardopt.InputError, match="is for pickup instances"):
        yardopt.replay(example("6-2-2"))
    with pytest.raises(yardopt.InputError, match="no start plan"):
        yardopt.solve(shipped("pickup-6-4-2"), "replay", start=shipped_result("pickup-6-4-2"))
