"""What the problems' charts share: colours, the time axis, bars, labels, the legend and counts over time."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.ticker import FuncFormatter, MultipleLocator
from numpy.typing import NDArray

from yardopt.core.arrays import Floats
from yardopt.core.errors import InputError, shown
from yardopt.core.limits import TOLERANCE
from yardopt.core.records import SECONDS_IN

# Neighbours stay apart for colour-blind readers too, and all carry white text.
COLOURS = ("#0b6cb5", "#c8590a", "#0a8560", "#a8488c", "#7d6a00", "#5a4fcf", "#b3262e", "#3d7f91")
INK, GREY, FAINT = "#1c2430", "#5a6472", "#e6e8eb"
LABEL_POINTS = 7.5
# Users' names are neither mathematics nor TeX.
PLAIN: dict[str, Any] = {"parse_math": False, "usetex": False}

_CLOCK_STEP_MINUTES = (1, 2, 5, 10, 15, 30, 60, 120, 180, 360, 720)
_LONGEST_NAME = 12
# In a legend: a mean letter, and a key with the space around it.
_LETTER_POINTS, _KEY_POINTS = 4.6, 32

Key = tuple[Artist, str]
# The first and last time that a chart shows.
Window = tuple[float, float]


class Bar(NamedTuple):
    start: float
    end: float
    row: float
    colour: str
    name: str


class InUse(NamedTuple):
    """How many machines are at work: moments from 0 on, and the count between each and the next."""

    moments: Floats
    counts: NDArray[np.intp]

    @property
    def peak(self) -> int:
        return int(self.counts.max(initial=0))

    def means(self, edges: Floats) -> Floats:
        """The mean count between each edge and the next."""
        worked = np.append(0, np.cumsum(self.counts * np.diff(self.moments)))
        return np.diff(np.interp(edges, self.moments, worked)) / np.diff(edges)

    def peaks(self, edges: Floats) -> list[int]:
        """The highest count between each edge and the next."""
        firsts = np.searchsorted(self.moments, edges[:-1], "right") - 1
        lasts = np.searchsorted(self.moments, edges[1:])
        return [self.counts[first:last].max(initial=0) for first, last in zip(firsts, lasts, strict=True)]


def in_use(spans: Sequence[tuple[float, float]]) -> InUse:
    starts = np.sort([start for start, _ in spans])
    # Within the checker's tolerance a machine is free in time for its next job.
    ends = np.sort([max(start, end - TOLERANCE) for start, end in spans])
    moments = np.unique(np.concatenate([[0], starts, ends]))
    counts = np.searchsorted(starts, moments, "right") - np.searchsorted(ends, moments, "right")
    return InUse(moments, counts[:-1])


def colour_of(index: int) -> str:
    return COLOURS[index % len(COLOURS)]


def time_axis(ax: Axes, last: float, unit: str, spare: float, first: float = 0) -> None:
    """Coordinates are in `unit`; a plan of over an hour is labelled in hours and minutes.

    `spare` is the share of the plan's length that is left free on the right, for labels.
    """
    ax.set_xlim(first, first + (last - first or 1) * (1 + spare))
    per_minute = 60 / SECONDS_IN[unit]
    minutes = (last - first) / per_minute
    if last / per_minute <= 60 or minutes < 3:
        ax.ticklabel_format(axis="x", useOffset=False)
        ax.set_xlabel(f"Time ({unit})")
    else:
        step = next((s for s in _CLOCK_STEP_MINUTES if minutes <= 12 * s), 1440 * (minutes // 14400 + 1))
        ax.xaxis.set_major_locator(MultipleLocator(step * per_minute))
        ax.xaxis.set_major_formatter(
            FuncFormatter(lambda time, _: "{}:{:02}".format(*divmod(round(time / per_minute), 60)))
        )
        ax.set_xlabel("Time (h:mm)")
    light_frame(ax)


def valid_window(window: Any) -> Window | None:
    """Any pair of numbers will do, a NumPy array included."""
    if window is None:
        return None
    try:
        first, last = window
        if -np.inf < first < last < np.inf:
            return float(first), float(last)
    except (TypeError, ValueError):
        pass
    raise InputError(f"window {shown(window)} should be two times, the earlier one first")


def light_frame(ax: Axes) -> None:
    ax.tick_params(labelsize=9)
    ax.grid(color=FAINT, linewidth=0.6)
    ax.set_axisbelow(True)
    ax.spines[["top", "right"]].set_visible(False)


def points_per_unit(ax: Axes) -> tuple[float, float]:
    """Across and up. The axes' limits must be set first."""
    (left, right), (bottom, top) = ax.get_xlim(), ax.get_ylim()
    scale = 72 / ax.figure.dpi
    return scale * ax.bbox.width / (right - left), scale * ax.bbox.height / abs(top - bottom)


def draw_bars(ax: Axes, bars: Iterable[Bar], thickness: float, zorder: float = 2) -> None:
    """Neighbours too narrow to tell apart are joined, unless the pause between them would show."""
    across, up = points_per_unit(ax)
    half, narrow = max(thickness / 2, 1.5 / up), 5 / across
    joined: list[list[Any]] = []
    for start, end, row, colour, _ in bars:
        in_same_row = joined and joined[-1][2:4] == [row, colour]
        if end - start < narrow and in_same_row and -TOLERANCE <= start - joined[-1][1] < narrow / 20:
            joined[-1][1] = end
        else:
            joined.append([start, end, row, colour, 0.6 * (end - start >= narrow)])
    corners = [[(a, y - half), (b, y - half), (b, y + half), (a, y + half)] for a, b, y, *_ in joined]
    colours, edges = [bar[3] for bar in joined], [bar[4] for bar in joined]
    ax.add_collection(PolyCollection(corners, fc=colours, ec="white", lw=edges, zorder=zorder, snap=False))


def name_bars(ax: Axes, bars: Iterable[Bar], ink: str = "white") -> None:
    """Each name that fits along its bar."""
    across, up = points_per_unit(ax)
    for start, end, row, _, name in bars:
        if up >= 1.3 * LABEL_POINTS and fits(name, (end - start) * across):
            write(ax, on_one_line(name), ((start + end) / 2, row), color=ink)


def name_bars_alike(ax: Axes, bars: Sequence[Bar], thickness: float, ink: str = "white") -> None:
    """All level or all upright, whichever suits more; none if only a stray few would fit."""
    across, up = points_per_unit(ax)
    level = [bar for bar in bars if fits(bar.name, (bar.end - bar.start) * across)]
    upright = [
        bar
        for bar in bars
        if (bar.end - bar.start) * across >= LABEL_POINTS and fits(bar.name, thickness * up)
    ]
    if 2 * max(len(level), len(upright)) < len(bars):
        return
    if len(level) >= len(upright):
        name_bars(ax, level, ink)
        return
    for start, end, row, _, name in upright:
        write(ax, on_one_line(name), ((start + end) / 2, row), color=ink, rotation=90, va="center")


def width_of(text: str) -> float:
    """Of a label, roughly, in points."""
    return (len(text) + 0.3) * 0.62 * LABEL_POINTS


def fits(text: str, points: float) -> bool:
    return width_of(text) <= points


def write(
    ax: Axes, text: str, at: tuple[float, float], shift: tuple[float, float] = (0, 0), **style: Any
) -> None:
    """`shift` is in points."""
    style = {"size": LABEL_POINTS, "ha": "center", "va": "center_baseline", **PLAIN, **style}
    ax.annotate(text, at, shift, textcoords="offset points", **style)


def legend(ax: Axes, keys: Sequence[Key]) -> None:
    """Above the axes, on one line where the figure is wide enough."""
    layout = {"frameon": False, "fontsize": 9, "borderpad": 0, "handlelength": 1.4, "columnspacing": 1.4}
    handles, names = zip(*keys, strict=True)
    room = (ax.figure.bbox.x1 - ax.bbox.x0) * 72 / ax.figure.dpi
    columns = next((count for count in range(len(keys), 1, -1) if _points_wide(names, count) <= room), 1)
    # matplotlib gives a meaning to a leading underscore, so the names go in afterwards.
    box = ax.legend(
        handles, ["key"] * len(keys), loc="lower left", bbox_to_anchor=(0, 1), ncols=columns, **layout
    )
    for text, name in zip(box.get_texts(), names, strict=True):
        text.set(text=name, **PLAIN)


def _points_wide(names: Sequence[str], count: int) -> float:
    """Of a legend, by its letters: measuring it would need a renderer and each font."""
    columns = np.array_split([len(name) for name in names], count)
    return float(sum(_LETTER_POINTS * max(column) + _KEY_POINTS for column in columns))


def on_one_line(name: str) -> str:
    return "".join(letter if letter.isprintable() else "\ufffd" for letter in name)


def short(name: str) -> str:
    """Names tend to differ at their ends, so the middle goes."""
    return on_one_line(name if len(name) <= _LONGEST_NAME else f"{name[:5]}…{name[-6:]}")
