"""Which orders the keys can express. A key is a place in the list of all jobs, near its truck's arrival."""

import numpy as np

from yardopt.core.arrays import Floats
from yardopt.metaheuristics.keys import order_keys
from yardopt.metaheuristics.population import Box
from yardopt.problems.pickup.schedule import Schedule
from yardopt.problems.pickup.ticks import Yard

# However sparse the arrivals, a truck may pass this many others.
_LEAST_PLACES = 2


def arrival_keys(yard: Yard) -> Floats:
    return order_keys(np.argsort(yard.arrival, kind="stable"))


def usual_stay(yard: Yard, schedule: Schedule) -> float:
    """The free stay and the schedule's mean stay together, within max_stay: how far a job may well shift."""
    return float(np.mean(np.minimum(yard.deadline, yard.due + schedule.end - yard.arrival) - yard.arrival))


def box_of(yard: Yard, reach: float, start: Floats) -> Box:
    """A key spans the places of the trucks that arrive within `reach` ticks of its own, and `start`."""
    arrivals, own = np.sort(yard.arrival), arrival_keys(yard)
    low = np.minimum(np.searchsorted(arrivals, yard.arrival - reach, "left"), own - _LEAST_PLACES)
    high = np.maximum(np.searchsorted(arrivals, yard.arrival + reach, "right"), own + _LEAST_PLACES)
    return Box(np.clip(low, 0, start), np.clip(high, start, len(start)))
