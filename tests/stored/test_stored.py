"""Files that a release wrote open whole in every later one. A new format gets a new folder; these stay."""

import json
from dataclasses import asdict
from pathlib import Path

import pytest

import yardopt
from yardopt.bench.job import Row
from yardopt.core.version import FORMAT
from yardopt.problems import PROBLEMS

HERE = Path(__file__).parent
STORED = pytest.mark.parametrize(
    "path", sorted(HERE.glob("format-*/*.xlsx")), ids=lambda path: f"{path.parent.name}-{path.stem}"
)


def kept(old, new):
    """Every stored value is still there; a later version may add others."""
    if isinstance(old, dict):
        return all(
            name == "format" or (name in new and kept(value, new[name])) for name, value in old.items()
        )
    if isinstance(old, list):
        return len(old) == len(new) and all(map(kept, old, new))
    return old == new


def test_the_current_format_has_files_for_every_problem():
    assert {path.stem for path in (HERE / f"format-{FORMAT}").glob("*.xlsx")} == set(PROBLEMS)


@STORED
def test_an_instance_opens_whole_from_json_and_from_a_workbook(path):
    stored = json.loads(path.with_suffix(".json").read_text())
    assert kept(stored, yardopt.read(path.with_suffix(".json")).to_dict())
    assert kept(stored, yardopt.read(path).to_dict())


@STORED
def test_a_result_opens_whole_and_its_plan_and_work_list_keep_their_objective(path):
    instance, stored = yardopt.read(path), json.loads(path.with_suffix(".result.json").read_text())
    result = yardopt.read_result(path.with_suffix(".result.json"))
    assert kept(stored, result.to_dict())
    for plan in (result, yardopt.read_plan(path.with_suffix(".work.csv"), instance)):
        assert yardopt.check(instance, plan).objective == pytest.approx(stored["objective"], rel=1e-9)


@STORED
def test_a_benchmark_row_opens_whole_and_its_plan_keeps_its_objective(path):
    rows = map(json.loads, path.with_name("rows.jsonl").read_text().splitlines())
    (stored,) = (row for row in rows if row["instance"] == path.stem)
    row = Row(**stored)
    assert kept(stored, asdict(row))
    assert yardopt.check(yardopt.read(path), row.plan).objective == pytest.approx(row.objective, rel=1e-9)
