import pytest

from tests.relay.plans import planned
from tests.relay.samples import OPTIMA, relay
from tests.support import shipped, shipped_result
from yardopt import check

# A loaded move takes 5 and its distance, and an approach 1 and its distance.
SMALL = relay(
    inbound=[3, 10],
    transfers=[(1, 5, 40), (2, 4, 0)],
    outbound=[(4, 7), (6, 0)],
    blocks=[(8, 2), (9, 4)],
    horizon=50,
)
# Landside in A: i1 5 to 11, i2 20 to 27, t1 50 to 57 and t2 80 to 86.
# Seaside in A: o1 10 to 18, o2 30 to 36, t1 60 to 67 and t2 100 to 106.
ROOMY = planned(SMALL, [("A", 1, 5), ("A", 2, 20)], [(50, 60), (80, 100)], [10, 30])


def violations(instance=SMALL, **changes):
    """Of the roomy plan, with some fields of the named tasks changed."""
    plan = {
        name: [row | changes.get(row["id"], {}) for row in rows] for name, rows in ROOMY.to_dict().items()
    }
    return check(instance, plan).violations


def rules(texts):
    return [text.split(":")[0] for text in texts]


@pytest.mark.parametrize("name", ["relay-2x12", "relay-2x24"])
def test_shipped_optimal_plans_check_at_their_optimum(name):
    assert check(shipped(name), shipped_result(name)).objective == pytest.approx(OPTIMA[name], abs=1e-6)


def test_the_parts_are_those_worked_out_by_hand():
    verdict = check(SMALL, ROOMY)
    # A ends with 9 and 3, since the transfers are not taken off; idle B keeps 9 and 4.
    assert verdict.parts == {"makespan": 106, "waiting": 2 + 10, "spread": 6 + 5}
    assert verdict.objective == pytest.approx(106 / 50 + 12 / 50 + 11 / (2 * 2))


def test_weights_change_the_objective_and_not_its_parts():
    verdict = check(SMALL.replace(weights={"makespan": 0, "waiting": 10, "spread": 0.5}), ROOMY)
    assert verdict.objective == pytest.approx(10 * 12 / 50 + 0.5 * 11 / 4)
    assert verdict.parts == check(SMALL, ROOMY).parts


def test_an_even_zone_has_its_transfer_point_between_two_bays():
    instance = relay(transfers=[(1, 6, 0)], transfer_bays=2, travel_time=2)
    # 2.5 bays to the point at 3.5, and 2.5 from there.
    assert check(instance, planned(instance, transfers=[(0, 10)])).parts["makespan"] == 20
    assert not check(instance, planned(instance, transfers=[(0, 9.9)])).valid


@pytest.mark.parametrize(
    ("changes", "rule", "words"),
    [
        ({"i2": {"block": "C"}}, "coverage", "inbound 'i2' goes to unknown block 'C'"),
        ({"i2": {"bay": 3}}, "coverage", "'i2' goes to bay 3, but the landside has bays 1 to 2"),
        ({"i2": {"bay": 0}}, "coverage", "'i2' goes to bay 0"),
        ({"i1": {"start": 2}}, "ready times", "inbound 'i1' (2 to 8) starts before its truck arrives at 3"),
        ({"t1": {"landside_start": 39}}, "ready times", "'t1' (39 to 46) starts before it is ready at 40"),
        ({"o1": {"start": 6}}, "ready times", "outbound 'o1' (6 to 14) starts before it is ready at 7"),
        ({"o2": {"start": -1}}, "ready times", "'o2' (-1 to 5) starts before it is ready at 0"),
        ({"i2": {"start": 12}}, "crane travel", "landside crane of block 'A' cannot start inbound 'i2'"),
        ({"o2": {"start": 19}}, "crane travel", "before 20, after outbound 'o1' (10 to 18)"),
        ({"o2": {"start": 10}}, "crane travel", "the seaside crane of block 'A'"),
        (
            {"t2": {"seaside_start": 75}},
            "relay",
            "'t2' leaves the zone at 75, but its landside move ends at 86",
        ),
        (
            {"t1": {"seaside_start": 85}},
            "transfer zone",
            "landside crane is there with transfer 't2' until 86",
        ),
        (
            {"t1": {"seaside_start": 83}},
            "transfer zone",
            "seaside crane is there with transfer 't1' until 85",
        ),
        ({"i2": {"bay": 1}}, "capacity", "bay 1 of block 'A' ends with 10 containers, but holds 9"),
        ({"i2": {"block": "B", "bay": 1}}, "capacity", "bay 1 of block 'B' ends with 10"),
    ],
)
def test_each_rule_broken_alone_is_named(changes, rule, words):
    (violation,) = violations(**changes)
    assert violation.startswith(f"{rule}: ") and words in violation


def test_missing_repeated_and_unknown_tasks_leave_no_figures():
    (i1, _), (t1, t2), _ = ROOMY.to_dict().values()
    verdict = check(SMALL, {"inbound": [i1, i1 | {"id": "o1"}], "transfers": [t1, t2, t2]})
    assert verdict.violations == [
        "coverage: inbound 'i2' is missing from the plan",
        "coverage: inbound 'o1' is not in the instance",
        "coverage: transfer 't2' is planned 2 times",
        "coverage: outbound 'o1' is missing from the plan",
        "coverage: outbound 'o2' is missing from the plan",
    ]
    assert (verdict.objective, verdict.parts) == (None, {})


@pytest.mark.parametrize(
    ("name", "field", "earliest"),
    [
        ("i1", "start", 3),
        ("i2", "start", 13),
        ("t1", "landside_start", 40),
        ("t1", "seaside_start", 57),
        ("t1", "seaside_start", 86),
        ("o1", "start", 7),
        ("o2", "start", 20),
    ],
)
def test_times_may_be_a_millionth_early(name, field, earliest):
    assert not violations(**{name: {field: earliest - 0.9e-6}})
    assert violations(**{name: {field: earliest - 1.1e-6}})


@pytest.mark.parametrize(
    ("pick", "valid"), [(59.9, False), (60, True), (79, True), (79.1, False), (88.9, False), (89, True)]
)
def test_clearance_holds_after_a_containers_own_drop_and_on_both_sides_of_anothers(pick, valid):
    # The drops last from 55 to 57 and from 84 to 86, and a pick takes 2.
    found = violations(SMALL.replace(clearance=3), t1={"seaside_start": pick})
    assert rules(found) == ([] if valid else ["transfer zone"])


def test_a_crane_needs_no_clearance_from_itself_or_from_another_block():
    instance = relay(transfers=[(2, 4, 0), (2, 4, 0), (2, 4, 0, "B")], blocks=[(0, 0)] * 2, clearance=50)
    assert check(instance, planned(instance, transfers=[(0, 64), (8, 72), (58, 114)])).valid


def test_an_approach_of_no_distance_still_takes_the_setup_time():
    instance = relay([0], [(1, 4, 0)])

    def judged(start):
        return rules(check(instance, planned(instance, [("A", 1, 0)], [(start, 50)])).violations)

    assert (judged(6.9), judged(7)) == (["crane travel"], [])


def test_a_cranes_first_move_needs_no_approach():
    instance = relay([0], [(2, 4, 0, "B")], [(6, 0)], blocks=[(0, 0)] * 2)
    assert check(instance, planned(instance, [("A", 2, 0)], [(0, 6)], [0])).parts["makespan"] == 12


def test_kinds_of_task_may_share_an_id():
    def renamed(item):
        return item.replace(
            **{t: [item.to_dict()[t][0] | {"id": 7}] for t in ("inbound", "transfers", "outbound")}
        )

    assert check(renamed(SMALL), renamed(ROOMY)).parts["makespan"] == 67
