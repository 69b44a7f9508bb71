"""A misspelt field gets the nearest name, and a model beyond the limit does not hold up `auto`."""

import json
import re

import pytest
from ortools.sat.python import cp_model

import yardopt
from tests.promises.cases import ON_A_SOLVER, assert_checked, busy, for_each, solve
from yardopt.problems import PROBLEMS
from yardopt.solvers import cp_method, size

# Their keys are ids, not fields.
KEYED_BY_ID = {("vessels", "blocks")}


def fields_in(record, place=()):
    """Each field with the record that holds it; of a list, those of its first row."""
    for name, value in list(record.items()):
        yield record, name
        inner = value[0] if isinstance(value, list) and value else value
        if isinstance(inner, dict) and (*place, name) not in KEYED_BY_ID:
            yield from fields_in(inner, (*place, name))


@pytest.mark.parametrize("problem", PROBLEMS)
@pytest.mark.parametrize("kind", ["instance", "plan"])
def test_each_misspelt_field_gets_its_name(problem, kind, tmp_path):
    instance, path = busy(problem), tmp_path / "day.json"
    yardopt.write(instance if kind == "instance" else solve(problem, "search", iterations=1).plan, path)
    document = json.loads(path.read_text())
    for record, name in fields_in(document):
        if name == "problem":  # without it no other field is known, so it is reported as missing
            continue
        record[slip := name + name[-1]] = record.pop(name)
        path.write_text(json.dumps(document))
        record[name] = record.pop(slip)
        with pytest.raises(yardopt.InputError) as refusal:
            yardopt.read(path) if kind == "instance" else yardopt.read_plan(path, instance)
        assert re.match(f"{re.escape(str(path))}: .*'{slip}'.*did you mean '{name}'", str(refusal.value))


@pytest.mark.parametrize("problem", PROBLEMS)
def test_an_unused_column_of_any_list_gets_a_notice(problem, tmp_path, caplog):
    instance, path = busy(problem), tmp_path / "day.json"
    yardopt.write(instance, path)
    for name, frame in instance.to_frames().items():
        if len(frame):
            caplog.clear()
            assert yardopt.read(path, tables={name: frame.assign(remark="x")}) == instance
            assert "remark" in caplog.text, name


@pytest.fixture
def no_model_fits(monkeypatch):
    monkeypatch.setattr(size, "MAX_MODEL_VARIABLES", 1)
    monkeypatch.setattr(cp_method, "MAX_MODEL_VARIABLES", 1)


@for_each(ON_A_SOLVER)
def test_a_model_beyond_the_limit_is_refused_before_any_search(problem, method, no_model_fits):
    with pytest.raises(yardopt.ModelTooLargeError, match="use the method auto or search"):
        solve(problem, method, on_progress=lambda _: pytest.fail("the run has begun"))


@pytest.mark.parametrize("problem", PROBLEMS)
def test_auto_goes_on_where_no_model_fits(problem, no_model_fits, ticking):
    ticking.tick = 0.01
    assert_checked(problem, solve(problem, "auto", time_limit=3))


def test_auto_builds_no_model_beyond_the_limit(no_model_fits, ticking, monkeypatch):
    """Only here can few tasks make a large model: it has a literal for each container and slot."""
    monkeypatch.setattr(cp_model.CpModel, "__init__", lambda *_: pytest.fail("a model is built"))
    ticking.tick = 0.01
    assert solve("relay", "auto", time_limit=3).seconds >= 2.9
