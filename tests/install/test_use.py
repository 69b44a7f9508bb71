"""The commands, run from a read-only install in a folder outside the checkout."""

import csv
import json
import shutil

import openpyxl
import pytest

import yardopt
from tests.formulations import optimum_of_file
from tests.install.environments import documented
from tests.solvers.smallest import smallest
from tests.support import INSTANCES
from yardopt.problems import PROBLEMS

SIZES = {
    "unloading": "--tasks 4 --cranes 2 --trucks 2",
    "loading": "--containers 3 --trucks 2",
    "relay": "--blocks 2 --tasks 6",
    "appointments": "--vessels 2 --blocks 2",
    "pickup": "--trucks 4 --bays 4 --stacks 3 --tiers 3",
}
SUITE = """
title = "A suite of my own"
options = { time_limit = 20, iterations = 1000 }
instances = [{ files = ["ship.json"] }]
variants = [{ method = "search" }, { method = "cp" }]
"""
COMPILING = "Compiling kernels"


def result_in(shell, name):
    return json.loads((shell.folder / name).read_text())


@pytest.fixture
def ship(wheel):
    shutil.copy(INSTANCES / "unloading-6-2-2.json", wheel.folder / "ship.json")
    (wheel.folder / "mine.toml").write_text(SUITE)


@pytest.mark.parametrize("problem", PROBLEMS)
def test_a_problem_is_generated_solved_checked_and_reported(installed, problem):
    installed(f"yardopt generate {problem} {SIZES[problem]} --out case.json")
    installed("yardopt solve case.json --iterations 2000 --time-limit 30 --out plan.json --report plan.html")
    verdict = json.loads(installed("yardopt check case.json plan.json --json").stdout)
    assert verdict["valid"] and verdict["objective"] == result_in(installed, "plan.json")["objective"]
    for ending in ("png", "xlsx", "csv"):
        installed(f"yardopt report case.json plan.json --out plan.{ending}")

    folder = installed.folder
    page = (folder / "plan.html").read_text(encoding="utf-8")
    assert "<svg" in page and "<style" in page and result_in(installed, "case.json")["name"] in page
    assert (folder / "plan.png").read_bytes().startswith(b"\x89PNG")
    assert max(sheet.max_row for sheet in openpyxl.load_workbook(folder / "plan.xlsx")) > 2
    assert len((folder / "plan.csv").read_bytes().splitlines()) > 2


@pytest.mark.parametrize("problem", PROBLEMS)
def test_both_solvers_find_a_plan_by_themselves(wheel, problem):
    yardopt.write(smallest(problem), wheel.folder / "case.json")
    for method, log in (("highs", "HiGHS"), ("cpsat", "CP-SAT")):
        flags = "--no-warm-start --solver-log --time-limit 300"
        assert log in wheel(f"yardopt solve case.json --method {method} {flags} --out plan.json").stderr
        assert result_in(wheel, "plan.json")["plan"]


def test_an_exported_model_has_the_optimum_of_the_interval_model(wheel, ship):
    wheel("yardopt solve ship.json --method cp --time-limit 60 --out plan.json")
    best = result_in(wheel, "plan.json")["objective"]
    for name in ("model.lp", "model.mps"):
        wheel(f"yardopt export ship.json --out {name}")
        assert optimum_of_file(wheel.folder / name) == pytest.approx(best, abs=0.01)


def test_an_instance_comes_back_from_a_workbook_and_a_folder_of_tables(wheel, ship):
    wheel("yardopt convert ship.json --out ship.xlsx")
    wheel("yardopt convert ship.xlsx --out tables/")
    wheel("yardopt convert tables --out again.json")
    assert yardopt.read(wheel.folder / "again.json") == yardopt.read(wheel.folder / "ship.json")


def test_a_sweep_writes_its_table_plot_and_page(wheel, ship):
    wheel("yardopt sweep ship.json --vary trucks=1..2 --out answers/")
    answers = wheel.folder / "answers"
    assert len((answers / "ship-trucks.csv").read_bytes().splitlines()) == 3
    assert (answers / "ship-trucks.png").read_bytes().startswith(b"\x89PNG")
    assert "<svg" in (answers / "ship-trucks.html").read_text(encoding="utf-8")


def test_gate_records_are_fitted(wheel):
    assert "arrival_cdf" in wheel(f"yardopt fit-arrivals '{INSTANCES / 'gate-history-synthetic.csv'}'").stdout


def test_a_users_own_suite_runs(wheel, ship):
    wheel("yardopt bench mine.toml")
    reports = wheel.folder / "out" / "bench" / "mine"
    with (reports / "runs.csv").open(encoding="utf-8-sig") as runs:
        assert [row["status"] in ("optimal", "feasible") for row in csv.DictReader(runs)] == [True, True]
    assert "A suite of my own" in (reports / "report.html").read_text(encoding="utf-8")


def test_what_an_install_lacks_is_named(wheel, ship):
    assert "tour: no such suite file" in wheel("yardopt bench tour", code=2).stderr
    # The refusal comes before any connection.
    assert "[cluster]" in wheel("yardopt bench mine.toml --scheduler tcp://127.0.0.1:1", code=2).stderr


def test_the_first_run_compiles_once_even_without_a_writable_home(wheel):
    home, temporary = wheel.folder / "home", wheel.folder / "temporary"
    home.mkdir(mode=0o555)
    temporary.mkdir()
    homeless = wheel.but(HOME=home, TMPDIR=temporary, YARDOPT_CACHE=None)
    homeless("mkdir ~/.cache", code=1)

    assert COMPILING in homeless(*documented("First run")).stderr
    assert "<svg" in (wheel.folder / "plan.html").read_text(encoding="utf-8")
    assert list(temporary.glob("yardopt-*/**/*.nbc")) and not list(home.iterdir())
    # On a busy machine the page's time limit may come before the search, so this one is limited by work.
    search = "yardopt solve ship.json --method search --threads 1 --iterations 2000 --time-limit 300"
    homeless(search)
    assert COMPILING not in homeless(search).stderr
