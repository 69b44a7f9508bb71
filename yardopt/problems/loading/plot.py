"""Charts of a valid plan: the three stages over time, and how busy each machine is."""

import math
from functools import partial

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import PercentFormatter

from yardopt.core.problem import Panel
from yardopt.problems import charts
from yardopt.problems.loading.instance import LoadingInstance
from yardopt.problems.loading.operations import by_container, operations_of
from yardopt.problems.loading.plan import LoadingPlan
from yardopt.problems.loading.plot_stages import ACCENT, heading_of, height_of, plot_stages
from yardopt.problems.loading.utilisation import bottleneck_of, utilisation_of

__all__ = ["panels", "plot_stages", "plot_utilisation"]

_BAR, _BOTTLENECK_BAR = "#64748b", "#d98a1f"
_MOST_BARS_A_STAGE = 100
# A stage's width follows its number of bars, within limits that leave room for every heading.
_NARROWEST_STAGE, _WIDEST_STAGE, _BETWEEN_STAGES = 8, 17, 1.2
_WIDEST_BAR = 1.8


def panels(instance: LoadingInstance, plan: LoadingPlan) -> list[Panel]:
    return [
        Panel("From the yard to the vessel", height_of(instance, plan), partial(plot_stages, instance, plan)),
        Panel("How busy each machine is", 1.7, partial(plot_utilisation, instance, plan)),
    ]


def plot_utilisation(instance: LoadingInstance, plan: LoadingPlan, ax: Axes) -> None:
    """A bar for each machine's busy share of the plan's length. In a large fleet, neighbours share a bar."""
    done = operations_of(instance, plan)
    length = max(step.end for step in by_container(done.quay).values())
    stages, bottleneck = utilisation_of(done, instance.trucks, length), bottleneck_of(done, instance)
    widths = [min(max(len(shares), _NARROWEST_STAGE), _WIDEST_STAGE) for shares in stages.values()]
    ax.set(xlim=(-0.3, sum(widths) + 2 * _BETWEEN_STAGES + 0.3), ylim=(0, 1.12), ylabel="Time busy")
    ax.set_yticks(np.linspace(0, 1, 5))
    ax.yaxis.set_major_formatter(PercentFormatter(1))
    names: dict[float, str] = {}
    left = 0.0
    for (stage, shares), width in zip(stages.items(), widths, strict=True):
        limits = stage == bottleneck
        names |= _draw_stage(ax, shares, left, width, _BOTTLENECK_BAR if limits else _BAR)
        style = {"color": ACCENT if limits else charts.INK, "size": 9, "weight": "bold"}
        charts.write(ax, heading_of(stage, limits), (left + width / 2, 1.12), (0, 8), **style)
        left += width + _BETWEEN_STAGES
    ax.set_xticks(list(names), list(names.values()), **charts.PLAIN)
    charts.light_frame(ax)
    ax.tick_params(axis="x", length=0, labelsize=8)
    ax.grid(False, axis="x")


def _draw_stage(
    ax: Axes, shares: dict[str, float], left: float, width: float, colour: str
) -> dict[float, str]:
    """Returns as many of the machines' names as have room, by their places."""
    machines, values = list(shares), list(shares.values())
    each = math.ceil(len(values) / _MOST_BARS_A_STAGE)
    heights = [float(np.mean(values[first : first + each])) for first in range(0, len(values), each)]
    names = [charts.short(name) for name in machines[::each]]
    step = width / len(heights)
    places = [left + step * (index + 0.5) for index in range(len(heights))]
    ax.bar(places, heights, min(0.8 * step, _WIDEST_BAR), color=colour, snap=False)
    room = step * charts.points_per_unit(ax)[0]
    for form in ("{:.0f}%", "{:.0f}"):
        texts = [form.format(100 * height) for height in heights]
        if all(charts.fits(text, room - 3) for text in texts):
            for text, at in zip(texts, zip(places, heights, strict=True), strict=True):
                charts.write(ax, text, at, (0, 6), color=charts.INK)
            break
    longest = max(names, key=len)
    stride = next((k for k in (1, 2, 3, 5, 10, 20, 50) if charts.fits(longest, 0.85 * k * room)), len(names))
    return dict(zip(places[::stride], names[::stride], strict=True))
