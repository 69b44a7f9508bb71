"""The chart of the cranes by bay over time."""

from collections.abc import Sequence
from itertools import groupby

from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.ticker import FuncFormatter, MaxNLocator, MultipleLocator

from yardopt.core.limits import TOLERANCE
from yardopt.problems import charts
from yardopt.problems.charts import GREY, Bar, Key, colour_of
from yardopt.problems.unloading.instance import UnloadingInstance
from yardopt.problems.unloading.operations import Lift, lifts_of
from yardopt.problems.unloading.plan import UnloadingPlan

_MOST_NAMED_LIFTS_A_CRANE = 30
_LEGEND_LETTERS_FOR_CRANES = 76


def plot_cranes(instance: UnloadingInstance, plan: UnloadingPlan, ax: Axes) -> None:
    """A bar for each lift, and a line where the crane travels or waits. Giving way is not drawn."""
    lifts = lifts_by_crane(instance, plan)
    time_axis(ax, instance, lifts)
    _bay_axis(ax, instance)
    bars = [Bar(lift.start, lift.end, lift.bay, colour_of(lift.crane), lift.id) for lift in lifts]
    crowded = len(lifts) > _MOST_NAMED_LIFTS_A_CRANE * len({lift.crane for lift in lifts})
    charts.draw_bars(ax, bars, 0.4 if crowded else 0.72)
    if crowded and len(instance.cranes) <= 2 * len(charts.COLOURS):
        _count_visits(ax, lifts)
    else:
        charts.name_bars(ax, bars)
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
        charts.write(
            ax, charts.short(crane.id), (free, bay), (4, 0), color=colour, size=9, weight="bold", ha="left"
        )
    for index, crane in enumerate(instance.cranes):
        ax.plot(
            crane.ready, crane.start_bay, ">", color=colour_of(index), markersize=6, clip_on=False, zorder=4
        )
    charts.legend(
        ax,
        [
            *crane_keys(instance),
            (Line2D([], [], color=GREY, marker=">", linestyle=""), "ready"),
            (Line2D([], [], color=GREY, linewidth=1.1), "travels"),
            (Line2D([], [], color=GREY, linewidth=1.1, linestyle=":"), "waits, giving way if need be"),
        ],
    )


def lifts_by_crane(instance: UnloadingInstance, plan: UnloadingPlan) -> list[Lift]:
    return sorted(lifts_of(instance, plan), key=lambda lift: lift.crane)


def bay_range(instance: UnloadingInstance) -> tuple[int, int]:
    bays = [task.bay for task in instance.tasks] + [crane.start_bay for crane in instance.cranes]
    return min(bays), max(bays)


def time_axis(ax: Axes, instance: UnloadingInstance, lifts: Sequence[Lift]) -> None:
    longest_name = max(len(charts.short(crane.id)) for crane in instance.cranes)
    last = max(lift.truck_back for lift in lifts)
    charts.time_axis(ax, last, instance.time_unit, 0.015 + 0.011 * longest_name)


def crane_keys(instance: UnloadingInstance, prefix: str = "") -> list[Key]:
    names = [prefix + charts.short(crane.id) for crane in instance.cranes]
    if sum(len(name) + 6 for name in names) > _LEGEND_LETTERS_FOR_CRANES:
        return [(Patch(color=GREY), "a colour for each crane")]
    return [(Patch(color=colour_of(index)), name) for index, name in enumerate(names)]


def _bay_axis(ax: Axes, instance: UnloadingInstance) -> None:
    """Where slots show that the vessel numbers its bays otherwise, its numbers go in brackets."""
    low, high = bay_range(instance)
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


def _count_visits(ax: Axes, lifts: Sequence[Lift]) -> None:
    """Above each stay in a bay, how many lifts it has."""
    across, up = charts.points_per_unit(ax)
    for (crane, bay), group in groupby(lifts, lambda lift: (lift.crane, lift.bay)):
        stay = list(group)
        start, end = stay[0].start, stay[-1].end
        room, above = (end - start) * across, max(0.2 * up, 1.5) + 5
        texts = [text for text in (f"{len(stay)} lifts", f"{len(stay)}") if charts.fits(text, room)]
        if texts and len(stay) > 1:
            charts.write(ax, texts[0], ((start + end) / 2, bay), (0, above), color=colour_of(crane))
