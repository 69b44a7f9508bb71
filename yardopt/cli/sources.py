"""Where a command's instance and plan come from, and the flags that say how to read their tables."""

import inspect
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import wraps
from pathlib import Path
from typing import Annotated, Any

import typer

import yardopt
from yardopt.api.checking import PlanLike
from yardopt.cli import flags
from yardopt.core.errors import naming
from yardopt.core.files import is_folder
from yardopt.core.records import Instance
from yardopt.formats.instance_tables.bundle import files_in
from yardopt.formats.instance_tables.layout import is_table_name
from yardopt.formats.tables.options import TableOptions

_Table = Annotated[
    list[str] | None,
    typer.Option(metavar="NAME=FILE", help="Replace one list of the instance by a CSV or XLSX file"),
]
_Column = Annotated[
    list[str] | None, typer.Option(metavar="NAME=HEADER", help="A table's own header for one of our columns")
]


@dataclass(frozen=True)
class Source:
    """An instance's file, with what the command line says about its tables."""

    path: str
    tables: Mapping[str, str]
    columns: Mapping[str, str]
    options: Mapping[str, Any]

    @property
    def files(self) -> list[str]:
        """Those that no output may replace."""
        with naming(self.path):
            within = files_in(self.path) if is_folder(self.path) else []
        return [self.path, *(str(file) for file in within if is_table_name(file.stem)), *self.tables.values()]

    def instance(self, **options: Any) -> Instance:
        return yardopt.read(self.path, tables=self.tables, columns=self.columns, **self.options, **options)

    def with_plan(self, path: str) -> tuple[Instance, PlanLike]:
        """--sheet is for the workbooks of --table, and without one for the plan's."""
        without_sheet = {**self.options, "sheet": None}
        if any(Path(file).suffix.lower() in (".xlsx", ".xlsm") for file in self.tables.values()):
            instance = self.instance()
            return instance, yardopt.read_plan(path, instance, **without_sheet)
        instance = replace(self, options=without_sheet).instance()
        return instance, yardopt.read_plan(path, instance, **self.options)


InstanceSource = Annotated[
    Source,
    typer.Argument(metavar="INSTANCE", help="JSON, a workbook, a folder of CSV files, or a QCSP or BRP file"),
]


def reading_tables(command: flags.Command) -> flags.Command:
    """The command's first parameter is a `Source`. On the command line it is a path and the tables' flags."""
    first, *others = inspect.signature(command).parameters.values()
    named = [
        inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=annotation)
        for name, annotation in (("table", _Table), ("column", _Column))
    ]

    @wraps(command)
    def run(table: list[str] | None, column: list[str] | None, **given: Any) -> None:
        options = flags.given({name: given.pop(name) for name in TableOptions.model_fields})
        tables = flags.pairs("--table", table, "NAME=FILE, as in tasks=today.csv")
        columns = flags.pairs("--column", column, "NAME=HEADER, as in id=ContainerNo")
        command(Source(given.pop(first.name), tables, columns, options), **given)

    path = first.replace(annotation=Annotated[str, *first.annotation.__metadata__])
    return flags.with_parameters(run, [path, *others, *named, *flags.flags_of(TableOptions)])
