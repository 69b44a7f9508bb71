"""Simulated annealing over the order, the cranes and the relocations."""

import math

from yardopt.core.jit import inlined, kernel
from yardopt.core.random import below, uniform
from yardopt.problems.pickup.bays import Bays
from yardopt.problems.pickup.search.legs import few, guess_rise, put_after, shuffle_line, take, trade
from yardopt.problems.pickup.search.relisting import relist, unlist
from yardopt.problems.pickup.search.retiming import adopt, restore_times, retime
from yardopt.problems.pickup.search.turns import dig_anew, redirect, restore_sites, settle_turns
from yardopt.problems.pickup.search.walk import CHANGES, SITES, WORK, Move, Walk, in_window
from yardopt.problems.pickup.ticks import Yard

# The kinds of proposal, by where each ends among 64 lots.
_SHUFFLE, _TRADE, _JOIN, _GIVE_WAY, _REDIRECT = 42, 58, 62, 63, 64
_WORK_OF_A_TRY = 6


@kernel
def anneal(
    yard: Yard, bays: Bays, walk: Walk, move: Move, work: int, heat: float, lateness: float, reach: int
) -> None:
    """Does about that much `work`, counted in jobs looked at. Moves span up to `reach` jobs of a crane."""
    move.tally[WORK] = 0
    while move.tally[WORK] < work:
        move.tally[WORK] += _WORK_OF_A_TRY
        move.tally[SITES], move.tally[CHANGES] = 0, 0
        job, kind = (
            walk.order[walk.first + below(walk.random, walk.stop - walk.first)],
            below(walk.random, 64),
        )
        guess, hope = 0.0, 0.0
        if kind >= _GIVE_WAY:
            if not redirect(bays, walk, move, job):
                continue
            allowed = -heat * math.log(uniform(walk.random))
        else:
            legs = _propose(bays, walk, move, job, kind, reach)
            for leg in range(legs):
                guess += guess_rise(yard, walk, move, leg, lateness)
            # The guess sees neither a saved relocation nor what other cranes gain.
            hope = yard.relocation_cost * (kind >= _TRADE)
            if legs == 0 or guess > hope + 12 * heat:
                continue
            allowed = -heat * math.log(uniform(walk.random))
            if guess > hope + allowed:
                continue
            offset = below(walk.random, 4) * yard.retrieval if kind >= _JOIN or kind & 3 == 0 else 0
            relist(walk, move, legs, offset)
            settle_turns(yard, bays, walk, move, kind >= _TRADE or below(walk.random, 2) == 0)
        more = dig_anew(bays, walk, move)
        allowed -= yard.relocation_cost * more
        if (more <= 0 or guess <= allowed) and retime(yard, walk, move, lateness, allowed) <= allowed:
            adopt(yard, walk, move, lateness)
        else:
            restore_times(walk, move)
            restore_sites(bays, walk, move)
            unlist(walk, move)


@inlined
def _propose(bays: Bays, walk: Walk, move: Move, job: int, kind: int, reach: int) -> int:
    """Returns the number of legs."""
    cranes = len(walk.times.last)
    if kind < _SHUFFLE or (kind < _TRADE and cranes == 1):
        shuffle_line(walk, move, job, reach)
        return 1
    if kind < _TRADE:
        own = walk.crane[job]
        other = own + 1 if own == 0 or (own + 1 < cranes and kind & 1) else own - 1
        step = (few(walk, reach * cranes) - 1) * (2 * below(walk.random, 2) - 1)
        row = min(max(walk.position[job] + step, walk.first), walk.stop) - walk.first
        given, taken = (1, 0) if kind & 2 else (few(walk, 6), few(walk, 6) - 1)
        trade(walk, move, job, walk.last_before[row, other], given, taken)
        return 2
    if kind < _JOIN:
        site, turn = bays.job_site[job], walk.turn[job] + few(walk, 4) * (2 * (kind & 1) - 1)
        if not bays.first_turn[site] <= turn < bays.first_turn[site + 1]:
            return 0
        mate = walk.digs.turns[turn]
        if not in_window(walk, mate):
            return 0
        return put_after(walk, move, job, mate if below(walk.random, 2) else walk.times.before[mate])
    take(walk, move, 0, walk.times.before[job], few(walk, 3))
    return 1
