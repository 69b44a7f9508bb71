"""A table of counts as coloured cells, with a total at the end of each row."""

import math
from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap, Normalize
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator
from numpy.typing import NDArray

from yardopt.problems import charts

Counts = NDArray[np.int64]

_PALEST = "#f3f5f8"
_MOST_NUMBERED_CELLS, _MOST_OUTLINED_CELLS = 600, 2500
_MOST_KEYS, _IMAGE_WIDTH = 6, 600
# Of the cells' width.
_ROOM_FOR_TOTALS = 0.07
_INCHES_A_ROW, _LOWEST, _HIGHEST = 0.24, 0.55, 4.4


def height_for(rows: int) -> float:
    return min(max(_INCHES_A_ROW * rows, _LOWEST), _HIGHEST)


def heat_map(
    ax: Axes,
    counts: Counts,
    names: Sequence[str],
    colour: str,
    meaning: str,
    totals: tuple[str, Counts],
    *,
    from_zero: bool = False,
    ink: str = "white",
) -> None:
    """Columns count from 1, and rows go down from 0. `totals` is a heading, and a figure for each row.

    The palest shade is that of the least count, unless `from_zero`. `ink` is for numbers on the darkest.
    """
    rows, columns = counts.shape
    low, high = 0 if from_zero else int(counts.min()), int(counts.max())
    scale = Normalize(low, max(high, low + 1))
    shades = LinearSegmentedColormap.from_list("counts", [_PALEST, colour])
    if counts.size <= _MOST_OUTLINED_CELLS:
        edges = np.arange(columns + 1) + 0.5, np.arange(rows + 1) - 0.5
        ax.pcolormesh(*edges, counts, cmap=shades, norm=scale, ec="white", lw=0.6 if rows <= 40 else 0.15)
    else:
        # An image keeps the file small, and blends rows that share a pixel. Repeats keep the columns sharp.
        pixels = np.repeat(counts, max(1, _IMAGE_WIDTH // columns), axis=1)
        extent = (0.5, columns + 0.5, rows - 0.5, -0.5)
        ax.imshow(pixels, shades, scale, aspect="auto", extent=extent, interpolation="antialiased")
    ax.set(xlim=(0.5, 0.5 + columns * (1 + _ROOM_FOR_TOTALS)), ylim=(rows - 0.5, -0.5))
    across, up = charts.points_per_unit(ax)
    stride = math.ceil(1.3 * charts.LABEL_POINTS / up)
    ax.set_yticks(range(0, rows, stride), [charts.short(name) for name in names[::stride]], **charts.PLAIN)
    ax.set_xticks(range(1, columns + 1) if across >= 16 else _round_values(1, columns, 12))
    ax.tick_params(length=0, labelsize=8)
    ax.spines[:].set_visible(False)

    if stride == 1 and counts.size <= _MOST_NUMBERED_CELLS and charts.fits(str(high), across):
        for row, column in np.argwhere(counts):
            its_ink = ink if scale(counts[row, column]) > 0.65 else charts.INK
            charts.write(ax, str(counts[row, column]), (column + 1, row), color=its_ink)
    heading, figures = totals
    middle = 0.5 + columns * (1 + _ROOM_FOR_TOTALS / 2)
    charts.write(ax, heading, (middle, -0.5), (0, 9), size=9, color=charts.GREY, annotation_clip=False)
    for row in range(0, rows, stride):
        charts.write(ax, f"{figures[row]:,}", (middle, row), color=charts.INK, weight="bold")
    keys = [
        (Patch(fc=shades(scale(count)), ec=charts.FAINT), f"{count:,}")
        for count in np.unique(np.linspace(low, high, _MOST_KEYS).round().astype(int))
    ]
    charts.legend(ax, [*keys[:-1], (keys[-1][0], f"{keys[-1][1]}   {meaning}")])


def _round_values(low: int, high: int, most: int) -> list[float]:
    return [at for at in MaxNLocator(most, integer=True).tick_values(low, high) if low <= at <= high]
