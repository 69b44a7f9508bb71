"""The strategies of the paper's Table 3. Each decides only its own part, and is best at that."""

from itertools import product

import pytest

import yardopt
from tests.appointments.brute_force import all_moves, all_windows
from tests.appointments.samples import appointments, plan
from yardopt.core.errors import InputError

STRATEGIES = ["today", "windows-only", "cranes-only", "in-turn"]
each_strategy = pytest.mark.parametrize("method", STRATEGIES)
KEEP_WINDOWS = pytest.mark.parametrize("method", ["today", "cranes-only"])


def with_today(instance, *windows):
    vessels = [
        vessel.model_dump() | {"open_hour": opens, "close_hour": closes}
        for vessel, (opens, closes) in zip(instance.vessels, windows, strict=True)
    ]
    return instance.replace(vessels=vessels)


def two_blocks(containers=30, **settings):
    """A has work in the first shift and B in the second. Each has a crane, which does 40 in a shift."""
    instance = appointments(
        [(containers, "A", 4), (20, "B", 8)], (1, 1), [("AB", 12)], period_hours=2, **settings
    )
    return with_today(instance, (0, 4), (4, 8))


def solved(instance, method, **options):
    return yardopt.solve(instance, method, **{"iterations": 4000, "threads": 1, "time_limit": 600} | options)


def windows_of(result):
    return [(window.open_hour, window.close_hour) for window in result.plan.windows]


def moves_of(result):
    return [(move.shift, move.origin + move.to) for move in result.plan.moves]


def valid(instance, plans):
    return [verdict for each in plans if (verdict := yardopt.check(instance, each)).valid]


def every_choice_of_windows(instance):
    return [plan(*each) for each in product(*(all_windows(instance, v) for v in instance.vessels))]


def test_today_changes_nothing_when_bilevel_is_off():
    instance = two_blocks(60, bilevel=False)
    result = solved(instance, "today")
    assert (windows_of(result), moves_of(result), result.notes) == ([(0, 4), (4, 8)], [], [])
    assert result.objective == pytest.approx(result.findings["waiting_today"])


def test_today_makes_a_forced_move_but_not_the_way_back():
    # A overflows without B's crane. In the second shift neither block has work.
    instance = with_today(appointments([(60, "A", 4)], (1, 1), [("AB", 12)]), (0, 4))
    result = solved(instance, "today")
    assert moves_of(result) == [(1, "BA")]
    assert "bilevel" in result.notes[0]


@pytest.mark.parametrize("bilevel", [False, True])
@pytest.mark.parametrize("containers", [30, 60])
def test_cranes_only_finds_the_best_moves_for_todays_windows(containers, bilevel):
    instance = two_blocks(containers, bilevel=bilevel)
    verdicts = valid(instance, (plan((0, 4), (4, 8), moves=moves) for moves in all_moves(instance)))
    result = solved(instance, "cranes-only")
    assert windows_of(result) == [(0, 4), (4, 8)]
    assert result.objective == pytest.approx(min(verdict.objective for verdict in verdicts))


def test_windows_only_finds_the_best_windows_for_cranes_that_stay():
    instance = two_blocks(60, bilevel=False)
    result = solved(instance, "windows-only")
    assert moves_of(result) == []
    best = min(verdict.objective for verdict in valid(instance, every_choice_of_windows(instance)))
    assert result.objective == pytest.approx(best)


def test_in_turn_chooses_windows_for_the_gate_alone_and_then_the_moves():
    # Arrivals come late in a window, so the gate wants the two apart; the yard wants them long.
    instance = two_blocks(bilevel=False, gate={"lanes": 1, "trucks_per_hour": 30}, arrival_cdf=[0, 0.2, 1])
    instance = instance.replace(
        vessels=[v.model_dump() | {"cutoff_hour": 8, "departure_hour": 8} for v in instance.vessels]
    )
    verdicts = valid(instance, every_choice_of_windows(instance))
    least_at_gate = min(verdict.parts["gate_waiting"] for verdict in verdicts)
    assert min(verdicts, key=lambda verdict: verdict.objective).parts["gate_waiting"] > 1.01 * least_at_gate
    result = solved(instance, "in-turn")
    assert result.parts["gate_waiting"] == pytest.approx(least_at_gate)
    moved = valid(instance, (plan(*windows_of(result), moves=moves) for moves in all_moves(instance)))
    assert result.objective == pytest.approx(min(verdict.objective for verdict in moved))
    assert min(point.objective for point in result.history) == pytest.approx(result.objective, rel=1e-4)


def test_on_the_papers_terminal_each_strategy_gains_and_together_gains_most():
    moving = yardopt.generate("appointments", terminal="paper", cranes=31).replace(interval_minutes=20)
    fixed = moving.replace(bilevel=False)
    runs = zip((fixed, fixed, moving, moving, moving), (*STRATEGIES, "auto"), strict=True)
    today, *partly, together = (solved(*run, iterations=100_000).objective for run in runs)
    assert today > max(partly) and min(partly) > together


@KEEP_WINDOWS
def test_a_vessel_without_todays_window_is_named(method):
    with pytest.raises(
        InputError, match=f"'{method}' keeps today's windows, but vessel 'V1' has no open_hour"
    ):
        solved(appointments([(10, "A", 4)]), method)


@KEEP_WINDOWS
@pytest.mark.parametrize(
    ("window", "cause"),
    [((1, 5), "closes after the cut-off"), ((0.5, 4), "not on the grid"), ((-4, 4), "capacity")],
)
def test_todays_windows_must_keep_the_rules(method, window, cause):
    instance = with_today(appointments([(10, "A", 4), (10, "A", 8)], capacity=12), window, (7, 8))
    with pytest.raises(InputError, match=f"break a rule: .*{cause}"):
        solved(instance, method)


@each_strategy
@pytest.mark.parametrize("bilevel", [False, True])
def test_a_run_with_no_time_returns_a_plan_and_claims_nothing(method, bilevel):
    result = yardopt.solve(two_blocks(60, bilevel=bilevel), method, time_limit=1e-6)
    assert (result.status, result.bound) == ("feasible", None)


@each_strategy
def test_a_seed_repeats_and_a_start_is_never_lost(method):
    instance = yardopt.generate("appointments", vessels=8, blocks=4, cranes=5).replace(interval_minutes=20)
    assert solved(instance, method).plan == solved(instance, method).plan
    start = solved(instance, "search", iterations=20_000)
    assert solved(instance, method, start=start, iterations=1).objective <= start.objective
