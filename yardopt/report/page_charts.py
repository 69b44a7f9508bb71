"""A page's charts, each with the places where it shows the work list's rows."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial
from importlib import import_module

import numpy as np
from matplotlib.axes import Axes

from yardopt.problems.spots import Rows, Spot, Spotters
from yardopt.report.figure import as_inline_svg, figure_of
from yardopt.report.picture import panels_of
from yardopt.report.summary import Summary

# Places are whole numbers of this part of a point; charts.js has the same figure.
_STEPS_A_POINT = 20


@dataclass(frozen=True)
class Chart:
    """`spots` has six columns: the row, 1 for a line or 0 for a box, and two points from the top left."""

    title: str
    svg: str
    spots: list[list[int]]


def charts_of(summary: Summary, rows: Rows) -> list[Chart]:
    spotters: Spotters = import_module(f"yardopt.problems.{summary.problem.name}.plot_spots").SPOTS
    charts = []
    for index, panel in enumerate(panels_of(summary)):
        figure, draw = figure_of([panel], titled=False), panel.draw
        ax, spots = figure.axes[0], list[Spot]()
        if isinstance(draw, partial) and draw.func in spotters:
            spots += spotters[draw.func](rows, *draw.args, ax, **draw.keywords)
        charts.append(Chart(panel.title, as_inline_svg(figure, f"chart{index}"), _on_paper(spots, ax)))
    return charts


def _on_paper(spots: Iterable[Spot], ax: Axes) -> list[list[int]]:
    """Leaves out those beyond a close-up, and cuts boxes at its edges."""
    table = np.array([(spot.row, spot.is_line, *spot.first, *spot.last) for spot in spots]).reshape(-1, 6)
    across, (left, right) = table[:, [2, 4]], ax.get_xlim()
    table = table[(across.max(axis=1) >= left) & (across.min(axis=1) <= right)]
    if not len(table):
        return []
    table[:, [2, 4]] = np.where(table[:, [1]], table[:, [2, 4]], table[:, [2, 4]].clip(left, right))
    dots = ax.transData.transform(table[:, 2:].reshape(-1, 2))
    dots[:, 1] = ax.figure.bbox.height - dots[:, 1]
    table[:, 2:] = dots.reshape(-1, 4) * _STEPS_A_POINT * 72 / ax.figure.dpi
    columns: list[list[int]] = np.rint(table).astype(int).T.tolist()
    return columns
