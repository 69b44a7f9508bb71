"""Where the charts show each lift and each trip."""

from collections.abc import Iterator

from matplotlib.axes import Axes

from yardopt.problems.spots import Rows, Spot, Spotters, bar
from yardopt.problems.unloading.instance import UnloadingInstance
from yardopt.problems.unloading.plan import UnloadingPlan
from yardopt.problems.unloading.plot_cranes import plot_cranes
from yardopt.problems.unloading.plot_trucks import plot_truck_trips


def _lifts(rows: Rows, _instance: UnloadingInstance, _plan: UnloadingPlan, _ax: Axes) -> Iterator[Spot]:
    return (bar(index, row["start"], row["end"], row["bay"]) for index, row in enumerate(rows))


def _trips(rows: Rows, _instance: UnloadingInstance, _plan: UnloadingPlan, _ax: Axes) -> Iterator[Spot]:
    trucks = sorted({row["truck"] for row in rows} - {None})
    for index, row in enumerate(rows):
        if row["truck"] is not None:
            yield bar(index, row["end"], row["truck_back"], trucks.index(row["truck"]))


SPOTS: Spotters = {plot_cranes: _lifts, plot_truck_trips: _trips}
