"""A plan as one HTML page: the outcome, then the pictures, then the work list."""

import gzip
import json
from base64 import b64encode
from importlib.resources import files
from typing import Any

from yardopt.core.files import PathLike, write_text
from yardopt.report.page_charts import Chart, charts_of
from yardopt.report.page_work import MOST_ROWS_AT_ONCE, Work, cell_text, work_of
from yardopt.report.shell import render
from yardopt.report.summary import Summary
from yardopt.report.waits import Findings, station_table, stations
from yardopt.report.wording import about, wait

_SCRIPTS = ("details.js", "charts.js", "time_axis.js", "timeline.js", "work_list.js", "main.js")


def write_page(summary: Summary, path: PathLike) -> None:
    work = work_of(summary) if summary.has_valid_plan else None
    charts = charts_of(summary, work.rows if work else [])
    page = render(
        "yardopt.report",
        "plan.html",
        f"{summary.instance.name}: {summary.headline}",
        _script() if work else "",
        summary=summary,
        charts=charts,
        waits=_waits(summary.verdict.findings) if stations(summary.verdict.findings) else None,
        work=work,
        packed=_packed(work, charts) if work else None,
        origin=_origin(summary),
    )
    write_text(path, page)


def _script() -> str:
    folder = files("yardopt.report") / "templates"
    return "".join((folder / name).read_text(encoding="utf-8") for name in _SCRIPTS)


def _packed(work: Work, charts: list[Chart]) -> str:
    """What the script works from. In base64 no name can be taken for markup, and gzip saves four fifths."""
    plan = {
        "axis": work.axis,
        "tables": [{"heading": table.heading, "headers": table.headers} for table in work.tables],
        "jobs": work.jobs,
        "spots": [chart.spots for chart in charts],
        "mostRowsAtOnce": MOST_ROWS_AT_ONCE,
    }
    return b64encode(gzip.compress(json.dumps(plan, separators=(",", ":")).encode(), 5, mtime=0)).decode()


def _waits(findings: Findings) -> dict[str, Any]:
    _, rows = station_table(findings)
    cells = [
        [
            name[0].upper() + name[1:],
            about(trucks, 2),
            about(round(hours, 4), 3),
            *map(wait, minutes),
            cell_text(cranes),
        ]
        for name, trucks, hours, *minutes, cranes in rows
    ]
    headers = ["Station", "Trucks", "Waiting (truck-hours)", "Mean wait", "Longest wait", "Cranes at the end"]
    return {"headers": headers, "rows": cells}


def _origin(summary: Summary) -> str:
    account = summary.account
    facts = [
        ("method {}", account.method),
        ("{:.2f} s", account.seconds),
        ("seed {}", account.seed),
    ]
    return ", ".join(form.format(value) for form, value in facts if value is not None)
