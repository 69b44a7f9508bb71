"""New ways for two blocks to share their cranes over the shifts."""

from yardopt.core.arrays import Ints
from yardopt.core.jit import inlined, subroutine
from yardopt.core.random import RandomState, below, short_distance
from yardopt.problems.appointments.terminal import Terminal

_TRIES_FOR_A_PARTNER = 6


@subroutine
def share_anew(terminal: Terminal, cranes: Ints, block: int, state: RandomState) -> int:
    """Returns the other block, or -1 if nothing has changed. Runs of shifts wrap, as windows do."""
    shifts, own, kind = terminal.shifts, cranes[block], below(state, 8)
    start, way = below(state, shifts), 2 * below(state, 2) - 1
    if kind < 6:
        start = _next_edge(own, start, way)
    is_taking = own[start + 1] == 0 or (own[start + 1] < terminal.most_cranes and below(state, 2) == 0)
    partner = _partner(terminal, cranes, block, start + 1, is_taking, state)
    if partner < 0:
        return -1
    other, most = cranes[partner], terminal.most_cranes
    if kind < 4:
        giver, taker = (other, own) if is_taking else (own, other)
        count = most if below(state, 4) else 1 + below(state, most)
        changes = _hand_over(giver, taker, start, way, short_distance(state, shifts), count, most)
    elif kind % 2:
        changes = _exchange(own, other, start, way, 1 + below(state, shifts))
    else:
        changes = _split(own, other, start, way, below(state, 3) - 1, most)
    return partner if changes else -1


@inlined
def _next_edge(own: Ints, start: int, way: int) -> int:
    """The first shift that way at which the count changes, or the horizon starts anew. Counts from 0."""
    shifts = len(own) - 1
    while start - way in range(shifts) and own[start + 1] == own[start + 1 - way]:
        start = (start + way) % shifts
    return start


@inlined
def _partner(
    terminal: Terminal, cranes: Ints, block: int, shift: int, gives: bool, state: RandomState
) -> int:
    """A block one or two routes away that has a crane to give in that shift, or else room for one."""
    routes = terminal.neighbours
    if routes.first[block] == routes.first[block + 1]:
        return -1
    for _ in range(_TRIES_FOR_A_PARTNER):
        other = block
        for _ in range(1 + (below(state, 4) == 0)):
            other = routes.to[
                routes.first[other] + below(state, routes.first[other + 1] - routes.first[other])
            ]
        if other != block and cranes[other, shift] != (0 if gives else terminal.most_cranes):
            return int(other)
    return -1


@inlined
def _hand_over(giver: Ints, taker: Ints, start: int, way: int, length: int, count: int, most: int) -> int:
    changes = 0
    for step in range(length):
        shift = (start + way * step) % (len(giver) - 1) + 1
        moved = min(count, giver[shift], most - taker[shift])
        giver[shift], taker[shift], changes = giver[shift] - moved, taker[shift] + moved, changes + moved
    return changes


@inlined
def _exchange(own: Ints, other: Ints, start: int, way: int, length: int) -> int:
    changes = 0
    for step in range(length):
        shift = (start + way * step) % (len(own) - 1) + 1
        own[shift], other[shift], changes = other[shift], own[shift], changes + (own[shift] != other[shift])
    return changes


@inlined
def _split(own: Ints, other: Ints, start: int, way: int, extra: int, most: int) -> int:
    """The block has first call on their cranes until it has about as many as before, and the other after."""
    changes, wanted = 0, extra * most
    for shift in range(1, len(own)):
        wanted += own[shift] - max(0, own[shift] + other[shift] - most)
    for step in range(len(own) - 1):
        shift = (start + way * step) % (len(own) - 1) + 1
        both = own[shift] + other[shift]
        least = max(0, both - most)
        count = min(both, most) if wanted > 0 else least
        changes, wanted = changes + (count != own[shift]), wanted - (count - least)
        own[shift], other[shift] = count, both - count
    return changes
