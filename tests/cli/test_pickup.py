"""The commands on a pickup instance."""

import json
import shutil

import openpyxl
import pytest

import yardopt
from tests.formats.samples import BRP, saved
from tests.pickup.samples import pickup
from tests.report.pages import Page
from tests.support import INSTANCES
from yardopt.problems.pickup import PROBLEM

FIGURES = """\
relocations      3 moves, cost 60
travel           2 bays, cost 2
delay            654 s, cost 3.27
mean stay        5 min 29 s
longest stay     8 min 30 s
delayed trucks   4 of 6
work ends after  10 min 51 s
bottleneck       relocations: they are 92% of the cost, and bay 1 has the most, 2 of 3
utilisation      cranes       YC1: 74%, YC2: 93%
"""
TOO_FULL = "Bay 1 is too full to dig out container 'a' (stack 1, tier 1)"
QUICK = "--method search --iterations 100 --threads 1"


@pytest.fixture(autouse=True)
def block(folder):
    shutil.copy(INSTANCES / "pickup-6-4-2.json", folder / "block.json")
    shutil.copy(INSTANCES / "pickup-6-4-2.result.json", folder / "picked.json")
    yardopt.write(pickup({1: "abc,def"}, ["a"]), folder / "full.json")


def page_text(path):
    return Page(path.read_text(encoding="utf-8")).text


def test_solve_and_check_give_the_costs_and_the_stays(run, folder, monkeypatch):
    # A method that finds nothing leaves the start plan, whose figures are known.
    monkeypatch.setitem(PROBLEM.methods, "auto", lambda instance, run: None)
    done = run("solve block.json --start picked.json --out plan.json")
    assert done.code == 0 and FIGURES in done.out and "(pickup, 6 trucks)" in done.out
    assert run("check block.json plan.json").out == f"The plan is valid. Its objective is 65.27.\n{FIGURES}"
    assert json.loads((folder / "plan.json").read_text())["findings"]["longest_stay"] == 510


def test_the_work_list_has_a_row_for_each_lift(run, folder):
    assert run("report block.json picked.json --out plan.csv").code == 0
    assert (folder / "plan.csv").read_text().splitlines()[:5] == [
        "crane,kind,container,for_container,bay,stack,tier,to_stack,to_tier,start,end,arrival,stay",
        "YC1,relocation,c5,c1,1,1,3,2,4,15,135,,",
        "YC1,relocation,c3,c1,1,1,2,3,2,135,255,,",
        "YC1,retrieval,c1,c1,1,1,1,,,255,375,15,360",
        "YC1,retrieval,c13,c13,2,2,3,,,378,498,100,398",
    ]


def test_the_workbook_gives_costs_and_units(run, folder):
    assert run("report block.json picked.json --out plan.xlsx").code == 0
    rows = set(openpyxl.load_workbook(folder / "plan.xlsx")["Summary"].values)
    assert {("relocations", 3, "moves"), ("cost_of_delay", 3.27, None), ("longest_stay", 510, "s")} <= rows


def test_the_page_of_a_long_day_tells_every_time_by_the_clock(run, folder):
    day = INSTANCES / "pickup-260-100-2"
    assert run(f"report '{day}.json' '{day}.result.json' --out plan.html").code == 0
    text = page_text(folder / "plan.html")
    assert "The plan costs 5,305.235, with 184 relocations. Trucks stay 19 min 3 s on average and 58" in text
    assert "Travel | 1,447 bays, cost 1,447 | Delay | 9 h 54 min 7 s, cost 178.235" in text
    assert "End (h:mm:ss) | Arrival (h:mm:ss) | Stay (h:mm:ss)" in text and "| 0:58:05 |" in text


def test_a_bay_too_full_gives_1_and_the_reason(run, folder):
    done = run("solve full.json --out plan.json --report plan.html")
    assert done.code == 1 and "infeasible" in done.out and TOO_FULL in done.out and "stay" not in done.out
    assert json.loads((folder / "plan.json").read_text())["status"] == "infeasible"
    assert "No plan exists" in page_text(folder / "plan.html") and TOO_FULL in page_text(folder / "plan.html")
    done = run("compare full.json")
    assert done.code == 1 and done.out.count(TOO_FULL) == 1


def test_late_trucks_are_named_wherever_there_is_no_plan(run, folder):
    yardopt.write(pickup({1: "ab,c,"}, [("a", 0), ("c", 50)], max_stay=12), folder / "late.json")
    late = "1 of 2 trucks overstay max_stay. By container: 'a' by 3 s."
    done = run(f"solve late.json {QUICK} --out plan.json --report plan.xlsx")
    assert done.code == 1 and late in done.out and "plan.xlsx is not written" in done.err
    assert json.loads((folder / "plan.json").read_text())["details"]["late_trucks"] == {"a": 3}
    assert run("report late.json plan.json --out plan.html").code == 1
    assert late in page_text(folder / "plan.html")
    assert late in run("compare late.json --methods search --iterations 100").out


def test_a_brp_file_is_solved_as_it_is_or_converted(run, folder):
    saved(folder, BRP, "bay.dat")
    assert "relocations      4 moves, cost 4\n" in run(f"solve bay.dat {QUICK}").out
    assert run("convert bay.dat --from brp --tiers 4 --out bay.json").out == (
        "Wrote bay.json: bay (pickup, 6 trucks).\n"
    )
    assert yardopt.read("bay.json") == yardopt.read("bay.dat", tiers=4)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("check block.json best.json", "the plan is for 'unloading', but the instance is 'pickup'"),
        ("check small.json picked.json", "the plan is for 'pickup', but the instance is 'unloading'"),
        ("check block.json block.json", "this is an instance, not a result"),
        ("convert block.json --tiers 5", "'tiers' applies to a BRP file, but this is JSON"),
    ],
)
def test_mixing_up_files_gives_2(run, line, message):
    done = run(line)
    assert done.code == 2 and message in done.err


def test_generate_has_the_flags_of_the_recipe(run):
    assert run("generate pickup --trucks 9 --bays 2 --group-size 4 --max-stay 0 --out new.json").code == 0
    assert yardopt.read("new.json") == yardopt.generate("pickup", trucks=9, bays=2, group_size=4, max_stay=0)


def test_schema_prints_the_tables(run):
    assert set(json.loads(run("schema pickup").out)["$defs"]) == {"Container", "Crane", "Truck"}
