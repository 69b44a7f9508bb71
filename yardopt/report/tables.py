"""The work list as CSV or XLSX. No text in it can run as a formula."""

import csv
from collections.abc import Iterable
from typing import Any

from yardopt.core.files import PathLike, replacing
from yardopt.report.stays import IN_TIME_UNITS
from yardopt.report.summary import Summary
from yardopt.report.waits import IN_TRUCK_HOURS, station_table, stations
from yardopt.report.wording import fit_for_xml, objective_unit, parts_need_units, unit_of

_FORMULA_SIGNS = ("=", "+", "-", "@")
_WIDEST_COLUMN = 60


def work_list_of(summary: Summary) -> tuple[list[str], list[list[Any]]]:
    """Column names and rows of plain values, with None for an empty cell."""
    frame = summary.problem.work_list.frame_of(summary.instance, summary.plan)
    return list(frame.columns), frame.astype(object).where(frame.notna(), None).to_numpy().tolist()


def write_csv(summary: Summary, path: PathLike) -> None:
    columns, rows = work_list_of(summary)
    # Excel reads a file as UTF-8 only after a byte order mark, which plain ASCII can do without.
    is_ascii = all(value.isascii() for row in rows for value in row if isinstance(value, str))
    encoding = "utf-8" if is_ascii else "utf-8-sig"
    with replacing(path) as draft, draft.open("w", encoding=encoding, newline="") as file:
        csv.writer(file).writerows([_csv_cell(value) for value in row] for row in [columns, *rows])


def write_xlsx(summary: Summary, path: PathLike) -> None:
    from openpyxl import Workbook

    columns, rows = work_list_of(summary)
    book = Workbook()
    book.remove(book.active)
    work = _add_sheet(book, "Work list", columns, rows)
    work.auto_filter.ref = work.dimensions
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
        (f"utilisation of {summary.problem.machines[stage]} {name}", share)
        for stage, machines in summary.verdict.utilisation.items()
        for name, share in machines.items()
    ]
    units = _units(summary) if parts_need_units(summary.problem) else {}
    figures = [
        (name, value, units[name]) if name in units else (name, value) for name, value in facts.items()
    ]
    header = ["figure", "value", "unit"] if units else ["figure", "value"]
    sheet = _add_sheet(book, "Summary", header, [*figures, *notes, *shares])
    for _, cell in sheet.iter_rows(min_row=2 + len(facts) + len(notes), max_col=2):
        cell.number_format = "0.0%"
    if stations(findings):
        _add_sheet(book, "Stations", *station_table(findings))
    with replacing(path) as draft:
        book.save(draft)


def _units(summary: Summary) -> dict[str, str]:
    units, time_unit = summary.problem.part_units, summary.instance.time_unit
    named = {name: unit_of(units[name], value, time_unit) for name, value in summary.verdict.parts.items()}
    if whole := objective_unit(summary.problem):
        named |= dict.fromkeys(("objective", "bound", *IN_TRUCK_HOURS), f"{whole}s")
    return named | dict.fromkeys(IN_TIME_UNITS, time_unit)


def _csv_cell(value: Any) -> Any:
    if isinstance(value, str):
        # CSV has no types; a leading apostrophe is how spreadsheets are told that a cell is text.
        risky = value.startswith(("\t", "\r", "\n")) or value.lstrip().startswith(_FORMULA_SIGNS)
        return f"'{value}" if risky else value
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _add_sheet(book: Any, title: str, header: list[str], rows: Iterable[Iterable[Any]]) -> Any:
    from openpyxl.styles import Font

    sheet = book.create_sheet(title)
    for row in [header, *rows]:
        sheet.append([fit_for_xml(value) if isinstance(value, str) else value for value in row])
    for column in sheet.iter_cols():
        for cell in column:
            if isinstance(cell.value, str):
                cell.data_type = "s"  # openpyxl takes "=…" for a formula and "#N/A" for an error
        column[0].font = Font(bold=True)
        width = max(len(str(cell.value)) for cell in column)
        sheet.column_dimensions[column[0].column_letter].width = min(width + 4, _WIDEST_COLUMN)
    sheet.freeze_panes = "A2"
    return sheet
