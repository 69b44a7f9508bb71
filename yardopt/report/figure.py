"""Panels as a matplotlib figure, and a figure as SVG or PNG. pyplot is never loaded."""

import io
import re
import warnings
from collections.abc import Sequence
from functools import cache
from typing import Any

from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.font_manager import fontManager
from matplotlib.text import Text

from yardopt.core.problem import Panel
from yardopt.core.spreadsheets import fit_for_xml

# Inches. Margins are fixed so that the time axes of separate figures line up.
_WIDTH, _LEFT, _RIGHT = 11.0, 1.05, 0.25
_LEGEND, _AXIS_LABELS, _TITLE, _HEADING = 0.35, 0.6, 0.35, 0.32
_PNG_DOTS_PER_INCH = 150
_FALLBACK_FONTS = ("Noto Sans CJK SC", "Microsoft YaHei", "Malgun Gothic", "Arial Unicode MS")
# SVG holds letters and not their outlines: they can be searched, and the viewer has fonts for more scripts.
_SAVING: Any = {"svg.fonttype": "none", "svg.image_inline": True, "savefig.bbox": None}
# More shapes than this cannot be told apart, and make a page slow to scroll and to print.
_MOST_VECTOR_SHAPES = 2000
_SVG_WITHOUT_METADATA = dict.fromkeys(("Creator", "Date", "Format", "Type"))


def figure_of(panels: Sequence[Panel], headings: Sequence[str] = (), *, titled: bool = True) -> Figure:
    """The panels one below the other, under some lines of heading of which the first is the largest."""
    above = _LEGEND + _TITLE * titled
    top = _HEADING * len(headings) + 0.25 * bool(headings)
    height = top + sum(above + panel.height + _AXIS_LABELS for panel in panels)
    figure = Figure(figsize=(_WIDTH, height), facecolor="white")

    def write(text: str, depth: float, size: float, weight: str) -> None:
        figure.text(_LEFT / _WIDTH, 1 - depth / height, text, size=size, weight=weight)

    for line, text in enumerate(headings, 1):
        write(text, 0.1 + _HEADING * line, *((16, "bold") if line == 1 else (11, "normal")))
    for panel in panels:
        if titled:
            write(panel.title, top + _TITLE - 0.05, 12, "bold")
        top += above + panel.height
        box = (_LEFT / _WIDTH, 1 - top / height, 1 - (_LEFT + _RIGHT) / _WIDTH, panel.height / height)
        _draw(panel, figure.add_axes(box))
        top += _AXIS_LABELS
    for written in figure.findobj(Text):
        written.set(text=fit_for_xml(written.get_text()), parse_math=False, usetex=False, family=_fonts())
    return figure


def as_png(figure: Figure) -> bytes:
    return _saved(figure, "png", {})


def as_svg(figure: Figure) -> str:
    """A complete SVG file."""
    return _saved(figure, "svg", _SVG_WITHOUT_METADATA).decode()


def as_inline_svg(figure: Figure, name: str) -> str:
    """An `<svg>` element for a page. Its ids start with `name`, to keep them apart from other figures'."""
    svg = as_svg(figure)

    def renamed(tag: re.Match[str]) -> str:
        return re.sub(r'( id="|href="#|="url\(#)', rf"\g<1>{name}-", tag[0])

    return re.sub("<[^>]*>", renamed, svg[svg.index("<svg") :])


def inline_charts(panels: Sequence[Panel]) -> list[tuple[str, str]]:
    """Each panel's title and `<svg>` element, for one page."""
    return [
        (panel.title, as_inline_svg(figure_of([panel], titled=False), f"chart{index}"))
        for index, panel in enumerate(panels)
    ]


def _draw(panel: Panel, ax: Axes) -> None:
    panel.draw(ax)
    if panel.framed:
        ax.axvspan(*panel.framed, fill=False, ec="#1c2430", linewidth=1.1, zorder=5, clip_on=False)
    marks = [line for line in ax.lines if line.get_marker() != "None"]
    count = sum(len(shapes.get_paths()) for shapes in ax.collections)
    if count + sum(len(line.get_path()) for line in marks) > _MOST_VECTOR_SHAPES:
        for shapes in (*ax.collections, *marks):
            shapes.set_rasterized(True)


def _saved(figure: Figure, kind: str, metadata: dict[str, None]) -> bytes:
    buffer = io.BytesIO()
    with warnings.catch_warnings(), rc_context(_SAVING):
        # A letter that no installed font has is drawn as a box, which says as much as the warning.
        warnings.filterwarnings("ignore", r"Glyph \d+ .*missing from|Matplotlib currently does not support")
        figure.savefig(buffer, format=kind, dpi=_PNG_DOTS_PER_INCH, metadata=metadata)
    return buffer.getvalue()


@cache
def _fonts() -> list[str]:
    installed = {font.name for font in fontManager.ttflist}
    return ["DejaVu Sans", *(name for name in _FALLBACK_FONTS if name in installed), "sans-serif"]
