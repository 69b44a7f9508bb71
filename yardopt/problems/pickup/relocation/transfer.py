"""From a site of `Digs` to a layout, and from a plan back to turns and relocations."""

from typing import NamedTuple

import numpy as np

from yardopt.core.arrays import NEVER, Ints
from yardopt.core.jit import inlined, kernel, subroutine
from yardopt.problems.pickup.bays import STAYS, Bays, Digs
from yardopt.problems.pickup.relocation.layout import (
    LAST,
    STACK_BITS,
    STACK_MASK,
    Layout,
    empty,
    pitch_of,
    put,
    wanted_cell,
    word,
)
from yardopt.problems.pickup.relocation.tally import Moves

# How many turns a job may move ahead, back towards its given place.
_FURTHEST_AHEAD = 64


class Jobs(NamedTuple):
    """Work space, by job. Only the entries of the site in hand mean anything."""

    given: Ints  # the turn
    rank: Ints  # as the layout has it
    stack: Ints
    touched: Ints  # a bit for each stack that it takes from or adds to; far-apart stacks share one


def new_jobs(bays: Bays) -> Jobs:
    return Jobs(*np.empty((4, len(bays.job_box)), np.int64))


@kernel
def rank_jobs(jobs: Jobs, rank: Ints, turns: Ints, first: int, end: int, ties: bool) -> int:
    """Ranks that count from 0 along the turns. Returns how many there are."""
    count = 0
    for turn in range(first, end):
        count += turn == first or not ties or rank[turns[turn]] != rank[turns[turn - 1]]
        jobs.given[turns[turn]], jobs.rank[turns[turn]] = turn, count - 1
    return count


@subroutine
def _put_job(layout: Layout, jobs: Jobs, stack: int, job: int) -> None:
    put(layout, stack, LAST if job == STAYS else jobs.rank[job])
    layout.cells[layout.top[stack]]["job"] = job
    if job != STAYS:
        jobs.stack[job] = stack


@subroutine
def _lift(layout: Layout, stack: int) -> int:
    layout.top[stack] -= 1
    return word(layout.cells[layout.top[stack] + 1]["job"])


@kernel
def load(bays: Bays, jobs: Jobs, digs: Digs, site: int, kept: int, layout: Layout) -> None:
    """The site as it stands when the turns before `kept` are done. Its jobs must have been ranked."""
    empty(layout)
    for box in range(bays.first_box[site], bays.first_box[site + 1]):
        _put_job(layout, jobs, bays.box_stack[box], bays.box_job[box])
    for turn in range(bays.first_turn[site], kept):
        job = digs.turns[turn]
        for move in range(digs.moved[job]):
            _put_job(layout, jobs, digs.to[job, move], _lift(layout, jobs.stack[job]))
        _lift(layout, jobs.stack[job])


@subroutine
def _least_rank(layout: Layout) -> int:
    least = LAST - 1
    for top in layout.top:
        least = min(least, layout.cells[top]["soonest"])
    return least


@inlined
def _free_stack(layout: Layout, jobs: Jobs) -> int:
    """The stack whose top box may leave now and was given the earliest turn, or -1."""
    now, chosen, earliest = _least_rank(layout), -1, NEVER
    for stack in range(len(layout.top)):
        cell = layout.cells[layout.top[stack]]
        if cell["rank"] == now and jobs.given[cell["job"]] < earliest:
            chosen, earliest = stack, jobs.given[cell["job"]]
    return chosen


@inlined
def _insert(jobs: Jobs, turns: Ints, kept: int, turn: int, job: int) -> None:
    """Jobs that touch no stack in common can swap turns, so they keep their given order."""
    place = turn
    for earlier in range(turn - 1, max(kept, turn - _FURTHEST_AHEAD) - 1, -1):
        other = turns[earlier]
        if jobs.rank[other] != jobs.rank[job] or jobs.touched[other] & jobs.touched[job]:
            break
        if jobs.given[other] > jobs.given[job]:
            place = earlier
    for later in range(turn, place, -1):
        turns[later] = turns[later - 1]
    turns[place] = job


@kernel
def write_plan(layout: Layout, jobs: Jobs, plan: Moves, digs: Digs, kept: int, end: int) -> None:
    """Plays the plan on a freshly loaded layout, and fills the turns from `kept` to `end`."""
    step = 0
    for turn in range(kept, end):
        stack = _free_stack(layout, jobs)
        named = ~plan[step] if step < len(plan) else -1
        if named > 0 and layout.cells[named]["rank"] == _least_rank(layout):
            stack, wanted, step = named // pitch_of(layout), named, step + 1
        else:
            stack = plan[step] >> STACK_BITS if stack < 0 else stack
            wanted = wanted_cell(layout, stack)
        job = layout.cells[wanted]["job"]
        digs.moved[job], jobs.touched[job] = layout.top[stack] - wanted, 1 << stack % 63
        for move in range(digs.moved[job]):
            to = digs.to[job, move] = plan[step] & STACK_MASK
            _put_job(layout, jobs, to, _lift(layout, stack))
            jobs.touched[job] |= 1 << to % 63
            step += 1
        _lift(layout, stack)
        _insert(jobs, digs.turns, kept, turn, job)
