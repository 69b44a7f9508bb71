"""Times a plan's choices: each move starts as early as those listed before it allow.

Every method yields such choices, and some choices give an optimal plan.
"""

from typing import NamedTuple

from yardopt.core.arrays import NEVER, Ints
from yardopt.core.jit import inlined, kernel
from yardopt.problems.relay.ticks import Yard

LANDSIDE, SEASIDE = range(2)


class Choices(NamedTuple):
    """`block` and `destination` are `Yard`'s, with the inbound filled in.

    `order` lists all moves: those of a crane in turn, and the stays in a block's zone in turn.
    """

    block: Ints
    destination: Ints
    order: Ints


@inlined
def length(yard: Yard, destination: Ints, move: int) -> int:
    return 2 * yard.handling + yard.setup + yard.half_bay * (destination[move] - yard.origin[move])


@inlined
def free_for(yard: Yard, destination: Ints, start: Ints, previous: int, move: int) -> int:
    """When the move is ready and its crane can be there. `previous` is -1 for the crane's first."""
    if previous < 0:
        return yard.ready[move]
    empty = yard.setup + yard.half_bay * abs(yard.origin[move] - destination[previous])
    return max(yard.ready[move], start[previous] + length(yard, destination, previous) + empty)


@kernel
def time_choices(yard: Yard, choices: Choices, last: Ints, zone_free: Ints, start: Ints, end: Ints) -> None:
    """`last` and `zone_free` are room to work in, by block and side."""
    for block in range(len(last)):
        for side in (LANDSIDE, SEASIDE):
            last[block, side], zone_free[block, side] = -1, -NEVER
    for move in choices.order:
        block, side = choices.block[move], LANDSIDE if move < yard.first_pick else SEASIDE
        start[move] = free_for(yard, choices.destination, start, last[block, side], move)
        duration = length(yard, choices.destination, move)
        if yard.first_drop <= move < yard.first_outbound:
            # A transfer's drop is listed before its pick, so this also keeps the two in order.
            until_the_stay = duration - yard.handling if side == LANDSIDE else 0
            start[move] = max(start[move], zone_free[block, side] - until_the_stay)
            zone_free[block, 1 - side] = start[move] + until_the_stay + yard.handling + yard.clearance
        end[move], last[block, side] = start[move] + duration, move


@inlined
def between_drops(
    yard: Yard, destination: Ints, start: Ints, landside: Ints, turn: int, moment: int
) -> tuple[int, int]:
    """The first start of a pick from `moment` on that keeps clear of the timed `landside` moves.

    Those before `turn` must be out of its way. Also returns such a turn for any later pick.
    """
    while turn < len(landside):
        move = landside[turn]
        if move >= yard.first_drop:
            end = start[move] + length(yard, destination, move)
            if moment + 2 * yard.handling + yard.clearance <= end:
                break
            moment = max(moment, end + yard.clearance)
        turn += 1
    return moment, turn
