"""An instance's fields before they are validated, and the rows of the tables that they came from."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from yardopt.core.errors import InputError, naming, shown, suggestion
from yardopt.core.records import SECONDS_IN, Instance
from yardopt.formats.code_pages import Hints
from yardopt.formats.instance_tables.bundle import Source
from yardopt.formats.instance_tables.layout import Layout, Listing, layout_of
from yardopt.formats.tables.header import Column, header_key
from yardopt.formats.tables.options import TableOptions
from yardopt.formats.tables.table import Table, table_among
from yardopt.formats.tables.values import rows_of

_OTHER_ROW = re.compile(r"\b(in|of|but) row ([0-9]{1,9})\b")


@dataclass
class Draft:
    """`headers` are the user's own, by a column's name or by LIST.COLUMN."""

    file: str
    instance_type: type[Instance]
    document: dict[str, Any]
    options: TableOptions
    headers: Mapping[str, str]
    # For messages: the file and row of each setting, and the file and table of each list.
    setting_places: dict[str, str] = field(default_factory=dict)
    _tables: dict[str, tuple[str, Table]] = field(default_factory=dict)
    _headers_found: set[str] = field(default_factory=set)

    @property
    def layout(self) -> Layout:
        return layout_of(self.instance_type)

    def take(self, listing: Listing, source: Source, sheet: str | None = None) -> None:
        """Read a list, in place of any that is there."""
        wanted = {f.name: self._key_for(listing, f.name) for f in listing.fields}
        columns = [
            Column(f.name, f.other_names, f.required, preferred=self.headers.get(wanted[f.name], ""))
            for f in listing.fields
        ]
        with naming(source.file), source.sheets(self._hints) as sheets:
            table = table_among(
                sheets, columns, source.file, sheet=sheet, usual_sheet=listing.name, max_rows=listing.max_rows
            )
            rows = rows_of(table, listing.fields, self._time_unit, self.options)
            _refuse_points_out_of_order(table, rows if listing.shape == "curve" else [])
        for column in columns:
            if column.preferred and header_key(table.headers.get(column.name)) == header_key(
                column.preferred
            ):
                self._headers_found.add(wanted[column.name])
        self.document[listing.name] = listing.entries_of(rows)
        self._tables[listing.name] = source.file, replace(table, cells={})

    def refuse_unknown_headers(self) -> None:
        listings = self.layout.listings.values()
        names = [name for each in listings for f in each.fields for name in (f.name, f"{each.name}.{f.name}")]
        for name, header in self.headers.items():
            if not header_key(header):
                raise InputError(f"--column {name}={shown(header)}: a header needs a letter or a digit")
            if _dotted_key(name) not in map(_dotted_key, names):
                raise InputError(
                    f"--column: unknown column {shown(name)}; {suggestion(name, dict.fromkeys(names))}"
                )

    def validated(self) -> Instance:
        for name, header in self.headers.items():
            if name not in self._headers_found:
                raise InputError(f"--column {name}={shown(header)}: no table that was read has that header")
        try:
            return self.instance_type.from_dict(self.document)
        except InputError as error:
            raise InputError(self._located(str(error))) from None

    @property
    def _hints(self) -> Hints:
        return Hints(self.options.encoding, lambda: str(self.document))

    @property
    def _time_unit(self) -> str:
        """A wrong one is left for validation to name."""
        unit = self.document.get("time_unit")
        return str(unit if unit in list(SECONDS_IN) else self.instance_type.model_fields["time_unit"].default)

    def _key_for(self, listing: Listing, column: str) -> str:
        keys = {_dotted_key(name): name for name in self.headers}
        return keys.get(_dotted_key(f"{listing.name}.{column}")) or keys.get(_dotted_key(column), "")

    def _located(self, message: str) -> str:
        """Validation counts a list's entries. A user needs the file, and the row as an editor shows it."""
        start = re.match(r"(\w+)(?:, row ([0-9]+)|, (\w+))?", message)
        if start and start[1] in self._tables:
            file, table = self._tables[start[1]]
            if not start[2]:
                return f"{file}: {message}"

            def row(number: str) -> str:
                return (
                    table.row(int(number) - 1) if 0 < int(number) <= len(table.numbers) else f"row {number}"
                )

            rest = _OTHER_ROW.sub(lambda other: f"{other[1]} {row(other[2])}", message[start.end() :])
            return f"{file}: {row(start[2])}{rest}"
        setting = ".".join(filter(None, (start[1], start[3]))) if start else ""
        return f"{self.setting_places.get(setting, self.file)}: {message}"


def _dotted_key(name: object) -> tuple[str, ...]:
    return tuple(map(header_key, str(name).split(".")))


def _refuse_points_out_of_order(table: Table, rows: list[dict[str, Any]]) -> None:
    """The points are equally spaced, so a table that says otherwise is another curve than the one read."""
    points = [row.get("point") for row in rows]
    if len(points) < 2 or points[0] is None or points[-1] is None:
        return
    step = (points[-1] - points[0]) / (len(points) - 1)
    for index, point in enumerate(points):
        if point is not None and (step <= 0 or abs(point - points[0] - index * step) > 0.05 * step):
            raise InputError(f"{table.place('point', index)} is out of step; the points must rise evenly")
