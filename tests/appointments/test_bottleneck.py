"""Each cause, where the loads leave no doubt. A crane serves 10 trucks an hour, and the gate 120."""

import pytest

from tests.appointments.samples import appointments, plan
from yardopt import check
from yardopt.report.bottlenecks import bottleneck_in_words

CASES = [
    # 15 and 13 trucks an hour overload B and C; 2 an hour do not trouble A.
    (
        "block",
        ["is block B", "After it: block C ("],
        [(8, "A", 4), (60, "B", 4), (52, "C", 4)],
        [1, 1, 1],
        {},
    ),
    # 6 trucks an hour meet a gate for 4.
    ("gate", ["the gate: with 1 lane"], [(24, "A", 4)], [2], {"gate": {"lanes": 1, "trucks_per_hour": 4}}),
    ("no_crane", ["is block B", "while no crane is there"], [(8, "B", 4)], [1, 0], {}),
    # The crane has nearly all of the waiting, but is busy only a fifth of the time.
    ("light", ["There is no bottleneck", "is at block A"], [(8, "A", 4)], [1], {}),
    ("none", ["no truck waits"], [(0, "A", 4)], [1], {}),
]


@pytest.mark.parametrize(
    ("cause", "words", "vessels", "cranes", "settings"), CASES, ids=[c[0] for c in CASES]
)
def test_the_cause_and_its_station(cause, words, vessels, cranes, settings):
    instance = appointments(vessels, cranes, **settings)
    verdict = check(instance, plan(*[(0, 4)] * len(vessels)))
    sentence = bottleneck_in_words(instance, verdict.findings)
    assert verdict.bottleneck == cause and all(part in sentence for part in words), sentence


@pytest.mark.parametrize(
    ("containers", "earliest", "latest"),
    [
        (0, 0, 0),
        (8, 3.8, 4.2),  # Hardly a queue, so the work ends with the window.
        (120, 12, 12.8),  # 12 hours of one crane's work, which run past the horizon.
    ],
)
def test_the_last_truck_is_served_when_the_queues_have_cleared(containers, earliest, latest):
    findings = check(appointments([(containers, "A", 4)]), plan((0, 4))).findings
    assert earliest <= findings["last_truck_served_hour"] <= latest
