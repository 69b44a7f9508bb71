"""Whenever Ctrl-C comes, and however often, the plan is written whole and the exit code is 130."""

import signal
from pathlib import Path

import pytest

import yardopt
from tests.promises.cases import busy
from yardopt.api import solving
from yardopt.cli import solve as solve_command
from yardopt.core import files, spreadsheets
from yardopt.core.run import Run
from yardopt.problems import PROBLEMS

SOLVE = "solve day.json --method search --iterations 50 --threads 1 --time-limit 900"
MOMENTS = {
    "as the solve begins": (solving, "require_method"),
    "at a new plan": (Run, "offer"),
    "during the last check": (solving, "_best_checked_plan"),
    "between the solve and the writing": (solve_command, "_has_content"),
    "during the writing": (files, "_flush"),
}


@pytest.fixture
def press_before(monkeypatch):
    def arrange(owner, name):
        function = getattr(owner, name)

        def pressing(*arguments):
            signal.raise_signal(signal.SIGINT)
            return function(*arguments)

        monkeypatch.setattr(owner, name, pressing)

    return arrange


def names():
    return {path.name for path in Path().iterdir()}


@pytest.mark.parametrize("problem", PROBLEMS)
@pytest.mark.parametrize("moments", [*([moment] for moment in MOMENTS), list(MOMENTS)], ids=", ".join)
def test_the_plan_is_written(problem, moments, command, press_before):
    yardopt.write(busy(problem), "day.json")
    for moment in moments:
        press_before(*MOMENTS[moment])
    done = command(f"{SOLVE} --out plan.json")
    assert done.code == 130 and all("Compiling" in line for line in done.err.splitlines())
    assert "objective" in done.out and names() == {"day.json", "plan.json"}
    assert yardopt.check(busy(problem), yardopt.read_result("plan.json")).valid


@pytest.mark.parametrize(("out", "kept"), [("", "plan.csv"), ("--out plan.json", "plan.json")])
def test_a_report_is_given_up_only_if_the_plan_is_safe(out, kept, command, press_before):
    yardopt.write(busy("unloading"), "day.json")
    press_before(spreadsheets, "fill_csv")
    done = command(f"{SOLVE} {out} --report plan.csv")
    assert done.code == 130 and kept in done.out
    assert names() == {"day.json", kept}


def test_a_comparison_prints_the_run_that_was_interrupted_and_begins_no_other(command, press_before):
    yardopt.write(busy("unloading"), "day.json")
    press_before(Run, "offer")
    done = command("compare day.json --methods pso,ga --time-limit 900")
    assert done.code == 130
    assert [line.split()[0] for line in done.out.splitlines()] == ["method", "pso", "pso:"]


def test_a_folder_is_not_left_half_new(command, press_before):
    assert command("generate unloading --tasks 3 --out day/").code == 0
    press_before(Path, "replace")
    assert command("generate unloading --tasks 9 --cranes 3 --out day/").code == 130
    assert yardopt.read("day") == yardopt.generate("unloading", tasks=9, cranes=3)
