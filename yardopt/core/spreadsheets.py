"""Writing rows as CSV or XLSX. No text in them can run as a formula."""

import csv
import math
import re
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile

from yardopt.core.files import PathLike, replacing

Rows = Iterable[Sequence[Any]]

# With their full-width forms, which East Asian spreadsheets take for the same.
FORMULA_SIGNS = "=+@＝＋＠－-"
LONGEST_CELL = 32_767

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_FORMULA_START = re.compile(rf"[\t\r\n]|\s*[{FORMULA_SIGNS}]")
# Where a spreadsheet that expects another separator would start a cell.
_FORMULA_WITHIN = re.compile(rf"(?<=[;\t\r\n])(?=[ \"]*[{FORMULA_SIGNS}])")
_WIDEST_COLUMN = 60
_ROWS_MEASURED = 500


@dataclass(frozen=True)
class Share:
    """A number that a workbook shows as a percentage."""

    value: float


def write_csv(path: PathLike, header: Sequence[str], rows: Rows) -> None:
    with replacing(path) as draft:
        fill_csv(draft, header, rows)


def fill_csv(draft: Path, header: Sequence[str], rows: Rows) -> None:
    lines = [[_csv_cell(value) for value in row] for row in (header, *rows)]
    # Excel reads a file as UTF-8 only after a byte order mark, which plain ASCII can do without.
    is_ascii = all(value.isascii() for line in lines for value in line if isinstance(value, str))
    with draft.open("w", encoding="utf-8" if is_ascii else "utf-8-sig", errors="replace", newline="") as file:
        csv.writer(file).writerows(lines)


def write_workbook(
    path: PathLike, sheets: Mapping[str, tuple[Sequence[str], Rows]], *, filtered: Iterable[str] = ()
) -> None:
    """A sheet for each title, from its header and its rows. Those in `filtered` get filter buttons."""
    from openpyxl import Workbook
    from openpyxl.writer.excel import ExcelWriter

    book = Workbook(write_only=True)
    # `Workbook.save` leaves its files open if it fails, and each then prints a traceback as it is collected.
    with replacing(path) as draft, ZipFile(draft, "w", ZIP_DEFLATED) as archive:
        try:
            for title, (header, rows) in sheets.items():
                _fill_sheet(book.create_sheet(title), header, list(rows), title in filtered)
            ExcelWriter(book, archive).write_data()
        except BaseException:
            for sheet in book.worksheets:
                _abandon(sheet)
            raise


def fit_for_xml(text: str) -> str:
    """SVG and XLSX cannot hold most control characters, even escaped."""
    return _NOT_IN_XML.sub("\ufffd", text)


def _plain(value: Any) -> Any:
    """NumPy's scalars as Python's, and NaN as an empty cell."""
    value = value.item() if hasattr(value, "item") else value
    if not isinstance(value, float):
        return value
    if not math.isfinite(value):
        return None if math.isnan(value) else str(value)
    return int(value) if value.is_integer() and abs(value) < 1e15 else value


def _csv_cell(value: Any) -> Any:
    value = _plain(value.value if isinstance(value, Share) else value)
    if not isinstance(value, str):
        return value
    # CSV has no types; a leading apostrophe is how spreadsheets are told that a cell is text.
    return "'" * bool(_FORMULA_START.match(value)) + _FORMULA_WITHIN.sub("'", value)


def _abandon(sheet: Any) -> None:
    """Close and remove the temporary file to which openpyxl streams a sheet, however far it has come."""
    with suppress(Exception):
        sheet._rows.close()
    with suppress(Exception):
        sheet._writer.close()
    with suppress(Exception):
        sheet._writer.cleanup()


def _fill_sheet(sheet: Any, header: Sequence[str], rows: list[Sequence[Any]], is_filtered: bool) -> None:
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    def cell_of(value: Any) -> Any:
        value = _plain(value)
        if isinstance(value, str):
            cell = WriteOnlyCell(sheet, fit_for_xml(value))
            cell.data_type = "s"  # openpyxl takes "=…" for a formula and "#N/A" for an error
            if value[:1] in f"0{FORMULA_SIGNS}":
                cell.number_format = "@"  # so that it is still text after an edit
        elif isinstance(value, Share):
            cell = WriteOnlyCell(sheet, value.value)
            cell.number_format = "0.0%"
        elif isinstance(value, float) and float(f"{value:.16g}") != value:
            cell = WriteOnlyCell(sheet, repr(value))  # openpyxl would drop the last digit
            cell.data_type = "n"
        else:
            return value
        return cell

    for index, name in enumerate(header):
        cells = (row[index] for row in islice(rows, _ROWS_MEASURED) if index < len(row))
        width = max(len(cell) if isinstance(cell, str) else 6 for cell in (name, *cells))
        sheet.column_dimensions[get_column_letter(index + 1)].width = min(width + 4, _WIDEST_COLUMN)
    sheet.freeze_panes = "A2"
    if is_filtered:
        sheet.auto_filter.ref = f"A1:{get_column_letter(len(header))}{len(rows) + 1}"
    titles = [cell_of(name) for name in header]
    for title in titles:
        title.font = Font(bold=True)
    sheet.append(titles)
    for row in rows:
        sheet.append([cell_of(value) for value in row])
