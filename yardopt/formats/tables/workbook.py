"""Rows of cells from an XLSX workbook. A formula gives the value that was saved with it."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from datetime import datetime, timedelta
from functools import partial
from pathlib import Path
from typing import Any

from yardopt.core.errors import InputError, shown
from yardopt.core.files import PathLike
from yardopt.core.limits import MAX_FILE_BYTES
from yardopt.formats.tables.sheets import HEAD_ROWS, Cell, Row, Sheet, tidied

_LAST_ROW = 1_048_576
_LIMIT = f"the limit is {MAX_FILE_BYTES >> 20} MB"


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
        if not any(re.fullmatch(r"xl/[^/]*\.xml", name) for name in archive.namelist()):
            raise InputError("this is a ZIP archive, but no XLSX workbook; save the table as XLSX or as CSV")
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
    head = list(_rows(sheet, 0, None, last=HEAD_ROWS))
    return Sheet(head, partial(_rows, sheet), f"sheet {shown(sheet.title)}, row", sheet.title)


def _rows(sheet: Any, header: int, width: int | None, last: int | None = None) -> Iterator[Row]:
    epoch = sheet.parent.epoch
    with _damage_named():
        for number, row in enumerate(sheet.iter_rows(header + 1, last, max_col=width), header + 1):
            if number > _LAST_ROW:
                raise InputError(f"sheet {shown(sheet.title)} has more than {_LAST_ROW:,} rows, the limit")
            yield number, [_value(cell, epoch) for cell in row]


def _value(cell: Any, epoch: datetime) -> Cell:
    """As the cell shows it, where that changes the meaning."""
    value = cell.value
    if isinstance(value, datetime) and value.year <= max(1900, epoch.year):
        from openpyxl.utils.datetime import to_excel

        return timedelta(days=to_excel(value, epoch))  # 25:00 in a cell that is formatted as a time of day
    if type(value) is int and value >= 0 and re.fullmatch("00+", cell.number_format):
        return str(value).zfill(len(cell.number_format))
    return tidied(value)
