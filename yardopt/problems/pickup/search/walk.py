"""The state of one annealing round: a list of jobs, of which a window may change."""

from typing import NamedTuple

import numpy as np

from yardopt.core.arrays import Floats, Ints, zeros
from yardopt.core.jit import inlined
from yardopt.core.random import RandomState
from yardopt.problems.pickup.bays import Bays, Digs
from yardopt.problems.pickup.digging import OPEN, Piles, new_piles
from yardopt.problems.pickup.schedule import Schedule
from yardopt.problems.pickup.ticks import Yard
from yardopt.problems.pickup.timing import Times, new_times

NONE = -1
MOST_IN_A_LEG = 200
# Columns of `Move.legs`.
CRANE, BEFORE, AFTER, COUNT = range(4)
# Entries of `Move.tally`.
LOW, HIGH, REACH, SITES, CHANGES, WORK = range(6)


class Walk(NamedTuple):
    """Arrays by job go on, like those of `Times`, with an entry for each crane's beginning."""

    first: int  # of the window
    stop: int
    order: Ints  # may leave out jobs that are last at their sites; only their relocations count then
    position: Ints
    crane: Ints
    after: Ints  # the next job on its crane, or NONE
    turn: Ints  # into `digs.turns`
    slope: Floats  # about what it costs to start the job a tick later, with those that it holds up
    last_before: Ints  # by position in the window and crane
    times: Times
    digs: Digs
    random: RandomState


class Move(NamedTuple):
    """A proposal, and what it takes to undo it. A leg is a crane's new jobs between two that stay."""

    legs: Ints
    line: Ints  # by leg, its jobs
    hoped: Ints  # and when they could start, were the rail clear
    tally: Ints  # LOW to HIGH of the list is rewritten, and it must be timed at least up to REACH
    is_moved: Ints  # by job
    old_order: Ints  # these four are by position
    old_crane: Ints
    new_crane: Ints
    new_turn: Ints
    cursor: Ints  # these two are by site
    fate: Ints
    sites: Ints  # rows of a site that is dug anew, and its first changed turn
    changes: Ints  # rows of a job, with its old start, end and job before
    shift: Ints  # by crane
    old_digs: Digs
    piles: Piles


def new_walk(yard: Yard, schedule: Schedule, window: range, random: RandomState) -> Walk:
    jobs, cranes, digs = len(yard.bay), len(yard.ready), schedule.digs.copy()
    digs.to[np.arange(jobs), digs.moved] = OPEN
    position, turn, after, last_before = zeros(jobs + cranes, jobs, jobs + cranes, (len(window) + 1, cranes))
    position[:jobs], position[jobs:], turn[digs.turns] = jobs, NONE, np.arange(jobs)
    position[schedule.order] = np.arange(len(schedule.order))
    return Walk(
        first=window.start,
        stop=window.stop,
        order=schedule.order.copy(),
        position=position,
        crane=np.concatenate([schedule.crane, np.arange(cranes)]),
        after=after,
        turn=turn,
        slope=np.zeros(jobs),
        last_before=last_before,
        times=new_times(yard),
        digs=digs,
        random=random,
    )


def new_move(yard: Yard, bays: Bays) -> Move:
    jobs, sites, line = len(yard.bay), len(bays.first_box), (2, MOST_IN_A_LEG)
    proposal = zeros((2, 4), line, line, 6)
    journal = zeros(jobs, jobs, jobs, jobs, jobs, sites, sites, (sites, 2), (jobs, 4), len(yard.ready))
    return Move._make([*proposal, *journal, Digs(*zeros(jobs, jobs, (jobs, bays.tiers))), new_piles(bays)])


@inlined
def penalty(yard: Yard, job: int, end: int, lateness: float) -> float:
    """`lateness` is the price of a tick beyond max_stay."""
    return yard.delay_cost * max(0, end - yard.due[job]) + lateness * max(0, end - yard.deadline[job])


@inlined
def in_window(walk: Walk, job: int) -> bool:
    return job != NONE and walk.first <= walk.position[job] < walk.stop
