import random
from itertools import combinations

import pytest

from tests.support import example, example_result, unloading
from yardopt import InputError, check


def plan(*entries):
    """Entries are (task, crane, start[, truck])."""
    return {"tasks": [dict(zip(("id", "crane", "start", "truck"), entry, strict=False)) for entry in entries]}


def assert_only_breach(verdict, rule, *names):
    assert not verdict.valid and verdict.objective is None
    (violation,) = verdict.violations
    assert violation.startswith(f"{rule}: ")
    assert all(repr(name) in violation for name in names)


@pytest.mark.parametrize("name", ["6-2-2", "10-2-4", "14-3-1", "14-4-8", "28-3-6"])
def test_the_examples_have_their_stated_objectives(name):
    result = example_result(name)
    assert check(example(name), result).objective == pytest.approx(result["objective"])


def test_the_objective_is_the_largest_sum_of_one_task():
    # a gives 10 + 0.5·110 = 65 and b gives 30 + 0.5·30 = 45; mixing the two would give 85.
    instance = unloading([(1, 10, 100), (1, 20, 0)], truck_weight=0.5)
    verdict = check(instance, plan(("a", "Q1", 0), ("b", "Q1", 10)))
    assert (verdict.objective, verdict.parts) == (65, {"last_lift": 30, "last_truck_back": 110})


# In each case the last task may start at the given time, and no earlier.
EARLIEST_STARTS = {
    "time zero": (unloading([(1, 5)]), [("a", "Q1", 0)], "crane travel"),
    "ready, then travel": (unloading([(4, 5)], [(1, 7)], travel_time=2), [("a", "Q1", 13)], "crane travel"),
    "one task at a time": (unloading([(1, 5), (1, 5)]), [("a", "Q1", 0), ("b", "Q1", 5)], "crane travel"),
    "travel between": (unloading([(1, 5), (4, 5)]), [("a", "Q1", 0), ("b", "Q1", 8)], "crane travel"),
    "safety margin": (unloading([(1, 9), (2, 5)], [1, 3]), [("a", "Q1", 0), ("b", "Q2", 10)], "rail rule"),
    "crossing": (unloading([(1, 9), (3, 5)], [1, 3]), [("a", "Q2", 2), ("b", "Q1", 15)], "rail rule"),
    "crane in between": (
        unloading([(1, 9), (4, 5)], [1, 3, 5]),
        [("a", "Q1", 0), ("b", "Q3", 10)],
        "rail rule",
    ),
    "no travel time": (
        unloading([(1, 9), (2, 5)], [1, 3], travel_time=0),
        [("a", "Q1", 0), ("b", "Q2", 9)],
        "rail rule",
    ),
    "truck away": (
        unloading([(1, 5, 20), (1, 5, 1)], trucks=1),
        [("a", "Q1", 0, 1), ("b", "Q1", 20, 1)],
        "trucks",
    ),
    "precedence": (
        unloading([(1, 5), (9, 5)], [1, 9], precedence=[("a", "b")]),
        [("a", "Q1", 0), ("b", "Q2", 5)],
        "precedence",
    ),
    "not together": (
        unloading([(1, 5), (9, 5)], [1, 9], not_together=[("b", "a")]),
        [("a", "Q1", 0), ("b", "Q2", 5)],
        "not_together",
    ),
}


@pytest.mark.parametrize("case", EARLIEST_STARTS)
def test_a_start_is_judged_to_the_tolerance(case):
    instance, (*before, (task, crane, start, *truck)), rule = EARLIEST_STARTS[case]
    assert check(instance, plan(*before, (task, crane, start - 5e-7, *truck))).valid
    verdict = check(instance, plan(*before, (task, crane, start - 2e-6, *truck)))
    assert_only_breach(verdict, rule, task, *(entry[0] for entry in before))


def test_cranes_at_the_safety_distance_work_side_by_side():
    assert check(unloading([(1, 5), (3, 5)], [1, 3]), plan(("a", "Q1", 0), ("b", "Q2", 0))).valid


def test_a_bay_is_shared_only_where_allowed():
    instance, shared = unloading([(2, 5), (2, 5)], [1, 3]), plan(("a", "Q1", 1), ("b", "Q2", 50))
    assert_only_breach(check(instance, shared), "one_crane_per_bay", "a", "b")
    assert check(instance.replace(one_crane_per_bay=False), shared).valid


@pytest.mark.parametrize(
    ("second", "rule", "name"),
    [
        ([], "coverage", "b"),
        ([("b", "Q1", 10, 1), ("b", "Q1", 20, 1)], "coverage", "b"),
        ([("b", "Q1", 10, 1), ("z", "Q1", 20, 1)], "coverage", "z"),
        ([("b", "Q7", 10, 1)], "coverage", "Q7"),
        ([("b", "Q1", 10)], "trucks", "b"),
        ([("b", "Q1", 10, 0)], "trucks", "b"),
        ([("b", "Q1", 10, 3)], "trucks", "b"),
    ],
)
def test_each_task_is_planned_once_on_machines_that_exist(second, rule, name):
    instance = unloading([(1, 5), (1, 5)], trucks=2)
    assert_only_breach(check(instance, plan(("a", "Q1", 0, 1), *second)), rule, name)


def test_starts_too_large_to_tell_apart_are_refused():
    with pytest.raises(InputError, match="start"):
        check(unloading([(1, 5), (1, 5)]), plan(("a", "Q1", 1e300), ("b", "Q1", 1e300)))


def test_a_flood_of_breaches_is_cut_short():
    violations = check(unloading([(1, 5)]), plan(*[(f"x{n}", "Q1", 0) for n in range(500)])).violations
    assert len(violations) == 101 and "not listed" in violations[-1]


def test_the_rail_rule_agrees_with_its_statement_on_every_pair():
    generator, outcomes = random.Random(0), []
    for _ in range(600):
        tasks = [(generator.randint(1, 9), generator.randint(1, 4)) for _ in range(6)]
        travel, safety = generator.randint(0, 2), generator.randint(0, 1)
        instance = unloading(tasks, [1, 4, 7], travel_time=travel, safety_bays=safety)
        lifts = sorted(
            (generator.randint(1, 3), generator.randint(0, 60), task.id, task) for task in instance.tasks
        )
        clash = False
        for (v, start_i, _, i), (w, start_j, _, j) in combinations(lifts, 2):
            overlap = i.bay - j.bay + (safety + 1) * (w - v)
            apart = max(start_i - start_j - j.crane_time, start_j - start_i - i.crane_time)
            clash |= w > v and overlap > 0 and apart < travel * overlap
        verdict = check(instance, plan(*[(name, f"Q{crane}", start) for crane, start, name, _ in lifts]))
        assert any(text.startswith("rail rule") for text in verdict.violations) == clash
        outcomes.append(clash)
    assert 100 < sum(outcomes) < 500
