"""The state of an annealing run: each crane's line of moves, and changes to it that can be taken back."""

from typing import NamedTuple

import numpy as np

from yardopt.core.arrays import NEVER, Ints, zeros
from yardopt.core.jit import inlined, subroutine
from yardopt.core.random import RandomState
from yardopt.problems.relay.incumbent import Schedule
from yardopt.problems.relay.ticks import Yard

# Rows of `Walk.values`. A drop starts no earlier than its HOLD, which is how it gives way to a pick.
START, BLOCK, DESTINATION, HOLD = range(4)
# Columns of `Walk.cranes`. The turns from STALE_FROM to STALE_TO are still to be timed.
OFFSET, COUNT, STALE_FROM, STALE_TO = range(4)
# Entries of `Walk.tally`, which count what the move in hand has changed.
WAITING, OTHER_STARTS, _LOGGED, _EDITED = range(4)
_MOST_EDITS = 8


class Walk(NamedTuple):
    """Crane 2b is block b's landside crane, and 2b + 1 its seaside one."""

    values: Ints  # by move
    best: Ints
    lines: Ints  # each crane's moves in turn, and space for more
    cranes: Ints
    stock: Ints
    spread: Ints  # by block
    end: Ints
    by_arrival: Ints
    tally: Ints
    log: Ints  # row, move and former value
    edits: Ints  # crane, turn, and the move taken out there or -1
    random: RandomState


def new_walk(yard: Yard, schedule: Schedule, random: RandomState) -> Walk:
    (block, destination, order), start, blocks = schedule.choices, schedule.start, len(yard.inventory)
    crane = 2 * block + (np.arange(len(block)) >= yard.first_pick)
    counts = np.bincount(crane, minlength=2 * blocks)
    space = counts + np.tile([min(yard.first_drop, 32 + 2 * yard.first_drop // blocks), 0], blocks)
    cranes = np.zeros((2 * blocks + 1, 4), np.int64)
    cranes[1:, OFFSET], cranes[:-1, COUNT], cranes[:, STALE_FROM] = space.cumsum(), counts, NEVER
    order = order[np.argsort(crane[order], kind="stable")]
    lines, hold, end, tally, log, edits = zeros(
        space.sum(), len(block), blocks, 4, (2 * len(block) + 16, 3), (_MOST_EDITS, 3)
    )
    lines[np.arange(len(order)) + np.repeat(cranes[:-1, OFFSET] - (counts.cumsum() - counts), counts)] = order
    np.maximum.at(end, block, schedule.end)

    previous = np.roll(order, 1)
    unhindered = (
        schedule.end[previous] + yard.setup + yard.half_bay * abs(yard.origin[order] - destination[previous])
    )
    unhindered = np.maximum(yard.ready[order], unhindered * (np.diff(crane[order], prepend=-1) == 0))
    hold[order] = start[order] * (start[order] > unhindered)
    values = np.array([start, block, destination, hold])
    by_arrival = np.argsort(yard.ready[: yard.first_drop], kind="stable")
    stock, spread = schedule.stock.copy(), np.ptp(schedule.stock, axis=1)
    return Walk(
        values, values.copy(), lines, cranes, stock, spread, end, by_arrival, tally, log, edits, random
    )


@inlined
def span_of(walk: Walk, crane: int) -> slice:
    """Where the crane's moves lie in `lines`."""
    first = walk.cranes[crane, OFFSET]
    return slice(first, first + walk.cranes[crane, COUNT])


@inlined
def has_space(walk: Walk, crane: int) -> bool:
    return walk.cranes[crane, OFFSET] + walk.cranes[crane, COUNT] < walk.cranes[crane + 1, OFFSET]


@inlined
def first_from(line: Ints, start: Ints, moment: int) -> int:
    """The first turn that starts at `moment` or later."""
    low, high = 0, len(line)
    while low < high:
        middle = (low + high) // 2
        low, high = (middle + 1, high) if start[line[middle]] < moment else (low, middle)
    return low


@inlined
def turn_of(line: Ints, start: Ints, move: int) -> int:
    turn = first_from(line, start, start[move])
    while line[turn] != move:
        turn += 1
    return turn


@inlined
def change(walk: Walk, row: int, move: int, value: int) -> None:
    entry = walk.tally[_LOGGED]
    walk.log[entry, 0], walk.log[entry, 1], walk.log[entry, 2] = row, move, walk.values[row, move]
    walk.values[row, move], walk.tally[_LOGGED] = value, entry + 1


@subroutine
def reslot(walk: Walk, move: int, block: int, destination: int) -> None:
    for row, value in ((BLOCK, block), (DESTINATION, destination)):
        change(walk, row, move, walk.values[row, move])
        _set_slot(walk, row, move, value)


@inlined
def mark_stale(walk: Walk, crane: int, first: int, last: int) -> None:
    walk.cranes[crane, STALE_FROM] = min(walk.cranes[crane, STALE_FROM], first)
    walk.cranes[crane, STALE_TO] = max(walk.cranes[crane, STALE_TO], last)


@subroutine
def edit(walk: Walk, crane: int, turn: int, move: int) -> None:
    """Put the move in at that turn; for a move of -1, take that turn's out."""
    entry = walk.tally[_EDITED]
    walk.edits[entry, 0], walk.edits[entry, 1], walk.edits[entry, 2] = (
        crane,
        turn,
        _splice(walk, crane, turn, move),
    )
    walk.tally[_EDITED] = entry + 1
    mark_stale(walk, crane, turn, max(turn, walk.cranes[crane, STALE_TO]) + (move >= 0))


@inlined
def forget(walk: Walk) -> None:
    """Let the changes stand."""
    for entry in range(len(walk.tally)):
        walk.tally[entry] = 0


@subroutine
def take_back(walk: Walk) -> None:
    for entry in range(walk.tally[_EDITED] - 1, -1, -1):
        _splice(walk, walk.edits[entry, 0], walk.edits[entry, 1], walk.edits[entry, 2])
    for entry in range(walk.tally[_LOGGED] - 1, -1, -1):
        row, move, former = walk.log[entry, 0], walk.log[entry, 1], walk.log[entry, 2]
        if BLOCK <= row <= DESTINATION:
            _set_slot(walk, row, move, former)
        else:
            walk.values[row, move] = former
    forget(walk)


@inlined
def _set_slot(walk: Walk, row: int, move: int, value: int) -> None:
    values = walk.values
    walk.stock[values[BLOCK, move], values[DESTINATION, move] // 2 - 1] -= 1
    values[row, move] = value
    walk.stock[values[BLOCK, move], values[DESTINATION, move] // 2 - 1] += 1


@inlined
def _splice(walk: Walk, crane: int, turn: int, move: int) -> int:
    """Returns the move that undoes it."""
    walk.cranes[crane, COUNT] += move >= 0
    line = walk.lines[span_of(walk, crane)]
    if move >= 0:
        for place in range(len(line) - 1, turn, -1):
            line[place] = line[place - 1]
        line[turn] = move
        return -1
    taken = line[turn]
    for place in range(turn, len(line) - 1):
        line[place] = line[place + 1]
    walk.cranes[crane, COUNT] -= 1
    return taken
