"""A lower bound on relocations: every blocker once, and once more for those that must block again.

The bay is dug rank by rank, and each blocker vanishes when it is lifted. What is left of a stack is then
always the bottom of the real one, so it takes any box that the real one takes without blocking.
"""

import numpy as np

from yardopt.core.arrays import NEVER, Ints
from yardopt.core.jit import inlined, kernel, subroutine
from yardopt.problems.pickup.relocation.layout import LAST, OPEN, Layout, Records, wanted_cell, word

# The order among more stacks of one rank takes too long to look into, and seldom matters.
_MOST_ORDERED = 8
# Rows of the work space, each by stack. The rows of the tableau follow them.
_BEFORE, _AFTER, _SEEN, _AT_BEST, _CAP, _LENGTH, _TABLEAU = map(word, range(7))


def new_scratch(stacks: int, tiers: int) -> Ints:
    return np.empty((_TABLEAU + min(stacks, tiers), max(stacks, tiers)), np.int64)


@inlined
def bound_work(layout: Layout, bound: int) -> int:
    """About how many steps it takes to make a move and find that bound."""
    return 60 + (4 + bound) * (len(layout.top) + layout.cells[0]["room"]) // 2


@kernel
def lower_bound(layout: Layout, origin: int, scratch: Ints, enough: int) -> int:
    """It stops once it has reached `enough`."""
    cells, stacks, total = layout.cells, len(layout.top), 0
    for stack in range(stacks):
        scratch[_AFTER, stack] = layout.top[stack]
        total += cells[layout.top[stack]]["blockers"]
    while total < enough:
        now = LAST
        for stack in range(stacks):
            now = min(now, cells[scratch[_AFTER, stack]]["due"])
        if now == LAST:
            break
        source = sources = word(0)
        for stack in range(stacks):
            top = scratch[_BEFORE, stack] = scratch[_AFTER, stack]
            if cells[top]["due"] == now:
                source, sources = stack, sources + 1
            while cells[top]["soonest"] <= now:
                top -= 1
            scratch[_AFTER, stack] = top
        if sources == 1:
            total += _blocking_again(cells, stacks, scratch, source, _AFTER, now)
        elif origin == OPEN:
            total += _in_any_order(cells, stacks, scratch, sources, now)
        else:
            # The dig under way ends before another stack is touched.
            for stack in range(stacks):
                scratch[_AFTER, stack] = layout.top[stack]
            scratch[_AFTER, origin] = wanted_cell(layout, origin)
            total += _blocking_again(cells, stacks, scratch, origin, _AFTER, now)
        origin = OPEN
    return total


@subroutine
def _in_any_order(cells: Records, stacks: int, scratch: Ints, sources: int, now: int) -> int:
    """For several stacks with boxes of one rank, each of which may find all the others dug already.

    But one of them is finished first. Those that lose nothing by it go ahead, and one of the rest must lose.
    """
    total = 0
    for stack in range(stacks):
        scratch[_SEEN, stack] = scratch[_AFTER, stack]
        if cells[scratch[_BEFORE, stack]]["due"] == now:
            scratch[_SEEN, stack] = scratch[_BEFORE, stack]
            scratch[_AT_BEST, stack] = _blocking_again(cells, stacks, scratch, stack, _AFTER, now)
            total += scratch[_AT_BEST, stack]
    while 1 < sources <= _MOST_ORDERED:
        least = NEVER
        for stack in range(stacks):
            if sources > 1 and scratch[_SEEN, stack] != scratch[_AFTER, stack]:
                loss = _blocking_again(cells, stacks, scratch, stack, _SEEN, now) - scratch[_AT_BEST, stack]
                least = min(least, loss)
                if loss == 0:
                    scratch[_SEEN, stack] = scratch[_AFTER, stack]
                    sources -= 1
        if least > 0:
            return total + least
    return total


@subroutine
def _blocking_again(cells: Records, stacks: int, scratch: Ints, source: int, tops: int, now: int) -> int:
    """The fewest of the source's blockers that block again, on the stacks as row `tops` has them.

    Those that do not block form one falling sequence for each stack, under that stack's soonest rank. By
    Greene's theorem, Schensted's insertion into a tableau with a row for each stack keeps the most of them.
    """
    highest = 0
    for stack in range(stacks):
        cell = cells[scratch[tops, stack]]
        cap = cell["soonest"] if cell["room"] > 0 and stack != source else 0
        scratch[_CAP, stack] = cap
        highest = max(highest, cap)
    again = rows = 0
    for place in range(scratch[_BEFORE, source], scratch[_AFTER, source], -1):
        rank = word(cells[place]["rank"])
        if rank > highest:
            again += rank > now
            continue
        row = word(0)
        while rank > now:
            if row == rows:
                _open_row(scratch, stacks, row)
                rows += 1
            if rank > scratch[_CAP, row]:
                again += 1
                break
            column, length = 0, scratch[_LENGTH, row]
            while column < length and scratch[_TABLEAU + row, column] >= rank:
                column += 1
            bumped = scratch[_TABLEAU + row, column] if column < length else now
            scratch[_TABLEAU + row, column] = rank
            scratch[_LENGTH, row] = max(length, column + 1)
            rank, row = bumped, row + 1
    return again


@inlined
def _open_row(scratch: Ints, stacks: int, row: int) -> None:
    """With the highest cap not yet in use. The source's own is 0, so they never run out."""
    best, cap = row, scratch[_CAP, row]
    for other in range(row + 1, stacks):
        if scratch[_CAP, other] > cap:
            best, cap = other, scratch[_CAP, other]
    scratch[_CAP, best] = scratch[_CAP, row]
    scratch[_CAP, row] = cap
    scratch[_LENGTH, row] = 0
