"""The named tables of one instance: a workbook's sheets, or a folder's files."""

import logging
from collections.abc import Callable, Collection, Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager, nullcontext
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from yardopt.core.errors import InputError, naming, shown
from yardopt.core.files import PathLike, is_folder
from yardopt.formats.tables.header import header_key, slips
from yardopt.formats.tables.sheets import Sheet
from yardopt.formats.tables.table import listed, sheets_of

_TABLE_ENDINGS = (".csv", ".tsv", ".txt", ".xlsx")


@dataclass(frozen=True)
class Source:
    """One table. `title` is the sheet's name, or the file's without its ending."""

    title: str
    file: str
    sheets: Callable[[], AbstractContextManager[list[Sheet]]]
    is_sheet: bool = False

    @property
    def label(self) -> str:
        return shown(self.title if self.is_sheet else Path(self.file).name)


@dataclass(frozen=True)
class Bundle:
    path: PathLike
    sources: list[Source]
    is_workbook: bool

    def source_of(self, name: str) -> Source | None:
        found = [source for source in self.sources if header_key(source.title) == header_key(name)]
        if len(found) > 1:
            raise InputError(f"{self.path}: {listed(s.label for s in found)} could each be {name}; keep one")
        return found[0] if found else None

    def lack_of(self, name: str) -> str:
        wanted = f"sheet {name!r}" if self.is_workbook else f"file {name + '.csv'!r}"
        there = f" among {listed(source.label for source in self.sources)}" if self.sources else ""
        return f"{self.path}: there is no {wanted}{there}"

    def mind_the_rest(self, names: Collection[str]) -> None:
        """A list under a misspelt name must not pass for an empty one."""
        known = {header_key(name): name for name in names}
        absent = known.keys() - {header_key(source.title) for source in self.sources}
        others = [source for source in self.sources if header_key(source.title) not in known]
        kind = "sheet" if self.is_workbook else "file"
        for source in others:
            for key in slips(header_key(source.title), sorted(absent)):
                raise InputError(f"{self.path}: unknown {kind} {source.label}; did you mean {known[key]!r}?")
        if others:
            which = f"{kind} {{}} is" if len(others) == 1 else f"{kind}s {{}} are"
            labels = listed(source.label for source in others)
            logging.getLogger("yardopt").warning("%s: %s not used.", self.path, which.format(labels))


@contextmanager
def bundle_at(path: PathLike) -> Iterator[Bundle]:
    """Errors name their file."""
    with ExitStack() as stack:
        with naming(path):
            if is_folder(path):
                sources = [
                    Source(file.stem, str(file), partial(sheets_of, file)) for file in table_files(path)
                ]
            else:
                sources = [_sheet_source(sheet, path) for sheet in stack.enter_context(sheets_of(path))]
        yield Bundle(path, sources, not is_folder(path))


def _sheet_source(sheet: Sheet, path: PathLike) -> Source:
    return Source(sheet.name, str(path), lambda: nullcontext([sheet]), is_sheet=True)


def table_files(folder: PathLike) -> list[Path]:
    """Less the hidden files, and the locks that spreadsheets keep beside an open one."""
    try:
        files = sorted(Path(folder).iterdir())
    except OSError as error:
        raise InputError(f"cannot read: {error.strerror or error}") from None
    return [f for f in files if f.suffix.lower() in _TABLE_ENDINGS and not f.name.startswith((".", "~$"))]
