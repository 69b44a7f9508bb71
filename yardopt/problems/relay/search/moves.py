"""Random changes to a walk. They leave the changed turns stale."""

from yardopt.core.jit import inlined, subroutine
from yardopt.core.random import below, short_distance
from yardopt.problems.relay.search.walk import (
    BLOCK,
    DESTINATION,
    HOLD,
    START,
    Walk,
    change,
    edit,
    first_from,
    has_space,
    mark_stale,
    reslot,
    span_of,
    turn_of,
)
from yardopt.problems.relay.ticks import Yard
from yardopt.problems.relay.timing import free_for, length

_FURTHEST_SHIFT = 12
_TRIES_FOR_A_WAITING_TRUCK = 8


@subroutine
def propose(yard: Yard, walk: Walk, mark: int) -> tuple[int, int, int]:
    """Returns the two blocks that it changed, which may be one or -1, and a shifted drop or -1."""
    random, (crane, turn) = walk.random, _pick_turn(yard, walk, mark)
    line, block = walk.lines[span_of(walk, crane)], crane // 2
    move, kind = line[turn], below(random, 10)
    if move < yard.first_drop and kind < 8:
        return (
            block,
            _to_other_slot(yard, walk, block, turn)
            if kind < 3
            else _swap_slots(yard, walk, block, turn, kind < 5),
            -1,
        )
    is_drop = yard.first_drop <= move < yard.first_pick
    if is_drop and kind == 0:
        change(walk, HOLD, move, 0 if walk.values[HOLD, move] else _hold_for_next_pick(yard, walk, move))
        mark_stale(walk, crane, turn, turn)
        return block, block, -1
    other = turn + short_distance(random, min(len(line), _FURTHEST_SHIFT)) * (2 * below(random, 2) - 1)
    if not 0 <= other < len(line):
        return block, -1, -1
    partner = line[other]
    if is_drop and walk.values[HOLD, move]:
        change(walk, HOLD, move, 0)
    edit(walk, crane, turn, -1)
    edit(walk, crane, other, move)
    if kind % 3 == 0 and abs(other - turn) > 1:
        edit(walk, crane, other + (1 if other < turn else -1), -1)
        edit(walk, crane, turn, partner)
    return block, block, move if is_drop and below(random, 3) else -1


@subroutine
def follow_drop(yard: Yard, walk: Walk, drop: int) -> None:
    """Give its pick a turn near the drop's new end."""
    start, crane = walk.values[START], 2 * yard.block[drop] + 1
    pick, end = (
        drop + yard.first_pick - yard.first_drop,
        start[drop] + length(yard, walk.values[DESTINATION], drop),
    )
    edit(walk, crane, turn_of(walk.lines[span_of(walk, crane)], start, pick), -1)
    line = walk.lines[span_of(walk, crane)]
    edit(walk, crane, min(len(line), first_from(line, start, end) + below(walk.random, 2)), pick)


@inlined
def _pick_turn(yard: Yard, walk: Walk, mark: int) -> tuple[int, int]:
    """Any turn, or one near the end of a block that ends past `mark`, or one near a truck that waits."""
    random, start, blocks = walk.random, walk.values[START], len(walk.end)
    focus = below(random, 3)
    if focus == 0:
        first = below(random, blocks)
        for offset in range(blocks):
            block = (first + offset) % blocks
            crane = 2 * block + below(random, 2)
            count = len(walk.lines[span_of(walk, crane)])
            if walk.end[block] > mark and count:
                return crane, count - short_distance(random, count)
    move = below(random, len(start))
    if focus == 1 and yard.first_drop:
        for _ in range(_TRIES_FOR_A_WAITING_TRUCK):
            move = below(random, yard.first_drop)
            if start[move] > yard.ready[move]:
                break
    crane = 2 * walk.values[BLOCK, move] + (move >= yard.first_pick)
    turn = turn_of(walk.lines[span_of(walk, crane)], start, move)
    return crane, max(0, turn - below(random, 2)) if focus == 1 else turn


@inlined
def _to_other_slot(yard: Yard, walk: Walk, block: int, turn: int) -> int:
    random, move = walk.random, walk.lines[span_of(walk, 2 * block)][turn]
    target = block if below(random, 3) == 0 else below(random, len(walk.end))
    bay = below(random, walk.stock.shape[1])
    rival = below(random, walk.stock.shape[1])
    bay = rival if walk.stock[target, rival] < walk.stock[target, bay] else bay
    if walk.stock[target, bay] >= yard.capacity or not has_space(walk, 2 * target):
        return -1
    reslot(walk, move, target, 2 * bay + 2)
    if target == block:
        mark_stale(walk, 2 * block, turn, turn + 1)
    else:
        edit(walk, 2 * block, turn, -1)
        _put_in_at_arrival(yard, walk, move)
    return target


@inlined
def _swap_slots(yard: Yard, walk: Walk, block: int, turn: int, in_own_block: bool) -> int:
    random, line, values = walk.random, walk.lines[span_of(walk, 2 * block)], walk.values
    move = line[turn]
    if in_own_block:
        partner = line[below(random, len(line))]
    else:
        place = first_from(walk.by_arrival, yard.ready, yard.ready[move])
        step = short_distance(random, yard.first_drop) * (2 * below(random, 2) - 1)
        partner = walk.by_arrival[(place + step) % yard.first_drop]
    if partner >= yard.first_drop or partner == move:
        return -1
    target, destination = values[BLOCK, partner], values[DESTINATION, move]
    other = turn_of(walk.lines[span_of(walk, 2 * target)], values[START], partner)
    reslot(walk, move, target, values[DESTINATION, partner])
    reslot(walk, partner, block, destination)
    if target == block:
        mark_stale(walk, 2 * block, min(turn, other), max(turn, other) + 1)
    else:
        edit(walk, 2 * block, turn, -1)
        edit(walk, 2 * target, other, -1)
        _put_in_at_arrival(yard, walk, move)
        _put_in_at_arrival(yard, walk, partner)
    return target


@subroutine
def _put_in_at_arrival(yard: Yard, walk: Walk, move: int) -> None:
    """After the move that is under way then, or ahead of it if that is a drop, or a little later."""
    crane, choice = 2 * walk.values[BLOCK, move], below(walk.random, 4)
    line = walk.lines[span_of(walk, crane)]
    turn = first_from(line, walk.values[START], yard.ready[move])
    if choice < 2 and turn and line[turn - 1] >= yard.first_drop:
        before = line[turn - 1]
        turn -= free_for(yard, walk.values[DESTINATION], walk.values[START], before, move) > yard.ready[move]
    while (
        choice == 3
        and turn < len(line)
        and yard.ready[line[turn]] < yard.ready[move]
        and line[turn] < yard.first_drop
    ):
        turn += 1
    edit(walk, crane, turn, move)


@inlined
def _hold_for_next_pick(yard: Yard, walk: Walk, drop: int) -> int:
    """The start that lets the seaside crane's next move, if it is a pick, into the zone first."""
    start, destination, line = (
        walk.values[START],
        walk.values[DESTINATION],
        walk.lines[span_of(walk, 2 * yard.block[drop] + 1)],
    )
    turn = first_from(line, start, start[drop] + length(yard, destination, drop))
    pick = line[turn]
    if pick >= yard.first_outbound:
        return 0
    own_drop = pick - (yard.first_pick - yard.first_drop)
    dropped = start[own_drop] + length(yard, destination, own_drop) + yard.clearance
    moment = max(free_for(yard, destination, start, line[turn - 1] if turn else -1, pick), dropped)
    return moment + 2 * yard.handling + yard.clearance - length(yard, destination, drop)
