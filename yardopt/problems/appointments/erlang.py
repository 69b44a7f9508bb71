"""One step of a station's queue, tabulated: from its content to the containers that wait.

A table has a cubic for each sixty-fourth of a doubling, so a float's leading bits find the piece, and
small queues are as exact as large ones: to about eight digits.
"""

import math
from typing import NamedTuple

import numpy as np

from yardopt.core.arrays import Floats
from yardopt.core.jit import inlined
from yardopt.problems.appointments.instance import AppointmentsInstance

_PIECE_BITS = 6
_PIECES = 2**_PIECE_BITS
DROPPED_BITS = 52 - _PIECE_BITS
# Below 2^-24 nothing waits, unless there is no server. Piece 0 says so.
_LEAST_POWER = -24
PIECE_0 = (1023 + _LEAST_POWER) * _PIECES - 1
_NODES = np.array([0, 0.25, 0.75, 1])
_LIGHT_SHARE = 0.02


class Station(NamedTuple):
    """`rate` is one server's, in a step. `unit` is the containers in one customer."""

    servers: int
    rate: float
    variability: float
    unit: float

    def waiting(self, load: Floats) -> Floats:
        """Lq, in customers, at offered loads below `servers`."""
        blocking = np.ones_like(load)
        for server in range(1, self.servers + 1):
            blocking = load * blocking / (server + load * blocking)
        spare = self.servers - load
        return self.variability * self.servers * blocking / (spare + load * blocking) * load / spare


class Tables(NamedTuple):
    """Row c is for a block with c cranes, and the last row for the gate."""

    cubics: Floats
    row_length: int
    gate_row: int
    # By row. Of the content that does not wait, the share that is still in service after the step.
    kept: Floats
    # By row. Up to this content, so little waits that it hardly bears on the next step.
    light: Floats
    # Of one container that waits for one step.
    truck_hours: float


def stations_of(instance: AppointmentsInstance, hours: float) -> list[Station]:
    """As the rows of `Tables`, for steps of so many hours."""
    gate, crane = instance.gate, instance.crane
    yard = [
        Station(cranes, crane.moves_per_hour * hours, (1 + crane.service_cv**2) / 2, 1)
        for cranes in range(crane.max_per_block + 1)
    ]
    return [*yard, Station(gate.lanes, gate.trucks_per_hour * hours, 1, instance.containers_per_truck)]


def tables_of(instance: AppointmentsInstance, hours: float) -> Tables:
    top = math.ceil(math.log2(2 + sum(instance.containers_by_block.values()))) + 1
    powers = 2.0 ** np.arange(_LEAST_POWER, top)
    widths = np.repeat(powers / _PIECES, _PIECES)
    lows = widths * np.tile(np.arange(_PIECES, 2 * _PIECES), len(powers))
    contents, stations = lows[:, None] + widths[:, None] * _NODES, stations_of(instance, hours)
    cubics, light = np.zeros((len(stations), len(lows) + 1, 4)), np.zeros(len(stations))
    cubics[0, :, 1] = 1
    for row, station in enumerate(stations[1:], 1):
        waiting = station.unit * _waiting(station, contents / station.unit)
        cubics[row, 1:] = _through(contents, waiting)
        light[row] = lows[waiting[:, 0] <= _LIGHT_SHARE * lows].max(initial=0)
    kept = np.array([1 / (1 + station.rate) for station in stations])
    truck_hours = hours / instance.containers_per_truck
    return Tables(cubics.ravel(), cubics[0].size, len(stations) - 1, kept, light, truck_hours)


@inlined
def waiting_at(cubics: Floats, row_start: int, content: float) -> float:
    piece = max(0, (np.float64(content).view(np.int64) >> DROPPED_BITS) - PIECE_0)
    # Unsigned, since numba tests every signed index for counting from the end.
    at = row_start + 4 * piece
    low = cubics[np.uint64(at)] + cubics[np.uint64(at + 1)] * content
    return float(low + content * content * (cubics[np.uint64(at + 2)] + cubics[np.uint64(at + 3)] * content))


def _waiting(station: Station, content: Floats) -> Floats:
    """Solves Lq(a) + a + rate·a = content by halving."""
    low, step = np.zeros_like(content), np.minimum(content / (1 + station.rate), station.servers)
    for _ in range(50):
        step /= 2
        load = low + step
        low = np.where(station.waiting(load) + (1 + station.rate) * load <= content, load, low)
    waiting = station.waiting(low)
    return np.where(waiting < low, waiting, content - (1 + station.rate) * low)


def _through(points: Floats, values: Floats) -> Floats:
    """The coefficients of the cubic through each row's four points, by Newton's divided differences."""
    differences = values.copy()
    for order in range(1, 4):
        spans = points[:, order:] - points[:, :-order]
        differences[:, order:] = np.diff(differences[:, order - 1 :]) / spans
    for node in range(2, -1, -1):
        for power in range(node, 3):
            differences[:, power] -= points[:, node] * differences[:, power + 1]
    return differences
