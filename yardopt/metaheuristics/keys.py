"""Orders as real keys: N keys between 0 and N list their items from the lowest key to the highest."""

import numpy as np

from yardopt.core.arrays import Floats, Ints
from yardopt.core.jit import subroutine


def order_keys(order: Ints) -> Floats:
    return np.argsort(order).astype(np.float64) + 0.5


@subroutine
def sort_by_key(keys: Floats, bucket_end: Ints, order: Ints, sorted_keys: Floats) -> None:
    """Fill `order` and `sorted_keys`; ties keep the items' order. `bucket_end` is room to work in.

    The keys spread over their range, so sorting by whole part leaves little for an insertion sort to do.
    """
    items = len(order)
    for bucket in range(items):
        bucket_end[bucket] = 0
    for item in range(items):
        bucket_end[min(int(keys[item]), items - 1)] += 1
    for bucket in range(1, items):
        bucket_end[bucket] += bucket_end[bucket - 1]
    for item in range(items - 1, -1, -1):
        bucket = min(int(keys[item]), items - 1)
        bucket_end[bucket] -= 1
        order[bucket_end[bucket]] = item
    for count in range(items):
        item, slot = order[count], count
        key = keys[item]
        while slot and sorted_keys[slot - 1] > key:
            order[slot], sorted_keys[slot] = order[slot - 1], sorted_keys[slot - 1]
            slot -= 1
        order[slot], sorted_keys[slot] = item, key
