"""Each cause, on a plan small enough to see through.

A move takes 5 and 1 for each bay, and the run to the next 1 and 1 for each bay. So an inbound to bay 1 or an
outbound from bay 6 takes 6, and the next can start after 8.
"""

from tests.relay.samples import relay
from yardopt import check
from yardopt.report.bottlenecks import bottleneck_in_words


def judged(instance, inbound=(), transfers=(), outbound=()):
    plan = {
        "inbound": [{"id": f"i{n}", "block": "A", "bay": 1, "start": at} for n, at in enumerate(inbound, 1)],
        "transfers": [
            {"id": f"t{n}", "landside_start": a, "seaside_start": b} for n, (a, b) in enumerate(transfers, 1)
        ],
        "outbound": [{"id": f"o{n}", "start": at} for n, at in enumerate(outbound, 1)],
    }
    verdict = check(instance, plan)
    assert verdict.valid, verdict.violations
    return verdict, bottleneck_in_words(instance, verdict.findings)


def test_a_last_task_that_starts_at_once_leaves_nothing_to_gain():
    verdict, words = judged(relay(outbound=[(6, 0), (6, 50)]), outbound=[0, 50])
    assert verdict.bottleneck == "arrivals"
    assert "o2 cannot start until 50 s. No plan can end sooner." in words
    assert verdict.utilisation == {"landside": {"A": 0}, "seaside": {"A": 14 / 56}}


def test_a_crane_that_never_rests():
    verdict, words = judged(relay(outbound=[(6, 0)] * 3), outbound=[0, 8, 16])
    assert verdict.bottleneck == "seaside"
    assert "seaside crane of block A: it is busy 100% of the time. The work ends 16 s later" in words


def test_waiting_trucks_count_by_their_weight():
    # They wait 8 and 16, and the work ends 16 later than one truck alone would.
    verdict, words = judged(relay([0] * 3), [0, 8, 16])
    assert verdict.bottleneck == "queue" and "its trucks wait 24 s in all" in words
    verdict, words = judged(relay([0] * 3, weights={"waiting": 0.5}), [0, 8, 16])
    assert verdict.bottleneck == "landside" and "landside crane of block A" in words


def test_a_mostly_idle_crane_is_not_blamed_for_a_late_rush():
    verdict, words = judged(relay(outbound=[(6, 50)] * 3), outbound=[50, 58, 66])
    assert verdict.bottleneck == "rush" and "ready from 50 s on keep its seaside crane" in words


def test_a_long_clearance_makes_the_cranes_take_turns():
    # Each crane enters 30 after the other has left: at 4, 36, 68 and 100.
    instance = relay(transfers=[(2, 4, 0)] * 2, clearance=30)
    verdict, words = judged(instance, transfers=[(0, 36), (64, 100)])
    assert verdict.bottleneck == "zone" and "wait for each other in the last 1 min 46 s" in words


def test_a_pause_that_no_rule_asks_for():
    verdict, words = judged(relay(outbound=[(6, 0)] * 2), outbound=[0, 48])
    assert verdict.bottleneck == "idle" and "wait 40 s longer" in words
