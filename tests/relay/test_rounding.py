"""Figures that share no step."""

import math
import random

import pytest

import yardopt
from tests.relay.samples import relay
from yardopt.problems.relay.ticks import to_ticks


@pytest.mark.parametrize("method", ["search", "ooa"])
@pytest.mark.parametrize("first_ready", [1e7, 9e8])
def test_rounding_a_long_drive_up_does_not_let_a_drop_into_the_zone_early(method, first_ready):
    # The drive to the zone is short in time but long in bays, so drops wait for picks.
    shape = {"bays": 60, "transfer_bays": 51, "travel_time": math.e / 100, "clearance": math.pi}
    instance = relay(transfers=[(1, 54, first_ready + 9 * n) for n in range(12)], **shape)
    result = yardopt.solve(instance, method, iterations=50, threads=1)
    assert yardopt.check(instance, result).violations == []


def test_a_large_yard_with_odd_arrivals_is_planned_as_well_as_with_round_ones():
    draw, shift = random.Random(0), yardopt.generate("relay", blocks=20, tasks=4500).to_dict()
    shift |= {"time_unit": "s", "horizon": 28800, "handling_time": 30, "setup_time": 4.8, "travel_time": 1.68}
    for table, time in (("inbound", "arrival"), ("transfers", "ready"), ("outbound", "ready")):
        shift[table] = [row | {time: round(60 * row[time])} for row in shift[table]]
    even = yardopt.RelayInstance(**shift)
    odd = even.replace(
        inbound=[row | {"arrival": row["arrival"] + draw.random() / 100} for row in shift["inbound"]]
    )
    assert (to_ticks(even).exact, to_ticks(odd).exact) == (True, False)
    wanted, found = (yardopt.solve(i, "search", iterations=50_000, threads=1) for i in (even, odd))
    assert found.objective == pytest.approx(wanted.objective, rel=0.005)


def test_an_odd_weight_leaves_the_starts_exact():
    instance = relay(inbound=[0.1, 0.3], weights={"waiting": math.pi})
    result = yardopt.solve(instance, "search", iterations=100, threads=1)
    assert [entry.start for entry in result.plan.inbound] == [0.1, 8.1]


@pytest.mark.parametrize("method", ["search", "auto", "cp", "highs", "cpsat"])
def test_an_arrival_rounded_down_adds_no_waiting_to_the_bound(method):
    # The long drive makes the step coarse. The second truck waits for the crane until 2 × (1 + 200,000).
    shape = {"handling_time": 0, "travel_time": 200_000, "weights": {"makespan": 0, "spread": 0}}
    instance = relay(inbound=[0, math.pi], bays=3, **shape)
    result = yardopt.solve(instance, method, iterations=1000, threads=1, time_limit=600)
    assert result.objective == pytest.approx(400_002 - math.pi, rel=0, abs=1e-6)
    assert result.objective - 1 < max(point.bound or 0 for point in result.history) <= result.objective + 1e-6
