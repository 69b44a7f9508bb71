"""Reports of a problem with stages: the bottleneck, utilisation, and machines of several kinds."""

import openpyxl
import pytest

from tests.loading.samples import loading, planned
from tests.report.pages import page_of
from tests.support import shipped, shipped_result
from yardopt import write_report
from yardopt.problems import PROBLEMS
from yardopt.problems.loading.operations import MACHINES
from yardopt.report.machines import utilisation_lines
from yardopt.report.summary import summarise

SHIP, RESULT = shipped("loading-6-3"), shipped_result("loading-6-3")


def test_the_page_leads_with_the_checkers_bottleneck(tmp_path):
    page = page_of(SHIP, RESULT | {"bottleneck": "yard"}, tmp_path)
    # Each truck makes two trips of 600 in 1,506.9.
    sentence = "The bottleneck is the trucks: the fleet of 3 is busy 80% of the time."
    order = [sentence, "Objective", "From the yard to the vessel", "How busy", "Yard crane YC2", "Truck 3"]
    places = [page.text.index(words) for words in order]
    assert places == sorted(places)


def test_machines_that_share_an_id_keep_their_own_work_lists(tmp_path):
    cranes = [{"id": 1, "start_bay": 1}]
    instance = loading([(2, 3, 1, 4, 5, 2, 30, 10, 5)]).replace(yard_cranes=cranes, quay_cranes=cranes)
    text = page_of(instance, planned(instance, (1, 0, 1, 10, 1, 40)), tmp_path).text
    slot, times = "Id | Bay | Row | Tier", "Start (s) | End (s)"
    assert f"Yard crane 1 | · 1 in all | {slot} | {times} | a | 2 | 3 | 1 | 0 | 10 |" in text
    assert f"Truck 1 | · 1 in all | Id | {times} | a | 10 | 40 |" in text
    assert f"Quay crane 1 | · 1 in all | {slot} | {times} | a | 4 | 5 | 2 | 40 | 45 |" in text


def test_the_workbook_holds_each_stages_work_and_each_machines_utilisation(tmp_path):
    write_report(SHIP, RESULT, tmp_path / "plan.xlsx")
    book = openpyxl.load_workbook(tmp_path / "plan.xlsx")
    assert [row for row in book["Work list"].values if row[2] == "c6"] == [
        ("YC1", "yard", "c6", 3, 6, 9, 0, 86.4),
        ("1", "trucks", "c6", None, None, None, 86.4, 686.4),
        ("QC2", "quay", "c6", 3, 3, 1, 686.4, 797.6),
    ]
    cells = {name.value: cell for name, cell in book["Summary"].iter_rows()}
    assert cells["bottleneck"].value == "trucks"
    assert cells["utilisation of truck 3"].value == pytest.approx(1200 / 1506.9, abs=1e-6)
    in_percent = [name for name, cell in cells.items() if "%" in cell.number_format]
    assert in_percent == [name for name in cells if name.startswith("utilisation")] and len(in_percent) == 7


@pytest.mark.parametrize(
    ("name", "headline"),
    [
        ("unloading-6-2-2", "The work ends after 10 min 37 s"),
        ("loading-6-3", "The work ends after 25 min 7 s"),
        ("relay-2x12", "The work ends after 13 min 11 s"),
        ("appointments-overflow", "The last truck is served after 27 h 18 min"),
        ("pickup-6-4-2", "The work ends after 10 min 51 s"),
    ],
)
def test_each_problems_summary_says_when_it_ends_and_what_holds_it_up(name, headline):
    instance, result = shipped(name), shipped_result(name)
    problem = PROBLEMS[instance.problem]
    summary = summarise(problem, instance, problem.plan_type(**result["plan"]), result)
    assert summary.headline == headline and summary.bottleneck.startswith("The bottleneck is ")
    assert summarise(problem, instance, None, {}).bottleneck is None


def test_many_machines_take_one_short_line_a_stage():
    utilisation = {
        "yard": {f"YC{k}": 0.0 for k in range(100)},
        "trucks": {str(k): 0.5 + 0.01 * k for k in range(21)},
        "quay": {f"QC{k}": 0.9 * (k < 3) for k in range(100)},
    }
    assert list(utilisation_lines(utilisation, MACHINES)) == [
        "yard cranes  all 0%",
        "trucks       21 at work: 50% to 70%, mean 60%",
        "quay cranes  3 at work: 90%; the rest idle",
    ]
