"""The named tables of one instance: a workbook's sheets, or a folder's files."""

import logging
from collections.abc import Callable, Collection, Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager, nullcontext
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from yardopt.core.errors import InputError, listed, naming, shown
from yardopt.core.files import PathLike, is_folder
from yardopt.formats.code_pages import Hints
from yardopt.formats.tables.header import header_key, slips
from yardopt.formats.tables.sheets import Sheet
from yardopt.formats.tables.table import sheets_of

_TABLE_ENDINGS = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods")


@dataclass(frozen=True)
class Source:
    """One table. `title` is the sheet's name, or the file's without its ending."""

    title: str
    file: str
    sheets: Callable[[Hints], AbstractContextManager[list[Sheet]]]
    is_sheet: bool = False

    @property
    def label(self) -> str:
        return shown(self.title if self.is_sheet else Path(self.file).name)

    @property
    def looks_like_a_table(self) -> bool:
        return self.is_sheet or Path(self.file).suffix.lower() in _TABLE_ENDINGS


@dataclass(frozen=True)
class Bundle:
    path: PathLike
    sources: list[Source]
    is_workbook: bool

    def source_of(self, name: str) -> Source | None:
        found = [source for source in self.sources if header_key(source.title) == header_key(name)]
        # A backup beside a list is passed over, but a list with an odd ending is still that list.
        found = [source for source in found if source.looks_like_a_table] or found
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
        others = [s for s in self.sources if s.looks_like_a_table and header_key(s.title) not in known]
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
                sources = [Source(file.stem, str(file), partial(sheets_of, file)) for file in files_in(path)]
            else:
                sources = [_sheet_source(sheet, path) for sheet in stack.enter_context(sheets_of(path))]
        yield Bundle(path, sources, not is_folder(path))


def _sheet_source(sheet: Sheet, path: PathLike) -> Source:
    return Source(sheet.name, str(path), lambda _hints: nullcontext([sheet]), is_sheet=True)


def files_in(folder: PathLike) -> list[Path]:
    """Less the hidden files, and the locks that spreadsheets keep beside an open one."""
    try:
        files = sorted(Path(folder).iterdir())
    except OSError as error:
        raise InputError(f"cannot read: {error.strerror or error}") from None
    return [f for f in files if not is_folder(f) and not f.name.startswith((".", "~$"))]
