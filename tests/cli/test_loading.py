"""The commands on a loading instance."""

import json
import shutil

import pytest

import yardopt
from tests.support import INSTANCES
from yardopt.problems.loading import PROBLEM

# YC1 works 86.4 + 124.8 + 165.6 of the plan's 1,506.9, each truck 1,200, and QC1 113.6.
STAGES = """\
bottleneck       trucks: the fleet of 3 is busy 80% of the time
utilisation      yard cranes  YC1: 25%, YC2: 22%
utilisation      trucks       1: 80%, 2: 80%, 3: 80%
utilisation      quay cranes  QC1: 8%, QC2: 36%
"""


@pytest.fixture(autouse=True)
def ship(folder):
    shutil.copy(INSTANCES / "loading-6-3.json", folder / "ship.json")
    shutil.copy(INSTANCES / "loading-6-3.result.json", folder / "loaded.json")


def test_solve_prints_and_stores_the_bottleneck(run, folder, monkeypatch):
    # A method that finds nothing leaves the start plan, whose figures are known.
    monkeypatch.setitem(PROBLEM.methods, "auto", lambda instance, run: None)
    done = run("solve ship.json --start loaded.json --out plan.json --report plan.csv")
    assert done.code == 0 and STAGES in done.out and "(loading, 6 containers)" in done.out
    stored = json.loads((folder / "plan.json").read_text())
    assert stored["bottleneck"] == "trucks"
    assert stored["utilisation"]["quay"]["QC1"] == pytest.approx(113.6 / 1506.9, abs=1e-6)
    assert (folder / "plan.csv").read_text().splitlines()[1] == "YC1,yard,c6,3,6,9,0,86.4"


def test_check_names_the_bottleneck_to_people_only(run):
    assert run("check ship.json loaded.json").out == f"The plan is valid. Its objective is 1506.9.\n{STAGES}"
    as_json = json.loads(run("check ship.json loaded.json --json").out)
    assert as_json == {"valid": True, "objective": 1506.9, "violations": []}
    assert (
        "\nbottleneck       work in bays 3 to 4: it takes 9 min 30 s" in run("check small.json best.json").out
    )


@pytest.mark.parametrize(
    ("line", "message"),
    [
        (
            "check ship.json best.json",
            "best.json: the plan is for 'unloading', but the instance is 'loading'",
        ),
        (
            "solve small.json --start loaded.json",
            "the plan is for 'loading', but the instance is 'unloading'",
        ),
        ("solve ship.json --method cp-plain", "loading has no method 'cp-plain'"),
    ],
)
def test_mixing_up_the_problems_gives_2(run, line, message):
    done = run(line)
    assert done.code == 2 and message in done.err


def test_generate_has_the_flags_of_the_recipe(run):
    assert run("generate loading --containers 7 --quay-cranes 3 --truck-spread 0.5 --out new.json").code == 0
    assert yardopt.read("new.json") == yardopt.generate(
        "loading", containers=7, quay_cranes=3, truck_spread=0.5
    )
