"""The least spread that the inbound containers can give the stock, and slots that reach it."""

import heapq
from bisect import bisect_right
from collections.abc import Iterator
from itertools import islice, repeat

import numpy as np

from yardopt.core.arrays import Ints
from yardopt.problems.relay.ticks import Yard


def least_spread(yard: Yard) -> int:
    return int(np.ptp(levelled_stock(yard, np.zeros(len(yard.inventory), np.int64)), axis=1).sum())


def levelled_stock(yard: Yard, load: Ints) -> Ints:
    """A final stock of least spread. Where that leaves a choice, blocks with less `load` get containers."""
    inventory, left = yard.inventory, yard.first_drop
    tops = inventory.max(axis=1)
    to_level_all = int((tops[:, None] - inventory).sum())
    if left >= to_level_all:
        return _in_layers(yard, tops, load, left - to_level_all)
    # A block's floor costs more to raise the higher it is, so taking the cheapest step each time is best.
    rows, floors, loads = np.sort(inventory).tolist(), inventory.min(axis=1), load.tolist()
    steps = [(row.count(row[0]), loads[b], b) for b, row in enumerate(rows) if row[0] < row[-1]]
    heapq.heapify(steps)
    while steps[0][0] <= left:
        containers, _, block = heapq.heappop(steps)
        left, floors[block], loads[block] = left - containers, floors[block] + 1, loads[block] + containers
        if floors[block] < tops[block]:
            heapq.heappush(steps, (bisect_right(rows[block], floors[block]), loads[block], block))
    stock = np.maximum(inventory, floors[:, None])
    # The rest fill gaps below the tops, nearest the trucks first.
    takers = [(loads[block], block) for _, _, block in steps]
    heapq.heapify(takers)
    gaps = list(map(_gaps, stock, tops))
    while left:
        taken, block = heapq.heappop(takers)
        for bay in islice(gaps[block], 1):
            stock[block, bay], left = stock[block, bay] + 1, left - 1
            heapq.heappush(takers, (taken + 1, block))
    return stock


def _gaps(stock: Ints, top: int) -> Iterator[int]:
    """Each bay of a block, once for each container that it lacks."""
    for bay in np.flatnonzero(stock < top):
        yield from repeat(bay, top - stock[bay])


def _in_layers(yard: Yard, tops: Ints, load: Ints, left: int) -> Ints:
    """Every block is level already. Whole layers keep it so, and one block takes what remains."""
    stock = np.repeat(tops[:, None], yard.inventory.shape[1], axis=1)
    loads = (load + (stock - yard.inventory).sum(axis=1)).tolist()
    takers = [(loads[block], block) for block, top in enumerate(tops) if top < yard.capacity]
    heapq.heapify(takers)
    while left:
        taken, block = heapq.heappop(takers)
        layer = min(left, stock.shape[1])
        stock[block, :layer] += 1
        left -= layer
        if stock[block, 0] < yard.capacity:
            heapq.heappush(takers, (taken + layer, block))
    return stock
