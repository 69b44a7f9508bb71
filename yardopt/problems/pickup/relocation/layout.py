"""A site's stacks during a search.

Boxes of equal rank are interchangeable, so a layout holds only ranks. A *blocker* lies above a box of lower
rank, and the least such lower rank is *due*. The *origin* is the stack being dug, which must be dug down to
its *target* before any other.
"""

from collections.abc import Callable
from typing import Any, NamedTuple, cast

import numpy as np
from numpy.typing import NDArray

from yardopt.core.arrays import Ints
from yardopt.core.jit import inlined, kernel, subroutine

Records = NDArray[Any]
# numba compiles a function anew for each literal or narrow integer passed to it. This makes it an int64.
word = cast(Callable[[Any], int], np.int64)

# The rank of the ground and of a box that stays. Other ranks count from 0, and are fewer than the slots.
LAST = word(2**15 - 1)
# In place of an origin: several stacks may be dug next, or no blocker is left.
OPEN, CLEAR = word(-1), word(-2)

# A move holds its source above its destination.
STACK_BITS = 7
STACK_MASK = 2**STACK_BITS - 1

_MIX, _REMIX = np.uint64(0x9E3779B97F4A7C15), np.uint64(0xD6E8FEB86659FD93)
_HALF = np.uint64(32)

# A cell describes its stack from the ground up to itself.
CELL = np.dtype(
    [
        ("key", np.uint64),  # a hash of the ranks
        ("job", np.int32),  # kept only while a site is read or written
        ("rank", np.int32),
        ("soonest", np.int32),  # the least rank
        ("due", np.int32),  # the least rank under the highest blocker
        ("blockers", np.int32),
        ("room", np.int32),
    ],
    align=True,
)


class Layout(NamedTuple):
    cells: Records  # stack after stack, each with a cell for the ground and one for each tier
    top: Ints  # by stack, its highest cell in use

    def copy(self) -> "Layout":
        return Layout(self.cells.copy(), self.top.copy())


def new_layout(stacks: int, tiers: int) -> Layout:
    return Layout(np.empty(stacks * (tiers + 1), CELL), np.empty(stacks, np.int64))


@inlined
def pitch_of(layout: Layout) -> int:
    """How many cells a stack has."""
    return len(layout.cells) // len(layout.top)


@subroutine
def empty(layout: Layout) -> None:
    pitch = pitch_of(layout)
    for stack in range(len(layout.top)):
        layout.top[stack] = stack * pitch
        ground = layout.cells[stack * pitch]
        ground["rank"] = ground["soonest"] = ground["due"] = LAST
        ground["key"] = ground["blockers"] = 0
        ground["room"] = pitch - 1


@inlined
def put(layout: Layout, stack: int, rank: int) -> None:
    top = layout.top[stack]
    below, cell = layout.cells[top], layout.cells[top + 1]
    layout.top[stack] = top + 1
    blocks = rank > below["soonest"]
    cell["rank"] = rank
    cell["soonest"] = min(rank, below["soonest"])
    cell["due"] = below["soonest"] if blocks else below["due"]
    cell["blockers"] = below["blockers"] + blocks
    cell["room"] = below["room"] - 1
    key = (below["key"] + np.uint64(rank + 1)) * _MIX
    key = (key ^ (key >> _HALF)) * _REMIX
    cell["key"] = key ^ (key >> _HALF)


@subroutine
def copy_layout(layout: Layout, copy: Layout) -> None:
    pitch = pitch_of(layout)
    for stack in range(len(layout.top)):
        copy.top[stack] = layout.top[stack]
        for cell in range(stack * pitch, layout.top[stack] + 1):
            copy.cells[cell] = layout.cells[cell]


@inlined
def next_due(layout: Layout) -> int:
    now = LAST
    for top in layout.top:
        now = min(now, layout.cells[top]["due"])
    return now


@kernel
def settle(layout: Layout) -> int:
    """Takes out every box that can leave without a relocation, and returns the origin."""
    cells, now = layout.cells, next_due(layout)
    if now == LAST:
        return CLEAR
    origin, origins = OPEN, 0
    for stack in range(len(layout.top)):
        top = layout.top[stack]
        while cells[top]["rank"] <= now:
            top -= 1
        layout.top[stack] = top
        if cells[top]["due"] == now:
            origin, origins = stack, origins + 1
    return origin if origins == 1 else OPEN


@subroutine
def next_dig(layout: Layout) -> tuple[int, int]:
    """Like `settle`, but boxes of the rank that is due stay. Also returns the target, or cell 0 if none.

    One that stays can be of use: a blocker put on it must move again soon, and may then find a better place.
    """
    cells, now = layout.cells, next_due(layout)
    if now == LAST:
        return CLEAR, word(0)
    origin = target = targets = 0
    for stack in range(len(layout.top)):
        while cells[layout.top[stack]]["rank"] < now:
            layout.top[stack] -= 1
        if cells[layout.top[stack]]["soonest"] == now:
            origin, target = stack, wanted_cell(layout, stack)
            targets += 1 + (cells[target - 1]["soonest"] == now)
    return (origin, target) if targets == 1 else (OPEN, word(0))


@inlined
def shift(layout: Layout, move: int) -> None:
    """A box moved to its own stack vanishes."""
    source = move >> STACK_BITS
    layout.top[source] -= 1
    if move & STACK_MASK != source:
        put(layout, move & STACK_MASK, word(layout.cells[layout.top[source] + 1]["rank"]))


@inlined
def relocate(layout: Layout, move: int) -> int:
    """Makes the move, settles if that ends the dig, and returns the origin."""
    shift(layout, move)
    bared = layout.cells[layout.top[move >> STACK_BITS]]
    return move >> STACK_BITS if bared["rank"] > bared["soonest"] else settle(layout)


@inlined
def key_of(layout: Layout, origin: int) -> int:
    """A hash that the order of the stacks does not change."""
    key = layout.cells[layout.top[origin]]["key"] * _MIX if origin >= 0 else np.uint64(0)
    for top in layout.top:
        key += layout.cells[top]["key"]
    return word(key)


@inlined
def wanted_cell(layout: Layout, stack: int) -> int:
    """The highest box of the stack's least rank."""
    cell = layout.top[stack]
    while layout.cells[cell]["rank"] > layout.cells[cell]["soonest"]:
        cell -= 1
    return cell


@inlined
def free_slots(layout: Layout) -> int:
    free = 0
    for top in layout.top:
        free += layout.cells[top]["room"]
    return free
