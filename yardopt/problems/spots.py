"""Where a chart shows each job, so that a page can tell which one the reader points at.

A problem's `plot_spots.SPOTS` maps a function that draws a panel to one that yields its spots. That one is
called after it, with the work list and then the same arguments.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

Point = tuple[float, float]
# The work list: each row's values by their columns, with None for an empty cell.
Rows = Sequence[Mapping[str, Any]]


@dataclass(slots=True)
class Spot:
    """A box between two corners, or a line between two ends, in the axes' data. `row` counts from 0."""

    row: int
    first: Point
    last: Point
    is_line: bool = False


Spotters = Mapping[Callable[..., None], Callable[..., Iterable[Spot]]]


def bar(row: int, start: float, end: float, level: float, thickness: float = 0.74) -> Spot:
    return Spot(row, (start, level - thickness / 2), (end, level + thickness / 2))
