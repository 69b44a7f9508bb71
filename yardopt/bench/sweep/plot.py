"""The objective and its proved bound against the value."""

import math
from collections.abc import Sequence

from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullFormatter

from yardopt.api.checking import problem_of
from yardopt.bench.sweep.answer import enough
from yardopt.bench.sweep.points import Point
from yardopt.bench.sweep.settings import NO_LIMIT, Setting
from yardopt.core.problem import MOMENT
from yardopt.core.records import Instance
from yardopt.report.wording import objective_unit

_PLAN, _BOUND, _GOOD, _BAD, _QUIET = "#0b5cad", "#d55e00", "#009e73", "#b3261e", "#5a6472"
_MOST_TICKS = 21
# Beyond this ratio a linear axis flattens the very part where the answer lies.
_LOGARITHMIC_FROM = 30
_PLAIN = FuncFormatter(lambda value, _: f"{value:,.10g}")


def plot_sweep(setting: Setting, points: Sequence[Point], ax: Axes) -> None:
    finite = [point for point in points if point.value != NO_LIMIT]
    _curves(finite, ax)
    _missing(finite, ax)
    _marks(setting, points, ax)
    _axes(setting, points, ax)
    if ax.get_legend_handles_labels()[0]:
        ax.legend(fontsize=9, framealpha=0.9, edgecolor="none")


def _curves(points: Sequence[Point], ax: Axes) -> None:
    values = [point.value for point in points]
    objectives = [math.nan if point.objective is None else point.objective for point in points]
    bounds = [math.nan if point.bound is None else point.bound for point in points]
    if any(point.objective is not None for point in points):
        ax.plot(values, objectives, "o-", color=_PLAN, markersize=6, label="Best plan found")
    if any(point.bound is not None for point in points):
        ax.plot(values, bounds, ".--", color=_BOUND, linewidth=1.2, label="Proved lower bound")
        ax.fill_between(values, bounds, objectives, color=_BOUND, alpha=0.1, linewidth=0)


def _missing(points: Sequence[Point], ax: Axes) -> None:
    """On the upper edge, since a value without a plan is no better than any with one."""
    for label, marker, is_proved in (("No plan exists", "X", True), ("No plan found", "$?$", False)):
        values = [p.value for p in points if p.plan is None and (p.status == "infeasible") == is_proved]
        if values:
            heights, edge = [1] * len(values), ax.get_xaxis_transform()
            [marks] = ax.plot(values, heights, transform=edge, clip_on=False)
            marks.set(marker=marker, markersize=9, linestyle="", color=_BAD, label=label)


def _marks(setting: Setting, points: Sequence[Point], ax: Axes) -> None:
    first, last = points[0], points[-1]
    if last.value == NO_LIMIT and last.objective is not None:
        ax.axhline(last.objective, color=_PLAN, linestyle=":", label="Best plan found with no limit")
    largest = max((point.value for point in points if point.value != NO_LIMIT), default=-math.inf)
    if first.value <= setting.current <= largest:
        ax.axvline(setting.current, color=_QUIET, linestyle=":", linewidth=1, label="As in the instance")
    if (knee := enough(setting, points)) and knee.objective is not None:
        label = "No later plan is 1% better"
        ax.plot([knee.value], [knee.objective], "o", ms=14, mfc="none", mew=2, color=_GOOD, label=label)


def _axes(setting: Setting, points: Sequence[Point], ax: Axes) -> None:
    instance = points[0].instance
    values = [point.value for point in points if point.value != NO_LIMIT]
    objectives = [point.objective for point in points if point.objective is not None]
    heights = objectives + [point.bound for point in points if point.bound is not None]
    is_wide = bool(objectives) and min(heights) > 0 and max(objectives) > _LOGARITHMIC_FROM * min(objectives)
    if is_wide:
        ax.set_yscale("log")
        ax.yaxis.set_major_locator(LogLocator(subs=(1, 3) if max(heights) < 1e4 * min(heights) else (1,)))
        ax.yaxis.set_minor_formatter(NullFormatter())
    ax.margins(y=0.12)
    if not heights:
        ax.set_yticks([])
    elif not is_wide and ax.get_ylim()[0] < 0:
        ax.set_ylim(bottom=-0.03 * ax.get_ylim()[1])
    if values:
        margin = 0.04 * (values[-1] - values[0]) or 1
        ax.set_xlim(values[0] - margin, values[-1] + margin)
    if setting.is_whole:
        ax.xaxis.set_major_locator(MaxNLocator(_MOST_TICKS, integer=True, steps=[1, 2, 5, 10], min_n_ticks=1))
    ax.xaxis.set_major_formatter(_PLAIN)
    ax.yaxis.set_major_formatter(_PLAIN)
    ax.set_xlabel(setting.name + (f" ({instance.time_unit})" if setting.is_time else ""))
    ax.set_ylabel(_objective_label(instance) + ", logarithmic" * is_wide)
    ax.grid(color="#e6e8eb")
    ax.set_axisbelow(True)
    ax.spines[["top", "right"]].set_visible(False)


def _objective_label(instance: Instance) -> str:
    problem = problem_of(instance)
    if unit := objective_unit(problem):
        return f"Objective ({unit}s)"
    is_time = set(problem.part_units.values()) == {MOMENT}
    return f"Objective ({instance.time_unit})" if is_time else "Objective"
