"""A first schedule: trucks in the order that they come, each on the crane that suits it best."""

import numpy as np

from yardopt.core.arrays import Ints
from yardopt.core.jit import kernel
from yardopt.problems.pickup.bays import Bays, Digs
from yardopt.problems.pickup.digging import dug_in_order
from yardopt.problems.pickup.schedule import Schedule, schedule_of
from yardopt.problems.pickup.ticks import Yard
from yardopt.problems.pickup.timing import Times, append, begin, earliest_start, new_times

UNASSIGNED = -1
# A crane's travel counts this many times beside a truck's wait, since it holds up later trucks too.
_TRAVEL_WEIGHTS = (1, 4, 30)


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
    order, open_cranes = merged(bays, digs.turns, yard.arrival), np.full(len(yard.bay), UNASSIGNED)
    tried = (with_cranes(yard, order, open_cranes, digs, weight) for weight in _TRAVEL_WEIGHTS)
    return min(tried, key=lambda schedule: schedule.badness)


def with_cranes(yard: Yard, order: Ints, crane: Ints, digs: Digs, travel_weight: int) -> Schedule:
    """Fills in the cranes that are UNASSIGNED. Each choice rests on the jobs before it in the list alone."""
    crane = crane.copy()
    _assign(yard, order, crane, digs.moved, new_times(yard), travel_weight)
    return schedule_of(yard, order, crane, digs)


@kernel
def _assign(yard: Yard, order: Ints, crane: Ints, moved: Ints, times: Times, travel_weight: int) -> None:
    begin(yard, times)
    for job in order:
        if crane[job] == UNASSIGNED:
            least = np.inf
            for candidate in range(len(times.last)):
                last = times.last[candidate]
                way = abs(yard.bay[job] - times.bay[last])
                burden = way * (1e-3 + travel_weight * float(yard.travel))
                # The rail can only make it later, and takes longer to work out.
                if burden + max(yard.arrival[job], times.end[last] + way * yard.travel) < least:
                    burden += earliest_start(yard, times, job, candidate)
                    if burden < least:
                        least, crane[job] = burden, candidate
        append(yard, times, job, crane[job], earliest_start(yard, times, job, crane[job]), moved[job])
