"""Damaged JSON, QCSP, BRP and BAPLIE files give a value or a clear error."""

import json
from functools import cache

import pytest
from hypothesis import given
from hypothesis import strategies as st

import yardopt
from tests.formats.samples import BRP, QCSP, baplie, saved
from tests.formats.spreadsheet import ONE_OF_EACH
from tests.fuzz.mutations import fields_changed, text_changed
from tests.fuzz.promise import assert_instance_or_refusal, assert_plan_or_refusal, value_or_refusal
from tests.fuzz.runs import fuzzed
from tests.fuzz.values import encodings
from tests.support import shipped, shipped_result

STOWAGE = baplie("0020082", "0010002", "0030002", "0020084 BEANR", "0060182", "0060104 NLRTM U1")
NO_TASKS = {"problem": "unloading", "plan": {"tasks": []}}
NO_RETRIEVALS = {"problem": "pickup", "plan": {"retrievals": []}}
DISCHARGE = {"port": "NLRTM", "cranes": 2}

sample = cache(shipped)


def json_changed(document):
    as_fields = fields_changed(document).map(json.dumps)
    return st.one_of(as_fields, as_fields.map(str.encode), text_changed(json.dumps(document, indent=1)))


@cache
def whole_result(name):
    """With every field that `solve` writes."""
    verdict = yardopt.check(sample(name), shipped_result(name))
    figures = {field: getattr(verdict, field) for field in ("parts", "bottleneck", "utilisation", "findings")}
    history = [{"seconds": 0.1, "objective": verdict.objective, "bound": None}]
    return (
        shipped_result(name) | figures | {"history": history, "seed": 0, "seconds": 1, "notes": ["A note."]}
    )


@pytest.mark.parametrize(
    ("text", "plan", "options"),
    [
        pytest.param(QCSP, NO_TASKS, {}, id="qcsp"),
        pytest.param(BRP, NO_RETRIEVALS, {}, id="brp"),
        pytest.param(STOWAGE, NO_TASKS, DISCHARGE, id="baplie"),
        pytest.param("UNA:+.? '" + STOWAGE.replace("\n", ""), NO_TASKS, DISCHARGE, id="baplie-una"),
    ],
)
@fuzzed(80)
@given(data=st.data())
def test_a_benchmark_file_or_a_stowage_plan(folder, text, plan, options, data):
    path = saved(folder, data.draw(text_changed(text)))
    assert_instance_or_refusal(path, plan, encoding=data.draw(encodings), **options)


@pytest.mark.parametrize("name", ONE_OF_EACH)
@fuzzed(60)
@given(data=st.data())
def test_an_instance_in_json(folder, name, data):
    path = saved(folder, data.draw(json_changed(sample(name).to_dict())))
    assert_instance_or_refusal(path, shipped_result(name))


@pytest.mark.parametrize("name", ONE_OF_EACH)
@fuzzed(30)
@given(data=st.data())
def test_a_plan_in_json(folder, name, data):
    path = saved(folder, data.draw(json_changed(shipped_result(name)["plan"])))
    assert_plan_or_refusal(path, sample(name))


@pytest.mark.parametrize("name", ONE_OF_EACH)
@fuzzed(20)
@given(data=st.data())
def test_a_result(folder, name, data):
    path = saved(folder, data.draw(json_changed(whole_result(name))), "result.json")
    assert_plan_or_refusal(path, sample(name))
    if result := value_or_refusal(lambda: yardopt.read_result(path), path):
        yardopt.write(result, path)
