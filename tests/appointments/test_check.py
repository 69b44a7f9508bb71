import random
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from itertools import combinations_with_replacement, product

import highspy
import pytest

from tests.appointments.samples import EXAMPLES, appointments, plan
from tests.support import shipped, shipped_result
from yardopt import check

# A does 40 containers in a shift. B and C have nothing to do, and C's crane takes an hour to reach A.
BUSY = appointments([(100, "A", 4)], cranes=(1, 1, 1), routes=[("AB", 30), ("AC", 60), ("BC", 6)])
FREE = BUSY.replace(bilevel=False)


def broken(instance, *windows, moves=()):
    verdict = check(instance, plan(*windows, moves=moves))
    assert (verdict.objective is None) == bool(verdict.violations)
    return verdict.violations


@pytest.mark.parametrize(("name", "objective"), EXAMPLES.items())
def test_the_example_plans_have_their_objectives(name, objective):
    verdict = check(shipped(name), shipped_result(name))
    assert verdict.objective == pytest.approx(objective, rel=1e-6)
    assert sum(verdict.parts.values()) == pytest.approx(verdict.objective)


def test_each_vessel_has_one_window():
    instance = appointments([(1, "A", 4), (1, "A", 4)])
    windows = [{"vessel": name, "open_hour": 0, "close_hour": 4} for name in ("V1", "V1", "V9")]
    assert check(instance, {"windows": windows}).violations == [
        "coverage: vessel 'V1' is planned 2 times",
        "coverage: vessel 'V2' is missing from the plan",
        "coverage: vessel 'V9' is not in the instance",
    ]


@pytest.mark.parametrize(
    ("window", "fault"),
    [
        ((0.5, 4), "is not on the grid of 1-hour periods"),
        ((0, 3.99999), "is not on the grid of 1-hour periods"),
        ((3, 4), "is shorter than 2 hours"),
        ((4, 0), "is shorter than 2 hours"),
        ((0, 5), "closes after the cut-off at 4.5"),
        ((-4, 4), "opens before -3.5, which is one horizon before the cut-off"),
    ],
)
def test_a_bad_window_is_named(window, fault):
    instance = appointments([(10, "A", 4.5)], min_window_hours=2)
    assert broken(instance, window) == [f"window: that of vessel 'V1' ({window[0]} to {window[1]}) {fault}"]


def test_a_window_cannot_be_empty_even_without_a_least_length():
    (violation,) = broken(appointments([(10, "A", 4)], min_window_hours=0), (4, 4))
    assert violation.endswith("is shorter than a period")


def test_a_rounding_error_brings_no_work_into_the_next_shift():
    instance = appointments([(10, "A", 4)], cranes=(1, 0), routes=[("AB", 6)])
    exact, near = (check(instance, plan(hours, moves=[(2, "AB")])) for hours in ((0, 4), (-5e-7, 4 + 5e-7)))
    assert near.valid and near.objective == exact.objective


def test_a_window_wraps_into_the_horizon():
    values = [
        check(appointments([(30, "A", 2 + later)]), plan((later - 2, later + 2))).objective
        for later in (0, 8, -80)
    ]
    halves = check(appointments([(15, "A", 2), (15, "A", 8)]), plan((0, 2), (6, 8))).objective
    assert values == pytest.approx([halves] * 3)


def test_a_vessels_own_curve_replaces_the_instances():
    instance = appointments([(30, "A", 4)])
    late = instance.replace(vessels=[instance.vessels[0].model_dump() | {"arrival_cdf": [0, 0, 1]}])
    assert check(late, plan((0, 4))).objective == check(instance, plan((2, 4))).objective


@pytest.mark.parametrize(
    ("departure", "window", "most"),
    [
        # V1's 60 containers meet V2's 40, which come in hours 4 to 8, only in periods before V1 departs.
        (4, (0, 4), 60),
        (4.5, (0, 4), 70),
        (6, (0, 4), 80),
        # Hours -2 and -1 are hours 6 and 7: a half of V1, and all of V2.
        (4, (-2, 2), 70),
        # V1 stays until the end of its next call's window.
        (12, (0, 4), 120),
        (24, (0, 4), 220),
    ],
)
def test_stock_must_fit_from_arrival_to_departure(departure, window, most):
    def violations(capacity):
        blocks = [{"id": "A", "cranes": 1, "capacity": capacity, "occupied": 5}]
        return broken(appointments([(60, "A", 4, departure), (40, "A", 8)], blocks=blocks), window, (4, 8))

    assert violations(most + 5) == []
    (violation,) = violations(most + 4.999)
    assert violation.startswith(f"capacity: block 'A' has {most + 5} containers")


def test_an_overfull_block_names_whose_containers_it_holds():
    blocks = [{"id": "A", "cranes": 1, "capacity": 50, "occupied": 5}]
    instance = appointments([(count, "A", 4) for count in (3, 30, 10, 20, 4)], blocks=blocks)
    assert broken(instance, *[(0, 4)] * 5) == [
        "capacity: block 'A' has 72 containers in the period from hour 3, but its capacity is 50 "
        "(30 for vessel 'V2', 20 for vessel 'V4', 10 for vessel 'V3', 7 for 2 more, 5 occupied)"
    ]


@pytest.mark.parametrize(
    ("moves", "violation"),
    [
        ([(0, "BA")], "route: the move from 'B' to 'A' in shift 0 is outside shifts 1 to 2"),
        ([(3, "BA")], "route: the move from 'B' to 'A' in shift 3 is outside shifts 1 to 2"),
        ([(1, "BZ")], "route: the move from 'B' to 'Z' in shift 1 names unknown block 'Z'"),
        ([(1, "BB")], "route: the move from 'B' to 'B' in shift 1 follows no route"),
        ([(1, "AB")], "crane moves: in shift 1 block 'A' has 10 hours of work, so no crane may leave it"),
        # Nothing arrives in shift 2, but what shift 1 left undone is work too.
        ([(2, "AB")], "crane moves: in shift 2 block 'A' has 6 hours of work, so no crane may leave it"),
        ([(2, "BA"), (2, "CA")], "crane moves: in shift 2 block 'A' has 3 cranes, but at most 2 fit"),
        ([(1, "BA"), (2, "BC")], "crane moves: in shift 2 block 'B' has 0 cranes, but sends 1"),
        # C's crane cannot go on from B in the same shift.
        ([(1, "CB"), (1, "BA"), (1, "BC")], "crane moves: in shift 1 block 'B' has 1 crane, but sends 2"),
    ],
)
def test_a_bad_move_is_named(moves, violation):
    assert broken(FREE, (0, 4), moves=moves) == [violation]


def test_only_listed_routes_exist():
    instance = FREE.replace(routes=FREE.routes[:1])
    assert broken(instance, (0, 4), moves=[(1, "BA")]) == []
    assert broken(instance, (0, 4), moves=[(1, "CA")])[0].endswith("follows no route")


def test_overflow_counts_the_travel_and_is_carried_on():
    def overflow(*moves):
        return check(FREE, plan((0, 4), moves=moves)).findings["overflow_hours"]

    assert (overflow(), overflow((1, "BA")), overflow((1, "CA"))) == ([6, 2], [2.5, 0], [3, 0])


def test_the_follower_must_leave_the_least_overflow():
    assert broken(BUSY, (0, 4), moves=[(1, "BA")]) == []
    assert broken(BUSY, (0, 4), moves=[(1, "CA")]) == [
        "least overflow: the moves of shift 1 leave 3 hours of work undone, but others leave 2.5"
    ]
    assert [violation.split(" leave ")[0][-7:] for violation in broken(BUSY, (0, 4))] == [
        "shift 1",
        "shift 2",
    ]


def test_the_planner_may_choose_among_the_best_moves():
    instance = BUSY.replace(vessels=appointments([(60, "A", 4)]).vessels)
    for moves in ([(1, "BA")], [(1, "CA")], [(1, "CA"), (1, "BC")]):
        assert broken(instance, (0, 4), moves=moves) == []


@pytest.mark.parametrize(("hours_more", "is_valid"), [(0.9e-4, True), (1.1e-4, False)])
def test_overflow_may_be_a_ten_thousandth_of_an_hour_above_the_least(hours_more, is_valid):
    instance = appointments([(100, "A", 4)], (1, 1, 1), [("AB", 30), ("AC", 30 + 60 * hours_more)])
    assert check(instance, plan((0, 4), moves=[(1, "CA")])).valid == is_valid


def one_shift(seed):
    """Three blocks with work compete for the cranes of two idle ones."""
    draw = random.Random(seed)
    work = {name: draw.choice([2, 5, 6.5, 9, 14]) for name in "ABC"}
    cranes = [draw.randint(0, 1) for _ in work] + [draw.randint(1, 2) for _ in "DE"]
    routes = [(a + b, draw.choice([0, 10, 45, 130, 240])) for a in "DE" for b in work if draw.random() < 0.8]
    crane = {"moves_per_hour": 10, "service_cv": 0.5, "max_per_block": draw.randint(2, 3)}
    vessels = [(10 * hours, name, 4) for name, hours in work.items()]
    return appointments(vessels, cranes, routes, horizon_hours=4, crane=crane), work, dict(routes)


@pytest.mark.parametrize("seed", range(25))
def test_exactly_the_best_of_all_possible_moves_pass(seed):
    instance, work, minutes = one_shift(seed)
    cranes, overflows = {block.id: block.cranes for block in instance.blocks}, {}
    choices = [
        combinations_with_replacement(["", *(way for way in minutes if way[0] == idle)], cranes[idle])
        for idle in "DE"
    ]
    for from_d, from_e in product(*choices):
        ways = tuple(filter(None, from_d + from_e))
        hours = Counter({name: 4 * cranes[name] for name in work})
        for way in ways:
            hours[way[1]] += 4 - minutes[way] / 60
        held = Counter(way[1] for way in ways) + Counter(cranes)
        if max(held.values()) <= instance.crane.max_per_block:
            overflows[ways] = sum(max(0, work[name] - hours[name]) for name in work)
    least = min(overflows.values())
    # The best, and those that come nearest to them.
    for ways in sorted(overflows, key=overflows.get)[:10]:
        violations = broken(instance, *[(0, 4)] * 3, moves=[(1, way) for way in ways])
        expected = [] if overflows[ways] < least + 1e-4 else [f"{least:.6g}"]
        assert [violation.split()[-1] for violation in violations] == expected


@pytest.mark.parametrize("minutes", [240, 240 - 1e-9, 240 + 1e-7])
def test_a_crane_that_travels_all_shift_is_no_help(minutes):
    instance = appointments([(100, "A", 4)], (1, 1, 1), [("AB", minutes), ("AC", 60)], horizon_hours=4)
    assert broken(instance, (0, 4), moves=[(1, "BA")])[0].endswith("but others leave 3")


def test_the_callers_own_highs_keeps_its_count_of_threads():
    def solves():
        highs = highspy.Highs()
        highs.silent()
        highs.setOptionValue("threads", 2)
        highs.maximize(highs.addBinary())
        return highs.getModelStatus() == highspy.HighsModelStatus.kOptimal

    def in_turn():
        return [(len(broken(BUSY, (0, 4))), solves()) for _ in range(2)]

    with ThreadPoolExecutor(1) as fresh:
        assert fresh.submit(in_turn).result() == [(2, True)] * 2


def with_today(instance, *windows):
    vessels = [vessel.model_dump() for vessel in instance.vessels]
    for vessel, (opens, closes) in zip(vessels, windows, strict=False):
        vessel |= {"open_hour": opens, "close_hour": closes}
    return instance.replace(vessels=vessels)


def test_the_saving_is_against_todays_windows_with_no_crane_moved():
    verdict = check(with_today(BUSY, (2, 4)), plan((0, 4), moves=[(1, "BA")]))
    today, findings = check(FREE, plan((2, 4))).objective, verdict.findings
    assert findings["waiting_today"] == today > verdict.objective
    assert findings["waiting_saved"] == pytest.approx(today - verdict.objective)
    assert (findings["crane_moves"], findings["final_cranes"]) == (1, {"A": 2, "B": 0, "C": 1})


@pytest.mark.parametrize(("today", "alike"), [((1.5, 2.5), (1, 3)), ((2, 2 + 1e-12), (2, 3))])
def test_todays_window_may_lie_off_the_grid(today, alike):
    findings = check(with_today(FREE, today), plan(alike)).findings
    assert findings["waiting_today"] > 100 and findings["waiting_saved"] == pytest.approx(0, abs=1e-9)


def test_no_saving_is_claimed_from_some_of_todays_windows():
    instance = with_today(appointments([(5, "A", 4)] * 3), (0, 4))
    findings = check(instance, plan(*[(0, 4)] * 3)).findings
    assert "waiting_saved" not in findings and findings["vessels_without_window_today"] == 2
