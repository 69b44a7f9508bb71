"""The jobs that a route would most likely serve next to each stop."""

import numpy as np

from yardopt.core.arrays import Floats, Ints
from yardopt.problems.pickup.routing.ascent import Work
from yardopt.problems.pickup.routing.network import Stops, last_ends

_NEIGHBOURS = 4
_JOBS_EACH_WAY = 64
_BAYS_WORTH_WAITING_FOR = 8
_STOPS_PER_STEP = 1000


def nearest(stops: Stops) -> Work[tuple[Ints, Floats]]:
    """By stop, its neighbours and their mean distance: in bays, stretched where windows hardly meet."""
    count = len(stops.bay)
    window = last_ends(stops, np.full(count, _BAYS_WORTH_WAITING_FOR * stops.travel_cost)) - stops.release
    offsets = np.delete(np.arange(-_JOBS_EACH_WAY, _JOBS_EACH_WAY + 1), _JOBS_EACH_WAY)
    neighbours, mean_distance = np.empty((count, _NEIGHBOURS), np.int64), np.empty(count)
    for first in range(0, count, _STOPS_PER_STEP):
        rows = np.arange(first, min(count, first + _STOPS_PER_STEP))
        own = rows[:, None]
        others = np.clip(own + offsets, stops.cranes, count - 1)
        overlap = np.maximum(
            0.05, 1.2 - np.abs(stops.release[others] - stops.release[own]) / (window[own] + 1)
        )
        distance = (np.abs(stops.bay[others] - stops.bay[own]) + 1) / overlap
        distance[others != own + offsets] = np.inf
        chosen = np.argpartition(distance, _NEIGHBOURS)[:, :_NEIGHBOURS]
        neighbours[rows] = np.take_along_axis(others, chosen, 1)
        mean_distance[rows] = np.minimum(
            np.take_along_axis(distance, chosen, 1), np.ptp(stops.places) + 1
        ).mean(1)
        yield
    return neighbours, mean_distance
