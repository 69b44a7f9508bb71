"""Reports of a problem whose objective has parts in different units."""

import openpyxl
import pytest

from tests.relay.plans import planned
from tests.relay.samples import relay
from tests.report.pages import page_of
from tests.support import shipped, shipped_result
from yardopt import check, write_report
from yardopt.problems import PROBLEMS
from yardopt.report.wording import duration, score

YARD, RESULT = shipped("relay-2x12"), shipped_result("relay-2x12")


@pytest.mark.parametrize(
    "name", ["unloading-6-2-2", "loading-6-3", "relay-2x12", "appointments-3-3", "pickup-6-4-2"]
)
def test_a_problem_states_the_unit_of_each_part(name):
    instance = shipped(name)
    assert list(check(instance, shipped_result(name)).parts) == list(PROBLEMS[instance.problem].part_units)


def test_the_work_ends_at_the_makespan_even_if_the_waiting_is_longer(tmp_path):
    instance = relay([0, 0, 0], time_unit="min", horizon=480, weights={"waiting": 2})
    text = page_of(instance, planned(instance, [("A", 1, 60), ("A", 2, 70), ("A", 1, 80)]), tmp_path).text
    assert "The work ends after 1 h 26 min" in text and "(makespan + 2 × waiting) ÷ 480 min" in text
    assert "Makespan | 1 h 26 min | Waiting | 3 h 30 min | Spread | 1 container | Objective | 1.55417" in text


@pytest.mark.parametrize("objective", [0.0123456, 1.5, 9.99, 15, 99.9, 1506.9])
def test_a_gap_of_a_hundredth_of_a_percent_shows(objective):
    shown = [float(score(value).replace(",", "")) for value in (objective, 0.9999 * objective)]
    assert 1 - shown[1] / shown[0] == pytest.approx(1e-4, rel=0.1)


def test_seconds_after_whole_hours_cannot_be_taken_for_minutes():
    assert (duration(480.8, "min"), duration(480, "min")) == ("8 h 0 min 48 s", "8 h")


def test_the_page_lists_the_cranes_block_by_block(tmp_path):
    page = page_of(YARD, RESULT, tmp_path)
    headings = [page.texts[k - 1] for k, text in enumerate(page.texts) if text.endswith(" in all")]
    assert headings == [f"{side} crane {block}" for block in ("B1", "B2") for side in ("Landside", "Seaside")]
    columns = "Kind | Id | From | To | Start (min) | End (min)"
    assert f"{columns} | inbound | i2 | truck | bay 1 | 4.7 | 5.808" in page.text


def test_the_workbook_names_cranes_and_units(tmp_path):
    write_report(YARD, RESULT, tmp_path / "plan.xlsx")
    book = openpyxl.load_workbook(tmp_path / "plan.xlsx")
    assert [row[2:] for row in book["Work list"].values if row[4] == "t1"] == [
        ("Landside crane B1", "transfer", "t1", "bay 16", "transfer zone", 9.956, 11.33),
        ("Seaside crane B1", "transfer", "t1", "transfer zone", "bay 36", 11.834, 13.18),
    ]
    assert [row for row in book["Summary"].values if row[2]] == [
        ("figure", "value", "unit"),
        ("makespan", 13.18, "min"),
        ("waiting", 0, "min"),
        ("spread", 30, "containers"),
    ]
