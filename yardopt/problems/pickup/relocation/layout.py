"""A site's stacks during a search, and the relocations that can come next.

Boxes of equal rank are interchangeable, and taking a box out of a bay never makes the rest harder. So a box
that may leave and is on top leaves at once, and a plan is just its relocations. A *blocker* lies above a box
of lower rank. The *origin* is the stack being dug, which must be dug down to its box before any other.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from yardopt.core.arrays import NEVER, Ints
from yardopt.core.jit import inlined, subroutine

Records = NDArray[Any]

# The rank of the ground and of a box that stays. Other ranks count from 0, and are fewer than the slots.
LAST = 2**15 - 1
# In place of an origin: several stacks may be dug next, or no blocker is left.
OPEN, CLEAR = -1, -2

# A move holds its source above its destination. A choice holds the destination's badness between the two.
STACK_BITS = 7
STACK_MASK = 2**STACK_BITS - 1
_SOURCE_SHIFT = 32
_REVERSED = 2 ** (_SOURCE_SHIFT + STACK_BITS) - 1
NO_CHOICE_YET, NO_CHOICE_LEFT = -1, NEVER

_MIX, _REMIX = np.uint64(0x9E3779B97F4A7C15), np.uint64(0xD6E8FEB86659FD93)
_HALF = np.uint64(32)

# A cell describes its stack from the ground up to itself.
CELL = np.dtype(
    [
        ("key", np.uint64),  # a hash of the ranks
        ("job", np.int32),  # kept only while a site is read or written
        ("placed", np.int32),  # the move that brought the box, kept only by the branch and bound
        ("rank", np.int32),
        ("soonest", np.int32),  # the least rank
        ("due", np.int32),  # the least rank under the highest blocker
        ("blockers", np.int16),
        ("room", np.int16),
    ],
    align=True,
)


class Layout(NamedTuple):
    cells: Records  # stack after stack, each with a cell for the ground and one for each tier
    top: Ints  # by stack, its highest cell in use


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
        ground["placed"] = -1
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
    """The least rank that lies under a blocker."""
    now = LAST
    for top in layout.top:
        now = min(now, layout.cells[top]["due"])
    return now


@subroutine
def settle(layout: Layout) -> int:
    """Between digs: take out every box that can leave, and return the origin."""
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


@inlined
def relocate(layout: Layout, move: int) -> int:
    """Returns the origin after it."""
    source = move >> STACK_BITS
    top = layout.top[source]
    put(layout, move & STACK_MASK, layout.cells[top]["rank"])
    layout.top[source] = top - 1
    bared = layout.cells[top - 1]
    return source if bared["rank"] > bared["soonest"] else settle(layout)


@inlined
def key_of(layout: Layout, origin: int) -> int:
    """A hash that the order of the stacks does not change."""
    key = layout.cells[layout.top[origin]]["key"] * _MIX if origin >= 0 else np.uint64(0)
    for top in layout.top:
        key += layout.cells[top]["key"]
    return np.int64(key)  # type: ignore[return-value]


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


@inlined
def badness(rank: int, soonest: int) -> int:
    """The min-max rule: least for the stack needed soonest after the box, and then for the one needed last."""
    return soonest - rank if soonest >= rank else 2 * LAST - soonest


@subroutine
def next_choice(layout: Layout, origin: int, last: int, backwards: bool) -> int:
    """The choice after `last`, source by source and the most promising destination first, or the reverse."""
    cells, top = layout.cells, layout.top
    flip, chosen = _REVERSED if backwards else 0, NO_CHOICE_LEFT
    first, end, now, free = origin, origin + 1, LAST, 0
    if origin == OPEN:
        first, end, now, free = 0, len(top), next_due(layout), free_slots(layout)
    for source in range(first, end):
        box, prefix = cells[top[source]], source ^ (flip & STACK_MASK)
        if prefix < last >> _SOURCE_SHIFT or prefix > chosen >> _SOURCE_SHIFT:
            continue
        if origin == OPEN and (box["due"] != now or cells[wanted_cell(layout, source)]["room"] > free):
            continue
        resumed, tried = prefix == last >> _SOURCE_SHIFT, (last ^ flip) & STACK_MASK
        for stack in range(len(top)):
            cell = cells[top[stack]]
            if stack != source and cell["room"] > 0:
                order = badness(box["rank"], cell["soonest"]) << 8 | 255 - cell["room"]
                choice = (source << _SOURCE_SHIFT | order << STACK_BITS | stack) ^ flip
                # A stack just like the last one tried leads to the same layout.
                if last < choice < chosen and not (resumed and cell["key"] == cells[top[tried]]["key"]):
                    chosen = choice
    return chosen


@inlined
def move_of(choice: int, backwards: bool) -> int:
    plain = choice ^ _REVERSED if backwards else choice
    return plain >> _SOURCE_SHIFT << STACK_BITS | plain & STACK_MASK
