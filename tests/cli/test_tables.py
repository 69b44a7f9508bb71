"""A planner's day on the command line: a template, today's list, a work list, an edit."""

import json
import shutil

import pytest

from tests.formats.spreadsheet import ONE_OF_EACH, rows_in, save
from tests.support import INSTANCES, shipped


@pytest.mark.parametrize("name", ONE_OF_EACH)
def test_convert_goes_round_all_three_forms(run, folder, name):
    shutil.copy(INSTANCES / f"{name}.json", "first.json")
    for line in ("first.json --out book.xlsx", "book.xlsx --out day.1/", "day.1 --out day"):
        assert run(f"convert {line}").code == 0
    assert (folder / "day" / "settings.csv").exists()
    assert json.loads(run("convert day").out) == shipped(name).to_dict()


@pytest.mark.parametrize(
    "line",
    [
        "solve {} --method search --iterations 9",
        "check {} best.json",
        "report {} best.json --out plan.csv",
        "compare {} --methods search --iterations 9",
        "convert {}",
        "sweep {} --vary trucks=2 --method search --iterations 9 --out swept.csv",
        "export {} --out model.lp",
    ],
)
def test_each_command_takes_a_list_from_a_table(run, folder, line):
    run("convert small.json --out terminal")
    _, *rows = rows_in(folder / "terminal" / "tasks.csv")
    save(folder / "today.csv", [["Box", "Bay", "Crane time", "Truck time", "Slot"], *rows], ";")
    (folder / "terminal" / "tasks.csv").unlink()
    assert "--table tasks=FILE" in run(line.format("terminal")).err
    assert run(line.format("terminal --table tasks=today.csv --column id=Box --decimal comma")).code == 0


def test_an_edited_work_list_is_checked_and_improved(run, folder):
    run("report small.json best.json --out list.csv")
    header, *rows = rows_in(folder / "list.csv")
    start = header.index("start")
    save(folder / "late.csv", [header, *([*r[:start], float(r[start]) + 100, *r[start + 1 :]] for r in rows)])
    late = run("check small.json late.csv --json")
    assert json.loads(late.out)["objective"] == pytest.approx(824.8 + 140) and "under this plan" in late.err
    assert run("solve small.json --start late.csv --out late.csv").code == 0
    assert "Its objective is 824.8." in run("check small.json late.csv").out
    rows[1][start] = rows[0][start]
    save(folder / "clash.csv", [header, *rows])
    clash = run("check small.json clash.csv")
    assert clash.code == 1 and "crane travel: " in clash.out
    assert "clash.csv: the start plan breaks a rule" in run("solve small.json --start clash.csv").err


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("solve small.json --table tasks", "--table 'tasks' should be NAME=FILE"),
        ("solve small.json --table tasks=a.csv --table tasks=b.csv", "--table 'tasks' is given twice"),
        ("solve small.json --table tasks=absent.csv", "absent.csv: cannot read"),
        ("solve small.json --decimal dot", "decimal: 'dot' is not allowed"),
        ("solve day --out day/tasks.csv", "would overwrite day/tasks.csv"),
        ("solve small.json --table tasks=day/tasks.csv --out day/tasks.csv", "would overwrite"),
        ("convert day --out day", "would overwrite day/"),
        ("convert small.json --out one.csv", "write a folder of CSV files, as in one/"),
        ("convert small.json --out small.json/", "it is a file, not a folder"),
        ("convert small.json --out absent/day/", "the folder absent does not exist"),
        ("check small.json day/tasks.csv", "column 'crane' is missing"),
    ],
)
def test_bad_usage(run, folder, line, message):
    run("convert small.json --out day")
    before = (folder / "day" / "tasks.csv").read_bytes()
    done = run(line)
    assert done.code == 2 and message in done.err
    assert (folder / "day" / "tasks.csv").read_bytes() == before
