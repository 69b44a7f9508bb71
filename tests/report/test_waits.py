"""Reports of a problem whose checker gives findings on queues."""

import openpyxl
import pytest

from tests.appointments.samples import appointments, plan
from tests.report.pages import page_of
from tests.support import shipped, shipped_result
from yardopt import check, write_report
from yardopt.report.waits import queue_facts, saving_in_words
from yardopt.report.wording import about, wait

WEEK, RESULT = shipped("ma-2022-40-20"), shipped_result("ma-2022-40-20")
SAVING = "That is 1,084 truck-hours (99.5%) less than under today's windows with no crane moved"


def test_the_page_has_the_saving_the_stations_and_both_work_lists(tmp_path):
    page = page_of(WEEK, RESULT, tmp_path)
    assert f"The trucks wait 4.603 hours in all. {SAVING}" in page.text and page.tags.count("svg") == 7
    assert "With service | 367.8 truck-hours | Crane moves | 47" in page.text
    assert "Yard | 5,220 | 4.54 | 3.1 s | 53 s | 20 | Block B1 |" in page.text
    assert "Delivery windows | · 40 in all | Vessel | Containers | Blocks | Open hour" in page.text
    assert "Crane moves | · 47 in all | Shift | From | To | Leave hour | Travel minutes | 1 | B1" in page.text


def test_the_page_leaves_out_what_the_plan_and_the_instance_lack(tmp_path):
    text = page_of(appointments([(5, "A", 4)], cranes=(1, 0)), plan((0, 4)), tmp_path).text
    assert "today" not in text.lower() and "Leave hour" not in text and "Block B | 0 | 0 |" in text


def test_a_broken_plan_has_no_waits(tmp_path):
    text = page_of(appointments([(5, "A", 4)]), plan((0, 5)), tmp_path).text
    assert "closes after the cut-off" in text and "station" not in text


def test_the_workbook_holds_the_checkers_figures_in_full(tmp_path):
    write_report(WEEK, RESULT, tmp_path / "plan.xlsx")
    book, verdict = openpyxl.load_workbook(tmp_path / "plan.xlsx"), check(WEEK, RESULT)
    figures = {name: rest for name, *rest in book["Summary"].values}
    assert figures["waiting_saved"] == [verdict.findings["waiting_saved"], "truck-hours"]
    assert figures["objective"] == [verdict.objective, "truck-hours"]
    header, gate, yard, *blocks = book["Stations"].values
    assert dict(zip(header[1:5], gate[1:5], strict=True)) == verdict.findings["gate_wait"]
    assert yard[-1] == sum(row[-1] for row in blocks) == 20 and len(blocks) == 19
    assert book["Work list"].max_row == 1 + 40 + 47


def test_the_picture_is_headed_by_the_saving(tmp_path):
    write_report(WEEK, RESULT, tmp_path / "plan.svg")
    assert "1,084 truck-hours (99.5%) less" in (tmp_path / "plan.svg").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("today", "saved", "words"),
    [
        (10, 1, "1 truck-hour (10%) less than"),
        (10, 9.99999, "10 truck-hours (99.9%) less than"),
        (10, 10, "10 truck-hours (100%) less than"),
        (10, -25, "25 truck-hours (250%) more than"),
        (0, -2, "2 truck-hours more than"),
        (10, 1e-12, "the same as"),
    ],
)
def test_a_saving_is_never_overstated(today, saved, words):
    assert saving_in_words({"waiting_today": today, "waiting_saved": saved}).startswith(f"That is {words}")


def test_a_missing_window_explains_the_missing_saving():
    findings = check(appointments([(5, "A", 4)]), plan((0, 4))).findings | {"vessels_without_window_today": 1}
    assert dict(queue_facts(findings))["against today"].endswith("today's window is missing for 1 vessel.")


@pytest.mark.parametrize(("cranes", "is_noted"), [((0, 1), True), ((1, 0), False)])
def test_a_saving_against_a_block_without_a_crane_gets_a_note(cranes, is_noted, tmp_path):
    instance = appointments([(5, "A", 4)], cranes)
    instance = instance.replace(
        vessels=[instance.vessels[0].model_dump() | {"open_hour": 2, "close_hour": 4}]
    )
    note = dict(queue_facts(check(instance, plan((0, 4))).findings)).get("note", "")
    text = page_of(instance, plan((0, 4)), tmp_path).text
    assert ["1 block with work but no crane" in words for words in (note, text)] == [is_noted] * 2


def test_a_short_summary_counts_the_blocks_that_it_cannot_name():
    findings = check(appointments([(5, "A", 4)], cranes=[2] + [1] * 13), plan((0, 4))).findings
    lines = [line for name, line in queue_facts(findings, 3) if name == "cranes end"]
    assert lines == ["2 in A", "1 each in 13 blocks"]


def test_amounts_have_four_digits_and_no_exponent():
    values = 6.6e-21, 0.0000123456, 0.5, 9.99999, 100, 367.80965, 1234567.8
    assert [about(value) for value in values] == ["0", "0.00001235", "0.5", "10", "100", "367.8", "1,234,568"]


def test_a_wait_is_given_in_the_unit_that_suits_it():
    minutes = 1e-9, 0.0008, 0.2, 0.999, 3.46, 59.7, 125.2
    assert [wait(value) for value in minutes] == [
        "0 s",
        "0.05 s",
        "12 s",
        "1 min",
        "3.5 min",
        "1 h",
        "2 h 5 min",
    ]
