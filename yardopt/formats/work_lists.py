"""Reading a work list back, as a planner has left it."""

import logging
import math
from collections.abc import Sequence
from typing import Any

from pydantic import ValidationError

from yardopt.core.errors import InputError
from yardopt.core.problem import Problem
from yardopt.core.records import Instance, Plan
from yardopt.core.validation import explain
from yardopt.core.work_list import SHEET, EditedPlan, Line
from yardopt.formats.tables.fields import CellField, fields_of
from yardopt.formats.tables.header import Column
from yardopt.formats.tables.numbers import number_readings, plain_number
from yardopt.formats.tables.options import CellOptions
from yardopt.formats.tables.sheets import Cell, Sheet
from yardopt.formats.tables.table import Table, as_id, listed, table_among
from yardopt.formats.tables.values import rows_of


def read_work_list(
    sheets: Sequence[Sheet], source: str, problem: Problem, instance: Instance, options: CellOptions
) -> Plan | EditedPlan:
    """An `EditedPlan` only if the rows break a rule in a way that no plan can express."""
    form = problem.work_list
    fields = fields_of(form.row_type)
    derived = [name for name in form.columns if name not in form.row_type.model_fields]
    columns = [
        *(Column(field.name, field.other_names, field.required, takes_header=False) for field in fields),
        *(Column(name, required=False, takes_header=False, is_aside=True) for name in derived),
    ]
    table = table_among(sheets, columns, source, usual_sheet=SHEET)
    lines = []
    for index, row in enumerate(rows_of(table, fields, instance.time_unit, options)):
        try:
            lines.append(Line(table.row(index), form.row_type(**row)))
        except ValidationError as error:
            raise InputError(f"{table.row(index)}, {explain(error, form.row_type, row)}") from None
    edited = form.plan_of(instance, lines)
    if edited.violations:
        return edited
    if any(name in table.cells for name in derived) and problem.check(instance, edited.plan).valid:
        expected = form.frame_of(instance, edited.plan)
        _mention_stale_cells(table, source, fields, lines, expected, derived)
    return edited.plan


def _mention_stale_cells(
    table: Table,
    source: str,
    fields: list[CellField],
    lines: list[Line[Any]],
    expected: Any,
    derived: list[str],
) -> None:
    """A planner who changes only an end time or a bay must not believe that it was checked."""
    names = [field.name for field in fields if not field.is_time]
    rows = expected.astype(object).where(expected.notna(), None).to_dict("records")
    by_key = {tuple(row[name] for name in names): row for row in rows}
    stale = [
        (name, index, row[name])
        for index, line in enumerate(lines)
        if (row := by_key.get(tuple(getattr(line.row, name) for name in names)))
        for name in derived
        if name in table.cells and _differs(table.cells[name][index], row[name])
    ]
    if stale:
        name, index, value = stale[0]
        logging.getLogger("yardopt").warning(
            "%s: %s is %s under this plan%s. Only %s are read; the rest follows from them.",
            source,
            table.place(name, index),
            f"{value:.12g}" if isinstance(value, float) else repr(value),
            f", and {len(stale) - 1:,} more such cell{'s differ' if len(stale) > 2 else ' differs'}"
            * (len(stale) > 1),
            listed(field.name for field in fields),
        )


def _differs(cell: Cell, value: Any) -> bool:
    """Only what can be compared whatever the table's conventions."""
    if cell is None or value is None:
        return False
    if isinstance(value, str):
        return as_id(cell).lstrip("0").casefold() != value.lstrip("0").casefold()
    number = plain_number(cell)
    readings = number_readings(cell).values() if isinstance(cell, str) else [] if number is None else [number]
    return bool(readings) and not any(
        math.isclose(each, value, rel_tol=1e-8, abs_tol=1e-6) for each in readings
    )
