"""A first schedule: trucks in the order that they come, each on the crane that suits it best."""

import numpy as np

from yardopt.core.arrays import Ints
from yardopt.core.jit import kernel
from yardopt.problems.pickup.bays import Bays, Digs
from yardopt.problems.pickup.digging import dug_in_order
from yardopt.problems.pickup.schedule import Schedule, schedule_of
from yardopt.problems.pickup.ticks import Yard
from yardopt.problems.pickup.timing import Times, append, begin, earliest_start, new_times
from yardopt.problems.pickup.zones import swept

UNASSIGNED = -1
# A crane's travel counts this many times beside a truck's wait, since it holds up later trucks too.
_TRAVEL_WEIGHT = 4


def first_schedule(yard: Yard, bays: Bays) -> Schedule:
    """It may be late."""
    return dispatched(yard, bays, dug_in_order(bays, arrival_turns(yard, bays)))


def arrival_turns(yard: Yard, bays: Bays) -> Ints:
    """The jobs site by site, by group and then by arrival, as far as there is room to dig."""
    turns = np.lexsort((yard.arrival, yard.group, bays.job_site))
    make_room(yard, bays, turns)
    return turns


@kernel
def make_room(yard: Yard, bays: Bays, turns: Ints) -> None:
    """Where a job cannot be dug out at its turn, the next that can goes ahead of it."""
    for turn in range(len(turns)):
        served, ahead = turn - bays.first_turn[bays.job_site[turns[turn]]], turn
        while yard.earliest_turn[turns[ahead]] > served:
            ahead += 1
        for place in range(ahead, turn, -1):
            turns[place], turns[place - 1] = turns[place - 1], turns[place]


def merged(bays: Bays, turns: Ints, key: Ints) -> Ints:
    """All jobs by `key`, except that each waits for those before it at its site."""
    ranks = at_least_those_before(bays, turns, np.unique(key, return_inverse=True)[1])
    return turns[np.argsort(ranks[turns], kind="stable")]


def at_least_those_before(bays: Bays, turns: Ints, ranks: Ints) -> Ints:
    """By job, the highest rank at its site up to its turn. Ranks are below the number of jobs."""
    offset, raised = bays.job_site[turns] * len(turns), np.zeros_like(turns)
    raised[turns] = np.maximum.accumulate(ranks[turns] + offset) - offset
    return raised


def dispatched(yard: Yard, bays: Bays, digs: Digs) -> Schedule:
    """In order of arrival, or in sweeps if that is better."""
    order, open_cranes = merged(bays, digs.turns, yard.arrival), np.full(len(yard.bay), UNASSIGNED)
    tried = [with_cranes(yard, order, open_cranes, digs), swept(yard, bays, digs)]
    return min(tried, key=lambda schedule: schedule.badness)


def with_cranes(yard: Yard, order: Ints, crane: Ints, digs: Digs) -> Schedule:
    """Fills in the cranes that are UNASSIGNED. No choice rests on a later job's arrival."""
    crane, home = crane.copy(), np.searchsorted(np.sort(yard.bay), yard.bay) * len(yard.ready) // len(crane)
    _assign(yard, order, crane, home, digs.moved, new_times(yard))
    return schedule_of(yard, order, crane, digs)


@kernel
def _assign(yard: Yard, order: Ints, crane: Ints, home: Ints, moved: Ints, times: Times) -> None:
    """A crane from further off than next to the job's `home` would hold up all those between."""
    begin(yard, times)
    for job in order:
        if crane[job] == UNASSIGNED:
            least = np.inf
            for candidate in range(max(home[job] - 1, 0), min(home[job] + 2, len(times.last))):
                way = abs(yard.bay[job] - times.bay[times.last[candidate]])
                burden = earliest_start(yard, times, job, candidate) + way * (
                    1e-3 + _TRAVEL_WEIGHT * yard.travel
                )
                if burden < least:
                    least, crane[job] = burden, candidate
        append(yard, times, job, crane[job], earliest_start(yard, times, job, crane[job]), moved[job])
