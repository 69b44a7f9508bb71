"""The labels with equally many jobs done. None dominates another, and a full layer drops its worst."""

from typing import NamedTuple

import numpy as np

from yardopt.core.arrays import NEVER, Ints
from yardopt.core.jit import inlined, subroutine
from yardopt.problems.pickup.prover.layout import BOUND, COST, DONE, ENDS, LIFTED, NEXT, NONE, NOW

# Entries of `Layer.counters`. DROPPED is the least bound of a label lost for lack of room, in any layer.
USED, DROPPED, _FREE, _IS_HEAPED = range(4)
_MIXER = 0x2545F4914F6CDD1D


class Layer(NamedTuple):
    """The index of the layer being filled. A vacant row has the bound NEVER."""

    heads: Ints  # by hash, the first of a chain of rows
    heap: Ints  # once all rows are used: bound and row, the worst first; a bound may be out of date
    counters: Ints
    key: int  # where the cranes' places begin in a label


def new_layer(width: int, cranes: int) -> Layer:
    heads = np.full(1 << (width - 1).bit_length(), NONE)
    return Layer(heads, np.empty((width, 2), np.int64), np.array([0, NEVER, NONE, 0]), ENDS + cranes)


@inlined
def clear(layer: Layer) -> None:
    for bucket in range(len(layer.heads)):
        layer.heads[bucket] = NONE
    layer.counters[USED], layer.counters[_FREE], layer.counters[_IS_HEAPED] = 0, NONE, 0


@inlined
def has_room_for(layer: Layer, bound: int) -> bool:
    """If not, the label counts as dropped."""
    counters = layer.counters
    if counters[_IS_HEAPED] and counters[_FREE] == NONE and bound >= layer.heap[0, 0]:
        counters[DROPPED] = min(counters[DROPPED], bound)
        return False
    return True


@inlined
def _bucket(layer: Layer, label: Ints) -> int:
    mixed = label[DONE] * _MIXER + label[LIFTED]
    for entry in range(layer.key, len(label)):
        mixed = (mixed ^ (mixed >> 29)) * _MIXER + label[entry]
    return ((mixed ^ (mixed >> 29)) * _MIXER >> 32) & (len(layer.heads) - 1)


@inlined
def _dominates(label: Ints, other: Ints, key: int) -> bool:
    if label[COST] > other[COST] or label[DONE] != other[DONE] or label[LIFTED] != other[LIFTED]:
        return False
    entry = NOW
    while entry < key and label[entry] <= other[entry]:
        entry += 1
    while key <= entry < len(label) and label[entry] == other[entry]:
        entry += 1
    return entry == len(label)


@inlined
def is_dominated(layer: Layer, rows: Ints, label: Ints) -> bool:
    row = layer.heads[_bucket(layer, label)]
    while row != NONE and not _dominates(rows[row], label, layer.key):
        row = rows[row, NEXT]
    return bool(row != NONE)


@subroutine
def insert(layer: Layer, rows: Ints, label: Ints) -> None:
    counters, heap = layer.counters, layer.heap
    _vacate(layer, rows, label)
    if counters[_FREE] == NONE and counters[USED] == len(heap):
        worst = _worst(layer, rows)
        counters[DROPPED] = min(counters[DROPPED], max(label[BOUND], rows[worst, BOUND]))
        if label[BOUND] >= rows[worst, BOUND]:
            return
        # A label dominates itself, and no other in the layer.
        _vacate(layer, rows, rows[worst])
    row = counters[_FREE]
    if row == NONE:
        row = counters[USED]
        counters[USED] += 1
    else:
        counters[_FREE] = rows[row, NEXT]
    for entry in range(len(label)):
        rows[row, entry] = label[entry]
    bucket = _bucket(layer, label)
    rows[row, NEXT], layer.heads[bucket] = layer.heads[bucket], row


@subroutine
def _vacate(layer: Layer, rows: Ints, label: Ints) -> None:
    """Frees the rows that the label dominates."""
    bucket = _bucket(layer, label)
    former, row = NONE, layer.heads[bucket]
    while row != NONE:
        following = rows[row, NEXT]
        if not _dominates(label, rows[row], layer.key):
            former = row
        else:
            if former == NONE:
                layer.heads[bucket] = following
            else:
                rows[former, NEXT] = following
            rows[row, BOUND], rows[row, NEXT], layer.counters[_FREE] = NEVER, layer.counters[_FREE], row
        row = following


@inlined
def _worst(layer: Layer, rows: Ints) -> int:
    heap = layer.heap
    unheaped = 0 if layer.counters[_IS_HEAPED] else len(heap)
    layer.counters[_IS_HEAPED] = 1
    while unheaped or heap[0, 0] != rows[heap[0, 1], BOUND]:
        place, row = (unheaped - 1, unheaped - 1) if unheaped else (0, heap[0, 1])
        _sink(heap, place, rows[row, BOUND], row)
        unheaped = place
    return int(heap[0, 1])


@inlined
def _sink(heap: Ints, place: int, bound: int, row: int) -> None:
    while 2 * place + 1 < len(heap):
        child = 2 * place + 1
        child += child + 1 < len(heap) and heap[child + 1, 0] > heap[child, 0]
        if heap[child, 0] <= bound:
            break
        heap[place, 0], heap[place, 1], place = heap[child, 0], heap[child, 1], child
    heap[place, 0], heap[place, 1] = bound, row
