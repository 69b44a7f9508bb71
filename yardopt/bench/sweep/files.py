"""A sweep as a table, a picture, a page or JSON."""

import json
from collections.abc import Callable
from functools import partial
from pathlib import Path
from textwrap import wrap
from typing import Any

from yardopt.bench.sweep import table
from yardopt.bench.sweep.outcome import ENDINGS, Sweep
from yardopt.bench.sweep.plot import plot_sweep
from yardopt.bench.sweep.settings import NO_LIMIT
from yardopt.core.errors import InputError
from yardopt.core.files import PathLike, replacing, write_text
from yardopt.core.problem import Panel
from yardopt.core.spreadsheets import Share, write_csv, write_workbook
from yardopt.core.version import FORMAT, library_versions
from yardopt.report.figure import as_png, as_svg, figure_of, inline_charts
from yardopt.report.shell import render

_HEIGHT = 4.2
_LETTERS_A_LINE, _LONGEST_NAME = 115, 45


def write_sweep(sweep: Sweep, path: PathLike) -> None:
    ending = Path(path).suffix.lower()
    if ending not in ENDINGS:
        raise InputError(f"{path}: the name should end in {' or '.join(ENDINGS)}")
    _WRITERS[ending](sweep, path)


def _records(sweep: Sweep, no_limit: str | None) -> list[dict[str, Any]]:
    """Neither JSON nor a spreadsheet has a number for infinity."""
    return [
        {name: no_limit if value == NO_LIMIT else value for name, value in record.items()}
        for record in table.records(sweep.setting, sweep.points)
    ]


def _cells(sweep: Sweep) -> tuple[list[str], list[list[Any]]]:
    records = _records(sweep, "no limit")
    for record in records:
        record["gap"] = None if record["gap"] is None else Share(record["gap"])
    return list(records[0]), [list(record.values()) for record in records]


def _conditions(sweep: Sweep) -> list[tuple[str, str]]:
    instance, setting = sweep.instance, sweep.setting
    options = ", ".join(f"{name} {value}" for name, value in sweep.options.items() if value is not None)
    return [
        ("Instance", f"{instance.name} ({instance.problem}), with {setting.phrase(setting.current)}"),
        ("Objective", instance.objective_in_words),
        ("Time unit", instance.time_unit),
        ("Each run", options),
    ]


def _panel(sweep: Sweep) -> Panel:
    draw = partial(plot_sweep, sweep.setting, sweep.points)
    return Panel(f"The objective against {sweep.setting.name}", _HEIGHT, draw)


def _write_csv(sweep: Sweep, path: PathLike) -> None:
    write_csv(path, *_cells(sweep))


def _write_workbook(sweep: Sweep, path: PathLike) -> None:
    about = [("Answer", sweep.answer), *(("Note", note) for note in sweep.notes), *_conditions(sweep)]
    write_workbook(path, {"sweep": _cells(sweep), "about": (["item", "text"], about)})


def _write_picture(sweep: Sweep, path: PathLike) -> None:
    name = " ".join(sweep.instance.name.split())
    name = name if len(name) <= _LONGEST_NAME else name[: _LONGEST_NAME - 1] + "…"
    lines = wrap(sweep.answer + " The sweep was interrupted." * bool(sweep.unfinished), _LETTERS_A_LINE)
    figure = figure_of([_panel(sweep)], [f"{name}: {sweep.setting.name}", *lines], titled=False)
    content = as_png(figure) if Path(path).suffix.lower() == ".png" else as_svg(figure).encode()
    with replacing(path) as draft:
        draft.write_bytes(content)


def _write_page(sweep: Sweep, path: PathLike) -> None:
    columns = table.text_columns(sweep.setting, sweep.points)
    page = render(
        "yardopt.bench",
        "sweep.html",
        f"{sweep.instance.name}: {sweep.setting.name}",
        sweep=sweep,
        headings=list(columns),
        rows=list(zip(*columns.values(), strict=True)),
        charts=inline_charts([_panel(sweep)]),
        conditions=_conditions(sweep),
    )
    write_text(path, page)


def _write_json(sweep: Sweep, path: PathLike) -> None:
    plans = [None if point.plan is None else point.plan.to_dict() for point in sweep.points]
    document = {
        "format": FORMAT,
        "problem": sweep.instance.problem,
        "instance": sweep.instance.name,
        "setting": sweep.setting.name,
        "answer": sweep.answer,
        "enough": sweep.enough,
        "notes": sweep.notes,
        "interrupted": bool(sweep.unfinished),
        "options": sweep.options,
        "versions": library_versions(),
        "rows": [row | {"plan": plan} for row, plan in zip(_records(sweep, None), plans, strict=True)],
    }
    write_text(path, json.dumps(document, indent=1, allow_nan=False) + "\n")


_WRITERS: dict[str, Callable[[Sweep, PathLike], None]] = {
    ".csv": _write_csv,
    ".xlsx": _write_workbook,
    ".png": _write_picture,
    ".svg": _write_picture,
    ".html": _write_page,
    ".json": _write_json,
}
