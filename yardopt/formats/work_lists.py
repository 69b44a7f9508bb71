"""Reading a work list back, as a planner has left it."""

import logging
from collections.abc import Sequence

from pydantic import ValidationError

from yardopt.core.errors import InputError
from yardopt.core.problem import Problem
from yardopt.core.records import Instance, Plan
from yardopt.core.validation import explain
from yardopt.core.work_list import SHEET, EditedPlan, Line
from yardopt.formats.stale_cells import mention_stale_cells
from yardopt.formats.tables.fields import fields_of
from yardopt.formats.tables.header import Column
from yardopt.formats.tables.options import TableOptions
from yardopt.formats.tables.sheets import Sheet
from yardopt.formats.tables.table import table_among
from yardopt.formats.tables.values import rows_of


def read_work_list(
    sheets: Sequence[Sheet], source: str, problem: Problem, instance: Instance, options: TableOptions
) -> Plan | EditedPlan:
    """An `EditedPlan` only if the rows break a rule in a way that no plan can express."""
    form = problem.work_list
    fields = fields_of(form.row_type)
    derived = [name for name in form.columns if name not in form.row_type.model_fields]
    columns = [
        *(Column(field.name, field.other_names, field.required, takes_header=False) for field in fields),
        *(Column(name, required=False, takes_header=False, is_aside=True) for name in derived),
    ]
    table = table_among(sheets, columns, source, sheet=options.sheet, usual_sheet=SHEET)
    if options.sheet is None and (copies := [s.name for s in sheets if s.name.startswith(f"{SHEET} ")]):
        logging.getLogger("yardopt").warning(
            "%s: sheet %r is not read; --sheet would choose it.", source, copies[0]
        )
    lines = []
    for index, row in enumerate(rows_of(table, fields, instance.time_unit, options)):
        try:
            lines.append(Line(table.row(index), form.row_type(**row)))
        except ValidationError as error:
            raise InputError(f"{table.row(index)}, {explain(error, form.row_type, row)}") from None
    edited = form.plan_of(instance, lines)
    if edited.violations:
        return edited
    if problem.check(instance, edited.plan).valid:
        expected = form.frame_of(instance, edited.plan)
        time_unit = instance.time_unit if options.time_zero is None else None
        mention_stale_cells(table, source, fields, lines, expected, time_unit)
    return edited.plan
