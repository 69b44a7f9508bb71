"""Finishing a plan by rule of thumb, which is also how the beam looks ahead."""

from yardopt.core.arrays import NEVER
from yardopt.core.jit import inlined, kernel
from yardopt.problems.pickup.relocation.choices import badness
from yardopt.problems.pickup.relocation.layout import (
    CLEAR,
    LAST,
    OPEN,
    STACK_BITS,
    Layout,
    free_slots,
    next_due,
    relocate,
    wanted_cell,
)
from yardopt.problems.pickup.relocation.tally import Tally


@kernel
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
        counts["work"] -= 12 + 3 * stacks // 2
    return length


@inlined
def _destination(layout: Layout, origin: int) -> int:
    """By the min-max rule, unless the stack is better saved for another box."""
    cells, rank = layout.cells, layout.cells[layout.top[origin]]["rank"]
    chosen, least, second, next_least = 0, NEVER, 0, NEVER
    for stack in range(len(layout.top)):
        cell = cells[layout.top[stack]]
        score = NEVER if stack == origin or cell["room"] == 0 else badness(rank, cell["soonest"])
        if score < least:
            chosen, least, second, next_least = stack, score, chosen, least
        elif score < next_least:
            second, next_least = stack, score
    if not LAST < next_least < NEVER:
        return chosen
    cell, place = cells[layout.top[chosen]], layout.top[origin] - 1
    if least > LAST:
        # The box blocks anyway, so it need not fill the stack that takes the most others.
        return second if cell["room"] == 1 else chosen
    # The only stack that fits goes to a later box of this dig, which would be harder to place again.
    while cells[place]["rank"] > cells[place]["soonest"]:
        if rank < cells[place]["rank"] <= cell["soonest"]:
            return second
        place -= 1
    return chosen


@inlined
def _easiest_origin(layout: Layout) -> int:
    """The stack with the fewest blockers that fit nowhere, and then with the latest boxes below."""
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
