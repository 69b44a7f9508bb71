"""Which of an instance's fields are settings, and which are lists with a table of their own."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import Any, Literal, get_args, get_origin

from pydantic.fields import FieldInfo

from yardopt.core.errors import InputError, shown, suggestion
from yardopt.core.limits import MAX_TABLE_ROWS
from yardopt.core.records import PAIR_COLUMNS, Instance
from yardopt.core.validation import record_in
from yardopt.formats.tables.fields import CellField, cell_field, fields_of
from yardopt.formats.tables.header import header_key
from yardopt.problems import PROBLEMS

SETTINGS = "settings"

_PAIR = (
    CellField(PAIR_COLUMNS[0], "text", aliases=("before", "predecessor", "from")),
    CellField(PAIR_COLUMNS[1], "text", aliases=("after", "successor", "to")),
)
_CURVE = (CellField("point", "number", required=False), CellField("share", "number"))


@dataclass(frozen=True)
class Listing:
    """One list of an instance."""

    name: str
    shape: Literal["records", "pairs", "curve"]
    fields: tuple[CellField, ...]
    required: bool
    max_rows: int

    @property
    def header(self) -> list[str]:
        return [field.name for field in self.fields]

    def rows_of(self, entries: Sequence[Any]) -> list[Sequence[Any]]:
        """From the list as JSON holds it."""
        if self.shape == "records":
            return [[entry[field.name] for field in self.fields] for entry in entries]
        return list(entries if self.shape == "pairs" else enumerate(entries, 1))

    def entries_of(self, rows: list[dict[str, Any]]) -> list[Any]:
        if self.shape == "records":
            return rows
        if self.shape == "pairs":
            return [[row[name] for name in PAIR_COLUMNS] for row in rows]
        return [row["share"] for row in rows]


@dataclass(frozen=True)
class Layout:
    """A setting within a group has a name such as `yard.tiers`."""

    settings: dict[str, CellField]
    meanings: dict[str, str]
    listings: dict[str, Listing]

    def listing_named(self, name: object) -> Listing:
        for listing in self.listings.values():
            if header_key(name) == header_key(listing.name):
                return listing
        raise InputError(f"the instance has no list {shown(name)}; {suggestion(name, self.listings)}")


@cache
def layout_of(instance_type: type[Instance]) -> Layout:
    settings: dict[str, FieldInfo] = {}
    listings = {}
    for name, field in instance_type.model_fields.items():
        if get_origin(field.annotation) is tuple:
            listings[name] = _listing_of(name, field)
        elif group := record_in(field.annotation):
            settings |= {f"{name}.{inner}": own for inner, own in group.model_fields.items()}
        else:
            settings[name] = field
    fields = {name: cell_field(name, field) for name, field in settings.items()}
    return Layout(fields, {name: field.description or "" for name, field in settings.items()}, listings)


def is_table_name(title: str) -> bool:
    """Whether a file or a sheet with this title belongs to an instance of some problem."""
    lists = (name for problem in PROBLEMS.values() for name in layout_of(problem.instance_type).listings)
    return header_key(title) in map(header_key, (SETTINGS, *lists))


def _listing_of(name: str, field: FieldInfo) -> Listing:
    most = next((rule.max_length for rule in field.metadata if hasattr(rule, "max_length")), MAX_TABLE_ROWS)
    if row_type := record_in(field.annotation):
        one = name.removesuffix("s")
        columns = [
            replace(f, aliases=(one, f"{one} id")) if f.name == "id" else f for f in fields_of(row_type)
        ]
        return Listing(name, "records", tuple(columns), field.is_required(), most)
    if get_origin(get_args(field.annotation)[0]) is tuple:
        return Listing(name, "pairs", _PAIR, field.is_required(), most)
    return Listing(name, "curve", _CURVE, field.is_required(), most)
