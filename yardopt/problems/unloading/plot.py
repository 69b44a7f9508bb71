"""Charts of a valid plan: cranes by bay over time, and the use of trucks."""

from collections.abc import Sequence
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
from yardopt.core.records import SECONDS_IN
from yardopt.problems.unloading.instance import UnloadingInstance
from yardopt.problems.unloading.plan import UnloadingPlan

# Neighbours stay apart for colour-blind readers too, and all carry white text.
_COLOURS = ("#0b6cb5", "#c8590a", "#0a8560", "#a8488c", "#7d6a00", "#5a4fcf", "#b3262e", "#3d7f91")
_GREY, _FAINT = "#5a6472", "#e6e8eb"
_CLOCK_STEP_MINUTES = (10, 15, 30, 60, 120, 180, 360, 720)
_LABEL_POINTS = 7.5
_PLAIN: dict[str, Any] = {"parse_math": False, "usetex": False}
_LONGEST_NAME = 12
_MOST_NAMED_LIFTS_A_CRANE = 30
_LEGEND_LETTERS_FOR_CRANES = 76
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


_Bar = tuple[float, float, int, _Lift]  # from, to, row


def panels(instance: UnloadingInstance, plan: UnloadingPlan) -> list[Panel]:
    low, high = _bay_range(instance)
    height = min(max(0.27 * (high - low + 1), 1.6), 5.4)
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
    _time_axis(ax, instance, lifts)
    _bay_axis(ax, instance)
    bars = [(lift.start, lift.end, lift.bay, lift) for lift in lifts]
    crowded = len(lifts) > _MOST_NAMED_LIFTS_A_CRANE * len({lift.crane for lift in lifts})
    _draw_bars(ax, bars, 0.4 if crowded else 0.72)
    if crowded and len(instance.cranes) <= 2 * len(_COLOURS):
        _count_visits(ax, lifts)
    else:
        _name_bars(ax, bars)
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
        _write(ax, _short(crane.id), (free, bay), (4, 0), color=colour, size=9, weight="bold", ha="left")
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
            (Line2D([], [], color=_GREY, linewidth=1.1, linestyle=":"), "waits, giving way if need be"),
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
    bars = [(lift.end, lift.truck_back, rows[lift.truck], lift) for lift in lifts if lift.truck]
    _draw_bars(ax, bars, 0.72)
    _name_bars(ax, bars)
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


def _points_per_unit(ax: Axes) -> tuple[float, float]:
    (left, right), (bottom, top) = ax.get_xlim(), ax.get_ylim()
    scale = 72 / ax.figure.dpi
    return scale * ax.bbox.width / (right - left), scale * ax.bbox.height / abs(top - bottom)


def _draw_bars(ax: Axes, bars: Sequence[_Bar], thickness: float) -> None:
    """Neighbours too narrow to tell apart are joined, unless the pause between them would show."""
    across, up = _points_per_unit(ax)
    half, narrow = max(thickness / 2, 1.5 / up), 5 / across
    joined: list[list[Any]] = []
    for start, end, row, lift in bars:
        in_same_row = joined and joined[-1][2:4] == [row, _colour(lift.crane)]
        if end - start < narrow and in_same_row and -TOLERANCE <= start - joined[-1][1] < narrow / 20:
            joined[-1][1] = end
        else:
            joined.append([start, end, row, _colour(lift.crane), 0.6 * (end - start >= narrow)])
    corners = [[(a, y - half), (b, y - half), (b, y + half), (a, y + half)] for a, b, y, *_ in joined]
    colours, edges = [bar[3] for bar in joined], [bar[4] for bar in joined]
    ax.add_collection(PolyCollection(corners, fc=colours, ec="white", lw=edges, zorder=2, snap=False))


def _name_bars(ax: Axes, bars: Sequence[_Bar]) -> None:
    across, up = _points_per_unit(ax)
    for start, end, row, lift in bars:
        if up >= 1.3 * _LABEL_POINTS and _fits(lift.id, (end - start) * across):
            _write(ax, _on_one_line(lift.id), ((start + end) / 2, row), (0, 0), color="white")


def _count_visits(ax: Axes, lifts: Sequence[_Lift]) -> None:
    """Above each stay in a bay, how many lifts it has."""
    across, up = _points_per_unit(ax)
    for (crane, bay), group in groupby(lifts, lambda lift: (lift.crane, lift.bay)):
        stay = list(group)
        start, end = stay[0].start, stay[-1].end
        texts = [
            text for text in (f"{len(stay)} lifts", f"{len(stay)}") if _fits(text, (end - start) * across)
        ]
        if texts and len(stay) > 1:
            _write(ax, texts[0], ((start + end) / 2, bay), (0, max(0.2 * up, 1.5) + 5), color=_colour(crane))


def _fits(text: str, points: float) -> bool:
    return (len(text) + 0.3) * 0.62 * _LABEL_POINTS <= points


def _write(ax: Axes, text: str, at: tuple[float, float], shift: tuple[float, float], **style: Any) -> None:
    style = {"size": _LABEL_POINTS, "ha": "center", "va": "center_baseline", **_PLAIN, **style}
    ax.annotate(text, at, shift, textcoords="offset points", **style)


def _time_axis(ax: Axes, instance: UnloadingInstance, lifts: Sequence[_Lift]) -> None:
    """Coordinates are in the instance's unit; a plan of over an hour is labelled in hours and minutes."""
    last = max(lift.truck_back for lift in lifts)
    longest_name = max(len(_short(crane.id)) for crane in instance.cranes)
    ax.set_xlim(0, last * (1.015 + 0.011 * longest_name))
    per_minute = 60 / SECONDS_IN[instance.time_unit]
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


def _bay_axis(ax: Axes, instance: UnloadingInstance) -> None:
    """Where slots show that the vessel numbers its bays otherwise, its numbers go in brackets."""
    low, high = _bay_range(instance)
    margin = max(0.7, 0.03 * (high - low))
    stowed: dict[float, set[int]] = {}
    for task in instance.tasks:
        if task.slot:
            stowed.setdefault(task.bay, set()).add(int(task.slot[:3]))
    renumbered = any(bays != {position} for position, bays in stowed.items())

    def name(position: float, _: int) -> str:
        if not low <= position <= high:
            return ""
        if not renumbered or position not in stowed:
            return f"{position:.0f}"
        ends = dict.fromkeys(f"{end(stowed[position]):02}" for end in (min, max))
        return f"({'–'.join(ends)}) {position:.0f}"

    ax.set(ylim=(low - margin, high + margin), ylabel="Bay (stowage bays)" if renumbered else "Bay")
    ax.yaxis.set_major_formatter(FuncFormatter(name))
    few = high - low < 36
    ax.yaxis.set_major_locator(MultipleLocator(1) if few else MaxNLocator(20, steps=[1, 2, 5, 10]))


def _crane_keys(instance: UnloadingInstance, prefix: str = "") -> list[tuple[Artist, str]]:
    names = [prefix + _short(crane.id) for crane in instance.cranes]
    if sum(len(name) + 6 for name in names) > _LEGEND_LETTERS_FOR_CRANES:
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
        text.set(text=name, **_PLAIN)


def _on_one_line(name: str) -> str:
    return "".join(letter if letter.isprintable() else "\ufffd" for letter in name)


def _short(name: str) -> str:
    """Names tend to differ at their ends, so the middle goes."""
    return _on_one_line(name if len(name) <= _LONGEST_NAME else f"{name[:5]}…{name[-6:]}")


def _colour(crane: int) -> str:
    return _COLOURS[crane % len(_COLOURS)]
