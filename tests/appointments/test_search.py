import pytest

import yardopt
from tests.appointments.samples import EXAMPLES, appointments
from tests.support import shipped
from yardopt.problems.appointments.bounds import smooth_bound


def searched(instance, iterations):
    return yardopt.solve(instance, "search", iterations=iterations, threads=1, time_limit=300)


@pytest.mark.parametrize("name", EXAMPLES)
def test_the_search_beats_the_example_plans_and_stays_above_its_bound(name):
    result = searched(shipped(name), 100_000)
    assert 0 < result.bound < result.objective < EXAMPLES[name]


def test_a_crane_serves_two_blocks_in_turn():
    result = searched(appointments([(10, "A", 4), (10, "B", 8)], (1, 0), [("AB", 10)]), 20_000)
    first, second = result.plan.windows
    assert [(move.shift, move.to) for move in result.plan.moves] == [(2, "B")]
    assert 0 <= first.open_hour < first.close_hour <= 4 <= second.open_hour


def test_the_bound_is_nearly_met_where_work_can_come_evenly():
    instance = appointments([(2500, "A", 480)], horizon_hours=480, min_window_hours=480)
    waiting = searched(instance, 100).objective
    assert 0.95 * waiting < smooth_bound(instance) < waiting


def test_a_wide_gate_does_not_hide_an_overloaded_block_from_the_bound():
    instance = appointments([(800, "A", 8)], gate={"lanes": 10, "trucks_per_hour": 600})
    waiting = searched(instance, 1000).objective
    assert 0.7 * waiting < smooth_bound(instance) < waiting


@pytest.mark.parametrize(
    "settings",
    [
        {"vessels": 400, "blocks": 100},
        {"vessels": 60, "blocks": 60, "cranes": 25, "load": 3},
        {"vessels": 1, "blocks": 1},
        {"cranes": 0, "vessels": 5},
        {"cranes": 10, "load": 8},
        {"cranes": 20, "shift_hours": 1, "bilevel": False},
        {"cranes": 25, "shift_hours": 168},
        {"terminal": "paper", "cranes": 25, "occupancy": 0.2},
    ],
)
def test_large_full_and_bare_terminals_get_a_checked_plan_and_a_bound(settings):
    instance = yardopt.generate("appointments", **settings)
    result = yardopt.solve(instance, iterations=3000, threads=1, time_limit=300)
    assert yardopt.check(instance, result).objective == result.objective >= result.bound > 0
