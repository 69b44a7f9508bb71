"""Charts of a valid plan: the windows, arrivals and queues over the horizon, and blocks shift by shift."""

from collections import defaultdict
from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.lines import Line2D
from matplotlib.patches import FancyArrowPatch, Patch

from yardopt.core.limits import TOLERANCE
from yardopt.core.problem import Panel
from yardopt.problems import charts
from yardopt.problems.appointments.instance import AppointmentsInstance
from yardopt.problems.appointments.operations import Shift, arrivals, block_numbers, planned_windows, shifts
from yardopt.problems.appointments.plan import AppointmentsPlan
from yardopt.problems.appointments.plot_week import (
    planned_queues,
    plot_arrivals,
    plot_queues,
    plot_saving,
    plot_windows,
)
from yardopt.problems.charts import INK
from yardopt.problems.heat_map import Counts, heat_map, height_for

__all__ = [
    "panels",
    "plot_arrivals",
    "plot_cranes",
    "plot_queues",
    "plot_saving",
    "plot_waiting",
    "plot_windows",
    "plot_work",
]

_ALARM = charts.COLOURS[6]
_ARROW: dict[str, Any] = {"color": INK, "linewidth": 0.7, "mutation_scale": 7, "shrinkA": 0, "shrinkB": 0}
_MOST_ARROWS, _MOST_ARROWS_A_SHIFT = 150, 12
# In points: a smaller cell has no room for an arrow.
_NARROWEST_CELL, _LOWEST_CELL = 25, 8
_WAITING_UNITS = {"truck-hours": 1, "truck-minutes": 60, "truck-seconds": 3600}


def panels(instance: AppointmentsInstance, plan: AppointmentsPlan) -> list[Panel]:
    blocks, has_today = len(instance.blocks), instance.has_todays_windows
    rows_high = min(0.5 + 0.135 * len(instance.vessels), 6.6)
    chosen = [
        ("Delivery windows" + ", today and under the plan" * has_today, rows_high, plot_windows),
        ("Arrivals at the gate", 1.7, plot_arrivals),
        *[("Queues, today and under the plan", 1.7, plot_saving)] * has_today,
        ("Queues under the plan" + ", on their own scale" * has_today, 1.7, plot_queues),
        ("Cranes by block and shift", height_for(blocks), plot_cranes),
        ("Containers by block and shift", height_for(blocks), plot_work),
        ("Waiting by station and shift", height_for(blocks + 1), plot_waiting),
    ]
    return [Panel(title, height, partial(plot, instance, plan)) for title, height, plot in chosen]


def plot_cranes(instance: AppointmentsInstance, plan: AppointmentsPlan, ax: Axes) -> None:
    """The cranes of each block after each shift's moves, and the moves where there is room for them."""
    worked = _shifts(instance, plan)
    cranes = np.array([shift.cranes for shift in worked]).T
    totals = "At first", worked[0].cranes_before
    heat_map(ax, cranes, _names(instance), "#6fb79f", "cranes", totals, from_zero=True, ink=INK)
    _shift_axis(ax, instance)
    if arrows := list(arrows_on(ax, instance, plan)):
        for _, origin, to, across in arrows:
            ax.add_patch(FancyArrowPatch((across, origin), (across, to), arrowstyle="-|>", **_ARROW))
            ax.plot(across, origin, "o", color=INK, markersize=1.8)
        key = Line2D([], [], color=INK, linewidth=0.8, marker=">", markersize=4, markevery=[-1])
        _add_key(ax, (key, "A move at the start of the shift"))


def plot_work(instance: AppointmentsInstance, plan: AppointmentsPlan, ax: Axes) -> None:
    """The containers that come for each block in each shift. A cell that leaves overflow is framed."""
    containers = arrivals(instance, planned_windows(instance, plan))
    counts = containers.reshape(instance.shifts, -1, len(instance.blocks)).sum(axis=1).T
    totals = "In all", _whole(counts.sum(axis=1))
    heat_map(ax, _whole(counts), _names(instance), charts.COLOURS[0], "containers", totals, from_zero=True)
    _shift_axis(ax, instance)
    corners = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]) / 2
    behind = [
        corners + np.array([shift.number, block])
        for shift in shifts(instance, containers, plan.moves)
        for block in np.flatnonzero(shift.overflow > TOLERANCE)
    ]
    if behind:
        width = min(1.8, charts.points_per_unit(ax)[1] / 4)
        ax.add_collection(PolyCollection(behind, fc="none", ec=_ALARM, lw=width, clip_on=False))
        _add_key(ax, (Patch(fc="none", ec=_ALARM, lw=1.5), "More work than its cranes can do"))


def plot_waiting(instance: AppointmentsInstance, plan: AppointmentsPlan, ax: Axes) -> None:
    """The objective, by station and shift. The last shift has the waiting after the horizon too."""
    queues = planned_queues(instance, plan)
    firsts = np.arange(instance.shifts) * instance.periods_per_shift * instance.intervals_per_period
    hours = np.add.reduceat(queues.waiting, firsts).T * queues.interval_hours
    # The largest unit that leaves the cells enough whole numbers to differ.
    unit = next(
        (name for name, count in _WAITING_UNITS.items() if count * hours.max() >= 60), "truck-seconds"
    )
    waited = hours * _WAITING_UNITS[unit]
    totals = "In all", _whole(waited.sum(axis=1))
    heat_map(ax, _whole(waited), ["Gate", *_names(instance)], charts.COLOURS[1], unit, totals, from_zero=True)
    _shift_axis(ax, instance)


def arrows_on(
    ax: Axes, instance: AppointmentsInstance, plan: AppointmentsPlan
) -> Iterator[tuple[int, int, int, float]]:
    """Each move's shift, the rows of its two blocks, and its place across; none if they would crowd.

    They lie in lanes at the left of the shift's column, so that moves past the same block stay apart.
    """
    across, up = charts.points_per_unit(ax)
    numbers, by_shift = block_numbers(instance), defaultdict(list)
    for move in plan.moves:
        by_shift[move.shift].append((numbers[move.origin], numbers[move.to]))
    are_many = len(plan.moves) > _MOST_ARROWS or any(len(w) > _MOST_ARROWS_A_SHIFT for w in by_shift.values())
    if are_many or across < _NARROWEST_CELL or up < _LOWEST_CELL:
        return
    width = min(0.4, 30 / across)
    for shift, ways in sorted(by_shift.items()):
        lanes: list[int] = []
        placed = []
        for way in sorted(ways, key=min):
            lane = next((lane for lane, last in enumerate(lanes) if last < min(way)), len(lanes))
            lanes[lane : lane + 1] = [max(way)]
            placed.append((lane, way))
        for lane, (origin, to) in placed:
            yield shift, origin, to, shift - 0.48 + width * (lane + 0.5) / max(len(lanes), 3)


def _add_key(ax: Axes, key: charts.Key) -> None:
    if box := ax.get_legend():
        names = (text.get_text() for text in box.get_texts())
        charts.legend(ax, [*zip(filter(None, box.legend_handles), names, strict=True), key])


def _shifts(instance: AppointmentsInstance, plan: AppointmentsPlan) -> list[Shift]:
    return list(shifts(instance, arrivals(instance, planned_windows(instance, plan)), plan.moves))


def _names(instance: AppointmentsInstance) -> list[str]:
    return [block.id for block in instance.blocks]


def _whole(amounts: charts.Floats) -> Counts:
    return np.rint(amounts).astype(np.int64)


def _shift_axis(ax: Axes, instance: AppointmentsInstance) -> None:
    ax.set_xlabel(f"Shift ({instance.shift_hours:g} h each)")
