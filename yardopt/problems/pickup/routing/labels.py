"""Partial routes, and when one makes another needless.

A label is a route's cost, its end, and the jobs that it remembers. Leaving a job out never makes a route
longer or later. So a label stands for a later one if it is cheaper by what the jobs that only it remembers
could still earn. Labels that are merged become one that is at least as good as each in every respect.
"""

from typing import NamedTuple

import numpy as np

from yardopt.core.arrays import Floats, Ints
from yardopt.core.jit import inlined
from yardopt.problems.pickup.routing.memory import Memory, bit_of, outweighs, worth_of
from yardopt.problems.pickup.routing.network import MOST_CELLS, MOST_LABELS, Network, Stops

_FRONT_ROOM = 16
NONE = -1


class Labels(NamedTuple):
    cost: Floats  # by label
    end: Ints
    barred: Ints  # the jobs that it remembers
    parent: Ints
    held: Ints  # by cell, how many labels
    front: Ints  # by stop, labels of past cells that no other one stands for
    front_count: Ints
    cheapest: Ints  # by stop, a label
    ceiling: Floats  # by stop; a new label that costs this much is needless, whatever it remembers
    worth: Floats  # by stop, the most that it can still earn
    parked_cost: Floats  # by place, the cheapest way there from a stop whose window has closed
    parked: Ints
    progress: Ints  # counts, which `pricing` names


def new_labels(stops: Stops) -> Labels:
    count, places = len(stops.bay), len(stops.places)
    return Labels(
        cost=np.zeros(MOST_LABELS),
        end=np.zeros(MOST_LABELS, np.int64),
        barred=np.zeros(MOST_LABELS, np.int64),
        parent=np.zeros(MOST_LABELS, np.int64),
        held=np.zeros(MOST_CELLS, np.int64),
        front=np.zeros((count, _FRONT_ROOM), np.int64),
        front_count=np.zeros(count, np.int64),
        cheapest=np.zeros(count, np.int64),
        ceiling=np.zeros(count),
        worth=np.zeros(count),
        parked_cost=np.zeros(places),
        parked=np.zeros(places, np.int64),
        progress=np.zeros(4, np.int64),
    )


@inlined
def is_needless(memory: Memory, labels: Labels, stop: int, cost: float, barred: int) -> bool:
    for rank in range(labels.front_count[stop]):
        other = labels.front[stop, rank]
        if outweighs(memory, labels.worth, stop, labels.barred[other] & ~barred, cost - labels.cost[other]):
            return True
    return False


@inlined
def _write(labels: Labels, label: int, cost: float, end: int, barred: int, parent: int) -> None:
    labels.cost[label], labels.end[label] = cost, end
    labels.barred[label], labels.parent[label] = barred, parent


@inlined
def _move(labels: Labels, label: int, to: int) -> None:
    _write(labels, to, labels.cost[label], labels.end[label], labels.barred[label], labels.parent[label])


@inlined
def store(
    network: Network,
    memory: Memory,
    labels: Labels,
    stop: int,
    cell: int,
    cost: float,
    end: int,
    barred: int,
    parent: int,
) -> None:
    """A label that stands for another of its cell takes the earlier of their ends."""
    first = network.first_label[cell]
    label, free = first, first + labels.held[cell]
    while label < free:
        lead, its = cost - labels.cost[label], labels.barred[label]
        if outweighs(memory, labels.worth, stop, its & ~barred, lead):
            labels.end[label] = min(labels.end[label], end)
            labels.held[cell] = free - first
            return
        if outweighs(memory, labels.worth, stop, barred & ~its, -lead):
            end, free = min(end, labels.end[label]), free - 1
            _move(labels, free, label)
        else:
            label += 1
    if free == network.first_label[cell + 1]:
        # The cell is full, so the new label merges with its dearest.
        free, dearest = free - 1, first
        for label in range(first, free + 1):
            if labels.cost[label] > labels.cost[dearest]:
                dearest = label
        end, barred = min(end, labels.end[dearest]), barred & labels.barred[dearest]
        if labels.cost[dearest] < cost:
            cost, parent = labels.cost[dearest], labels.parent[dearest]
        _move(labels, free, dearest)
    _write(labels, free, cost, end, barred, parent)
    labels.held[cell] = free + 1 - first


@inlined
def settle(network: Network, memory: Memory, labels: Labels, stop: int, cell: int) -> None:
    """Drops the cell's labels that earlier ones stand for, and adds the others to the front."""
    first = free = network.first_label[cell]
    for label in range(first, first + labels.held[cell]):
        if not is_needless(memory, labels, stop, labels.cost[label], labels.barred[label]):
            _move(labels, label, free)
            free += 1
    labels.held[cell] = free - first
    for label in range(first, free):
        cost, barred, size = labels.cost[label], labels.barred[label], 0
        for rank in range(labels.front_count[stop]):
            other = labels.front[stop, rank]
            lead = labels.cost[other] - cost
            if not outweighs(memory, labels.worth, stop, barred & ~labels.barred[other], lead):
                labels.front[stop, size] = other
                size += 1
        labels.front[stop, min(size, _FRONT_ROOM - 1)] = label
        labels.front_count[stop] = min(size + 1, _FRONT_ROOM)
        forgone = worth_of(memory, labels.worth, stop, barred & ~bit_of(stop))
        labels.ceiling[stop] = min(labels.ceiling[stop], cost + forgone)
        if labels.cheapest[stop] == NONE or cost < labels.cost[labels.cheapest[stop]]:
            labels.cheapest[stop] = label
