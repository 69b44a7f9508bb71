"""Charts of a valid plan: cranes by bay over time, and the use of trucks."""

from collections.abc import Iterable, Sequence
from functools import partial
from itertools import groupby
from typing import Any, NamedTuple

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.ticker import FuncFormatter, MaxNLocator, MultipleLocator

from yardopt.core.limits import TOLERANCE
from yardopt.core.problem import Panel
from yardopt.problems.unloading.instance import UnloadingInstance
from yardopt.problems.unloading.plan import UnloadingPlan

# Neighbours stay apart for colour-blind readers too, and all carry white text.
_COLOURS = ("#0b6cb5", "#c8590a", "#0a8560", "#a8488c", "#7d6a00", "#5a4fcf", "#b3262e", "#3d7f91")
_GREY, _FAINT = "#5a6472", "#e6e8eb"
_SECONDS_IN = {"s": 1, "min": 60, "h": 3600}
_CLOCK_STEP_MINUTES = (10, 15, 30, 60, 120, 180, 360, 720)
_LABEL_POINTS = 7.5
_LONGEST_NAME = 12
_MOST_CRANES_IN_LEGEND = 6
_MOST_TRUCK_ROWS = 16
# Beyond this many tasks a row for each truck is a blur, and so is the count of trucks from moment to moment.
_MOST_TRIPS_DRAWN = 150
_TRUCK_PERIODS = 100


class _Lift(NamedTuple):
    crane: int
    start: float
    end: float
    truck_back: float
    bay: int
    truck: int | None
    id: str


def panels(instance: UnloadingInstance, plan: UnloadingPlan) -> list[Panel]:
    low, high = _bay_range(instance)
    height = min(max(0.32 * (high - low + 1), 1.6), 7.0)
    charts = [Panel("Cranes by bay over time", height, partial(plot_cranes, instance, plan))]
    if any(task.truck_time for task in instance.tasks):
        trucks = len({entry.truck for entry in plan.tasks})
        if instance.trucks and trucks <= _MOST_TRUCK_ROWS and len(plan.tasks) <= _MOST_TRIPS_DRAWN:
            trips = partial(plot_truck_trips, instance, plan)
            charts.append(Panel("Trips of each truck", max(0.26 * trucks, 0.6), trips))
        else:
            charts.append(Panel("Trucks in use", 1.8, partial(plot_trucks_in_use, instance, plan)))
    return charts


def plot_cranes(instance: UnloadingInstance, plan: UnloadingPlan, ax: Axes) -> None:
    """A bar for each lift, and a line where the crane travels or waits. Giving way is not drawn."""
    lifts = _lifts(instance, plan)
    low, high = _bay_range(instance)
    _time_axis(ax, instance, lifts)
    ax.set(ylim=(low - 0.6, high + 0.6), ylabel="Bay")
    _whole_ticks(ax, low, high)
    _draw_bars(ax, [(lift.start, lift.end, lift.bay, lift) for lift in lifts])
    for index, group in groupby(lifts, lambda lift: lift.crane):
        own, crane, colour = list(group), instance.cranes[index], _colour(index)
        travels, waits, free, bay = [], [], crane.ready, crane.start_bay
        for lift in own:
            # A plan does not fix when a crane moves. Moving last keeps it out of its neighbour's bay longest.
            leaves = lift.start - instance.travel_time * abs(lift.bay - bay)
            if leaves > free + TOLERANCE:
                waits.append([(free, bay), (leaves, bay)])
            if lift.bay != bay:
                travels.append([(leaves, bay), (lift.start, lift.bay)])
            free, bay = lift.end, lift.bay
        width = 1.1 if len(travels) <= 100 else 0.4
        ax.add_collection(LineCollection(travels, colors=colour, linewidths=width, zorder=1.5))
        ax.add_collection(LineCollection(waits, colors=colour, linewidths=1.1, linestyles=":", zorder=1.5))
        name = {"color": colour, "size": 9, "weight": "bold", "va": "center", "xytext": (4, 0)}
        _as_plain(ax.annotate(_short(crane.id), (free, bay), textcoords="offset points", **name))
    for index, crane in enumerate(instance.cranes):
        ax.plot(
            crane.ready, crane.start_bay, ">", color=_colour(index), markersize=6, clip_on=False, zorder=4
        )
    _legend(
        ax,
        [
            *_crane_keys(instance),
            (Line2D([], [], color=_GREY, marker=">", linestyle=""), "ready"),
            (Line2D([], [], color=_GREY, linewidth=1.1), "travels"),
            (Line2D([], [], color=_GREY, linewidth=1.1, linestyle=":"), "waits"),
        ],
    )


def plot_truck_trips(instance: UnloadingInstance, plan: UnloadingPlan, ax: Axes) -> None:
    """A row for each truck that the plan names, with each round trip in the colour of its crane."""
    lifts = _lifts(instance, plan)
    trucks = sorted({lift.truck for lift in lifts if lift.truck is not None})
    rows = {truck: row for row, truck in enumerate(trucks)}
    _time_axis(ax, instance, lifts)
    ax.set(ylim=(len(trucks) - 0.4, -0.6), ylabel="Truck")
    ax.set_yticks(range(len(trucks)), [str(truck) for truck in trucks])
    _draw_bars(ax, [(lift.end, lift.truck_back, rows[lift.truck], lift) for lift in lifts if lift.truck])
    _legend(ax, _crane_keys(instance, "from "))


def plot_trucks_in_use(instance: UnloadingInstance, plan: UnloadingPlan, ax: Axes) -> None:
    """How many trucks are away; for a long plan, the mean and the peak of each period."""
    lifts = _lifts(instance, plan)
    _time_axis(ax, instance, lifts)
    moments, away = _trucks_away(lifts)
    peak = int(away.max(initial=0))
    keys: list[tuple[Artist, str]] = []
    if len(lifts) <= _MOST_TRIPS_DRAWN:
        keys.append((ax.stairs(away, moments, fill=True, color="#64748b"), f"away, at most {peak}"))
    else:
        edges = np.linspace(0, moments[-1], _TRUCK_PERIODS + 1)
        truck_time = np.interp(edges, moments, np.append(0, np.cumsum(away * np.diff(moments))))
        firsts, lasts = np.searchsorted(moments, edges[:-1], "right") - 1, np.searchsorted(moments, edges[1:])
        peaks = [away[first:last].max() for first, last in zip(firsts, lasts, strict=True)]
        keys.append((ax.stairs(peaks, edges, fill=True, color="#cbd3df"), f"most away at once (peak {peak})"))
        means = ax.stairs(np.diff(truck_time) / np.diff(edges), edges, fill=True, color="#64748b")
        keys.append((means, f"mean away ({truck_time[-1] / edges[-1]:.1f} overall)"))
    top = max(peak, 1)
    if instance.trucks and instance.trucks <= 3 * top:
        top = instance.trucks
        keys.append((ax.axhline(top, color="#b3262e", linewidth=1.2, linestyle="--"), f"fleet of {top}"))
    else:
        fleet = f"fleet of {instance.trucks:,}" if instance.trucks else "no fleet limit"
        keys.append((Line2D([], [], linestyle=""), fleet))
    ax.set(ylim=(0, 1.08 * top), ylabel="Trucks")
    ax.yaxis.set_major_locator(MaxNLocator(6, integer=True))
    _legend(ax, keys)


def _lifts(instance: UnloadingInstance, plan: UnloadingPlan) -> list[_Lift]:
    tasks = {task.id: task for task in instance.tasks}
    cranes = {crane.id: index for index, crane in enumerate(instance.cranes)}
    lifts = []
    for entry in plan.tasks:
        task = tasks[entry.id]
        end = entry.start + task.crane_time
        back = end + task.truck_time
        lifts.append(_Lift(cranes[entry.crane], entry.start, end, back, task.bay, entry.truck, task.id))
    return sorted(lifts, key=lambda lift: (lift.crane, lift.start))


def _trucks_away(lifts: Sequence[_Lift]) -> tuple[Any, Any]:
    """Moments from 0 on, and the count between each and the next."""
    leave = np.sort([lift.end for lift in lifts])
    # Within the checker's tolerance a truck is back in time for its next load.
    back = np.sort([max(lift.end, lift.truck_back - TOLERANCE) for lift in lifts])
    moments = np.unique(np.concatenate([[0], leave, back]))
    return moments, (np.searchsorted(leave, moments, "right") - np.searchsorted(back, moments, "right"))[:-1]


def _bay_range(instance: UnloadingInstance) -> tuple[int, int]:
    bays = [task.bay for task in instance.tasks] + [crane.start_bay for crane in instance.cranes]
    return min(bays), max(bays)


def _draw_bars(ax: Axes, bars: Iterable[tuple[float, float, int, _Lift]]) -> None:
    """Bars are (from, to, row, lift). Those too thin to tell apart are joined; those with room are named."""
    (left, right), (bottom, top) = ax.get_xlim(), ax.get_ylim()
    width, height = ax.bbox.size * 72 / ax.figure.dpi
    points_per_time, points_per_row = width / (right - left), height / abs(top - bottom)
    half = max(0.36, 1.2 / points_per_row)
    thin = 3 / points_per_time
    joined: list[list[Any]] = []
    for start, end, row, lift in bars:
        in_same_row = joined and joined[-1][2:] == [row, lift.crane]
        if end - start < thin and in_same_row and -TOLERANCE <= start - joined[-1][1] < thin / 12:
            joined[-1][1] = end
            continue
        joined.append([start, end, row, lift.crane])
        room = (end - start) * points_per_time / (0.62 * _LABEL_POINTS)
        if room >= len(lift.id) + 0.3 and 2 * half * points_per_row >= _LABEL_POINTS:
            style = {"color": "white", "size": _LABEL_POINTS, "ha": "center", "va": "center_baseline"}
            _as_plain(ax.text((start + end) / 2, row, _on_one_line(lift.id), **style))
    corners = [[(a, y - half), (b, y - half), (b, y + half), (a, y + half)] for a, b, y, _ in joined]
    colours = [_colour(crane) for *_, crane in joined]
    edges = [0.6 if end - start >= thin else 0 for start, end, *_ in joined]
    ax.add_collection(
        PolyCollection(
            corners, facecolors=colours, edgecolors="white", linewidths=edges, zorder=2, snap=False
        )
    )


def _time_axis(ax: Axes, instance: UnloadingInstance, lifts: Sequence[_Lift]) -> None:
    """Coordinates are in the instance's unit; a plan of over an hour is labelled in hours and minutes."""
    last = max(lift.truck_back for lift in lifts)
    longest_name = max(len(_short(crane.id)) for crane in instance.cranes)
    ax.set_xlim(0, last * (1.015 + 0.011 * longest_name))
    per_minute = 60 / _SECONDS_IN[instance.time_unit]
    minutes = last / per_minute
    if minutes <= 60:
        ax.set_xlabel(f"Time ({instance.time_unit})")
    else:
        step = next((s for s in _CLOCK_STEP_MINUTES if minutes <= 12 * s), 1440 * (minutes // 14400 + 1))
        ax.xaxis.set_major_locator(MultipleLocator(step * per_minute))
        ax.xaxis.set_major_formatter(
            FuncFormatter(lambda time, _: "{}:{:02}".format(*divmod(round(time / per_minute), 60)))
        )
        ax.set_xlabel("Time (h:mm)")
    ax.tick_params(labelsize=9)
    ax.grid(color=_FAINT, linewidth=0.6)
    ax.set_axisbelow(True)
    ax.spines[["top", "right"]].set_visible(False)


def _whole_ticks(ax: Axes, low: int, high: int) -> None:
    if high - low < 40:
        ax.set_yticks(range(low, high + 1))
    else:
        ax.yaxis.set_major_locator(MaxNLocator(20, integer=True, steps=[1, 2, 5, 10]))


def _crane_keys(instance: UnloadingInstance, prefix: str = "") -> list[tuple[Artist, str]]:
    names = [prefix + _short(crane.id) for crane in instance.cranes]
    if len(names) > _MOST_CRANES_IN_LEGEND:
        return [(Patch(color=_GREY), "a colour for each crane")]
    return [(Patch(color=_colour(index)), name) for index, name in enumerate(names)]


def _legend(ax: Axes, keys: Sequence[tuple[Artist, str]]) -> None:
    layout = {"frameon": False, "fontsize": 9, "borderpad": 0, "handlelength": 1.4, "columnspacing": 1.4}
    handles, names = zip(*keys, strict=True)
    # matplotlib gives a meaning to a leading underscore, so the names go in afterwards.
    legend = ax.legend(
        handles, ["key"] * len(keys), loc="lower left", bbox_to_anchor=(0, 1), ncols=len(keys), **layout
    )
    for text, name in zip(legend.get_texts(), names, strict=True):
        text.set_text(name)
        _as_plain(text)


def _as_plain(text: Artist) -> None:
    text.set(parse_math=False, usetex=False)


def _on_one_line(name: str) -> str:
    return "".join(letter if letter.isprintable() else "\ufffd" for letter in name)


def _short(name: str) -> str:
    """Names tend to differ at their ends, so the middle goes."""
    return _on_one_line(name if len(name) <= _LONGEST_NAME else f"{name[:5]}…{name[-6:]}")


def _colour(crane: int) -> str:
    return _COLOURS[crane % len(_COLOURS)]
