"""A sweep's table: as plain values for programs, and as text for people."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from yardopt.api.checking import problem_of
from yardopt.bench.sweep.points import Point
from yardopt.bench.sweep.settings import Setting
from yardopt.core.problem import DURATION, MOMENT
from yardopt.core.verdict import slack
from yardopt.report.wording import about, duration, percent_rounded_up, score, unit_of

WORDS = ("status", "bottleneck")


def records(setting: Setting, points: Sequence[Point]) -> list[dict[str, Any]]:
    """The columns depend on the problem alone. None stands for an empty cell."""
    return [
        {
            setting.name: point.value,
            "status": point.status,
            "objective": point.objective,
            "bound": point.bound,
            "gap": point.gap,
            "work_ends": point.work_ends,
            **{name: point.parts.get(name) for name in problem_of(point.instance).part_units},
            "bottleneck": point.bottleneck,
            "seconds": point.seconds,
            "plan_from": point.plan_from,
            "note": point.note,
        }
        for point in points
    ]


def text_columns(setting: Setting, points: Sequence[Point]) -> dict[str, list[str]]:
    """By heading. A column with nothing in it is left out."""
    instance = points[0].instance
    columns: dict[str, list[str | None]] = {
        setting.name: [setting.text(point.value) for point in points],
        "status": [point.status for point in points],
        "objective": [_shown(point.objective, score) for point in points],
        "change": [None, *(_change(*pair) for pair in pairwise(points))],
        "bound": [_shown(point.bound, score) for point in points],
        "gap": [_shown(point.gap, percent_rounded_up) for point in points],
        "work ends": [_shown(point.work_ends, duration, instance.time_unit) for point in points],
    }
    for name, unit in problem_of(instance).part_units.items():
        if unit != MOMENT:
            heading = f"{name.replace('_', ' ')} ({unit_of(unit, 2, instance.time_unit)})"
            style = score if unit == DURATION else about
            columns[heading] = [_shown(point.parts.get(name), style) for point in points]
    columns["bottleneck"] = [point.bottleneck and point.bottleneck.replace("_", " ") for point in points]
    columns["seconds"] = [_shown(point.seconds, "{:.2f}".format) for point in points]
    columns["plan from"] = [_shown(point.plan_from, setting.text) for point in points]
    return {heading: [cell or "-" for cell in cells] for heading, cells in columns.items() if any(cells)}


def text_lines(setting: Setting, points: Sequence[Point]) -> list[str]:
    padded = []
    for heading, cells in text_columns(setting, points).items():
        width, pad = max(map(len, (heading, *cells))), str.ljust if heading in WORDS else str.rjust
        padded.append([pad(text, width) for text in (heading, *cells)])
    return ["  ".join(line).rstrip() for line in zip(*padded, strict=True)]


def _shown(value: float | None, style: Any, *more: str) -> str | None:
    return None if value is None else style(value, *more).replace(",", "")


def _change(before: Point, point: Point) -> str | None:
    if not before.objective or point.objective is None:
        return None
    if abs(point.objective - before.objective) <= slack(before.objective):
        return "0%"
    share = point.objective / before.objective - 1
    return f"{'+' if share > 0 else '-'}{about(100 * abs(share), 2).replace(',', '')}%"
