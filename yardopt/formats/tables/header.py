"""Finding a table's header among its first rows, however its names are written."""

import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from difflib import get_close_matches

from yardopt.core.errors import InputError, shown, suggestion
from yardopt.formats.tables.sheets import Cell, Row


@dataclass(frozen=True)
class Column:
    """`aliases` count only where no header is the name itself. A user's `header` overrules both."""

    name: str
    aliases: tuple[str, ...] = ()
    required: bool = True
    header: str | None = None
    # A user's header that is meant for some of several tables, so that this one need not have it.
    preferred: str = ""
    takes_header: bool = True
    # Only there to be recognised, so that a faulty cell does no harm.
    is_aside: bool = False

    def positions_in(self, keys: Sequence[str]) -> list[int]:
        usual = [(self.preferred,), (self.name,), self.aliases]
        for names in usual if self.header is None else [(self.header,)]:
            wanted = {header_key(name) for name in names} - {""}
            if found := [position for position, key in enumerate(keys) if key in wanted]:
                return found
        return []


@dataclass(frozen=True)
class Header:
    number: int
    texts: list[str]
    matches: dict[Column, list[int]]

    @property
    def missing(self) -> list[Column]:
        return [c for c, found in self.matches.items() if not found and (c.required or c.header is not None)]

    @property
    def rank(self) -> tuple[bool, int, int]:
        """Where no row has a known name, the widest is the likeliest to be the header."""
        known = sum(map(bool, self.matches.values()))
        return not self.missing, known, 0 if known else sum(bool(header_key(t)) for t in self.texts)

    def is_repeated_by(self, row: Sequence[Cell]) -> bool:
        known = [position for found in self.matches.values() for position in found]
        is_quoted = str(row[min(known)]).startswith('"')
        return not is_quoted and all(header_key(row[at]) == header_key(self.texts[at]) for at in known)

    def positions(self, row_word: str) -> dict[str, int]:
        """Refuses a header that lacks a column, or leaves one in doubt."""
        where = f"{row_word} {self.number}: " if self.number else ""
        if self.missing:
            raise InputError(where + self._lack_of(self.missing[0]))
        owners: dict[int, str] = {}
        for column, found in self.matches.items():
            if len(found) > 1:
                first, second = (self.texts[position] for position in found[:2])
                same = header_key(first) == header_key(second)
                raise InputError(
                    f"{where}columns {shown(first)} and {shown(second)} could both be {column.name}; "
                    + (
                        "rename one"
                        if same or not column.takes_header
                        else f"choose one with --column {column.name}=HEADER"
                    )
                )
            if found and (owner := owners.setdefault(found[0], column.name)) != column.name:
                text = shown(self.texts[found[0]])
                raise InputError(f"{where}column {text} cannot be both {owner} and {column.name}")
        return {name: position for position, name in owners.items()}

    def _lack_of(self, column: Column) -> str:
        taken = {position for found in self.matches.values() for position in found}
        free = {header_key(text): text for at, text in enumerate(self.texts) if text and at not in taken}
        wanted = column.name if column.header is None else column.header
        nearest = get_close_matches(header_key(wanted), free, n=1)
        there = shown([text for text in self.texts if text], 200)[1:].removesuffix("]")
        example = shown(free[nearest[0]]) if nearest else "HEADER"
        option = f", or give --column {column.name}={example}" * column.takes_header
        return f"column {shown(wanted)} is missing among {there}; name it in the header{option}"

    def unused(self) -> list[str]:
        """Each with the absent column that it may be a slip for."""
        taken = {position for found in self.matches.values() for position in found}
        absent = {header_key(c.name): c.name for c, found in self.matches.items() if not found}
        return [
            shown(text) + "".join(f" (meant as {absent[key]}?)" for key in slips(header_key(text), absent))
            for at, text in enumerate(self.texts)
            if text and at not in taken
        ]


def slips(key: str, known: Iterable[str]) -> list[str]:
    """The known key, if any, that differs by no more than a slip of the hand."""
    return get_close_matches(key[:100], list(known), n=1, cutoff=0.8)


def header_key(text: Cell) -> str:
    """The same for "Window open", "WINDOW-OPEN" and "windowOpen"."""
    if not isinstance(text, str):
        return ""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKC", text).casefold()))


def best_header(head: Sequence[Row], columns: Sequence[Column]) -> Header:
    """The first of the rows that name the most columns."""

    def as_header(number: int, cells: Sequence[Cell]) -> Header:
        texts = ["" if cell is None else " ".join(str(cell).split()) for cell in cells]
        keys = [text and header_key(text) for text in texts]
        return Header(number, texts, {column: column.positions_in(keys) for column in columns})

    return max((as_header(*row) for row in head), key=lambda header: header.rank, default=as_header(0, ()))


def renamed(columns: Sequence[Column], headers: Mapping[str, str]) -> list[Column]:
    """The columns, under the headers that a user has for some of them."""
    names = [column.name for column in columns]
    known = {header_key(name): name for name in names}
    for name in headers:
        if header_key(name) not in known:
            raise InputError(f"unknown column {shown(name)}; {suggestion(name, names)}")
    chosen = {known[header_key(name)]: header for name, header in headers.items()}
    return [replace(column, header=chosen.get(column.name)) for column in columns]
