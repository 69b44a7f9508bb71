"""Rows of cells from an XLSX workbook. A formula gives the value that was saved with it."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import partial
from pathlib import Path
from typing import Any

from yardopt.core.errors import InputError, shown
from yardopt.core.files import PathLike
from yardopt.core.limits import MAX_FILE_BYTES
from yardopt.formats.tables.sheets import HEAD_ROWS, Cell, Row, Sheet, Unreadable, tidied

_LAST_ROW = 1_048_576
# Each sheet's first rows are held in memory, and one stray cell far out makes a row 16,384 cells wide.
_MOST_SHEETS = _HEAD_COLUMNS = 1000
_SHEET_ENTRY = re.compile(rb"<(?:\w+:)?sheet\s")
_LIMIT = f"the limit is {MAX_FILE_BYTES >> 20} MB"
_MERGED = re.compile(rb'mergeCell ref="([A-Z]{1,3})([0-9]{1,7}):[A-Z]{1,3}([0-9]{1,7})"')
# A formula with no value after it. One whose value is empty text has the type "str".
_UNSAVED = re.compile(
    rb'<c r="([A-Z]{1,3})([0-9]{1,7})"(?![^<>]*t="str")[^<>]*>'
    rb"<f[^<>]*(?:/>|>[^<]*</f>)(?:<v ?/>|<v></v>)?</c>"
)
_NO_VALUE = Unreadable(
    "its formula was saved without a value; open the workbook in a spreadsheet and save it"
)


@dataclass(frozen=True)
class _Marks:
    """What openpyxl does not tell while it streams a sheet. By row, and then by the column's index."""

    merged_down_to: dict[int, dict[int, int]]
    unsaved: dict[int, set[int]]


def is_workbook(path: PathLike) -> bool:
    """By content. A pipe is left alone, since it can be read only once."""
    try:
        if not Path(path).is_file():
            return False
        with Path(path).open("rb") as stream:
            start = stream.read(4)
    except OSError:  # reading it as text will say why
        return False
    if start == b"\xd0\xcf\x11\xe0":
        raise InputError("this is an XLS workbook, or one with a password; save it as plain XLSX or as CSV")
    return start == b"PK\x03\x04"


@contextmanager
def workbook_sheets(path: PathLike) -> Iterator[list[Sheet]]:
    from openpyxl import load_workbook

    with warnings.catch_warnings():
        warnings.filterwarnings(
            "ignore", module="openpyxl"
        )  # about styles and extensions, which are not read
        with _damage_named():
            book = load_workbook(_within_limit(path), read_only=True, data_only=True, keep_links=False)
        with closing(book):
            if not book.worksheets:
                raise InputError("the workbook has no sheet of cells")
            yield [_sheet_of(sheet) for sheet in book.worksheets]


def _within_limit(path: PathLike) -> io.BytesIO:
    """As a stream, since openpyxl judges a path by its ending."""
    if (size := Path(path).stat().st_size) > MAX_FILE_BYTES:
        raise InputError(f"the file has {size:,} bytes; {_LIMIT}")
    data = io.BytesIO(Path(path).read_bytes())
    with zipfile.ZipFile(data) as archive:
        if (size := sum(member.file_size for member in archive.infolist())) > MAX_FILE_BYTES:
            raise InputError(f"the workbook unpacks to {size:,} bytes; {_LIMIT}")
        parts = [name for name in archive.namelist() if re.fullmatch(r"xl/[^/]*\.xml", name)]
        if not parts:
            raise InputError("this is a ZIP archive, but no XLSX workbook; save the table as XLSX or as CSV")
        listings = (archive.read(name) for name in parts if name.startswith("xl/workbook"))
        if (count := sum(len(_SHEET_ENTRY.findall(xml)) for xml in listings)) > _MOST_SHEETS:
            raise InputError(f"the workbook has {count:,} sheets; the limit is {_MOST_SHEETS:,}")
    return data


@contextmanager
def _damage_named() -> Iterator[None]:
    try:
        yield
    except (InputError, MemoryError):
        raise
    except Exception as error:  # openpyxl passes on whatever its ZIP and XML readers raise
        raise InputError(f"the workbook is damaged or cut off: {shown(str(error))}") from None


def _sheet_of(sheet: Any) -> Sheet:
    sheet.reset_dimensions()  # some programs state them wrongly, and rows would be lost
    marks = _marks_of(sheet)
    head = list(_rows(sheet, marks, 0, None, last=HEAD_ROWS))
    return Sheet(head, partial(_rows, sheet, marks), f"sheet {shown(sheet.title)}, row", sheet.title)


def _marks_of(sheet: Any) -> _Marks:
    from openpyxl.utils import column_index_from_string

    marks = _Marks({}, {})
    with _damage_named(), sheet._get_source() as source:
        xml = source.read()
        for column, first, last in _MERGED.findall(xml):
            index = column_index_from_string(column.decode()) - 1
            marks.merged_down_to.setdefault(int(first), {})[index] = int(last)
        for column, row in _UNSAVED.findall(xml) if b"<f" in xml else ():
            marks.unsaved.setdefault(int(row), set()).add(column_index_from_string(column.decode()) - 1)
    return marks


def _rows(
    sheet: Any, marks: _Marks, header: int, width: int | None, last: int | None = None
) -> Iterator[Row]:
    """Cells that are merged down a column all have the value that they show."""
    epoch = sheet.parent.epoch
    merged: dict[int, tuple[int, Cell]] = {}
    previous = None
    with _damage_named():
        for number, row in enumerate(sheet.iter_rows(header + 1, last, max_col=width), header + 1):
            if number > _LAST_ROW:
                raise InputError(f"sheet {shown(sheet.title)} has more than {_LAST_ROW:,} rows, the limit")
            if row is previous and not merged:  # openpyxl gives one and the same for every absent row
                continue
            previous = row
            cells = [
                None if cell.value is None else _value(cell, epoch) for cell in row[: width or _HEAD_COLUMNS]
            ]
            for index in (index for index in marks.unsaved.get(number, ()) if index < len(cells)):
                cells[index] = _NO_VALUE
            for index, end in marks.merged_down_to.get(number, {}).items():
                if width is not None and index < len(cells):
                    merged[index] = end, cells[index]
            merged = {index: span for index, span in merged.items() if number <= span[0]}
            for index, (_, value) in merged.items():
                cells[index] = value
            yield number, cells


def _value(cell: Any, epoch: datetime) -> Cell:
    """As the cell shows it, where that changes the meaning."""
    value = cell.value
    if cell.data_type == "e":
        return Unreadable(f"the cell shows the error {shown(value)}")
    if isinstance(value, datetime) and value.year <= max(1900, epoch.year):
        from openpyxl.utils.datetime import to_excel

        return timedelta(days=to_excel(value, epoch))  # 25:00 in a cell that is formatted as a time of day
    if type(value) is int and value >= 0 and re.fullmatch("00+", cell.number_format):
        return str(value).zfill(len(cell.number_format))
    return tidied(value)
