"""Keeping each site's turns and relocations in step with a changed list."""

from yardopt.core.jit import inlined, subroutine
from yardopt.core.random import below
from yardopt.problems.pickup.bays import Bays, Digs
from yardopt.problems.pickup.digging import dig_site
from yardopt.problems.pickup.search.walk import HIGH, LOW, NONE, REACH, SITES, WORK, Move, Walk
from yardopt.problems.pickup.ticks import Yard

# What becomes of a site whose jobs a move reorders: they take new turns, or trade places in the list.
_UNTOUCHED, _NEW_TURNS, _SAVED, _OLD_TURNS = range(4)


@inlined
def settle_turns(yard: Yard, bays: Bays, walk: Walk, move: Move, may_change: bool) -> None:
    """Also gives the jobs their new cranes. Lists in `move.sites` those that must be dug anew."""
    low, high, turns = move.tally[LOW], move.tally[HIGH], walk.digs.turns
    for position in range(high, low - 1, -1):
        job = move.old_order[position]
        move.cursor[bays.job_site[job]], move.fate[bays.job_site[job]] = walk.turn[job], _UNTOUCHED
    for position in range(low, high + 1):
        job = walk.order[position]
        site = bays.job_site[job]
        turn = move.new_turn[position] = move.cursor[site]
        move.cursor[site] += 1
        if turns[turn] != job:
            has_room = yard.earliest_turn[job] <= turn - bays.first_turn[site]
            is_allowed = may_change and has_room and yard.group[job] == yard.group[turns[turn]]
            move.fate[site] = max(move.fate[site], _NEW_TURNS if is_allowed else _OLD_TURNS)
    for position in range(low, high + 1):
        job, turn = walk.order[position], move.new_turn[position]
        site = bays.job_site[job]
        if move.fate[site] == _OLD_TURNS:
            job = walk.order[position] = turns[turn]
            # It may change cranes and yet keep its times, which would hide the change from its old follower.
            if walk.after[job] != NONE:
                move.tally[REACH] = max(move.tally[REACH], walk.position[walk.after[job]])
        elif turns[turn] != job:
            if move.fate[site] == _NEW_TURNS:
                move.fate[site] = _SAVED
                _save(bays, walk, move, site, turn)
            turns[turn], walk.turn[job] = job, turn
        walk.crane[job] = move.new_crane[position]


@inlined
def redirect(bays: Bays, walk: Walk, move: Move, job: int) -> bool:
    """Sends one of the job's boxes elsewhere, if that can matter."""
    site, moved = bays.job_site[job], walk.digs.moved[job]
    if moved == 0 or walk.turn[job] + 1 == bays.first_turn[site + 1]:
        return False
    position = move.tally[LOW] = move.tally[HIGH] = move.tally[REACH] = walk.position[job]
    move.old_order[position], move.old_crane[position] = job, walk.crane[job]
    _save(bays, walk, move, site, walk.turn[job] + 1)
    for _ in range(1 + below(walk.random, 2)):
        walk.digs.to[job, below(walk.random, moved)] = below(walk.random, bays.stacks)
    return True


@inlined
def dig_anew(bays: Bays, walk: Walk, move: Move) -> int:
    """Returns the change in relocations. Later turns either keep their stacks or follow the min-max rule."""
    change = 0
    for row in range(move.tally[SITES]):
        site, stop = move.sites[row, 0], bays.first_turn[move.sites[row, 0] + 1]
        kept = move.sites[row, 1] if below(walk.random, 2) else stop
        moved = dig_site(bays, move.piles, walk.turn, walk.digs, site, kept)
        move.tally[WORK] += bays.first_box[site + 1] - bays.first_box[site] + moved * bays.stacks // 2
        for turn in range(move.sites[row, 1], stop):
            job = walk.digs.turns[turn]
            more = walk.digs.moved[job] - move.old_digs.moved[job]
            change += more
            if more and walk.position[job] < len(walk.order):
                move.tally[REACH] = max(move.tally[REACH], walk.position[job])
    return change


@inlined
def restore_sites(bays: Bays, walk: Walk, move: Move) -> None:
    for row in range(move.tally[SITES]):
        first, stop = bays.first_turn[move.sites[row, 0]], bays.first_turn[move.sites[row, 0] + 1]
        _copy(move.old_digs, walk.digs, first, stop)
        for turn in range(first, stop):
            walk.turn[walk.digs.turns[turn]] = turn


@inlined
def _save(bays: Bays, walk: Walk, move: Move, site: int, first_changed: int) -> None:
    _copy(walk.digs, move.old_digs, bays.first_turn[site], bays.first_turn[site + 1])
    move.sites[move.tally[SITES], 0], move.sites[move.tally[SITES], 1] = site, first_changed
    move.tally[SITES] += 1


@subroutine
def _copy(source: Digs, copy: Digs, first: int, stop: int) -> None:
    for turn in range(first, stop):
        job = copy.turns[turn] = source.turns[turn]
        copy.moved[job] = source.moved[job]
        for entry in range(source.moved[job] + 1):
            copy.to[job, entry] = source.to[job, entry]
