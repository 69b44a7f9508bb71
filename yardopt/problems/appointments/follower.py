"""The follower's problem, solved exactly: which idle cranes go where, for the least overflow in a shift.

A block gains the hours that its new cranes bring, up to its lack. A matching bounds the total, by taking each
earlier crane of a block to have come from furthest away. Where that overstates a block's gain, the search
branches on whether the block gets enough cranes to cover its lack, or else on one move.
"""

import math
from typing import NamedTuple

import numpy as np

from yardopt.core.arrays import Floats, Ints, zeros
from yardopt.core.jit import inlined, kernel, subroutine
from yardopt.problems.appointments.matching import Matching, match, new_matching, value_of
from yardopt.problems.appointments.terminal import Links, Terminal

NO_WORK = 1e-9
NOTHING_BETTER, GAVE_UP = -1, -2
# In hours. Favours are far smaller, so they only break ties.
_PRECISION, FAVOUR = 2e-7, 1e-11
# Columns of `Follower.trail`, and the kinds of branch: each even one is followed by the next.
_KIND, _BLOCK, _SOURCE, _COUNT, _ROOM = range(5)
_COVERED, _FEWER, _SENT, _BARRED = range(4)


class Follower(NamedTuple):
    """The caller fills the first three, by block, and may change `favour`. A search restores them."""

    lack: Floats  # hours of work beyond those of its own cranes
    room: Ints  # for more cranes
    idle: Ints  # cranes that may leave
    hours: Floats  # by the block that gets a crane and the one that sends it; negative if barred
    favour: Floats
    moves: Ints  # the answer: a row for each crane, with its source and its block
    covered: Ints  # by block: whether the branch gives it `room` cranes, which any will do for
    brought: Floats
    valued: Floats
    tally: Ints
    slowest: Floats
    trail: Ints
    lack_before: Floats
    matching: Matching


def new_follower(terminal: Terminal) -> Follower:
    blocks, cranes = len(terminal.room), len(terminal.home)
    places = blocks * terminal.most_cranes
    depth = cranes + places + len(terminal.neighbours.to)
    room, idle, covered, count, moves, trail = zeros(blocks, blocks, blocks, blocks, (cranes, 2), (depth, 5))
    lack, brought, valued, slowest = np.zeros((4, blocks))
    hours = terminal.hours_left.copy()
    favour = FAVOUR * hours / terminal.shift_hours
    scratch = covered, brought, valued, count, slowest, trail, np.zeros(depth), new_matching(places)
    return Follower(lack, room, idle, hours, favour, moves, *scratch)


@kernel
def best_moves(neighbours: Links, follower: Follower, to_beat: float, most_nodes: int) -> int:
    """How many rows of `follower.moves` it filled, if they gain more hours than `to_beat`."""
    trail, depth, sure, found = follower.trail, 0, 0.0, NOTHING_BETTER
    while True:
        rows, columns, hoped = _pose(neighbours, follower)
        block, most_nodes = -1, most_nodes - 1
        if sure + hoped > to_beat:
            match(follower.matching, follower.hours, follower.favour, rows, columns)
            gain, bound, block = _appraise(follower, columns)
            if sure + gain > to_beat:
                to_beat, found = sure + gain + _PRECISION, _record(follower, depth, columns)
            if sure + min(hoped, bound) <= to_beat:
                block = -1
        if block >= 0 and most_nodes > 0:
            _choose_branch(follower, depth, block, columns)
        else:
            found = GAVE_UP if block >= 0 else found
            while depth and (trail[depth - 1, _KIND] % 2 or found == GAVE_UP):
                depth -= 1
                sure -= _undo(follower, depth)
            if not depth:
                return found
            depth -= 1
            sure -= _undo(follower, depth)
            trail[depth, _KIND] += 1
        sure += _take(follower, depth)
        depth += 1


@subroutine
def _pose(neighbours: Links, follower: Follower) -> tuple[int, int, float]:
    """The matching's rows and columns, and the gain if no two blocks wanted the same crane."""
    matching, wanted, rows, columns, hoped = follower.matching, follower.tally, 0, 0, 0.0
    for block in range(len(wanted)):
        wanted[block] = 0
    for block in range(len(wanted)):
        lack, room = follower.lack[block], follower.room[block]
        slowest, quickest, supply = np.inf, 0.0, 0
        for link in range(
            neighbours.first[block], neighbours.first[block + 1] * (lack > NO_WORK and room > 0)
        ):
            source = neighbours.to[link]
            if follower.idle[source] and follower.hours[block, source] > 0:
                slowest = min(slowest, follower.hours[block, source])
                quickest = max(quickest, follower.hours[block, source])
                wanted[source], supply = 1, supply + follower.idle[source]
        follower.slowest[block] = slowest
        hoped += min(lack, min(room, supply) * quickest)
        for place in range(min(room, supply)):
            worth = lack / room if follower.covered[block] else lack - place * slowest
            if worth > 0:
                rows += 1
                matching.block[rows], matching.worth[rows] = block, worth
    for source in range(len(wanted)):
        for _ in range(wanted[source] * follower.idle[source]):
            columns += 1
            matching.source[columns] = source
    while columns < rows:
        columns += 1
        matching.source[columns] = -1
    return rows, columns, hoped


@inlined
def _destination(follower: Follower, column: int) -> int:
    """Of a crane of the matching, or -1."""
    matching = follower.matching
    row = matching.row_of[column]
    is_sent = row > 0 and value_of(matching, follower.hours, follower.favour, row, column) > 0
    return int(matching.block[row]) if is_sent else -1


@subroutine
def _appraise(follower: Follower, columns: int) -> tuple[float, float, int]:
    """The matching's true gain, its value, and the block that it overstates most, or -1."""
    matching = follower.matching
    for block in range(len(follower.lack)):
        follower.brought[block], follower.valued[block], follower.tally[block] = 0, 0, 0
    for column in range(1, columns + 1):
        block = _destination(follower, column)
        if block >= 0:
            hours = follower.hours[block, matching.source[column]]
            follower.brought[block] += hours
            follower.valued[block] += min(hours, matching.worth[matching.row_of[column]])
            follower.tally[block] += 1
    gain, value, worst, most = 0.0, 0.0, -1, NO_WORK
    for block in range(len(follower.lack)):
        own = min(follower.lack[block], follower.brought[block])
        gain, value = gain + own, value + follower.valued[block]
        if follower.valued[block] - own > most and not follower.covered[block]:
            worst, most = block, follower.valued[block] - own
    return gain, value, worst


@subroutine
def _record(follower: Follower, depth: int, columns: int) -> int:
    moves, count = follower.moves, 0
    for level in range(depth):
        if follower.trail[level, _KIND] == _SENT:
            moves[count, 0], moves[count, 1] = follower.trail[level, _SOURCE], follower.trail[level, _BLOCK]
            count += 1
    for column in range(1, columns + 1):
        block = _destination(follower, column)
        if block >= 0:
            moves[count, 0], moves[count, 1] = follower.matching.source[column], block
            count += 1
    return count


@subroutine
def _choose_branch(follower: Follower, depth: int, block: int, columns: int) -> None:
    step, enough = follower.trail[depth], math.ceil(min(follower.lack[block] / follower.slowest[block], 1e6))
    step[_KIND] = _COVERED if enough <= follower.room[block] else _SENT
    step[_BLOCK], step[_COUNT], step[_ROOM] = block, enough, follower.room[block]
    follower.lack_before[depth] = follower.lack[block]
    for column in range(1, columns + 1):
        if _destination(follower, column) == block:
            step[_SOURCE] = follower.matching.source[column]


@subroutine
def _take(follower: Follower, depth: int) -> float:
    """Returns the gain that this makes sure of."""
    step = follower.trail[depth]
    kind, block, source = step[_KIND], step[_BLOCK], step[_SOURCE]
    if kind == _SENT:
        follower.lack[block] = max(0.0, follower.lack[block] - follower.hours[block, source])
        follower.room[block] -= 1
        follower.idle[source] -= 1
    elif kind == _BARRED:
        follower.hours[block, source] *= -1
    else:
        follower.room[block], follower.covered[block] = step[_COUNT] - (kind == _FEWER), kind == _COVERED
    return float(follower.lack_before[depth] - follower.lack[block])


@subroutine
def _undo(follower: Follower, depth: int) -> float:
    step = follower.trail[depth]
    kind, block, source = step[_KIND], step[_BLOCK], step[_SOURCE]
    gain = follower.lack_before[depth] - follower.lack[block]
    follower.lack[block], follower.room[block] = follower.lack_before[depth], step[_ROOM]
    follower.covered[block] = 0
    follower.idle[source] += kind == _SENT
    if kind == _BARRED:
        follower.hours[block, source] *= -1
    return float(gain)
