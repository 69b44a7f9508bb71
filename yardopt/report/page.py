"""A plan as one HTML page: the outcome, then the pictures, then the work list."""

from collections import defaultdict
from typing import Any

from yardopt.core.files import PathLike, write_text
from yardopt.core.records import SECONDS_IN
from yardopt.report.figure import inline_charts
from yardopt.report.machines import machine_name
from yardopt.report.picture import panels_of
from yardopt.report.shell import render
from yardopt.report.summary import Summary
from yardopt.report.tables import work_list_of
from yardopt.report.waits import Findings, station_table, stations
from yardopt.report.wording import about, clock_time, label, number, wait

_MOST_ROWS_UNFOLDED = 60
_TIME_COLUMNS = ("start", "end", "arrival", "stay")


def write_page(summary: Summary, path: PathLike) -> None:
    page = render(
        "yardopt.report",
        "plan.html",
        f"{summary.instance.name}: {summary.headline}",
        summary=summary,
        charts=inline_charts(panels_of(summary)),
        waits=_waits(summary.verdict.findings) if stations(summary.verdict.findings) else None,
        work=_work_list(summary) if summary.has_valid_plan else None,
        origin=_origin(summary),
    )
    write_text(path, page)


def _waits(findings: Findings) -> dict[str, Any]:
    _, rows = station_table(findings)
    cells = [
        [
            name[0].upper() + name[1:],
            about(trucks, 2),
            about(round(hours, 4), 3),
            *map(wait, minutes),
            _text(cranes),
        ]
        for name, trucks, hours, *minutes, cranes in rows
    ]
    headers = ["Station", "Trucks", "Waiting (truck-hours)", "Mean wait", "Longest wait", "Cranes at the end"]
    return {"headers": headers, "rows": cells}


def _text(value: Any) -> str:
    return "" if value is None else number(value) if isinstance(value, float) else str(value)


def _work_list(summary: Summary) -> dict[str, Any]:
    """A table for each machine, which the first column names, within its `stage` if there is that column.

    A list that starts with the column `kind` has a table for each kind of row instead.
    Columns that the table's heading repeats, or that are empty for a whole stage, are left out.
    """
    columns, rows = work_list_of(summary)
    unit = summary.instance.time_unit
    as_clock = (summary.work_ends or 0) * SECONDS_IN[unit] > SECONDS_IN["h"]
    times = {k for k, name in enumerate(columns) if name in _TIME_COLUMNS or name.endswith("_back")}
    time_unit = " (h:mm:ss)" if as_clock else f" ({unit})"
    stage = columns.index("stage") if "stage" in columns else None
    is_by_kind = columns[0] == "kind"

    def cell(column: int, value: Any) -> str:
        if as_clock and column in times and value is not None:
            return clock_time(value, unit)
        return _text(value)

    machines: dict[tuple[str, str], list[list[Any]]] = defaultdict(list)
    filled: dict[str, set[int]] = defaultdict(set)
    for row in rows:
        kind = label(columns[0]) if stage is None else summary.problem.machines[row[stage]]
        kind = row[0] if is_by_kind else kind
        machines[kind, row[0]].append(row)
        filled[kind].update(k for k, value in enumerate(row) if value is not None)
    in_heading = {0, stage, *(k for k, name in enumerate(columns) if name == "crane")}
    tables = []
    for (kind, name), own in machines.items():
        shown = sorted(filled[kind] - in_heading)
        headers = [label(columns[k]) + time_unit * (k in times) for k in shown]
        cells = [[cell(k, row[k]) for k in shown] for row in own]
        heading = f"{label(kind)}s" if is_by_kind else machine_name(kind, name)
        tables.append({"heading": heading, "headers": headers, "rows": cells})
    return {"tables": tables, "unfolded": len(rows) <= _MOST_ROWS_UNFOLDED}


def _origin(summary: Summary) -> str:
    account = summary.account
    facts = [
        ("method {}", account.method),
        ("{:.2f} s", account.seconds),
        ("seed {}", account.seed),
    ]
    return ", ".join(form.format(value) for form, value in facts if value is not None)
