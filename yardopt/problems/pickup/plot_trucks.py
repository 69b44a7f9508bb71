"""The chart of the trucks' stays."""

import math

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator, StrMethodFormatter

from yardopt.core.records import SECONDS_IN
from yardopt.problems import charts
from yardopt.problems.pickup.instance import PickupInstance
from yardopt.problems.pickup.operations import Visit, visits_of
from yardopt.problems.pickup.plan import PickupPlan

_SHADES = {"Waiting": "#c3c9d2", "Relocating": "#e9a35c", "Loading": charts.COLOURS[0]}
_MOST_BARS, _BARS_OF_MANY, _MOST_APART = 300, 150, 80
# A limit further above the longest stay than this would flatten the bars.
_FURTHEST_LIMIT = 2.0


def plot_stays(instance: PickupInstance, plan: PickupPlan, ax: Axes) -> None:
    """Each truck's wait and service, in order of arrival, against `free_stay` and `max_stay`.

    Of many trucks, a bar is the mean of several in a row, and a line shows the longest stay among them.
    """
    draw_stays(instance, visits_of(instance, plan), ax)


def draw_stays(instance: PickupInstance, visits: list[Visit], ax: Axes) -> None:
    visits, (unit, scale) = by_arrival(visits), stay_unit(instance, visits)
    spells = scale * np.array([_spells(instance, visit) for visit in visits])
    together = 1 if len(visits) <= _MOST_BARS else math.ceil(len(visits) / _BARS_OF_MANY)
    firsts = np.arange(0, len(visits), together)
    edges = np.append(firsts, len(visits)) + 0.5
    tops = (np.add.reduceat(spells, firsts) / np.diff(edges)[:, None]).cumsum(axis=1).T

    keys: list[charts.Key] = [
        (ax.stairs(top, edges, baseline=floor, fill=True, color=shade, linewidth=0, label=name), name)
        for (name, shade), floor, top in zip(_SHADES.items(), [0, *tops[:-1]], tops, strict=True)
    ]
    longest = np.maximum.reduceat(spells.sum(axis=1), firsts)
    if together > 1:
        line = ax.stairs(longest, edges, baseline=None, color=charts.GREY, linewidth=0.8, label="Longest")
        keys.append((line, "Longest stay"))
    elif len(visits) <= _MOST_APART:
        ax.vlines(edges[1:-1], 0, np.maximum(longest[1:], longest[:-1]), "white", linewidth=1.5)
    keys += _draw_limits(ax, instance, longest.max(), scale, unit)
    charts.legend(ax, keys)
    ax.set_ylabel(f"Stay ({unit})")
    _truck_axis(ax, visits, together)


def by_arrival(visits: list[Visit]) -> list[Visit]:
    return sorted(visits, key=lambda visit: visit.truck.arrival)


def stay_unit(instance: PickupInstance, visits: list[Visit]) -> tuple[str, float]:
    """The unit that suits the longest stay, and how many of it make one of the instance's."""
    seconds = max(visit.stay for visit in visits) * SECONDS_IN[instance.time_unit]
    unit = "h" if seconds > 5 * SECONDS_IN["h"] else "min" if seconds > 5 * SECONDS_IN["min"] else "s"
    return unit, SECONDS_IN[instance.time_unit] / SECONDS_IN[unit]


def _spells(instance: PickupInstance, visit: Visit) -> tuple[float, float, float]:
    digging = len(visit.relocations) * instance.relocation_time
    return visit.start - visit.truck.arrival, digging, instance.retrieval_time


def _draw_limits(
    ax: Axes, instance: PickupInstance, longest: float, scale: float, unit: str
) -> list[charts.Key]:
    limits = [
        ("Free stay", instance.free_stay or None, charts.INK, "--"),
        ("Limit", instance.max_stay, charts.COLOURS[6], "-"),
    ]
    keys, top = list[charts.Key](), longest
    for name, limit, colour, dashes in limits:
        if limit is not None:
            level = limit * scale
            is_in_view = level <= _FURTHEST_LIMIT * longest
            top = max(top, level) if is_in_view else top
            label = f"{name}: {level:,.4g} {unit}" + ", off the chart" * (not is_in_view)
            keys.append((ax.axhline(level, color=colour, ls=dashes, linewidth=1.1, label=name), label))
    ax.set_ylim(0, 1.06 * top)
    return keys


def _truck_axis(ax: Axes, visits: list[Visit], together: int) -> None:
    ax.set_xlim(0.5, len(visits) + 0.5)
    charts.light_frame(ax)
    ax.grid(False, axis="x")
    names, across = [charts.short(visit.truck.container) for visit in visits], charts.points_per_unit(ax)[0]
    if all(charts.fits(name, 0.9 * across) for name in names):
        ax.set_xticks(range(1, len(names) + 1), names, size=charts.LABEL_POINTS, **charts.PLAIN)
        ax.set_xlabel("Trucks in order of arrival, by their containers")
    else:
        ax.xaxis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 5, 10]))
        ax.xaxis.set_major_formatter(StrMethodFormatter("{x:,.0f}"))
        ax.set_xlabel("Trucks in order of arrival" + f"; a bar is the mean of {together}" * (together > 1))
