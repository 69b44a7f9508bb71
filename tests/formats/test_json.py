import json
import re

import pytest

import yardopt
from tests.formats.samples import saved
from tests.support import INSTANCES, example
from yardopt import InputError
from yardopt.formats.json_text import json_text, parse_json

SMALL = (INSTANCES / "unloading-6-2-2.json").read_text()


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"trucks": 2', '"trucks": 2, "trucks": 3', "'trucks' is given twice, as 2 and as 3"),
        ('"bay": 2', '"bay": 2, "bay": 4', "'bay' is given twice in the row with id 'c3'"),
        ("163", "NaN", r"tasks, row 2 \(id 'c2'\), crane_time: NaN is not allowed"),
        ("163", "1e999", "crane_time: Infinity is not allowed"),
        ("163", "9" * 5000, "thousands of digits"),
        ("163", "9" * 400, "crane_time"),
        ('"c6"]]', '"c6"],]', "line 23.*no comma after the last entry"),
        ('"trucks": 2,', '"trucks": 2, // hired', "line 8.*no comments"),
        ('"s"', "'s'", "line 5.*double quotes"),
        ("]]\n}", "]]", "ends too early"),
        ("]]\n}", "]]}{}", "more text follows"),
        ("{\n", "```json\n{\n", "line 1.*remove the ``` lines"),
        ('"problem": "unloading",', "", "'problem' is missing"),
        ('"problem":', '"Problm":', "unknown field 'Problm'; did you mean 'problem'"),
        ('"unloading",', '"unlading",', "did you mean 'unloading'"),
        ('"unloading",', '["unloading"],', "unknown problem"),
        ('"format": 1', '"format": 2', "reads format 1"),
        ('"c3"', r'"\ud800"', "row 3"),
        ('"trucks"', r'"\ud800"', r"\\ud800"),
    ],
    ids=lambda value: value[:20],
)
def test_a_fault_is_named_with_its_file(tmp_path, old, new, message):
    assert old in SMALL
    with pytest.raises(InputError, match=rf"ship\.json: .*{message}"):
        yardopt.read(saved(tmp_path, SMALL.replace(old, new), "ship.json"))


def test_numbers_may_be_written_as_text(tmp_path):
    quoted = re.sub(r": ([0-9.]+)", r': "\1"', SMALL)
    assert '"format": "1"' in quoted and yardopt.read(saved(tmp_path, quoted)) == example("6-2-2")


def test_nesting_is_allowed_up_to_the_limit():
    assert parse_json("[" * 32 + "]" * 32)


@pytest.mark.parametrize("depth", [33, 100_000])
def test_deeper_nesting_is_refused(depth):
    with pytest.raises(InputError, match="nested more than 32 deep"):
        parse_json("[" * depth + "]" * depth)


def test_brackets_in_text_are_not_nesting():
    assert parse_json(json.dumps({"name": "[" * 50})) == {"name": "[" * 50}


def test_an_instance_without_a_name_takes_the_files(tmp_path):
    path = saved(tmp_path, SMALL.replace('"name": "unloading-6-2-2",', ""), "monday.json")
    assert yardopt.read(path).name == "monday"


def test_written_json_has_one_row_a_line_and_plain_whole_numbers():
    text = json_text(example("6-2-2").to_dict())
    assert '\n  {"id": "QC2", "start_bay": 3, "ready": 0}\n' in text
    assert json.loads(text) == example("6-2-2").to_dict()


def test_written_json_is_always_valid():
    assert parse_json(json_text({"bound": float("-inf"), "rows": [], "more": {}})) == {
        "bound": None,
        "rows": [],
        "more": {},
    }
