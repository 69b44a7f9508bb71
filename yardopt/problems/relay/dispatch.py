"""Gives each truck a block, and each crane its turns, moving forward through the shift."""

from typing import NamedTuple

import numpy as np

from yardopt.core.arrays import NEVER, Ints
from yardopt.core.jit import inlined, kernel, subroutine
from yardopt.problems.relay.ticks import Yard
from yardopt.problems.relay.timing import between_drops, free_for, length

# A crane chooses among so many of its oldest moves of a kind.
_WINDOW = 8
# Rows of `Draft.cranes`, by block. A crane would be back at the trucks at _FREE, or after _NEXT at _THEN.
_LAST, _FREE, _NEXT, _THEN, _DROPPED, _SERVED, CRANE_ROWS = range(7)


class Taste(NamedTuple):
    """What counts against a block, in ticks of a truck's waiting."""

    idling: float = 0.3  # of a tick that its crane stands still for the truck, with a transfer ready
    pace: float = 0.05  # of being one truck ahead of its quota, in lengths of a move


class Draft(NamedTuple):
    """Each `queue` has a stretch for each block, which begins at that block's entry of `firsts`."""

    block: Ints  # by move
    destination: Ints
    start: Ints
    slots: Ints  # the destinations that the inbound are to fill
    drops: Ints  # by ready time
    outbound: Ints
    firsts: Ints  # a row for each of those three
    cranes: Ints


@kernel
def dispatch(yard: Yard, draft: Draft, by_arrival: Ints, taste: Taste) -> None:
    cranes, blocks = draft.cranes, len(yard.inventory)
    for block in range(blocks):
        _advance(yard, draft, block, -1)
    for turn, move in enumerate(by_arrival):
        chosen, after_drop, least, arrival = 0, False, np.inf, yard.ready[move]
        for block in range(blocks):
            quota = draft.firsts[0, block + 1] - draft.firsts[0, block]
            if cranes[_SERVED, block] == quota:
                continue
            while cranes[_THEN, block] <= arrival:
                _drop_next(yard, draft, block)
            ahead = cranes[_SERVED, block] + 1 - quota * (turn + 1) / len(by_arrival)
            score = taste.pace * ahead * length(yard, draft.destination, move)
            now, later = float(max(0, cranes[_FREE, block] - arrival)), np.inf
            if cranes[_THEN, block] < NEVER and draft.start[draft.drops[cranes[_NEXT, block]]] < arrival:
                waiting_since = max(cranes[_FREE, block], yard.ready[draft.drops[cranes[_NEXT, block]]])
                now += taste.idling * max(0, arrival - waiting_since)
                later = float(cranes[_THEN, block] - arrival)
            if score + min(now, later) < least:
                chosen, after_drop, least = block, later < now, score + min(now, later)
        if after_drop:
            _drop_next(yard, draft, chosen)
        draft.block[move] = chosen
        draft.destination[move] = draft.slots[draft.firsts[0, chosen] + cranes[_SERVED, chosen]]
        draft.start[move] = free_for(yard, draft.destination, draft.start, cranes[_LAST, chosen], move)
        cranes[_SERVED, chosen] += 1
        _advance(yard, draft, chosen, move)
    for block in range(blocks):
        while cranes[_THEN, block] < NEVER:
            _drop_next(yard, draft, block)
        _sequence_seaside(yard, draft, block)


@subroutine
def _drop_next(yard: Yard, draft: Draft, block: int) -> None:
    front = draft.firsts[1, block] + draft.cranes[_DROPPED, block]
    draft.cranes[_DROPPED, block] += 1
    _advance(yard, draft, block, _bring_forward(draft.drops, draft.cranes[_NEXT, block], front))


@subroutine
def _advance(yard: Yard, draft: Draft, block: int, last: int) -> None:
    """The landside crane has made that move. Find the drop that it could start soonest."""
    crane, front = draft.cranes[:, block], draft.firsts[1, block] + draft.cranes[_DROPPED, block]
    crane[_LAST], crane[_FREE], crane[_THEN] = last, _back_from(yard, draft, last) if last >= 0 else 0, NEVER
    index, start = _soonest(yard, draft, last, draft.drops, front, draft.firsts[1, block + 1])
    if index >= 0:
        draft.start[draft.drops[index]] = start
        crane[_NEXT], crane[_THEN] = index, _back_from(yard, draft, draft.drops[index])


@inlined
def _back_from(yard: Yard, draft: Draft, move: int) -> int:
    end = draft.start[move] + length(yard, draft.destination, move)
    return end + yard.setup + yard.half_bay * draft.destination[move]


@subroutine
def _sequence_seaside(yard: Yard, draft: Draft, block: int) -> None:
    """Picks follow the order of their drops, and outbound moves go wherever they can start sooner."""
    destination, start, drops = draft.destination, draft.start, draft.drops[: draft.firsts[1, block + 1]]
    last, picked, passed, sent = -1, draft.firsts[1, block], draft.firsts[1, block], draft.firsts[2, block]
    while True:
        index, soonest = _soonest(yard, draft, last, draft.outbound, sent, draft.firsts[2, block + 1])
        if picked < len(drops):
            pick, dropped = drops[picked] + yard.first_pick - yard.first_drop, start[drops[picked]]
            dropped += length(yard, destination, drops[picked])
            moment = max(free_for(yard, destination, start, last, pick), dropped)
            moment, passed_then = between_drops(yard, destination, start, drops, passed, moment)
            if moment <= soonest:
                start[pick], last, picked, passed = moment, pick, picked + 1, passed_then
                continue
        if index < 0:
            return
        last, sent = _bring_forward(draft.outbound, index, sent), sent + 1
        start[last] = soonest


@inlined
def _soonest(yard: Yard, draft: Draft, last: int, queue: Ints, front: int, stop: int) -> tuple[int, int]:
    """The index of the move that can start first, and its start; or -1 and NEVER."""
    chosen, soonest = -1, NEVER
    for index in range(front, min(front + _WINDOW, stop)):
        start = free_for(yard, draft.destination, draft.start, last, queue[index])
        if start < soonest:
            chosen, soonest = index, start
    return chosen, soonest


@inlined
def _bring_forward(queue: Ints, index: int, front: int) -> int:
    move = queue[index]
    for place in range(index, front, -1):
        queue[place] = queue[place - 1]
    queue[front] = move
    return move
