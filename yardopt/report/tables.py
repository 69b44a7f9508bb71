"""The work list as CSV or XLSX."""

from typing import Any

from yardopt.core import spreadsheets
from yardopt.core.cell_text import exact_text
from yardopt.core.files import PathLike
from yardopt.core.spreadsheets import Rows, Share
from yardopt.core.work_list import SHEET
from yardopt.report.stays import IN_TIME_UNITS
from yardopt.report.summary import Summary
from yardopt.report.waits import IN_TRUCK_HOURS, station_table, stations
from yardopt.report.wording import objective_unit, parts_need_units, unit_of


def work_list_of(summary: Summary) -> tuple[list[str], list[list[Any]]]:
    """Column names and rows of plain values, with None for an empty cell."""
    frame = summary.problem.work_list.frame_of(summary.instance, summary.plan)
    return list(frame.columns), frame.astype(object).where(frame.notna(), None).to_numpy().tolist()


def write_csv(summary: Summary, path: PathLike) -> None:
    spreadsheets.write_csv(path, *_readable_again(summary))


def write_xlsx(summary: Summary, path: PathLike) -> None:
    findings = summary.verdict.findings
    facts = {
        "instance": summary.instance.name,
        "time_unit": summary.instance.time_unit,
        **summary.verdict.parts,
        "objective": summary.verdict.objective,
        "bound": summary.account.bound,
        "method": summary.account.method,
        **{name: value for name, value in findings.items() if isinstance(value, int | float)},
    }
    if summary.verdict.bottleneck:
        facts["bottleneck"] = summary.verdict.bottleneck
    sentences = (summary.headline, summary.lead, summary.judgement, summary.bottleneck, *summary.notes)
    notes = [("note", note) for note in sentences if note]
    shares = [
        (f"utilisation of {summary.problem.machines[stage]} {name}", Share(share))
        for stage, machines in summary.verdict.utilisation.items()
        for name, share in machines.items()
    ]
    units = _units(summary) if parts_need_units(summary.problem) else {}
    figures = [
        (name, value, units[name]) if name in units else (name, value) for name, value in facts.items()
    ]
    header = ["figure", "value", "unit"] if units else ["figure", "value"]
    sheets = {SHEET: _readable_again(summary), "Summary": (header, [*figures, *notes, *shares])}
    if stations(findings):
        sheets["Stations"] = station_table(findings)
    spreadsheets.write_workbook(path, sheets, filtered=[SHEET])


def _readable_again(summary: Summary) -> tuple[list[str], Rows]:
    columns, rows = work_list_of(summary)
    return columns, [[exact_text(cell) if isinstance(cell, str) else cell for cell in row] for row in rows]


def _units(summary: Summary) -> dict[str, str]:
    units, time_unit = summary.problem.part_units, summary.instance.time_unit
    named = {name: unit_of(units[name], value, time_unit) for name, value in summary.verdict.parts.items()}
    if whole := objective_unit(summary.problem):
        named |= dict.fromkeys(("objective", "bound", *IN_TRUCK_HOURS), f"{whole}s")
    return named | dict.fromkeys(IN_TIME_UNITS, time_unit)
