"""The chart of the cranes' paths over time."""

import math
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import to_rgb
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

from yardopt.core.limits import TOLERANCE
from yardopt.problems import charts
from yardopt.problems.charts import Window
from yardopt.problems.pickup.instance import PickupInstance
from yardopt.problems.pickup.operations import Visit, visits_of
from yardopt.problems.pickup.plan import PickupPlan

# Its two ends, as (time, bay).
Leg = tuple[tuple[float, float], tuple[float, float]]

_STATES = {
    "relocating": "Relocating",
    "loading": "Loading a truck",
    "travel": "Travel",
    "idle": "Idle, or giving way, which is free and not drawn",
}
# A crane's paths run together beyond this many retrievals, and its bays are drawn period by period.
_MOST_ON_A_PATH, _MOST_DRAWN, _PERIODS = 250, 2500, 60
_MOST_NAMED, _FEW = 60, 12


def plot_paths(instance: PickupInstance, plan: PickupPlan, ax: Axes, window: Window | None = None) -> None:
    """Each crane's bay over time. `window` is the first and last time to show, in the instance's unit.

    A plan does not say when a crane drives, so it is drawn leaving as late as it can. Paths cross where an
    idle crane has to give way. Where they would be too dense, a crane's bays are shown by period.
    """
    draw_cranes(instance, visits_of(instance, plan), ax, charts.valid_window(window))


def draw_cranes(
    instance: PickupInstance, visits: list[Visit], ax: Axes, window: Window | None = None
) -> None:
    first, last = whole_window(visits) if window is None else window
    by_crane: list[list[Visit]] = [[] for _ in instance.cranes]
    for visit in visits:
        by_crane[visit.crane].append(visit)
    in_view = [[visit for visit in own if visit.end > first and visit.start < last] for own in by_crane]
    _frame(ax, instance, first, last)
    counts = [len(own) for own in in_view]
    if max(counts) > _MOST_ON_A_PATH or sum(counts) > _MOST_DRAWN:
        _draw_periods(ax, in_view, first, last)
    else:
        _draw_paths(ax, instance, by_crane, first, last)
        if sum(counts) <= _MOST_NAMED:
            _name_retrievals(ax, [visit for own in in_view for visit in own], first, last)
    _name_cranes(ax, instance, by_crane, last)


def whole_window(visits: list[Visit]) -> Window:
    """From 0, unless most of the chart would then lie before the work."""
    first, last = visits[0].start, max(visit.end for visit in visits)
    return (first - 0.02 * (last - first) if first > last / 2 else 0), last


def _frame(ax: Axes, instance: PickupInstance, first: float, last: float) -> None:
    """With room on the right for the cranes' names."""
    names = max(charts.width_of(charts.short(crane.id)) for crane in instance.cranes) * 1.15 + 6
    points = ax.bbox.width * 72 / ax.figure.dpi
    charts.time_axis(ax, last, instance.time_unit, names / max(points - names, names), first)
    top = max(instance.bays, instance.cranes[-1].start_bay)
    margin = max(0.6, 0.05 * top)
    ax.set_ylim(1 - margin, top + margin)
    round_bays = MaxNLocator(8, integer=True, steps=[1, 2, 5, 10]).tick_values(1, top + 1)
    ax.set_yticks(sorted({1, *(int(bay) for bay in round_bays if 1 + 0.05 * top < bay <= top)}))
    ax.set_ylabel("Bay")


def _draw_paths(
    ax: Axes, instance: PickupInstance, by_crane: list[list[Visit]], first: float, last: float
) -> None:
    thinnest = 4.0 if len(by_crane) <= len(charts.COLOURS) else 2.0
    thickness = min(9.0, max(thinnest, 0.5 * charts.points_per_unit(ax)[1]))
    for index, (crane, own) in enumerate(zip(instance.cranes, by_crane, strict=True)):
        for state, legs in _legs(instance, index, own, last).items():
            seen = [_until(leg, last) for leg in legs if leg[1][0] >= first and leg[0][0] < last]
            style = _style(state, charts.colour_of(index), thickness)
            ax.add_collection(LineCollection(seen, label=f"{crane.id} {state}", **style), autolim=False)
    keys = [
        (Line2D([], [], solid_capstyle="butt", **_style(state, charts.GREY, 6)), name)
        for state, name in _STATES.items()
    ]
    charts.legend(ax, keys)


def _legs(instance: PickupInstance, index: int, own: list[Visit], last: float) -> dict[str, list[Leg]]:
    legs: dict[str, list[Leg]] = {state: [] for state in _STATES}
    free, here = instance.cranes[index].ready, instance.cranes[index].start_bay
    for visit in own:
        leaves = visit.start - instance.travel_time * abs(visit.bay - here)
        loads = visit.start + len(visit.relocations) * instance.relocation_time
        if leaves > free + TOLERANCE:
            legs["idle"].append(((free, here), (leaves, here)))
        if visit.bay != here:
            legs["travel"].append(((leaves, here), (visit.start, visit.bay)))
        if visit.relocations:
            legs["relocating"].append(((visit.start, visit.bay), (loads, visit.bay)))
        legs["loading"].append(((loads, visit.bay), (visit.end, visit.bay)))
        free, here = visit.end, visit.bay
    if free < last:
        legs["idle"].append(((free, here), (last, here)))
    return legs


def _until(leg: Leg, last: float) -> Leg:
    (start, origin), (end, to) = leg
    return leg if end <= last else (leg[0], (last, origin + (to - origin) * (last - start) / (end - start)))


def _style(state: str, colour: str, thickness: float) -> dict[str, Any]:
    tint = tuple(0.6 + 0.4 * part for part in to_rgb(colour))
    styles: dict[str, dict[str, Any]] = {
        "relocating": {"color": tint, "linewidth": thickness, "zorder": 3},
        "loading": {"color": colour, "linewidth": thickness, "zorder": 3},
        "travel": {"color": colour, "linewidth": 0.8},
        "idle": {"color": colour, "linewidth": 1, "linestyle": (0, (1, 1.6))},
    }
    return styles[state]


def _draw_periods(ax: Axes, by_crane: list[list[Visit]], first: float, last: float) -> None:
    """Each crane's range of bays as a band. More cranes than colours get a line, since their bands blur."""
    edges, as_bands = np.linspace(first, last, _PERIODS + 1), len(by_crane) <= len(charts.COLOURS)
    for index, own in enumerate(by_crane):
        if not own:
            continue
        starts, bays = np.array([(visit.start, visit.bay) for visit in own]).T
        periods = np.searchsorted(edges[1:-1], starts, "right")
        low, high = np.full((2, _PERIODS), np.nan)
        np.fmin.at(low, periods, bays - 0.5)
        np.fmax.at(high, periods, bays + 0.5)
        colour = charts.colour_of(index)
        if as_bands:
            ax.stairs(high, edges, baseline=low, fill=True, fc=(colour, 0.4), ec=colour, linewidth=0.5)
        else:
            ax.stairs((low + high) / 2, edges, baseline=None, color=colour, linewidth=0.9)
    band = Patch(fc=(charts.GREY, 0.4), ec=charts.GREY, linewidth=0.5), "The range"
    key, what = band if as_bands else (Line2D([], [], color=charts.GREY, linewidth=0.9), "The middle")
    charts.legend(ax, [(key, f"{what} of the bays that a crane works in, period by period")])


def _name_retrievals(ax: Axes, visits: list[Visit], first: float, last: float) -> None:
    """A notch after each retrieval, and its name above it where there is room."""
    ends = [(visit.end, visit.bay) for visit in visits if visit.end < last]
    ax.plot(*np.reshape(ends, (-1, 2)).T, "|", color="white", markersize=9, markeredgewidth=0.8, zorder=3.5)
    across, up = charts.points_per_unit(ax)
    named: list[tuple[float, float, int]] = []
    for visit in visits:
        name, start, end = charts.short(visit.truck.container), max(first, visit.start), min(last, visit.end)
        middle, half = (start + end) / 2, 0.55 * charts.width_of(name) / across
        # Where retrievals are few, a name may be longer than its own, since it cannot be taken for another's.
        fits = len(visits) <= _FEW or charts.fits(name, (end - start) * across)
        is_clear = all(
            abs(middle - at) >= half + its_half or abs(visit.bay - bay) * up > 1.2 * charts.LABEL_POINTS
            for at, its_half, bay in named
        )
        if fits and is_clear:
            charts.write(ax, name, (middle, visit.bay), (0, 9), color=charts.colour_of(visit.crane), zorder=4)
            named.append((middle, half, visit.bay))


def _name_cranes(ax: Axes, instance: PickupInstance, by_crane: list[list[Visit]], last: float) -> None:
    """Where each path ends, moved apart where need be. Of too many, only every few."""
    gap, (bottom, top) = 1.3 * charts.LABEL_POINTS / charts.points_per_unit(ax)[1], ax.get_ylim()
    ends = sorted(
        (next((visit.bay for visit in reversed(own) if visit.start < last), crane.start_bay), index)
        for index, (crane, own) in enumerate(zip(instance.cranes, by_crane, strict=True))
    )
    ends = ends[:: math.ceil(len(ends) * gap / (top - bottom))]
    floor = bottom
    for rank, (bay, index) in enumerate(ends):
        level = min(max(bay, floor), top - gap * (len(ends) - 1 - rank))
        style = {"color": charts.colour_of(index), "ha": "left", "weight": "bold", "annotation_clip": False}
        charts.write(ax, charts.short(instance.cranes[index].id), (last, level), (4, 0), **style)
        floor = level + gap
