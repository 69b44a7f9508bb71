"""The commands on an appointments instance."""

import json
import shutil

import pytest

import yardopt
from tests.appointments.samples import appointments
from tests.support import INSTANCES
from yardopt.problems import PROBLEMS
from yardopt.problems.appointments import PROBLEM

OVERFLOW = """\
gate waiting     0.007009 truck-hours
yard waiting     853.4 truck-hours
bottleneck       block B1: it has 62% of the waiting, at 1 h 33 min a truck
with service     885.2 truck-hours
wait             gate      mean 0.06 s, longest 0.12 s
wait             yard      mean 1 h 52 min, longest 11 h 23 min
wait             block B1  mean 1 h 33 min, longest 3 h
wait             block B2  mean 7 h 33 min, longest 11 h 23 min
wait             block B3  mean 1.2 min, longest 2 min
overflow         up to 3.16 h of work, after 2 of 2 shifts
crane moves      1
cranes end       2 in B1
cranes end       1 in B3
cranes end       none in B2
"""


@pytest.fixture(autouse=True)
def terminal(folder, monkeypatch):
    for name, example in (("day", "appointments-overflow"), ("week", "ma-2022-40-20")):
        shutil.copy(INSTANCES / f"{example}.json", folder / f"{name}.json")
        shutil.copy(INSTANCES / f"{example}.result.json", folder / f"{name}-plan.json")
    yardopt.write(appointments([(60, "A", 4)], capacity=50), folder / "full.json")


@pytest.fixture
def idle_methods(monkeypatch):
    """A method that finds nothing leaves the start plan, whose figures are known."""
    for method in PROBLEM.methods.keys() - {"today"}:
        monkeypatch.setitem(PROBLEM.methods, method, lambda instance, run: None)


def test_solve_and_check_give_the_waits_and_where_the_cranes_end(run, folder, idle_methods):
    done = run("solve day.json --start day-plan.json --out plan.json --report plan.csv")
    assert done.code == 0 and OVERFLOW in done.out and "objective        853.433\n" in done.out
    assert run("check day.json plan.json").out == f"The plan is valid. Its objective is 853.433.\n{OVERFLOW}"
    assert yardopt.read_result("plan.json").findings["final_cranes"] == {"B1": 2, "B2": 0, "B3": 1}
    assert (folder / "plan.csv").read_text().splitlines()[1:] == [
        "delivery window,V3,40,B3,-4,4,4,,,,,,,",
        "delivery window,V1,480,B1,0,12,12,,,,,,,",
        'delivery window,V2,120,"B2, B3",12,24,24,,,,,,,',
        "crane move,,,,,,,,,1,B2,B1,0,25",
    ]


def test_solve_gives_the_saving_and_the_worst_blocks_and_check_gives_all(run, idle_methods):
    def blocks(out):
        return [line.split()[2] for line in out.splitlines() if line.split()[:2] == ["wait", "block"]]

    solved, checked = run("solve week.json --start week-plan.json"), run("check week.json week-plan.json")
    assert "against today    1,084 truck-hours (99.5%) less\n" in solved.out
    assert blocks(solved.out) == ["B14", "B18", "B16"] and "16 other blocks: at most 16 s" in solved.out
    assert blocks(checked.out) == [f"B{block}" for block in range(1, 20)]


def test_too_small_a_block_gives_1_and_the_numbers(run):
    done = run("solve full.json")
    assert done.code == 1 and "infeasible" in done.out and "(appointments, 1 vessel)" in done.out
    assert "its capacity is 50 (60 for vessel 'V1')" in done.out


def test_comparing_all_methods_goes_on_past_one_that_the_instance_does_not_suit(run, idle_methods):
    header, *rows, note = run("compare day.json").out.splitlines()
    assert [row.split()[0] for row in rows] == list(PROBLEM.methods)
    assert [row.split()[0] for row in rows if "refused" in row] == ["today"]
    assert {len(row) for row in rows} == {len(header)} and "vessel 'V1' has no open_hour" in note
    table = yardopt.compare(yardopt.read("day.json")).set_index("method")
    assert table.loc["today", "status"] == "refused"


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("compare day.json --methods auto,today", "vessel 'V1' has no open_hour"),
        ("compare day.json --time-limit -1", "time_limit"),
        ("check day.json best.json", "the plan is for 'unloading', but the instance is 'appointments'"),
        ("check day.json day.json", "this is an instance, not a result"),
        ("solve day.json --start week-plan.json", "the start plan breaks a rule: coverage"),
    ],
)
def test_bad_usage_gives_2(run, line, message, idle_methods):
    done = run(line)
    assert done.code == 2 and message in done.err


def test_generate_has_the_flags_of_the_recipe_and_convert_keeps_the_instance(run):
    assert "--terminal random|paper" in run("generate appointments --help").out
    assert run("generate appointments --terminal paper --vessels 5 --no-bilevel --out new.json").code == 0
    assert run("convert new.json --out same.json").code == 0
    expected = yardopt.generate("appointments", terminal="paper", vessels=5, bilevel=False)
    assert yardopt.read("same.json") == expected


def test_a_schema_states_limits_in_the_standards_words(run):
    capacity = json.loads(run("schema appointments").out)["$defs"]["Block"]["properties"]["capacity"]
    assert (capacity["minimum"], capacity["maximum"]) == (0, 1e9)
    for problem in PROBLEMS:
        text = run(f"schema {problem}").out
        assert [name for name in ("ge", "gt", "le", "lt") if f'"{name}":' in text] == []
