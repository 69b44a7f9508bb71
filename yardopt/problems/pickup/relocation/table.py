"""A hash table of how many relocations layouts are known to need. Threads share it without a lock.

An entry is one word: a key, with the need in place of its low bits. Those bits choose the slot. The table's
length is a power of two.
"""

import numpy as np

from yardopt.core.arrays import Ints
from yardopt.core.jit import inlined

LARGEST_NEED = 2**11 - 1


def doubled(table: Ints) -> Ints:
    """One of each entry's two copies is in the slot that its key now chooses."""
    return np.tile(table, 2)


@inlined
def known_need(table: Ints, key: int) -> int:
    slot, need = key & (len(table) - 2), 0
    for place in range(slot, slot + 2):
        # Read once, since another thread may write to it.
        entry = table[place]
        if entry | LARGEST_NEED == key | LARGEST_NEED:
            need = max(need, entry & LARGEST_NEED)
    return need


@inlined
def remember(table: Ints, key: int, need: int) -> None:
    """Of two slots, the first keeps the layout that is furthest from the end and the second the newest."""
    slot = key & (len(table) - 2)
    table[slot + (table[slot] & LARGEST_NEED > need)] = key & ~LARGEST_NEED | need
