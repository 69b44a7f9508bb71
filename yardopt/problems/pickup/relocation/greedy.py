"""Finishing a plan by rule of thumb, which is also how the beam looks ahead."""

from yardopt.core.arrays import NEVER
from yardopt.core.jit import inlined, subroutine
from yardopt.problems.pickup.relocation.layout import (
    CLEAR,
    LAST,
    OPEN,
    STACK_BITS,
    Layout,
    badness,
    free_slots,
    next_due,
    relocate,
    wanted_cell,
)
from yardopt.problems.pickup.relocation.tally import Tally


@subroutine
def finish(layout: Layout, origin: int, tally: Tally, length: int) -> int:
    """Extends the path from `length` and returns its new length, or NEVER if work or the path runs out."""
    counts, stacks = tally.counts[0], len(layout.top)
    while origin != CLEAR:
        if counts["work"] < 0 or length == len(tally.path):
            return NEVER
        if origin == OPEN:
            origin = _easiest_origin(layout)
            counts["work"] -= stacks * (4 + layout.cells[0]["room"] // 4)
        move = origin << STACK_BITS | _destination(layout, origin)
        tally.path[length] = move
        length += 1
        origin = relocate(layout, move)
        counts["work"] -= 12 + 2 * stacks
    return length


@inlined
def _destination(layout: Layout, origin: int) -> int:
    rank = layout.cells[layout.top[origin]]["rank"]
    chosen, least = 0, NEVER
    for stack in range(len(layout.top)):
        cell = layout.cells[layout.top[stack]]
        score = badness(rank, cell["soonest"])
        if stack == origin or cell["room"] == 0:
            score = NEVER
        if score < least:
            chosen, least = stack, score
    return chosen


@subroutine
def _easiest_origin(layout: Layout) -> int:
    """The stack with the fewest blockers that fit nowhere, and then the one that will take the latest boxes."""
    cells, now, free, highest = layout.cells, next_due(layout), free_slots(layout), 0
    for top in layout.top:
        if cells[top]["room"] > 0:
            highest = max(highest, cells[top]["soonest"])
    chosen, least = 0, NEVER
    for stack in range(len(layout.top)):
        if cells[layout.top[stack]]["due"] == now:
            wanted, misfits = wanted_cell(layout, stack), 0
            for place in range(wanted + 1, layout.top[stack] + 1):
                misfits += cells[place]["rank"] > highest
            score = misfits * 2 * LAST - cells[wanted - 1]["soonest"]
            if score < least and cells[wanted]["room"] <= free:
                chosen, least = stack, score
    return chosen
