"""The work list as a page shows it: a table for each machine, and each row as a job on a timeline."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from yardopt.core.records import SECONDS_IN
from yardopt.core.spreadsheets import fit_for_xml
from yardopt.problems.spots import Rows
from yardopt.report.machines import machine_name
from yardopt.report.summary import Summary
from yardopt.report.tables import work_list_of
from yardopt.report.wording import clock_time, label, number

# A browser lays out more rows than this too slowly, in a page as in print.
MOST_ROWS_AT_ONCE = 10_000
_MOST_ROWS_UNFOLDED = 60
_TIME_COLUMNS = ("start", "end", "arrival", "stay")


@dataclass(frozen=True)
class Table:
    heading: str
    headers: list[str]
    rows: list[list[str]] = field(default_factory=list)


@dataclass(frozen=True)
class Work:
    """`jobs` has for each of `rows` its table's index, and its start, end, name, kind and cells."""

    rows: Rows
    tables: list[Table]
    jobs: list[tuple[int, float, float, str, str, list[str]]]
    axis: dict[str, Any]

    @property
    def is_unfolded(self) -> bool:
        return len(self.rows) <= _MOST_ROWS_UNFOLDED

    @property
    def rows_without_script(self) -> int:
        """The most that a table holds in the page's own text."""
        fits = len(self.rows) <= MOST_ROWS_AT_ONCE
        return len(self.rows) if fits else max(1, MOST_ROWS_AT_ONCE // len(self.tables))


def work_of(summary: Summary) -> Work:
    """A table for each machine, which the first column names, within its `stage` if there is that column.

    A list that starts with the column `kind` has a table for each kind of row instead.
    Columns that the table's heading repeats, or that are empty for a whole stage, are left out.
    """
    columns, values = work_list_of(summary)
    rows, first = [dict(zip(columns, row, strict=True)) for row in values], columns[0]
    unit = summary.instance.time_unit if "start" in columns else "h"
    as_clock = "start" in columns and (summary.work_ends or 0) * SECONDS_IN[unit] > SECONDS_IN["h"]
    times = {name for name in columns if name in _TIME_COLUMNS or name.endswith("_back")}
    time_unit = " (h:mm:ss)" if as_clock else f" ({unit})"

    def cell(column: str, value: Any) -> str:
        is_clock = as_clock and column in times and value is not None
        return clock_time(value, unit) if is_clock else cell_text(value)

    def group_of(row: Mapping[str, Any]) -> str:
        if first == "kind":
            return str(row["kind"])
        return summary.problem.machines[row["stage"]] if "stage" in row else label(first)

    groups, filled = list(map(group_of, rows)), defaultdict[str, set[str]](set)
    for group, row in zip(groups, rows, strict=True):
        filled[group].update(name for name, value in row.items() if value is not None)
    told = [name for name in columns if name not in (first, "stage", "crane")]
    shown = {group: [name for name in told if name in own] for group, own in filled.items()}
    places: dict[tuple[str, str], int] = {}
    tables, jobs = list[Table](), []
    for group, row in zip(groups, rows, strict=True):
        place = places.setdefault((group, row[first]), len(tables))
        if place == len(tables):
            heading = f"{label(group)}s" if first == "kind" else machine_name(group, cell_text(row[first]))
            tables.append(
                Table(heading, [label(name) + time_unit * (name in times) for name in shown[group]])
            )
        cells = [cell(name, row[name]) for name in shown[group]]
        tables[place].rows.append(cells)
        jobs.append((place, *_span(row), _name(row), row.get("kind", group), cells))
    return Work(rows, tables, jobs, {"unit": unit, "seconds": SECONDS_IN[unit], "isClock": as_clock})


def cell_text(value: Any) -> str:
    if isinstance(value, str):
        return fit_for_xml(value)
    return "" if value is None else number(value) if isinstance(value, float) else str(value)


def _span(row: Mapping[str, Any]) -> tuple[float, float]:
    if "start" in row:
        return row["start"], row["end"]
    if row["open_hour"] is not None:
        return row["open_hour"], row["close_hour"]
    return row["leave_hour"], row["leave_hour"] + row["travel_minutes"] / 60


def _name(row: Mapping[str, Any]) -> str:
    name = row.get("id") or row.get("container") or row.get("vessel")
    return cell_text(name or f"{row['from']} → {row['to']}")
