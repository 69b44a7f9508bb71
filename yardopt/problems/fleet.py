"""A fleet of like trucks."""

import heapq
from collections.abc import Sequence

import numpy as np


def trucks_for(departure: Sequence[float], trip: Sequence[float], fleet: int) -> list[int]:
    """Give each trip the truck that has waited longest, counting from 1."""
    free = [(0.0, truck) for truck in range(1, min(fleet, len(trip)) + 1)]
    trucks = [0] * len(trip)
    for job in np.lexsort((trip, departure)).tolist():
        trucks[job] = free[0][1]
        heapq.heapreplace(free, (departure[job] + trip[job], trucks[job]))
    return trucks
