"""Charts of a valid plan: cranes by bay over time, and the use of trucks."""

from functools import partial

from yardopt.core.problem import Panel
from yardopt.problems.unloading.instance import UnloadingInstance
from yardopt.problems.unloading.plan import UnloadingPlan
from yardopt.problems.unloading.plot_cranes import bay_range, plot_cranes
from yardopt.problems.unloading.plot_trucks import MOST_TRIPS_DRAWN, plot_truck_trips, plot_trucks_in_use

__all__ = ["panels", "plot_cranes", "plot_truck_trips", "plot_trucks_in_use"]

_MOST_TRUCK_ROWS = 16


def panels(instance: UnloadingInstance, plan: UnloadingPlan) -> list[Panel]:
    low, high = bay_range(instance)
    height = min(max(0.27 * (high - low + 1), 1.6), 5.4)
    chosen = [Panel("Cranes by bay over time", height, partial(plot_cranes, instance, plan))]
    if any(task.truck_time for task in instance.tasks):
        trucks = len({entry.truck for entry in plan.tasks})
        if instance.trucks and trucks <= _MOST_TRUCK_ROWS and len(plan.tasks) <= MOST_TRIPS_DRAWN:
            trips = partial(plot_truck_trips, instance, plan)
            chosen.append(Panel("Trips of each truck", max(0.26 * trucks, 0.6), trips))
        else:
            chosen.append(Panel("Trucks in use", 1.8, partial(plot_trucks_in_use, instance, plan)))
    return chosen
