"""Charts over the hours of the horizon: the windows, the arrivals at the gate, and the queues."""

import math
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator, MultipleLocator

from yardopt.core.arrays import Floats
from yardopt.core.errors import InputError
from yardopt.problems import charts
from yardopt.problems.appointments.findings import todays_queues
from yardopt.problems.appointments.instance import AppointmentsInstance, Vessel
from yardopt.problems.appointments.operations import Windows, arrivals, planned_windows, todays_windows
from yardopt.problems.appointments.plan import AppointmentsPlan
from yardopt.problems.appointments.queues import Queues, run_queues

_PLAN, _TODAY, _GATE = charts.COLOURS[0], charts.COLOURS[1], "#123f6b"
_PALE_PLAN, _PALE_TODAY, _OUTSIDE = "#8fbbe0", "#f3c39d", "#f2f4f7"
_HOUR_STEPS = (1, 2, 3, 6, 12, 24, 48, 168)
_MOST_TICKS, _MOST_STEPS_DRAWN = 16, 1000
# A queue takes long to fade out after the horizon, so a chart ends once it is this share of its peak.
_FADED = 0.01


def planned_queues(instance: AppointmentsInstance, plan: AppointmentsPlan) -> Queues:
    return run_queues(instance, arrivals(instance, planned_windows(instance, plan)), plan.moves)


def by_cutoff(instance: AppointmentsInstance) -> list[Vessel]:
    return sorted(instance.vessels, key=lambda vessel: vessel.cutoff_hour)


def plot_windows(instance: AppointmentsInstance, plan: AppointmentsPlan, ax: Axes) -> None:
    """A row for each vessel, by cut-off: its planned window, today's, and its stay until it departs."""
    vessels = by_cutoff(instance)
    planned, today = planned_windows(instance, plan), todays_windows(instance)
    stays = {vessel.id: (vessel.cutoff_hour, vessel.departure_hour) for vessel in vessels}
    hours = np.array([*planned.values(), *today.values()])
    first, last = hours.min(), max(hours.max(), vessels[-1].cutoff_hour)
    # A vessel that stays for weeks must not squeeze the windows.
    last = max(last, min(max(end for _, end in stays.values()), last + (last - first) / 4))
    margin = (last - first) / 100
    _hour_axis(ax, instance, first - margin, last + margin)
    ax.set_ylim(len(vessels) - 0.3, -0.7)
    ax.grid(False, axis="y")
    _, up = charts.points_per_unit(ax)

    def draw(spans: Windows, name: str, colour: str, points: float, layer: int) -> charts.Key:
        rows = [[(hour, row) for hour in spans[v.id]] for row, v in enumerate(vessels) if v.id in spans]
        style: dict[str, Any] = {"colors": colour, "linewidths": points, "zorder": layer, "snap": False}
        ax.add_collection(LineCollection(rows, label=name, **style))
        return Line2D([], [], color=colour, linewidth=min(max(points, 1), 7), solid_capstyle="butt"), name

    # Where rows are too thin for a bar within a bar, today's windows become a tint behind the plan's.
    is_dense = up < 4
    thick = max(0.74 * up, 0.3)
    keys = [draw(planned, "Planned window", _PLAN if is_dense else _PALE_PLAN, thick, 2)]
    if today and is_dense:
        draw(today, "Today's window", _PALE_TODAY, up + 0.5, 1)
        keys.append((Patch(fc=_PALE_TODAY), "Today's window"))
    elif today:
        keys.append(draw(today, "Today's window", _TODAY, thick / 3, 3))
    keys.append(draw(stays, "Until departure", charts.GREY, min(0.8, thick / 3), 2))
    cutoffs = [vessel.cutoff_hour for vessel in vessels]
    mark: dict[str, Any] = {
        "color": charts.INK,
        "marker": "|",
        "linestyle": "",
        "markeredgewidth": 1.4,
        "zorder": 4,
    }
    ax.plot(cutoffs, range(len(vessels)), markersize=max(thick, 1.5), **mark)
    keys.insert(-1, (Line2D([], [], **mark), "Cut-off"))
    stride = math.ceil(1.2 * charts.LABEL_POINTS / up)
    names = [charts.short(vessel.id) for vessel in vessels[::stride]]
    ax.set_yticks(range(0, len(vessels), stride), names, size=8, **charts.PLAIN)
    ax.tick_params(axis="y", length=0)
    charts.legend(ax, keys + _outside(ax, instance, "Outside the horizon: the schedule repeats"))


def plot_arrivals(instance: AppointmentsInstance, plan: AppointmentsPlan, ax: Axes) -> None:
    """Trucks an hour at the gate, with the gate's own rate where they come near it."""

    def rates(windows: Windows) -> Floats:
        return arrivals(instance, windows).sum(axis=1) / instance.containers_per_truck / instance.period_hours

    series = {"Plan": rates(planned_windows(instance, plan))}
    if instance.has_todays_windows:
        series["Today"] = rates(todays_windows(instance))
    keys = _plan_and_today(ax, series, instance.period_hours)
    most = instance.gate.lanes * instance.gate.trucks_per_hour
    if most <= 2 * max(own.max() for own in series.values()):
        line = ax.axhline(most, color=charts.INK, linestyle="--", linewidth=1)
        keys.append((line, f"The gate's {most:,.0f}"))
    _hour_axis(ax, instance, 0, instance.horizon_hours)
    _count_axis(ax, "Trucks an hour")
    charts.legend(ax, keys)


def plot_queues(instance: AppointmentsInstance, plan: AppointmentsPlan, ax: Axes) -> None:
    """The trucks that wait at the gate, and on top of them those in the yard."""
    queues = planned_queues(instance, plan)
    waiting = queues.waiting[: _intervals_shown(instance, queues)]
    gate, edges = _steps(waiting[:, 0], queues.interval_hours)
    everywhere, _ = _steps(waiting.sum(axis=1), queues.interval_hours)
    ax.stairs(everywhere, edges, baseline=gate, fill=True, color=_PALE_PLAN, linewidth=0, label="In the yard")
    ax.stairs(gate, edges, fill=True, color=_GATE, linewidth=0, label="At the gate")
    keys: list[charts.Key] = [(Patch(fc=_PALE_PLAN), "In the yard"), (Patch(fc=_GATE), "At the gate")]
    _queue_frame(ax, instance, edges[-1], keys)


def plot_saving(instance: AppointmentsInstance, plan: AppointmentsPlan, ax: Axes) -> None:
    """All waiting trucks: under the plan, and under today's windows with no crane moved."""
    if (today := todays_queues(instance)) is None:
        raise InputError("there is nothing to compare with: not every vessel has open_hour and close_hour")
    both = {"Plan": planned_queues(instance, plan), "Today": today}
    shown = max(_intervals_shown(instance, queues) for queues in both.values())
    series = {name: queues.waiting[:shown].sum(axis=1) for name, queues in both.items()}
    keys = _plan_and_today(ax, series, today.interval_hours)
    _queue_frame(ax, instance, shown * today.interval_hours, keys)


def _plan_and_today(ax: Axes, series: dict[str, Floats], step_hours: float) -> list[charts.Key]:
    keys: list[charts.Key] = []
    for name, values in series.items():
        heights, edges = _steps(values, step_hours)
        colour = _PLAN if name == "Plan" else _TODAY
        ax.stairs(heights, edges, fill=True, color=colour, alpha=0.2, linewidth=0)
        # The plan's queue often lies along the axis, where it must stay in sight.
        on_top: dict[str, Any] = {"zorder": 3 + (name == "Plan"), "clip_on": False}
        ax.stairs(heights, edges, baseline=None, color=colour, linewidth=1.4, label=name, **on_top)
        peak = f"{float(f'{round(values.max(), 6):.3g}'):,.12g}"
        keys.append((Line2D([], [], color=colour, linewidth=2), f"{name}: at most {peak}"))
    return keys


def _steps(values: Floats, step_hours: float) -> tuple[Floats, Floats]:
    """Heights and edges. More steps than a chart can show are joined, into their means."""
    firsts = np.arange(0, len(values), math.ceil(len(values) / _MOST_STEPS_DRAWN))
    edges = np.append(firsts, len(values))
    return np.add.reduceat(values, firsts) / np.diff(edges), edges * step_hours


def _intervals_shown(instance: AppointmentsInstance, queues: Queues) -> int:
    waiting = queues.waiting.sum(axis=1)
    noticeable = np.flatnonzero(waiting > _FADED * waiting.max())
    return max(instance.periods * instance.intervals_per_period, int(noticeable.max(initial=0)) + 1)


def _queue_frame(ax: Axes, instance: AppointmentsInstance, last: float, keys: list[charts.Key]) -> None:
    _hour_axis(ax, instance, 0, last)
    _count_axis(ax, "Trucks waiting")
    charts.legend(ax, keys + _outside(ax, instance, "After the horizon"))


def _hour_axis(ax: Axes, instance: AppointmentsInstance, first: float, last: float) -> None:
    """The grid falls on the starts of shifts, or else on parts of a day."""
    ax.set_xlim(first, last)
    length = last - first
    steps = (instance.shift_hours, *_HOUR_STEPS)
    step = next((step for step in steps if 4 <= length / step <= _MOST_TICKS), None)
    ax.xaxis.set_major_locator(MultipleLocator(step) if step else MaxNLocator(10))
    ax.ticklabel_format(axis="x", useOffset=False)
    ax.set_xlabel("Hour")
    charts.light_frame(ax)


def _count_axis(ax: Axes, meaning: str) -> None:
    ax.set_ylim(0, max(1.05 * ax.dataLim.y1, 0.001))
    ax.yaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))
    ax.yaxis.set_major_formatter("{x:,g}")
    ax.set_ylabel(meaning)


def _outside(ax: Axes, instance: AppointmentsInstance, meaning: str) -> list[charts.Key]:
    """Tints the hours beyond the horizon, if more than a sliver of them shows."""
    first, last = ax.get_xlim()
    spans = (first, min(last, 0)), (max(first, instance.horizon_hours), last)
    wide = [(start, end) for start, end in spans if end - start > (last - first) / 90]
    for span in wide:
        ax.axvspan(*span, color=_OUTSIDE, linewidth=0, zorder=0)
    return [(Patch(fc=_OUTSIDE, ec=charts.FAINT), meaning)] if wide else []
