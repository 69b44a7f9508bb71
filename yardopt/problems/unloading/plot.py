"""Charts of a valid plan: cranes by bay over time, and the use of trucks."""

from collections.abc import Sequence
from functools import partial
from itertools import groupby
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.ticker import FuncFormatter, MaxNLocator, MultipleLocator

from yardopt.core.limits import TOLERANCE
from yardopt.core.problem import Panel
from yardopt.problems.charts import (
    COLOURS,
    GREY,
    Bar,
    Key,
    colour_of,
    draw_bars,
    fits,
    in_use,
    legend,
    name_bars,
    points_per_unit,
    short,
    time_axis,
    write,
)
from yardopt.problems.unloading.instance import UnloadingInstance
from yardopt.problems.unloading.plan import UnloadingPlan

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
    bars = [Bar(lift.start, lift.end, lift.bay, colour_of(lift.crane), lift.id) for lift in lifts]
    crowded = len(lifts) > _MOST_NAMED_LIFTS_A_CRANE * len({lift.crane for lift in lifts})
    draw_bars(ax, bars, 0.4 if crowded else 0.72)
    if crowded and len(instance.cranes) <= 2 * len(COLOURS):
        _count_visits(ax, lifts)
    else:
        name_bars(ax, bars)
    for index, group in groupby(lifts, lambda lift: lift.crane):
        own, crane, colour = list(group), instance.cranes[index], colour_of(index)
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
        write(ax, short(crane.id), (free, bay), (4, 0), color=colour, size=9, weight="bold", ha="left")
    for index, crane in enumerate(instance.cranes):
        ax.plot(
            crane.ready, crane.start_bay, ">", color=colour_of(index), markersize=6, clip_on=False, zorder=4
        )
    legend(
        ax,
        [
            *_crane_keys(instance),
            (Line2D([], [], color=GREY, marker=">", linestyle=""), "ready"),
            (Line2D([], [], color=GREY, linewidth=1.1), "travels"),
            (Line2D([], [], color=GREY, linewidth=1.1, linestyle=":"), "waits, giving way if need be"),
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
    bars = [
        Bar(lift.end, lift.truck_back, rows[lift.truck], colour_of(lift.crane), lift.id)
        for lift in lifts
        if lift.truck
    ]
    draw_bars(ax, bars, 0.72)
    name_bars(ax, bars)
    legend(ax, _crane_keys(instance, "from "))


def plot_trucks_in_use(instance: UnloadingInstance, plan: UnloadingPlan, ax: Axes) -> None:
    """How many trucks are away; for a long plan, the mean and the peak of each period."""
    lifts = _lifts(instance, plan)
    _time_axis(ax, instance, lifts)
    away = in_use([(lift.end, lift.truck_back) for lift in lifts])
    peak = away.peak
    keys: list[Key] = []
    if len(lifts) <= _MOST_TRIPS_DRAWN:
        counts = ax.stairs(away.counts, away.moments, fill=True, color="#64748b")
        keys.append((counts, f"away, at most {peak}"))
    else:
        edges = np.linspace(0, away.moments[-1], _TRUCK_PERIODS + 1)
        peaks, means = away.peaks(edges), away.means(edges)
        keys.append((ax.stairs(peaks, edges, fill=True, color="#cbd3df"), f"most away at once (peak {peak})"))
        keys.append(
            (ax.stairs(means, edges, fill=True, color="#64748b"), f"mean away ({means.mean():.1f} overall)")
        )
    top = max(peak, 1)
    if instance.trucks and instance.trucks <= 3 * top:
        top = instance.trucks
        keys.append((ax.axhline(top, color="#b3262e", linewidth=1.2, linestyle="--"), f"fleet of {top}"))
    else:
        fleet = f"fleet of {instance.trucks:,}" if instance.trucks else "no fleet limit"
        keys.append((Line2D([], [], linestyle=""), fleet))
    ax.set(ylim=(0, 1.08 * top), ylabel="Trucks")
    ax.yaxis.set_major_locator(MaxNLocator(6, integer=True))
    legend(ax, keys)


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


def _bay_range(instance: UnloadingInstance) -> tuple[int, int]:
    bays = [task.bay for task in instance.tasks] + [crane.start_bay for crane in instance.cranes]
    return min(bays), max(bays)


def _count_visits(ax: Axes, lifts: Sequence[_Lift]) -> None:
    """Above each stay in a bay, how many lifts it has."""
    across, up = points_per_unit(ax)
    for (crane, bay), group in groupby(lifts, lambda lift: (lift.crane, lift.bay)):
        stay = list(group)
        start, end = stay[0].start, stay[-1].end
        texts = [
            text for text in (f"{len(stay)} lifts", f"{len(stay)}") if fits(text, (end - start) * across)
        ]
        if texts and len(stay) > 1:
            write(ax, texts[0], ((start + end) / 2, bay), (0, max(0.2 * up, 1.5) + 5), color=colour_of(crane))


def _time_axis(ax: Axes, instance: UnloadingInstance, lifts: Sequence[_Lift]) -> None:
    longest_name = max(len(short(crane.id)) for crane in instance.cranes)
    time_axis(ax, max(lift.truck_back for lift in lifts), instance.time_unit, 0.015 + 0.011 * longest_name)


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


def _crane_keys(instance: UnloadingInstance, prefix: str = "") -> list[Key]:
    names = [prefix + short(crane.id) for crane in instance.cranes]
    if sum(len(name) + 6 for name in names) > _LEGEND_LETTERS_FOR_CRANES:
        return [(Patch(color=GREY), "a colour for each crane")]
    return [(Patch(color=colour_of(index)), name) for index, name in enumerate(names)]
