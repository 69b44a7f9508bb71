"""From one member's keys to a timed plan (sections 5.2 and 5.3). Jobs are called from the lowest key up."""

from typing import NamedTuple

import numpy as np

from yardopt.core.arrays import NEVER, Floats, Ints, zeros
from yardopt.core.jit import inlined, kernel
from yardopt.metaheuristics.keys import sort_by_key
from yardopt.problems.pickup.bays import Bays, Digs, new_digs
from yardopt.problems.pickup.construct import make_room
from yardopt.problems.pickup.digging import Piles, dig_site, new_piles
from yardopt.problems.pickup.schedule import Schedule, schedule_of
from yardopt.problems.pickup.ticks import Yard
from yardopt.problems.pickup.timing import Times, append, begin, earliest_start, new_times


class Desk(NamedTuple):
    """One thread's work space. After `decode`, its `order`, `crane` and `digs` are the member's plan."""

    group_turn: Ints  # by job, the first turn of its group at its site
    called: Ints  # the jobs by key
    sorted_keys: Floats
    cursor: Ints
    turns: Ints
    turn_of: Ints  # by job
    is_called: Ints  # by turn
    order: Ints
    crane: Ints  # by job
    digs: Digs
    piles: Piles
    times: Times


def new_desk(yard: Yard, bays: Bays) -> Desk:
    jobs = len(yard.bay)
    groups = bays.job_site * jobs + yard.group
    digs = new_digs(bays, np.arange(jobs))
    # No site has been dug yet.
    digs.turns[:] = -1
    called, cursor, turns, turn_of, is_called, order, crane = zeros(*[jobs] * 7)
    return Desk(
        group_turn=np.searchsorted(np.sort(groups), groups),
        called=called,
        sorted_keys=np.zeros(jobs),
        cursor=cursor,
        turns=turns,
        turn_of=turn_of,
        is_called=is_called,
        order=order,
        crane=crane,
        digs=digs,
        piles=new_piles(bays),
        times=new_times(yard),
    )


def schedule_for(yard: Yard, bays: Bays, desk: Desk, keys: Floats) -> Schedule:
    decode(yard, bays, desk, keys)
    return schedule_of(yard, desk.order, desk.crane.copy(), desk.digs.copy())


@kernel
def decode(yard: Yard, bays: Bays, desk: Desk, keys: Floats) -> tuple[int, int]:
    """Returns the cost, and the ticks by which trucks are late in all."""
    sort_by_key(keys, desk.cursor, desk.called, desk.sorted_keys)
    _deal_turns(yard, bays, desk)
    _dig_changed_sites(bays, desk)
    _list_jobs(bays, desk)
    times, cost, late = desk.times, 0, 0
    begin(yard, times)
    for job in desk.order:
        moved = desk.digs.moved[job]
        latest_start = yard.deadline[job] - yard.retrieval - moved * yard.relocation
        desk.crane[job], start = _nearest_available(yard, times, job, latest_start)
        cost += append(yard, times, job, desk.crane[job], start, moved)
        late = min(late + max(0, times.end[job] - yard.deadline[job]), NEVER)
    return cost, late


@inlined
def _deal_turns(yard: Yard, bays: Bays, desk: Desk) -> None:
    """Each site's jobs group by group and then as called, as far as there is room to dig."""
    for turn in range(len(desk.turns)):
        desk.cursor[turn] = turn
    for job in desk.called:
        desk.turns[desk.cursor[desk.group_turn[job]]] = job
        desk.cursor[desk.group_turn[job]] += 1
    make_room(yard, bays, desk.turns)


@inlined
def _dig_changed_sites(bays: Bays, desk: Desk) -> None:
    """A site's relocations depend on its turns alone, so most are still those of the member before."""
    for site in range(len(bays.first_turn) - 1):
        changed = False
        for turn in range(bays.first_turn[site], bays.first_turn[site + 1]):
            job = desk.turns[turn]
            changed |= desk.digs.turns[turn] != job
            desk.digs.turns[turn], desk.turn_of[job] = job, turn
        if changed:
            dig_site(bays, desk.piles, desk.turn_of, desk.digs, site, 0)


@inlined
def _list_jobs(bays: Bays, desk: Desk) -> None:
    """As called, except that each waits for those before it at its site."""
    for turn in range(len(desk.turns)):
        desk.is_called[turn] = False
    for site in range(len(bays.first_turn) - 1):
        desk.cursor[site] = bays.first_turn[site]
    listed = 0
    for job in desk.called:
        site, desk.is_called[desk.turn_of[job]] = bays.job_site[job], True
        while desk.cursor[site] < bays.first_turn[site + 1] and desk.is_called[desk.cursor[site]]:
            desk.order[listed] = desk.turns[desk.cursor[site]]
            desk.cursor[site] += 1
            listed += 1


@inlined
def _nearest_available(yard: Yard, times: Times, job: int, latest_start: int) -> tuple[int, int]:
    """The nearest crane that is in time, or else the earliest, and its start. The lower wins a tie."""
    chosen, shortest = 0, NEVER
    for crane in range(len(times.last)):
        way = abs(yard.bay[job] - times.bay[times.last[crane]])
        if way < shortest:
            chosen, shortest = crane, way
    start = earliest_start(yard, times, job, chosen)
    if start <= latest_start:
        return chosen, start
    for crane in range(len(times.last)):
        last = times.last[crane]
        way = abs(yard.bay[job] - times.bay[last])
        # The rail can only make it later, and takes longer to work out.
        if crane != chosen and times.end[last] + way * yard.travel <= max(start, latest_start):
            its_start = earliest_start(yard, times, job, crane)
            if (max(its_start, latest_start), way) < (max(start, latest_start), shortest):
                chosen, shortest, start = crane, way, its_start
    return chosen, start
