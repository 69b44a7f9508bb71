"""What can be done next in a layout, one choice at a time, so that a search can pause between any two."""

from yardopt.core.arrays import NEVER
from yardopt.core.jit import inlined, subroutine
from yardopt.problems.pickup.relocation.layout import (
    LAST,
    OPEN,
    STACK_BITS,
    STACK_MASK,
    Layout,
    free_slots,
    next_due,
    wanted_cell,
    word,
)

NO_CHOICE_YET, NO_CHOICE_LEFT = -1, NEVER
# A relocation is, from the high bits down, its source, the destination's badness and room, and its number.
# Its kind is the source and the first bit of the badness, which says whether the box blocks again.
_SOURCE_SHIFT, KIND_SHIFT = 31, 30
# A target is the number of boxes above it, and its cell.
_CELL_BITS = 15
# A choice is kept XORed with its direction, so that the next is always greater.
FORWARDS, BACKWARDS = word(0), word(2 ** (_SOURCE_SHIFT + STACK_BITS) - 1)


@inlined
def badness(rank: int, soonest: int) -> int:
    """The min-max rule: best is the stack needed soonest after the box, or else the one needed last."""
    return soonest - rank if soonest >= rank else 2 * LAST + 1 - soonest


@subroutine
def next_relocation(layout: Layout, origin: int, last: int, direction: int, may_vanish: int) -> int:
    """The choice after `last`: source by source, and the most promising destination first."""
    cells, top, chosen = layout.cells, layout.top, NO_CHOICE_LEFT
    first, end, now, free = origin, origin + 1, LAST, 0
    if origin == OPEN:
        first, end, now, free = 0, len(top), next_due(layout), free_slots(layout)
    for source in range(first, end):
        box, prefix = cells[top[source]], source ^ (direction & STACK_MASK)
        if prefix < last >> _SOURCE_SHIFT or prefix > chosen >> _SOURCE_SHIFT:
            continue
        if origin == OPEN and (box["due"] != now or cells[wanted_cell(layout, source)]["room"] > free):
            continue
        for stack in range(len(top)):
            cell = cells[top[stack]]
            if may_vanish if stack == source else cell["room"]:
                order = badness(box["rank"], cell["soonest"]) << 8 | 255 - cell["room"]
                choice = (source << _SOURCE_SHIFT | order << STACK_BITS | stack) ^ direction
                # A stack just like the last one tried leads to the same layout.
                if last < choice < chosen and not (
                    last >> KIND_SHIFT == choice >> KIND_SHIFT
                    and cell["key"] == cells[top[(last ^ direction) & STACK_MASK]]["key"]
                ):
                    chosen = choice
    return chosen


@inlined
def move_of(choice: int, direction: int) -> int:
    plain = choice ^ direction
    return plain >> _SOURCE_SHIFT << STACK_BITS | plain & STACK_MASK


@inlined
def blocks_again(choice: int, direction: int) -> bool:
    return (choice ^ direction) >> KIND_SHIFT & 1 == 1


@subroutine
def next_target(layout: Layout, last: int, direction: int) -> int:
    """The choice after `last` among the boxes that are due and can be dug out, the least buried first."""
    cells, now, free, chosen = layout.cells, next_due(layout), free_slots(layout), NO_CHOICE_LEFT
    for top in layout.top:
        cell = top
        while cells[cell]["soonest"] == now and cells[cell]["room"] <= free:
            choice = ((top - cell) << _CELL_BITS | cell) ^ direction
            if cells[cell]["rank"] == now and last < choice < chosen:
                chosen = choice
            cell -= 1
    return chosen


@inlined
def cell_of(choice: int, direction: int) -> int:
    return (choice ^ direction) & (2**_CELL_BITS - 1)
