import pytest

from tests.loading.samples import OPTIMA, conveyor, loading, planned
from tests.support import shipped, shipped_result
from yardopt import LoadingPlan, check
from yardopt.problems.loading.operations import operations_of

NO_STEPS = {"tiers": 3, "bay_time": 0, "row_time": 0, "tier_time": 0}

# Every cycle takes 10 and every trip 20. In the yard a lies on b; on the vessel b goes on a.
SMALL = loading(
    [
        (1, 1, 2, 1, 1, 1, 20, 10, 10),
        (1, 1, 1, 1, 1, 2, 20, 10, 10),
        (1, 2, 1, 1, 2, 1, 20, 10, 10),
        (5, 1, 1, 5, 1, 1, 20, 10, 10),
    ],
    yard_cranes=(1, (5, 3)),
    quay_cranes=(1, (5, 250)),
    trucks=2,
)
ROOMY = planned(
    SMALL,
    ("Y1", 0, 1, 100, "Q1", 200),
    ("Y1", 10, 1, 120, "Q1", 210),
    ("Y1", 50, 2, 100, "Q1", 230),
    ("Y2", 50, 2, 150, "Q2", 250),
)


def violations(**changes):
    """Of the roomy plan, with some fields of the named containers changed."""
    rows = [row | changes.get(row["id"], {}) for row in ROOMY.to_dict()["containers"]]
    return check(SMALL, {"containers": rows}).violations


def test_the_papers_published_plan_has_its_published_length():
    verdict = check(shipped("hsu-2021-table7"), shipped_result("hsu-2021-table7"))
    assert (verdict.violations, verdict.objective) == ([], 1627.5)
    # c3 is last everywhere: 465.6 + 85.2 in the yard, and 858 + 600 on its truck.
    assert verdict.parts == {"last_yard_cycle": 550.8, "last_trip": 1458, "last_quay_cycle": 1627.5}
    assert verdict.bottleneck == "trucks"


@pytest.mark.parametrize("name", ["loading-6-3", "hsu-2021-geometry"])
def test_shipped_optimal_plans_check_at_their_optimum(name):
    assert check(shipped(name), shipped_result(name)).objective == OPTIMA[name]


def cycles(containers):
    instance = loading(
        containers,
        yard_cranes=(2,),
        quay_cranes=(4,),
        yard={"tiers": 4, "bay_time": 7, "row_time": 3, "tier_time": 2},
        vessel={"tiers": 5, "bay_time": 6, "row_time": 5, "tier_time": 1, "lift_time": 11},
    )
    entries = [("Y1", 1000 * n, 1, 0, "Q1", 1000 * n) for n in range(len(containers))]
    plan = planned(instance, *entries)
    # The times, not the plan's rows, say which container came before.
    done = operations_of(instance, LoadingPlan(containers=plan.containers[::-1]))
    return [[step.end - step.start for step in own] for own in (done.yard["Y1"], done.quay["Q1"])]


def test_cycles_follow_the_formulas():
    yard, quay = cycles([(5, 2, 4, 3, 4, 1, 0), (4, 6, 1, 1, 1, 5, 0), (4, 1, 2, 5, 2, 3, 0)])
    # The longer of gantry and trolley, the trolley's way back, the pick-up, and the way down to the truck.
    assert yard == [max(21, 6) + 6 + 4 + 16, max(7, 18) + 18 + 16 + 16, max(0, 3) + 3 + 12 + 16]
    # The trolley returns from the previous container's row, which is 0 at first.
    assert quay == [max(6, 0) + 20 + 22 + 10, max(12, 20) + 5 + 22 + 2, max(24, 5) + 10 + 22 + 6]


def test_a_measured_cycle_replaces_the_formula_and_still_moves_the_crane():
    yard, quay = cycles([(9, 2, 4, 3, 4, 1, 0, 1.5, 2.5), (4, 6, 1, 1, 1, 5, 0)])
    assert (yard, quay) == ([1.5, max(35, 18) + 18 + 16 + 16], [2.5, max(12, 20) + 5 + 22 + 2])


@pytest.mark.parametrize(
    ("changes", "rule", "words"),
    [
        ({"d": {"yard_crane": "Q2"}}, "coverage", "'d' is on unknown yard crane 'Q2'"),
        ({"d": {"quay_crane": "Y2"}}, "coverage", "'d' is on unknown quay crane 'Y2'"),
        ({"d": {"truck": 3}}, "coverage", "'d' is on truck 3, but they count 1 to 2"),
        ({"d": {"truck": 0}}, "coverage", "'d' is on truck 0"),
        ({"c": {"truck_start": 59}}, "order of stages", "trip at 59, but its yard cycle ends at 60"),
        ({"c": {"quay_start": 119}}, "order of stages", "quay cycle at 119, but its trip ends at 120"),
        ({"a": {"yard_start": -1}}, "yard cranes", "'Y1' is ready at 0"),
        ({"d": {"yard_start": 2}}, "yard cranes", "'Y2' is ready at 3"),
        ({"c": {"yard_start": 19}}, "yard cranes", "'b' (10 to 20) and 'c' (19 to 29) at once"),
        ({"d": {"truck_start": 119}}, "trucks", "truck 2 has containers 'c' (100 to 120) and 'd'"),
        ({"d": {"truck_start": 100}}, "trucks", "truck 2 has containers"),
        ({"d": {"quay_start": 249}}, "quay cranes", "'Q2' is ready at 250"),
        ({"c": {"quay_start": 219}}, "quay cranes", "'b' (210 to 220) and 'c' (219 to 229) at once"),
        ({"c": {"yard_crane": "Y2", "yard_start": 70}}, "yard zones", "cannot have container 'c' in bay 1"),
        ({"c": {"quay_crane": "Q2", "quay_start": 270}}, "quay zones", "cannot have container 'c' in bay 1"),
        ({"a": {"yard_start": 20}}, "yard stacks", "'a' (20 to 30) in tier 2 must end before container 'b'"),
        ({"a": {"quay_start": 220}}, "vessel stacks", "'a' (220 to 230) in tier 1 must end before"),
    ],
)
def test_each_rule_broken_alone_is_named(changes, rule, words):
    (violation,) = violations(**changes)
    assert violation.startswith(f"{rule}: ") and words in violation


def test_missing_repeated_and_unknown_containers_leave_no_figures():
    a, b, c, _ = ROOMY.to_dict()["containers"]
    verdict = check(SMALL, {"containers": [a, b, c, c, c | {"id": "x"}]})
    assert verdict.violations == [
        "coverage: container 'c' is planned 2 times",
        "coverage: container 'd' is missing from the plan",
        "coverage: container 'x' is not in the instance",
    ]
    assert (verdict.objective, verdict.bottleneck, verdict.utilisation) == (None, None, {})


def test_zones_keep_rail_order_across_an_idle_crane():
    instance = loading([(1, 1, 1, 1, 1, 1, 0), (9, 1, 1, 2, 1, 1, 0)], yard_cranes=(1, 5, 9))

    def judged(first, second):
        return check(instance, planned(instance, (first, 0, 1, 50, "Q1", 50), (second, 0, 1, 50, "Q1", 90)))

    assert judged("Y1", "Y3").valid and judged("Y2", "Y3").valid
    assert [text.split(":")[0] for text in judged("Y3", "Y1").violations] == ["yard zones"]


def test_a_stack_is_kept_across_tiers_that_hold_other_cargo():
    instance = loading([(1, 1, 1, 1, 1, 3, 0), (1, 1, 3, 1, 1, 1, 0)])
    verdict = check(instance, planned(instance, ("Y1", 0, 1, 50, "Q1", 50), ("Y1", 20, 1, 50, "Q1", 90)))
    assert [text.split(":")[0] for text in verdict.violations] == ["yard stacks", "vessel stacks"]


def test_a_long_trip_clashes_with_every_trip_inside_it():
    instance = loading([(n, 1, 1, n, 1, 1, trip, 1, 1) for n, trip in enumerate((100, 5, 5), 1)])
    plan = planned(instance, *(("Y1", n, 1, 10 + 20 * n, "Q1", 200 + n) for n in range(3)))
    assert [text.split(":")[0] for text in check(instance, plan).violations] == ["trucks", "trucks"]


@pytest.mark.parametrize(
    ("name", "field", "earliest"),
    [
        ("d", "yard_start", 3),
        ("b", "yard_start", 10),
        ("c", "truck_start", 60),
        ("b", "truck_start", 120),
        ("c", "quay_start", 120),
        ("b", "quay_start", 210),
    ],
)
def test_times_may_be_a_millionth_early(name, field, earliest):
    assert not violations(**{name: {field: earliest - 0.9e-6}})
    assert violations(**{name: {field: earliest - 1.1e-6}})


def test_cycles_of_no_length_may_start_with_another_but_not_within_it():
    # Only travel takes time, so b's cycles in the cranes' own bay take none, and a's take 4.
    steps = NO_STEPS | {"bay_time": 1}
    instance = loading(
        [(5, 1, 1, 5, 1, 1, 6), (1, 1, 1, 1, 1, 1, 0)], yard=steps, vessel=steps | {"lift_time": 0}
    )

    def judged(trip_of_b):
        return check(
            instance, planned(instance, ("Y1", 0, 1, 4, "Q1", 10), ("Y1", 0, 1, trip_of_b, "Q1", 10))
        )

    assert judged(4).objective == judged(10).objective == 14
    assert [text.split(":")[0] for text in judged(7).violations] == ["trucks"]


def test_a_plan_may_take_no_time_at_all():
    instance = loading(
        [(1, 1, 2, 1, 1, 1, 0), (1, 1, 1, 1, 1, 2, 0)], yard=NO_STEPS, vessel=NO_STEPS | {"lift_time": 0}
    )
    verdict = check(instance, planned(instance, *[("Y1", 0, 1, 0, "Q1", 0)] * 2))
    assert verdict.objective == 0
    assert verdict.utilisation == {"yard": {"Y1": 0}, "trucks": {"1": 0}, "quay": {"Q1": 0}}


def test_utilisation_is_the_busy_share_of_the_plans_length():
    # The fourth container leaves the yard at 40, so the plan ends at 40 + 52 + 8 = 100.
    instance, plan = conveyor(4, trucks=10**9, trip=52, quay_cranes=(1, 9))
    assert check(instance, plan).utilisation == {
        "yard": {"Y1": 0.4},
        "trucks": dict.fromkeys("1234", 0.52),
        "quay": {"Q1": 0.32, "Q2": 0},
    }


def test_an_unused_truck_is_listed_as_idle():
    shares = check(SMALL.replace(trucks=3), ROOMY).utilisation["trucks"]
    assert shares == pytest.approx({"1": 40 / 260, "2": 40 / 260, "3": 0}, abs=1e-6)


@pytest.mark.parametrize(
    ("yard", "trip", "quay", "trucks", "bottleneck"),
    [
        (10, 16, 7, 2, "yard"),  # Six containers: 60 in the yard, 48 for each truck and 42 on the quay.
        (10, 22, 7, 2, "trucks"),  # Now 66 for each truck.
        (10, 22, 12, 2, "quay"),  # Now 72 on the quay.
        (10, 22, 7, 3, "yard"),  # A third truck leaves 44 for each.
        (10, 500, 7, 5, "trucks"),  # One truck goes twice, so a sixth would nearly halve the plan.
        (10, 500, 7, 6, "yard"),  # The trucks are the busiest machines, but a seventh would save nothing.
    ],
)
@pytest.mark.parametrize("wait", [0, 50])
def test_the_bottleneck_is_the_stage_with_most_work_whether_or_not_containers_wait(
    yard, trip, quay, trucks, bottleneck, wait
):
    instance, _ = conveyor(6, trucks, yard, trip, quay)
    entries = [("Y1", 600 * n, 1 + n % trucks, 600 * n + yard + wait, "Q1", 600 * n + 570) for n in range(6)]
    assert check(instance, planned(instance, *entries)).bottleneck == bottleneck


def test_the_busiest_crane_counts_since_no_other_can_enter_its_zone():
    # Q1 works for 48 and the yard crane for 40. The quay cranes' mean is only 24.
    instance, _ = conveyor(4, quay=12, quay_cranes=(1, 9))
    entries = [("Y1", 50 * n, 1 + n % 3, 50 * n + 10, "Q1", 50 * n + 35) for n in range(4)]
    assert check(instance, planned(instance, *entries)).bottleneck == "quay"
