import math

import pytest

import yardopt
from tests.loading.brute_force import optimum
from tests.loading.samples import OPTIMA, loading, tiny
from tests.support import shipped, shipped_result


@pytest.mark.parametrize("name", OPTIMA)
def test_auto_proves_the_shipped_optima(name):
    result = yardopt.solve(shipped(name), time_limit=120)
    assert (result.status, result.objective, result.bound) == ("optimal", OPTIMA[name], OPTIMA[name])
    assert result.bottleneck == "trucks"


@pytest.mark.parametrize("seeds", [range(50), range(50, 100)])
def test_auto_agrees_with_brute_force(seeds):
    for seed in seeds:
        result = yardopt.solve(tiny(seed), time_limit=120, threads=1 + seed % 2)
        assert (result.status, result.objective) == ("optimal", pytest.approx(optimum(tiny(seed)))), seed


def test_the_border_moves_off_the_even_split():
    # An even split is 30 + 10 against 10 + 10. The slow container alone ends the yard's work at 30; the last
    # two then arrive together at 31, and the one quay crane needs 1 for each.
    boxes = [(bay, 1, 1, 1, bay, 1, 1, cycle, 1) for bay, cycle in enumerate((30, 10, 10, 10), 1)]
    instance = loading(boxes, yard_cranes=(1, 4), trucks=4)
    result = yardopt.solve(instance)
    assert (result.status, result.objective) == ("optimal", 33)
    assert [entry.yard_crane for entry in result.plan.containers] == ["Y1", "Y2", "Y2", "Y2"]
    assert yardopt.solve(instance, "sbb").objective > 33


def test_a_crane_that_is_ready_too_late_stays_idle():
    boxes = [(bay, 1, 1, bay, 1, 1, 5, 10, 10) for bay in (1, 2)]
    result = yardopt.solve(loading(boxes, quay_cranes=(1, (2, 1e9))))
    assert (result.status, result.objective) == ("optimal", 35)
    assert result.utilisation["quay"]["Q2"] == 0


@pytest.mark.parametrize(
    ("settings", "stage"),
    [({}, "trucks"), ({"trucks": 40, "quay_cranes": 1}, "quay"), ({"trucks": 40, "yard_cranes": 1}, "yard")],
)
def test_the_result_names_the_scarce_stage(settings, stage):
    instance = yardopt.generate("loading", containers=40, **settings)
    assert yardopt.solve(instance, iterations=5000, threads=1).bottleneck == stage


def test_a_start_is_never_made_worse():
    instance, start = shipped("hsu-2021-geometry"), shipped_result("hsu-2021-geometry")
    assert yardopt.solve(instance, "search", iterations=1, threads=1).objective > 1610.4
    assert yardopt.solve(instance, "search", iterations=1, threads=1, start=start).objective == 1610.4


@pytest.mark.parametrize("method", ["auto", "search"])
def test_a_seed_repeats_its_plan(method):
    instance = yardopt.generate("loading", containers=30, truck_spread=0.3)
    plans = [
        yardopt.solve(instance, method, iterations=3000, threads=1, seed=seed).plan for seed in (1, 1, 2)
    ]
    assert plans[0] == plans[1] != plans[2]


def test_times_without_a_common_step_get_a_valid_plan_and_a_true_bound():
    boxes = [(k, 1 + k % 2, 1, 5 - k, 1, 2, math.sqrt(k + 100)) for k in range(1, 5)]
    yard = {"tiers": 3, "bay_time": math.pi, "row_time": math.e, "tier_time": 1}
    instance = loading(boxes, (1, (3, 1e9)), (1, 2), trucks=2, yard=yard)
    result = yardopt.solve(instance, time_limit=120)
    assert result.objective == pytest.approx(optimum(instance), abs=1e-4)
    assert optimum(instance) - 1e-2 < result.bound <= optimum(instance) + 1e-6


def test_a_plan_too_long_for_the_checker_is_refused_with_the_cause():
    yard = {"tiers": 100_000, "bay_time": 1, "row_time": 1, "tier_time": 1e9}
    with pytest.raises(yardopt.InputError, match="use a larger time_unit"):
        yardopt.solve(loading([(k, 1, 1, k, 1, 1, 1) for k in range(1, 6)], yard=yard), iterations=10)


def test_one_container_takes_its_three_steps():
    result = yardopt.solve(loading([(1, 1, 1, 1, 1, 1, 7, 5, 3)]), "search")
    assert (result.status, result.objective) == ("optimal", 15)
