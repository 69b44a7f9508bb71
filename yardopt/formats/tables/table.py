"""A table's wanted columns, and the one way to read them from any source."""

import logging
import os
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime, time, timedelta
from numbers import Real
from typing import Any

from yardopt.core.errors import InputError, shown, suggestion
from yardopt.formats.tables.header import Column, Header, best_header, header_key
from yardopt.formats.tables.sheets import Cell, Sheet, frame_sheet, text_sheets
from yardopt.formats.tables.workbook import is_workbook, workbook_sheets

MAX_TABLE_ROWS = 2_000_000
_MOST_NAMED = 10
_TOTALS = re.compile(r"((grand|sub)[ -]?)?totals?:?|sum:?", re.IGNORECASE)

_log = logging.getLogger("yardopt")


@dataclass(frozen=True)
class Table:
    """Cells are by column name, and None where empty. An optional column that is absent has no entry."""

    cells: dict[str, list[Cell]]
    headers: dict[str, str]
    # Each row's number as an editor or a spreadsheet shows it, and the word that goes before it.
    numbers: list[int]
    row_word: str
    # Of a text file.
    separator: str | None

    def row(self, index: int) -> str:
        return f"{self.row_word} {self.numbers[index]}"

    def place(self, column: str, index: int) -> str:
        """The start of a message about a cell: "line 7, Gate in: '8.61'"."""
        cell, where = self.cells[column][index], f"{self.row(index)}, {self.headers[column]}"
        if cell is None:
            return where
        return f"{where}: {shown(str(cell) if isinstance(cell, datetime | time | timedelta) else cell)}"

    def filled(self, columns: Sequence[str]) -> Iterator[tuple[str, int, Cell]]:
        """The column, index and value of each cell that is not empty, row by row."""
        for index, row in enumerate(zip(*(self.cells[column] for column in columns), strict=True)):
            for column, cell in zip(columns, row, strict=True):
                if cell is not None:
                    yield column, index, cell

    def ids(self, column: str) -> list[str | None]:
        """Text stays as it is, leading zeros included."""
        return [None if cell is None else _as_id(cell) for cell in self.cells[column]]

    def only(self, indices: Sequence[int]) -> "Table":
        cells = {name: [column[index] for index in indices] for name, column in self.cells.items()}
        numbers = [self.numbers[index] for index in indices]
        return Table(cells, self.headers, numbers, self.row_word, self.separator)


def read_table(
    source: Any, columns: Sequence[Column], *, sheet: str | None = None, max_rows: int = MAX_TABLE_ROWS
) -> Table:
    """Read a path or a DataFrame. Errors leave naming the file to the caller.

    The header is the row that names the columns, which also tells the separator, and the workbook's sheet.
    """
    is_frame = hasattr(source, "itertuples")  # importing pandas takes longer than reading a file
    if not is_frame and is_workbook(source):
        with workbook_sheets(source) as sheets:
            return _table_of(*_sheet_with(columns, sheets, sheet), source, max_rows)
    if sheet is not None:
        raise InputError(f"sheet {shown(sheet)} was asked for, but this is no XLSX workbook")
    readings = [frame_sheet(source)] if is_frame else text_sheets(source)
    found = [(reading, best_header(reading.head, columns)) for reading in readings]
    chosen, header = max(found, key=lambda pair: pair[1].rank)
    return _table_of(chosen, header, "the table" if is_frame else source, max_rows)


def require_table_source(source: object) -> None:
    is_path = isinstance(source, str | os.PathLike) and os.fspath(source) and "\0" not in os.fspath(source)
    if not is_path and not hasattr(source, "itertuples"):
        raise InputError(f"expected the path of a CSV or XLSX file, or a DataFrame, found {shown(source)}")


def _sheet_with(columns: Sequence[Column], sheets: list[Sheet], name: str | None) -> tuple[Sheet, Header]:
    if name is not None:
        named = [sheet for sheet in sheets if sheet.name.casefold() == name.casefold()]
        if not named:
            raise InputError(f"no sheet is named {shown(name)}; {suggestion(name, [s.name for s in sheets])}")
        sheets = named
    found = [(sheet, best_header(sheet.head, columns)) for sheet in sheets]
    if len(whole := [shown(sheet.name) for sheet, header in found if not header.missing]) > 1:
        raise InputError(f"sheets {listed(whole)} all have the columns; choose one with --sheet")
    return max(found, key=lambda pair: pair[1].rank)


def _table_of(sheet: Sheet, header: Header, source: object, max_rows: int) -> Table:
    positions, width = header.positions(sheet.row_word), len(header.texts)
    cells: dict[str, list[Cell]] = {name: [] for name in positions}
    numbers: list[int] = []
    totals: list[int] = []
    first, first_key = min(positions.values()), header_key(header.texts[min(positions.values())])
    for number, row in sheet.rows_after(header.number, width):
        if len(row) > width and any(cell is not None for cell in row[width:]):
            raise InputError(
                f"{sheet.row_word} {number}: it has {len(row)} cells, but the header has {width}; "
                f"a value that holds {shown(sheet.separator)} needs double quotes around it"
            )
        row = [*row, *[None] * (width - len(row))]
        if all(row[position] is None for position in positions.values()):
            continue
        # Paged reports, and files that were joined, repeat the header.
        if header_key(row[first]) == first_key and header.is_repeated_by(row):
            continue
        label = next(cell for cell in row if cell is not None)
        if isinstance(label, str) and _TOTALS.fullmatch(label):
            totals.append(number)
            continue
        if len(numbers) == max_rows:
            raise InputError(f"the table has more than {max_rows:,} rows, the limit")
        numbers.append(number)
        for name, position in positions.items():
            cells[name].append(row[position])
    if totals:
        _log.warning("%s: left out as totals: %s %s.", source, sheet.row_word, listed(map(str, totals)))
    used = set(positions.values())
    if unused := [shown(text) for at, text in enumerate(header.texts) if text and at not in used]:
        which = "column {} is" if len(unused) == 1 else "columns {} are"
        _log.warning("%s: %s not used.", source, which.format(listed(unused)))
    headers = {name: header.texts[position] for name, position in positions.items()}
    return Table(cells, headers, numbers, sheet.row_word, sheet.separator)


def listed(items: Iterable[str]) -> str:
    """For a message: "a, b and c", cut short if long."""
    names = list(items)
    if len(names) > _MOST_NAMED:
        names = [*names[:_MOST_NAMED], f"{len(names) - _MOST_NAMED:,} more"]
    return f"{', '.join(names[:-1])} and {names[-1]}" if len(names) > 1 else names[0]


def _as_id(cell: Cell) -> str:
    is_whole = isinstance(cell, Real) and not isinstance(cell, bool) and cell % 1 == 0
    return str(int(cell)) if is_whole else str(cell)
