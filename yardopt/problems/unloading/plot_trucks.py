"""Charts of the trucks: each one's trips, and how many are away."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from yardopt.problems import charts
from yardopt.problems.charts import Bar, Key, colour_of
from yardopt.problems.unloading.instance import UnloadingInstance
from yardopt.problems.unloading.plan import UnloadingPlan
from yardopt.problems.unloading.plot_cranes import crane_keys, lifts_by_crane, time_axis

# Beyond this many tasks a row for each truck is a blur, and so is the count of trucks from moment to moment.
MOST_TRIPS_DRAWN = 150
_TRUCK_PERIODS = 100


def plot_truck_trips(instance: UnloadingInstance, plan: UnloadingPlan, ax: Axes) -> None:
    """A row for each truck that the plan names, with each round trip in the colour of its crane."""
    lifts = lifts_by_crane(instance, plan)
    trucks = sorted({lift.truck for lift in lifts if lift.truck is not None})
    rows = {truck: row for row, truck in enumerate(trucks)}
    time_axis(ax, instance, lifts)
    ax.set(ylim=(len(trucks) - 0.4, -0.6), ylabel="Truck")
    ax.set_yticks(range(len(trucks)), [str(truck) for truck in trucks])
    bars = [
        Bar(lift.end, lift.truck_back, rows[lift.truck], colour_of(lift.crane), lift.id)
        for lift in lifts
        if lift.truck
    ]
    charts.draw_bars(ax, bars, 0.72)
    charts.name_bars(ax, bars)
    charts.legend(ax, crane_keys(instance, "from "))


def plot_trucks_in_use(instance: UnloadingInstance, plan: UnloadingPlan, ax: Axes) -> None:
    """How many trucks are away; for a long plan, the mean and the peak of each period."""
    lifts = lifts_by_crane(instance, plan)
    time_axis(ax, instance, lifts)
    away = charts.in_use([(lift.end, lift.truck_back) for lift in lifts])
    peak = away.peak
    keys: list[Key] = []
    if len(lifts) <= MOST_TRIPS_DRAWN:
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
    charts.legend(ax, keys)
