"""Users' text reaches the terminal as text: it moves no cursor, starts no line and is read as no markup."""

import json
import shlex
import sys
import unicodedata
import warnings

import pytest
from rich.console import Console

from tests.support import INSTANCES
from yardopt.cli.console import printable, progress_line

# Colour, a window title, the one-byte form of ESC [, line ends, reordering marks, and Rich's markup.
ACTIVE = "\x1b[31m\x1b]0;t\x07\x9b2J\r\nForged\x85\u2028\u2029\u202e\u2066\u200f[red][/]"
SMALL = ["unloading-6-2-2", "loading-6-3", "relay-2x12", "appointments-overflow", "pickup-6-4-2"]


def assert_inert(*runs):
    text = "".join(done.out + done.err for done in runs)
    assert "[31m" in text
    assert [c for c in text if c != "\n" and unicodedata.category(c) in ("Cc", "Cf", "Zl", "Zp")] == []
    assert "\nforged" not in text.lower()


def ids_in(value):
    if isinstance(value, dict):
        return {value.get("id")} - {None} | ids_in(list(value.values()))
    return set().union(*map(ids_in, value)) if isinstance(value, list) else set()


def with_active_ids(name, folder):
    """A shipped instance as `odd.json` and its plan as `plan.json`, with the text after every id."""
    instance = json.loads((INSTANCES / f"{name}.json").read_text()) | {"name": ACTIVE}
    plan = json.loads((INSTANCES / f"{name}.result.json").read_text())["plan"]
    for file, content in (("odd.json", instance), ("plan.json", plan)):
        text = json.dumps(content)
        for old in ids_in(instance):
            text = text.replace(json.dumps(old), json.dumps(old + ACTIVE))
        (folder / file).write_text(text)


@pytest.mark.parametrize("name", SMALL)
def test_ids_in_a_verdict_and_a_summary(run, folder, name):
    with_active_ids(name, folder)
    checked = run("check odd.json plan.json")
    solved = run("solve odd.json --method search --iterations 10 --threads 1 --start plan.json")
    assert checked.code == solved.code == 0 and "[red][/]" in solved.out
    assert_inert(checked, solved)


@pytest.mark.parametrize("command", ["check {}", "check {} --json", "report {} --out plan.csv"])
def test_ids_in_violations(run, folder, command):
    with_active_ids("unloading-6-2-2", folder)
    done = run(command.format("odd.json best.json"))
    assert done.code == 1
    assert_inert(done)


@pytest.mark.parametrize("name", SMALL)
def test_json_on_standard_output_is_inert_and_means_the_same(run, folder, name):
    with_active_ids(name, folder)
    done = run("convert odd.json")
    assert_inert(done)
    assert json.loads(done.out)["name"] == ACTIVE


@pytest.mark.parametrize(
    "line",
    [
        "{}",
        "--x{}",
        "schema {}",
        "schema unloading {}",
        "solve {}",
        "solve small.json --method {}",
        "solve small.json --seed {}",
        "solve small.json --out {}",
        "solve small.json --start {}",
        "compare small.json --methods {}",
        "check small.json {}",
        "convert small.json --from {}",
        "generate {}",
        "generate unloading --tasks {}",
        "export small.json --out {}",
        "replay {}",
        "fit-arrivals {}",
        "bench {}",
        "sweep small.json --vary {}",
        "solve small.json --table {}",
    ],
)
def test_arguments_in_errors(run, line):
    done = run(line.format(shlex.quote(ACTIVE)))
    assert done.code == 2
    assert_inert(done)


@pytest.mark.skipif(sys.platform == "win32", reason="a file's name cannot hold controls")
def test_the_name_of_a_written_file(run):
    done = run("generate unloading --out " + shlex.quote(ACTIVE.replace("/", "") + ".json"))
    assert done.code == 0
    assert_inert(done)


def test_a_field_and_a_header(run, folder):
    (folder / "field.json").write_text(
        json.dumps(json.loads((folder / "small.json").read_text()) | {ACTIVE: 1})
    )
    assert_inert(run("solve field.json"))
    (folder / "gate.csv").write_text(f'vessel,"Forged{ACTIVE}"\nV1,2\n', encoding="utf-8")
    assert_inert(run("fit-arrivals gate.csv"))


def test_cells_and_unused_columns_of_a_work_list(run, folder):
    rows = f'id,crane,start,truck,"{ACTIVE}"\n"{ACTIVE}",QC1,0,1,x\n'
    (folder / "list.csv").write_text(rows, encoding="utf-8")
    done = run("check small.json list.csv")
    assert done.code == 1
    assert_inert(done)


@pytest.mark.filterwarnings("default")
def test_a_librarys_warning(run, monkeypatch):
    monkeypatch.setattr("yardopt.schema", lambda name: warnings.warn(name, stacklevel=1))
    assert_inert(run(f"schema {shlex.quote(ACTIVE)}"))


def test_the_progress_line_on_a_terminal(capsys, monkeypatch):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    terminal = Console(stderr=True, force_terminal=True, width=300)
    monkeypatch.setattr("yardopt.cli.console._stderr", lambda: terminal)
    monkeypatch.setenv("TERM", "xterm")
    with progress_line(ACTIVE, 1):
        pass
    assert r"\x1b[31m\x1b]0;t\x07\x9b2J\r\nForged" in capsys.readouterr().err


def test_letters_of_any_script_are_left_alone():
    names = "Größe 青岛 רציף می\u200cخواهم"
    assert printable(names) == names
