import math

import pytest

import yardopt
from tests.pickup.brute_force import optimum
from tests.pickup.samples import OPTIMA, pickup, tiny
from tests.support import shipped


def assert_proves(instance, threads):
    result, best = yardopt.solve(instance, time_limit=120, threads=threads), optimum(instance)
    if best is None:
        assert (result.status, result.plan) == ("infeasible", None)
        assert "too full" in result.notes[0] or result.details["late_trucks"]
    else:
        assert (result.status, result.objective) == ("optimal", pytest.approx(best))
    return result


@pytest.mark.parametrize("threads", [1, 2, 3])
def test_it_proves_the_example(threads):
    result = yardopt.solve(shipped("pickup-6-4-2"), time_limit=120, threads=threads)
    assert (result.status, result.objective, result.bound) == ("optimal", *[OPTIMA["pickup-6-4-2"]] * 2)


@pytest.mark.parametrize("seeds", [range(50), range(50, 100)])
def test_it_agrees_with_brute_force(seeds):
    for seed in seeds:
        assert_proves(tiny(seed), 1 + seed % 2)


def test_it_agrees_with_two_cranes_shared_groups_and_a_binding_max_stay():
    dearer = 0
    for seed in range(150):
        loose = tiny(seed).replace(max_stay=None)
        groups = [truck.group for truck in loose.trucks]
        if len(loose.cranes) == 2 and len(set(groups)) < len(groups) and optimum(loose) is not None:
            free = assert_proves(loose, 1)
            bound = assert_proves(loose.replace(max_stay=round(free.findings["longest_stay"] - 0.05, 6)), 1)
            dearer += bound.plan is not None and bound.objective > free.objective + 1e-6
    assert dearer >= 10


def test_max_stay_can_force_a_relocation():
    # The upper container first costs nothing, but its truck comes late.
    def solved(max_stay):
        return yardopt.solve(pickup({1: "ab,"}, [("a", 0), ("b", 20)], max_stay=max_stay), time_limit=120)

    assert [(r.status, r.objective) for r in map(solved, (30, 29))] == [("optimal", 0), ("optimal", 100)]


def test_it_proves_a_gap_on_the_large_example():
    result = yardopt.solve(shipped("pickup-260-100-2"), iterations=20_000_000, threads=1, time_limit=120)
    assert 4700 < result.bound < result.objective < 5200


def test_a_seed_repeats_its_plan():
    instance = yardopt.generate("pickup", trucks=50, bays=20)
    plans = [yardopt.solve(instance, iterations=200_000, threads=1, seed=seed).plan for seed in (1, 1)]
    assert plans[0] == plans[1]


def with_odd_times(at=0, **settings):
    trucks = [("a", at + math.pi / 10), ("c", at + math.e / 10)]
    return pickup({1: "ab,c"}, trucks, relocation_time=math.pi, retrieval_time=2**0.5, **settings)


def test_times_without_a_common_step_are_proved_to_the_checkers_tolerance():
    assert_proves(with_odd_times(delay_cost=1), 1)


@pytest.mark.parametrize("method", ["auto", "highs"])
def test_rounding_at_late_times_lifts_no_bound_above_the_optimum(method):
    instance = with_odd_times(1e8, delay_cost=1000)
    result = yardopt.solve(instance, method, time_limit=120)
    assert optimum(instance) - 10 < result.bound <= optimum(instance) + 1e-6


def test_a_cheaper_plan_that_just_misses_max_stay_hides_no_other():
    # With b first, a leaves at 10 + π, and no relocation is needed.
    assert_proves(
        pickup({1: "ab,"}, [("a", 0), ("b", math.pi)], relocation_time=1, max_stay=10 + math.pi - 1e-5), 1
    )
