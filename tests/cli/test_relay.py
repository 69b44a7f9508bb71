"""The commands on a relay instance."""

import json
import shutil

import pytest

import yardopt
from tests.relay.samples import relay
from tests.support import INSTANCES
from yardopt.problems.relay import PROBLEM

PARTS = """\
makespan         13.18 min
waiting          0 min
spread           30 containers
bottleneck       transfer zone of block B1: its cranes wait for each other in the last 6 min 35 s
utilisation      landside cranes B1: 45%, B2: 52%
utilisation      seaside cranes  B1: 57%, B2: 56%
"""
NO_ROOM = "There are 2 inbound containers, but room for 1"


@pytest.fixture(autouse=True)
def yard(folder):
    shutil.copy(INSTANCES / "relay-2x12.json", folder / "yard.json")
    shutil.copy(INSTANCES / "relay-2x12.result.json", folder / "relayed.json")
    yardopt.write(relay([0, 0], blocks=[(9, 8)]), folder / "full.json")


def test_solve_and_check_give_each_part_in_its_unit(run, folder, monkeypatch):
    # A method that finds nothing leaves the start plan, whose figures are known.
    monkeypatch.setitem(PROBLEM.methods, "auto", lambda instance, run: None)
    done = run("solve yard.json --start relayed.json --out plan.json --report plan.csv")
    assert done.code == 0 and PARTS in done.out and "(relay, 12 tasks)" in done.out
    assert run("check yard.json plan.json").out == f"The plan is valid. Its objective is 2.2725.\n{PARTS}"
    first_move = (folder / "plan.csv").read_text().splitlines()[1]
    assert first_move == "B1,landside,Landside crane B1,inbound,i2,truck,bay 1,4.7,5.808"


def test_too_little_room_gives_1_and_the_numbers(run, folder):
    done = run("solve full.json --out plan.json --report plan.html")
    assert done.code == 1 and "infeasible" in done.out and NO_ROOM in done.out
    assert json.loads((folder / "plan.json").read_text())["status"] == "infeasible"
    page = (folder / "plan.html").read_text(encoding="utf-8")
    assert "No plan exists" in page and NO_ROOM in page


def test_compare_says_once_why_no_method_has_a_plan(run):
    done = run("compare full.json")
    _, *rows, reason = done.out.splitlines()
    assert [row.split()[:2] for row in rows] == [[method, "infeasible"] for method in PROBLEM.methods]
    assert done.code == 1 and reason.startswith(f"infeasible: {NO_ROOM}")


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("check yard.json best.json", "the plan is for 'unloading', but the instance is 'relay'"),
        ("solve small.json --start relayed.json", "the plan is for 'relay', but the instance is 'unloading'"),
        # Its tables have the names of a plan's.
        ("check yard.json yard.json", "this is an instance, not a result"),
    ],
)
def test_mixing_up_files_gives_2(run, line, message):
    done = run(line)
    assert done.code == 2 and message in done.err


def test_generate_has_the_flags_of_the_recipe(run):
    assert run("generate relay --blocks 2 --tasks 9 --waiting-weight 5 --out new.json").code == 0
    assert yardopt.read("new.json") == yardopt.generate("relay", blocks=2, tasks=9, waiting_weight=5)
