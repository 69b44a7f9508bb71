"""The cheapest route of one crane that earns a prize at each stop: a shortest path through time.

The route may repeat a job that it has forgotten, and gains time where labels merge. So its cost is never
above that of a true route.
"""

import numpy as np

from yardopt.core.arrays import Floats, Ints
from yardopt.core.jit import inlined, kernel
from yardopt.problems.pickup.routing.labels import NONE, Labels, is_needless, settle, store
from yardopt.problems.pickup.routing.memory import Memory, bit_of, worth_of
from yardopt.problems.pickup.routing.network import Network, Stops

_CELLS_DONE, _OPENED, _CLOSED, _WORK = range(4)


def begin(stops: Stops, network: Network, labels: Labels, prize: Floats) -> None:
    labels.held[: len(network.cell_stop)] = labels.front_count[:] = 0
    labels.ceiling[:] = labels.parked_cost[:] = np.inf
    labels.cheapest[:], labels.worth[:], labels.progress[:] = NONE, prize, (0, stops.cranes, 0, 0)
    cranes = slice(stops.cranes)
    cells = network.cell_base[cranes] + (stops.release[cranes] >> network.shift)
    first = network.first_label[cells]
    labels.held[cells], labels.barred[first], labels.parent[first] = 1, 0, NONE
    labels.cost[first], labels.end[first] = -prize[cranes], stops.release[cranes]


@kernel
def advance(stops: Stops, network: Network, memory: Memory, labels: Labels, prize: Floats, work: int) -> bool:
    """Extends labels in order of time, for about that much work. True when all are done."""
    progress = labels.progress
    work += progress[_WORK]
    while progress[_CELLS_DONE] < len(network.cells_in_time) and progress[_WORK] < work:
        cell = network.cells_in_time[progress[_CELLS_DONE]]
        stop = network.cell_stop[cell]
        slot = cell - network.cell_base[stop]
        while progress[_OPENED] < len(prize) and stops.release[progress[_OPENED]] >> network.shift <= slot:
            _open(stops, network, memory, labels, prize, progress[_OPENED])
            progress[_OPENED] += 1
        soonest = (slot << network.shift) + stops.duration[stop]
        labels.worth[stop] = max(0.0, _earned(stops, network, prize, stop, soonest))
        if labels.held[cell]:
            settle(network, memory, labels, stop, cell)
        if labels.held[cell]:
            _extend(stops, network, memory, labels, prize, stop, cell)
        progress[_CELLS_DONE] += 1
        progress[_WORK] += 1
    return progress[_CELLS_DONE] == len(network.cells_in_time)


@inlined
def _earned(stops: Stops, network: Network, prize: Floats, stop: int, end: int) -> float:
    if end > network.last_end[stop]:
        return 0.0
    return prize[stop] - stops.delay_cost * max(0, end - stops.due[stop])


@inlined
def _open(stops: Stops, network: Network, memory: Memory, labels: Labels, prize: Floats, job: int) -> None:
    """Reaches a job from the stops that closed before its release, which need no arcs of their own."""
    while labels.progress[_CLOSED] < len(prize):
        closed = network.by_last_end[labels.progress[_CLOSED]]
        if network.last_end[closed] >> network.shift >= stops.release[job] >> network.shift:
            break
        labels.progress[_CLOSED] += 1
        label = labels.cheapest[closed]
        if label == NONE:
            continue
        for side in range(2):
            place = stops.place[closed] - side
            while 0 <= place < len(stops.places):
                cost = labels.cost[label] + stops.travel_cost * abs(stops.places[place] - stops.bay[closed])
                if cost >= labels.parked_cost[place]:
                    break
                labels.parked_cost[place], labels.parked[place] = cost, label
                place += 1 - 2 * side
    end, place = stops.release[job] + stops.duration[job], stops.place[job]
    cost = labels.parked_cost[place] - _earned(stops, network, prize, job, end)
    if cost < min(labels.ceiling[job], labels.parked_cost[place]):
        cell = network.cell_base[job] + (end >> network.shift)
        labels.ceiling[job] = cost
        store(network, memory, labels, job, cell, cost, end, bit_of(job), labels.parked[place])


@inlined
def _extend(
    stops: Stops, network: Network, memory: Memory, labels: Labels, prize: Floats, stop: int, cell: int
) -> None:
    first, least = network.first_label[cell], np.inf
    for label in range(first, first + labels.held[cell]):
        least = min(least, labels.cost[label])
    work = 0
    for job in range(network.first_next[stop], network.last_next[stop]):
        way, work = abs(stops.bay[job] - stops.bay[stop]), work + 1
        fare = stops.travel_cost * way
        if least + fare - labels.worth[job] >= labels.ceiling[job] or labels.worth[job] <= 0:
            continue
        if job == stop or (way == 0 and stops.group[job] < stops.group[stop]):
            continue
        kept, own = memory.kept[network.arc_base[stop] + job], bit_of(job)
        for label in range(first, first + labels.held[cell]):
            start = max(stops.release[job], labels.end[label] + stops.travel * way)
            end, barred, work = start + stops.duration[job], labels.barred[label] & kept, work + 4
            earned = _earned(stops, network, prize, job, end)
            cost = labels.cost[label] + fare - earned
            if barred & own or earned <= 0 or cost >= labels.ceiling[job]:
                continue
            if is_needless(memory, labels, job, cost, barred | own):
                continue
            if start == stops.release[job]:
                # No label of the job can end sooner.
                forgone = worth_of(memory, labels.worth, job, barred)
                labels.ceiling[job] = min(labels.ceiling[job], cost + forgone)
            target = network.cell_base[job] + (end >> network.shift)
            store(network, memory, labels, job, target, cost, end, barred | own, label)
    labels.progress[_WORK] += work


@kernel
def trace(labels: Labels, route: Ints) -> tuple[float, int]:
    """The cheapest route's cost and length. Its labels go into `route`, last first, as far as they fit."""
    best = labels.cheapest[0]
    for label in labels.cheapest:
        if label != NONE and labels.cost[label] < labels.cost[best]:
            best = label
    cost, length = labels.cost[best], 0
    while best != NONE and length < len(route):
        route[length] = best
        best, length = labels.parent[best], length + 1
    return cost, length
