"""Times that are written as on a clock, as seconds: of a duration, or since the plan's time zero."""

import logging
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from yardopt.core.errors import InputError, shown
from yardopt.formats.tables.fields import CellField
from yardopt.formats.tables.options import CellOptions
from yardopt.formats.tables.sheets import Cell
from yardopt.formats.tables.stamps import Stamp, stamp_of
from yardopt.formats.tables.table import Table
from yardopt.formats.tables.times import read_times, stamp_of_value, zone_named

# By column and the row's index.
Seconds = dict[tuple[str, int], float]

_ZERO = "--time-zero"
_TWO_PARTS = re.compile(r"[-−]?\d+:\d\d")
# Times of day with such a gap in the middle were more likely meant to run through the night.
_NIGHT_GAP_HOURS = 12

_log = logging.getLogger("yardopt")


@dataclass(frozen=True)
class ClockCell:
    field: CellField
    index: int
    cell: Cell
    stamp: Stamp


def clock_stamp(cell: Cell) -> Stamp | None:
    return stamp_of(cell) if isinstance(cell, str) else stamp_of_value(cell)


def time_zero_of(options: CellOptions) -> Stamp | None:
    if options.time_zero is None:
        return None
    if (stamp := stamp_of(options.time_zero)) is None:
        raise InputError(
            f"{_ZERO} {shown(options.time_zero)} is not a time such as '2026-03-14 06:00' or 6:00"
        )
    return stamp


def elapsed_seconds(
    table: Table, cells: Sequence[ClockCell], time_unit: str, options: CellOptions
) -> Seconds:
    zero = time_zero_of(options)
    dated, undated = [c for c in cells if c.stamp.day], [c for c in cells if not c.stamp.day]
    _mind_two_parts(table, undated, time_unit, zero is not None)
    if zero is None:
        _warn_of_midnight(table, undated)
    seconds = _since_zero(table, dated, options) if dated else {}
    for each in undated:
        origin = (zero.hours or 0.0) if zero and each.field.kind == "moment" else 0.0
        seconds[each.field.name, each.index] = round(3600 * ((each.stamp.hours or 0.0) - origin), 6)
    for each in cells if zero else ():
        if seconds[each.field.name, each.index] < 0 and each.field.unit is None:
            remedy = "" if each.stamp.day else "; for the next day add its date, or count on as in 25:30:00"
            raise InputError(f"{_place(table, each)} is before {_ZERO} {shown(options.time_zero)}{remedy}")
    return seconds


def _place(table: Table, cell: ClockCell) -> str:
    return table.place(cell.field.name, cell.index)


def _mind_two_parts(table: Table, cells: Sequence[ClockCell], time_unit: str, are_clock_times: bool) -> None:
    """2:30 is half past two on a clock, but as a crane's cycle it is hardly two and a half hours."""
    in_doubt = [
        each
        for each in cells
        if isinstance(each.cell, str)
        and _TWO_PARTS.fullmatch(each.cell)
        and (each.field.unit_in(table.headers[each.field.name]) or each.field.unit or time_unit) != "h"
    ]
    for each in in_doubt:
        if each.field.kind == "duration":
            raise InputError(
                f"{_place(table, each)} can mean hours and minutes, or minutes and seconds; "
                "write it as h:mm:ss, or as a number"
            )
    if in_doubt and not are_clock_times:
        _log.warning("%s and the like were read as hours and minutes.", _place(table, in_doubt[0]))


def _warn_of_midnight(table: Table, cells: Sequence[ClockCell]) -> None:
    moments = {c.stamp.hours or 0.0: c for c in cells if c.field.kind == "moment" and c.field.unit is None}
    hours = sorted(moments)
    for early, late in pairwise(hours):
        if late - early > _NIGHT_GAP_HOURS and early > 0 and hours[-1] < 24:
            _log.warning(
                "%s was read as long before %s. If it is the next day's, add the dates and give %s.",
                *(_place(table, moments[hour]) for hour in (early, late)),
                _ZERO,
            )


class _WithZero(Table):
    def place(self, column: str, index: int) -> str:
        return f"{_ZERO} {shown(self.cells[_ZERO][0])}" if column == _ZERO else super().place(column, index)


def _since_zero(table: Table, cells: Sequence[ClockCell], options: CellOptions) -> Seconds:
    for each in cells:
        if each.field.kind == "duration":
            raise InputError(f"{_place(table, each)} is a date, but a length of time is expected")
    if options.time_zero is None:
        raise InputError(
            f"{_place(table, cells[0])} has a date, but a plan counts from time 0; "
            f"say when that is, as in {_ZERO} '2026-03-14 06:00'"
        )
    # Time zero is read as one more cell, so that its date and zone must fit the table's.
    empty: list[Cell] = [None] * len(table.numbers)
    columns = {name: list(empty) for name in {each.field.name: None for each in cells}}
    for each in cells:
        columns[each.field.name][each.index] = each.cell
    columns[_ZERO] = [options.time_zero, *empty[1:]]
    zone = None if options.timezone is None else zone_named(options.timezone)
    dates = _WithZero(**vars(replace(table, cells=columns)))
    hours = read_times(dates, list(columns), date_order=options.date_order, timezone=zone).hours
    zero = hours[_ZERO][0] or 0.0
    places = ((each.field.name, each.index) for each in cells)
    # Hours since 1970 hold no finer digits.
    return {(name, at): round(3600 * ((hours[name][at] or 0.0) - zero), 4) for name, at in places}
