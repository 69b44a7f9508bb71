"""`yardopt fit-arrivals`."""

from typing import Annotated, Any

import typer

import yardopt
from yardopt.api.fitting import DEFAULT_POINTS
from yardopt.cli import flags
from yardopt.cli.console import say, say_json, tell
from yardopt.cli.outputs import JSON_ENDINGS, require_output
from yardopt.core.files import write_text
from yardopt.core.plurals import counted
from yardopt.formats.json_text import json_text


def _text(metavar: str, description: str) -> Any:
    """Values stay text, so that they are validated in the same words as in Python."""
    return typer.Option(metavar=metavar, help=description)


def fit_arrivals(
    history: Annotated[str, typer.Argument(metavar="HISTORY", help="Gate records, as CSV or XLSX")],
    out: flags.JsonOut = None,
    points: Annotated[str, _text("N", "Points on the curve")] = str(DEFAULT_POINTS),
    bandwidth: Annotated[
        str | None, _text("SHARE", "Smoothing, as a share of the window; cross-validated if left out")
    ] = None,
    by_vessel: Annotated[bool, typer.Option("--by-vessel", help="Also fit each vessel's own curve")] = False,
    outside: Annotated[
        str | None, _text("drop|clip|refuse", "For records outside their window; a minority is dropped")
    ] = None,
    date_order: Annotated[
        str | None, _text("ORDER", "day-first, month-first or year-first, where the dates leave it open")
    ] = None,
    decimal: Annotated[str | None, _text("point|comma", "Where the numbers leave it open")] = None,
    timezone: Annotated[str | None, _text("ZONE", "Of times without an offset, as in Europe/Berlin")] = None,
    sheet: Annotated[str | None, _text("NAME", "Of a workbook in which several have the columns")] = None,
    encoding: Annotated[str | None, _text("NAME", "Of text without a byte order mark, as in cp1250")] = None,
    column: Annotated[list[str] | None, _text("NAME=HEADER", "A column's header; can be repeated")] = None,
) -> None:
    """Fit the arrival_cdf of an appointments instance to gate records.

    HISTORY has a row for each truck: vessel, window_open, window_close and arrival_time.
    """
    require_output("--out", out, JSON_ENDINGS, [history])
    options: dict[str, Any] = {
        "points": points,
        "bandwidth": bandwidth,
        "outside": outside,
        "date_order": date_order,
        "decimal": decimal,
        "timezone": timezone,
        "sheet": sheet,
        "encoding": encoding,
    }
    headers = flags.pairs("--column", column, "NAME=HEADER, as in arrival_time=GateIn")
    fit = yardopt.fit_arrivals(history, by_vessel=by_vessel, columns=headers, **options)
    vessels = counted(fit.vessels, "vessel")
    summary = f"{fit.records:,} records of {vessels}, bandwidth {fit.bandwidth:g} of a window"
    if out is None:
        say_json(json_text(fit.to_dict()))
        tell(f"Fitted to {summary}.")
    else:
        write_text(out, json_text(fit.to_dict()))
        say(f"Wrote {out}: {summary}.")
