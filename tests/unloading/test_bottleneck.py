"""Each cause, on a plan small enough to see through."""

import pytest

import yardopt
from yardopt.report.bottlenecks import bottleneck_in_words


def judged(lifts, cranes=((1, 0),), **settings):
    """A lift is (bay, crane, start[, trip[, truck]]) and takes 10. A crane is (start bay, ready)."""
    rows = [dict(zip(("bay", "crane", "start", "trip", "truck"), lift, strict=False)) for lift in lifts]
    instance = yardopt.UnloadingInstance(
        **{"travel_time": 0, "safety_bays": 1} | settings,
        cranes=[{"id": f"Q{k}", "start_bay": bay, "ready": at} for k, (bay, at) in enumerate(cranes, 1)],
        tasks=[
            {"id": n, "bay": row["bay"], "crane_time": 10, "truck_time": row.get("trip", 0)}
            for n, row in enumerate(rows, 1)
        ],
    )
    tasks = [
        {"id": n, "crane": f"Q{row['crane']}", "start": row["start"], "truck": row.get("truck")}
        for n, row in enumerate(rows, 1)
    ]
    verdict = yardopt.check(instance, {"tasks": tasks})
    assert verdict.valid, verdict.violations
    return verdict, bottleneck_in_words(instance, verdict.findings)


TWO = ((1, 0), (9, 0))
CASES = [
    # Q1 lifts twice and drives 3 bays without a pause; Q2 is done after one lift.
    (
        "crane",
        "quay crane Q1: it is busy 100% of the time, with 2 tasks and 3 s of travel",
        [(1, 1, 0), (4, 1, 13), (9, 2, 0)],
        {"cranes": TWO, "travel_time": 1},
    ),
    # The second lift waits for the only truck, which is away for 80 of 90.
    ("trucks", "fleet of 1 is busy 89%", [(1, 1, 0, 40, 1), (5, 1, 40, 40, 1)], {"trucks": 1}),
    # With a truck for each task, a third would gain nothing.
    (
        "trip",
        "task 2 is away for 40 s of the plan's 1 min",
        [(1, 1, 0, 40, 1), (5, 1, 10, 40, 2)],
        {"trucks": 2},
    ),
    # Q1 is never idle, but no other crane could join it in the bay, or in the one beside it.
    ("bay", "bay 1: its lifts take 20 s of the 20 s", [(1, 1, 0), (1, 1, 10), (9, 2, 0)], {"cranes": TWO}),
    ("bays", "bays 1 to 2: it takes 20 s", [(1, 1, 0), (2, 1, 10), (9, 2, 0)], {"cranes": TWO}),
    # Far apart, but one after the other.
    ("chain", "up to task 2 take 20 s", [(1, 1, 0), (9, 2, 10)], {"cranes": TWO, "precedence": [(1, 2)]}),
    ("precedence", "waits 10 s", [(1, 1, 0), (9, 2, 10)], {"cranes": TWO, "not_together": [(2, 1)]}),
    # Q1 is busy throughout, but only because Q2 comes too late to share the work.
    ("ready", "Q2 is not ready for 20 s", [(1, 1, 0), (9, 1, 10)], {"cranes": ((1, 0), (9, 500))}),
    # Q2 cannot reach bay 1 while Q1 is at bay 5.
    (
        "neighbour",
        "Q2, which ends last, waits 10 s of the plan's 20 s",
        [(5, 1, 0), (1, 2, 10)],
        {"cranes": TWO},
    ),
    # The plan waits for truck 1 although truck 2 is free, so the fleet is not to blame.
    ("idle", "stands for 10 s", [(1, 1, 0, 20, 1), (5, 1, 20, 0, 1)], {"trucks": 2}),
]


@pytest.mark.parametrize(("cause", "words", "lifts", "settings"), CASES, ids=[case[0] for case in CASES])
def test_the_cause_and_its_figures(cause, words, lifts, settings):
    verdict, sentence = judged(lifts, **settings)
    assert verdict.bottleneck == cause and words in sentence


def test_utilisation_counts_travel_and_lists_idle_machines():
    # Q1 lifts for 20 and drives for 8, and the truck is back at 40.
    verdict, _ = judged([(1, 1, 0, 8, 1), (5, 1, 18, 12, 1)], TWO, travel_time=2, trucks=10**9)
    assert verdict.utilisation == {"quay": {"Q1": 0.7, "Q2": 0}, "trucks": {"1": 0.5, "2": 0}}
    assert list(judged([(1, 1, 0)])[0].utilisation) == ["quay"]
