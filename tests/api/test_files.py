import json
import os

import pandas as pd
import pytest

import yardopt
from tests.formats.samples import QCSP, saved
from tests.support import INSTANCES, example, example_result
from yardopt import InputError
from yardopt.core.files import replacing

INSTANCE_FILE, RESULT_FILE = INSTANCES / "unloading-6-2-2.json", INSTANCES / "unloading-6-2-2.result.json"


def test_the_content_tells_the_format_whatever_the_ending(tmp_path):
    assert yardopt.read(saved(tmp_path, INSTANCE_FILE.read_text(), "ship.edi")) == example("6-2-2")
    assert len(yardopt.read(saved(tmp_path, QCSP, "ship.json")).tasks) == 5


@pytest.mark.parametrize(
    ("path", "options", "message"),
    [
        (INSTANCES / "none.json", {}, "none.json: cannot read"),
        (INSTANCES, {}, "there is no file 'settings.csv'"),
        (None, {}, "expected the path of a file"),
        (RESULT_FILE, {}, "a result, not an instance"),
        (INSTANCE_FILE, {"trucks": 3}, "'trucks' applies to a BAPLIE"),
        (INSTANCE_FILE, {"source_format": "qscp"}, "did you mean 'qcsp'"),
        (INSTANCE_FILE, {"source_format": "qcsp"}, "line 1"),
        (__file__, {}, "not a JSON instance, a workbook, a QCSP or BRP file or a BAPLIE"),
    ],
)
def test_the_wrong_file_or_option_is_explained(path, options, message):
    with pytest.raises(InputError, match=message):
        yardopt.read(path, **options)


def test_an_instance_survives_writing(tmp_path):
    instance = example("6-2-2").replace(name='Göteborg "北"', travel_time=1 / 3)
    yardopt.write(instance, tmp_path / "ship.json")
    assert yardopt.read(tmp_path / "ship.json") == instance


def test_a_result_survives_writing(tmp_path):
    result = yardopt.solve(example("6-2-2"), "search", iterations=10, threads=1, seed=5)
    yardopt.write(result, tmp_path / "plan.json")
    assert yardopt.read_result(tmp_path / "plan.json") == result
    assert yardopt.read_plan(tmp_path / "plan.json", example("6-2-2")) == result


def test_a_field_added_to_a_result_does_not_cost_its_bound(tmp_path):
    path = saved(tmp_path, json.dumps(example_result("6-2-2") | {"approved_by": "night shift"}))
    assert yardopt.read_plan(path, example("6-2-2")).bound == 824.8


@pytest.mark.parametrize(
    "wrapping", [None, {}, {"problem": "QCSP", "status": "done", "bound": float("-inf")}]
)
def test_a_plan_needs_no_result_around_it(tmp_path, wrapping):
    plan, instance = example_result("6-2-2")["plan"], example("6-2-2")
    path = saved(tmp_path, json.dumps(plan if wrapping is None else wrapping | {"plan": plan}))
    assert yardopt.check(instance, yardopt.read_plan(path, instance)).objective == 824.8
    with pytest.raises(InputError):
        yardopt.read_result(path)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (INSTANCE_FILE.read_text(), "an instance, not a result"),
        ('{"problem": "unloading", "status": "optimal"}', "'plan' is missing"),
        ('{"problem": "relay", "plan": {}}', "the plan is for 'relay'"),
        ('{"plan": {"tasks": [{"id": "c1", "crane": "QC1"}]}}', "plan: tasks, row 1.*'start' is missing"),
        ('{"tasks": [{"id": "c1", "crane": "QC1", "start": NaN}]}', "start: nan is not allowed"),
        ("[1]", "expected a result or a plan"),
    ],
    ids=range(6),
)
def test_what_is_not_a_plan_is_explained(tmp_path, text, message):
    with pytest.raises(InputError, match=rf"plan\.json: .*{message}"):
        yardopt.read_plan(saved(tmp_path, text, "plan.json"), example("6-2-2"))


def test_a_work_list_needs_the_instance(tmp_path):
    result = yardopt.read_result(RESULT_FILE)
    with pytest.raises(InputError, match="instance="):
        yardopt.write(result, tmp_path / "plan.csv")
    yardopt.write(result, tmp_path / "plan.csv", instance=example("6-2-2"))
    assert len(pd.read_csv(tmp_path / "plan.csv")) == 6


def test_a_mix_up_of_functions_names_the_right_one(tmp_path):
    with pytest.raises(InputError, match="write_report"):
        yardopt.write(yardopt.read_result(RESULT_FILE), tmp_path / "plan.html")
    with pytest.raises(InputError, match="read_plan"):
        yardopt.check(example("6-2-2"), RESULT_FILE)


def test_a_failed_write_leaves_the_old_file_and_no_draft(tmp_path):
    path = saved(tmp_path, "old")
    with pytest.raises(KeyboardInterrupt), replacing(path) as draft:
        draft.write_text("half of the new")
        raise KeyboardInterrupt
    assert (path.read_text(), list(tmp_path.iterdir())) == ("old", [path])


@pytest.mark.skipif(os.name != "posix", reason="needs links and file modes")
def test_replacing_keeps_a_link_and_the_files_mode(tmp_path):
    target, link = saved(tmp_path, "old"), tmp_path / "link.json"
    target.chmod(0o640)
    link.symlink_to(target)
    yardopt.write(example("6-2-2"), link)
    assert link.is_symlink() and target.stat().st_mode & 0o777 == 0o640
    assert yardopt.read(target) == example("6-2-2")


def test_the_schema_asks_for_what_a_file_must_have():
    schema = yardopt.schema("unloading")
    assert set(schema["required"]) == {"problem", "travel_time", "safety_bays", "cranes", "tasks"}
    assert schema["$defs"]["Task"]["properties"]["id"]["type"] == ["string", "number"]
