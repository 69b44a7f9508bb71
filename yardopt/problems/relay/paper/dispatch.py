"""Times one block: each crane takes its moves in the order in which they become ready.

A pick is ready when its drop ends. On a tie a truck goes before a drop, and a pick before an outbound move.
The zone goes to the crane that can be there first, and on a tie to the seaside.
"""

from typing import NamedTuple

import numpy as np

from yardopt.core.arrays import NEVER, Ints
from yardopt.core.jit import inlined
from yardopt.problems.relay.ticks import Yard
from yardopt.problems.relay.timing import length


class Queue(NamedTuple):
    """Moves of one kind as linked lists: `first` is by block, and `following` by move. -1 ends a list."""

    first: Ints
    following: Ints


class Work(NamedTuple):
    """`destination` and `start` are by move."""

    inbound: Queue
    drops: Queue
    outbound: Queue
    destination: Ints
    start: Ints


def by_ready_time(yard: Yard, first: int, end: int) -> Ints:
    return first + np.argsort(yard.ready[first:end], kind="stable")


def work_of(yard: Yard) -> Work:
    """With the inbound's queues and destinations left to fill in."""

    def queue(first: int, end: int) -> Queue:
        heads, following = [-1] * len(yard.inventory), [-1] * end
        moves = by_ready_time(yard, first, end)[::-1]
        for move, block in zip(moves.tolist(), yard.block[moves].tolist(), strict=True):
            following[move], heads[block] = heads[block], move
        return Queue(np.array(heads, np.int64), np.array(following, np.int64))

    return Work(
        inbound=queue(yard.first_drop, yard.first_drop),
        drops=queue(yard.first_drop, yard.first_pick),
        outbound=queue(yard.first_outbound, len(yard.ready)),
        destination=yard.destination.copy(),
        start=np.zeros_like(yard.ready),
    )


@inlined
def _reached(yard: Yard, free: int, place: int, move: int) -> int:
    """When a crane that is `free` at `place` can be at the move's origin."""
    return free + yard.setup + yard.half_bay * abs(yard.origin[move] - place)


@inlined
def dispatch(yard: Yard, work: Work, block: int) -> tuple[int, int]:
    """Fill `work.start` for the block's moves. Returns its last end, and its trucks' waiting."""
    ready, start, destination = yard.ready, work.start, work.destination
    truck, drop, outbound = work.inbound.first[block], work.drops.first[block], work.outbound.first[block]
    # The transfers from `oldest` up to `drop` lie in the zone.
    oldest, to_pick = drop, yard.first_pick - yard.first_drop
    land_free = sea_free = pick_left = drop_left = -NEVER
    land_place = sea_place = waiting = 0
    while True:
        while truck >= 0 and (drop < 0 or ready[truck] <= ready[drop]):
            start[truck] = max(ready[truck], _reached(yard, land_free, land_place, truck))
            land_free, land_place = start[truck] + length(yard, destination, truck), destination[truck]
            waiting += start[truck] - ready[truck]
            truck = work.inbound.following[truck]
        unhindered = NEVER
        if drop >= 0:
            unhindered = max(ready[drop], _reached(yard, land_free, land_place, drop))
            unhindered += length(yard, destination, drop)

        # The seaside crane works on until it needs the next drop, or the zone after that drop.
        while True:
            drop_end = max(unhindered, pick_left + yard.clearance + yard.handling)
            pick_ready = drop_end if oldest == drop else start[oldest] + length(yard, destination, oldest)
            if outbound >= 0 and ready[outbound] < pick_ready:
                move, outbound = outbound, work.outbound.following[outbound]
                start[move] = max(ready[move], _reached(yard, sea_free, sea_place, move))
            elif oldest == drop:
                break
            else:
                move = oldest + to_pick
                start[move] = max(drop_left + yard.clearance, _reached(yard, sea_free, sea_place, move))
                if start[move] > drop_end - yard.handling:
                    break
                pick_left, oldest = start[move] + yard.handling, work.drops.following[oldest]
            sea_free, sea_place = start[move] + length(yard, destination, move), destination[move]

        if drop < 0:
            return max(land_free, sea_free), waiting
        start[drop] = drop_end - length(yard, destination, drop)
        land_free, drop_left, land_place = drop_end, drop_end, destination[drop]
        drop = work.drops.following[drop]
