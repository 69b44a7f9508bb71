import pytest

import yardopt
from tests.support import INSTANCES, example, shipped, shipped_result
from yardopt import InputError
from yardopt.problems.loading import PROBLEM

SHIP = shipped("loading-6-3")


def test_a_result_carries_the_checkers_bottleneck_through_a_file(tmp_path, monkeypatch):
    monkeypatch.setitem(PROBLEM.methods, "auto", lambda instance, run: None)
    result = yardopt.solve(SHIP, start=shipped_result("loading-6-3"))
    assert (result.bottleneck, list(result.utilisation)) == ("trucks", ["yard", "trucks", "quay"])
    assert result.utilisation == yardopt.check(SHIP, result).utilisation
    yardopt.write(result, tmp_path / "plan.json")
    assert yardopt.read_result(tmp_path / "plan.json") == result


def test_a_result_stored_without_a_bottleneck_opens():
    result = yardopt.read_result(INSTANCES / "loading-6-3.result.json")
    assert (result.objective, result.bottleneck, result.utilisation) == (1506.9, None, {})


@pytest.mark.parametrize(
    "form", [lambda r: r, lambda r: r.plan, lambda r: r.to_dict(), lambda r: r.plan.to_frames()]
)
def test_a_plan_for_another_problem_is_called_that(form):
    result = yardopt.read_result(INSTANCES / "loading-6-3.result.json")
    with pytest.raises(InputError, match="the plan is for 'loading', but the instance is 'unloading'"):
        yardopt.check(example("6-2-2"), form(result))


def test_a_plan_that_leaves_out_empty_tables_is_still_told_apart():
    with pytest.raises(InputError, match="the plan is for 'relay', but the instance is 'loading'"):
        yardopt.check(SHIP, {"outbound": [{"id": "o1", "start": 0}]})


def test_empty_tables_keep_their_columns_and_come_back():
    plan = yardopt.RelayPlan(outbound=[{"id": "o1", "start": 2.5}])
    frames = plan.to_frames()
    assert {name: (len(frame), list(frame)) for name, frame in frames.items()} == {
        "inbound": (0, ["id", "block", "bay", "start"]),
        "transfers": (0, ["id", "landside_start", "seaside_start"]),
        "outbound": (1, ["id", "start"]),
    }
    assert yardopt.RelayPlan(**frames) == plan


def test_a_stored_pickup_result_keeps_its_relocations_and_findings(tmp_path):
    block = shipped("pickup-6-4-2")
    result = yardopt.solve(block, "search", iterations=10, threads=1)
    yardopt.write(result, tmp_path / "plan.json")
    stored = yardopt.read_result(tmp_path / "plan.json")
    assert stored == result and stored.findings == yardopt.check(block, stored).findings != {}
