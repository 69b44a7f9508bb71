"""Each cause, on a plan small enough to see through."""

from tests.loading.samples import conveyor, planned
from yardopt import check
from yardopt.report.bottlenecks import bottleneck_in_words


def judged(instance, plan):
    verdict = check(instance, plan)
    assert verdict.valid, verdict.violations
    return verdict.bottleneck, bottleneck_in_words(instance, verdict.findings)


def test_a_busy_crane_is_named():
    # Six cycles of 10, then the last trip and quay cycle: 60 of 80.
    stage, words = judged(*conveyor(6, trip=12))
    assert stage == "yard" and "yard crane Y1: it is busy 75% of the time, with 6 containers" in words
    # Six cycles of 20 after the first container has come, at 30.
    instance, _ = conveyor(6, trip=20, quay=20)
    plan = planned(instance, *[("Y1", 10 * n, 1 + n % 3, 10 * n + 10, "Q1", 30 + 20 * n) for n in range(6)])
    stage, words = judged(instance, plan)
    assert stage == "quay" and "quay crane Q1: it is busy 80%" in words


def test_a_late_quay_crane_outweighs_a_busier_yard():
    # The yard works for 60 and the quay for 48, but from 100 on.
    instance, _ = conveyor(6, trip=12, quay_cranes=[(1, 100)])
    plan = planned(instance, *[("Y1", 10 * n, 1 + n % 3, 10 * n + 10, "Q1", 100 + 8 * n) for n in range(6)])
    stage, words = judged(instance, plan)
    assert stage == "quay" and "quay crane Q1 is not ready for 1 min 40 s of the plan's 2 min 28 s" in words


def test_a_late_yard_crane_holds_up_the_trucks():
    instance, _ = conveyor(2, trucks=1, yard_cranes=[(1, 100)])
    plan = planned(instance, ("Y1", 100, 1, 110, "Q1", 135), ("Y1", 110, 1, 135, "Q1", 160))
    stage, words = judged(instance, plan)
    assert stage == "trucks" and "yard crane Y1 is not ready for 1 min 40 s" in words


def test_a_late_crane_without_work_is_not_to_blame():
    assert "yard crane Y1: it is busy" in judged(*conveyor(6, trip=12, quay_cranes=[1, (9, 1000)]))[1]


def test_a_mostly_idle_crane_is_not_named():
    # Each container has a truck of its own, and the yard crane works for 20 of 528.
    assert "the length of a trip: that of container c0 takes 8 min 20 s" in judged(*conveyor(2, trip=500))[1]
    instance, _ = conveyor(1)
    words = judged(instance, planned(instance, ("Y1", 0, 1, 10, "Q1", 112)))[1]
    assert "between the stages: no stage needs more than 10 s of the plan's 2 min" in words
