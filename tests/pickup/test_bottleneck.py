"""Each cause, on a plan small enough to see through. Loading takes 5, a relocation 10, and a bay 1."""

import pytest

from tests.pickup.samples import pickup
from yardopt import check
from yardopt.report.bottlenecks import bottleneck_in_words

ONE_BAY, AT_ONCE = {1: "a,b,c"}, [("a",), ("b",), ("c",)]
DELAY = {"delay_cost": 10, "free_stay": 5}
CASES = [
    # 100 for the relocation and 2 for the way there.
    (
        "relocations",
        "98% of the cost, and bay 3 has the most, 1 of 1. The work ends 17 s after the last truck arrives",
        pickup({3: "ab,"}, [("a",)]),
        [("a", 1, 2, "b")],
    ),
    ("travel", "crane Y1 drives the most, 2 of 2 bays", pickup({3: "a,"}, [("a",)]), [("a", 1, 2)]),
    ("none", "no bottleneck: the plan costs nothing", pickup({1: "a,"}, [("a",)]), [("a", 1, 0)]),
    # Three trucks at once, and a crane that never rests.
    (
        "crane",
        "queue for crane Y1: delay is 100% of the cost, and the crane is busy 100%",
        pickup(ONE_BAY, AT_ONCE, **DELAY),
        [("a", 1, 0), ("b", 1, 5), ("c", 1, 10)],
    ),
    # The same queue after a quiet spell: the crane works for 15 of 100.
    (
        "rush",
        "busy only 15%",
        pickup(ONE_BAY, [(name, 85) for name in "abc"], **DELAY),
        [("a", 1, 85), ("b", 1, 90), ("c", 1, 95)],
    ),
    # Served at once, but no stay is free.
    ("service", "5 s of its 5 s would remain", pickup(ONE_BAY, [("a",)], delay_cost=1), [("a", 1, 0)]),
    ("ready", "wait 30 s for crane Y1", pickup(ONE_BAY, [("a", 20)], [(1, 50)], **DELAY), [("a", 1, 50)]),
    # Y2 stands at bay 2 until Y1 has loaded in bay 1 and made way.
    (
        "neighbour",
        "crane Y2 waits 6 s for a neighbour",
        pickup({1: "a,", 2: "b,"}, [("a",), ("b",)], [1, 2], **DELAY),
        [("a", 1, 0), ("b", 2, 6)],
    ),
    ("idle", "stands for 30 s", pickup(ONE_BAY, [("a", 20)], **DELAY), [("a", 1, 50)]),
]


@pytest.mark.parametrize(("cause", "words", "instance", "visits"), CASES, ids=[case[0] for case in CASES])
def test_the_cause_and_its_figures(cause, words, instance, visits):
    retrievals = [
        {
            "container": container,
            "crane": f"Y{crane}",
            "start": start,
            "relocations": [{"container": name, "to_stack": 2} for name in moved],
        }
        for container, crane, start, *moved in visits
    ]
    verdict = check(instance, {"retrievals": retrievals})
    assert verdict.bottleneck == cause and words in bottleneck_in_words(instance, verdict.findings)
