"""A bound on the cost still to come, from each crane's cheapest route when every job pays a prize.

A route ignores the other cranes, and may skip a job or repeat one. It remembers a job for as long as it keeps
to jobs that have it as a neighbour, and does not repeat one that it remembers (an ng-route). The prizes of
the open jobs, plus the routes' costs less their prizes, are a bound whatever the prizes are.
"""

import math
from typing import NamedTuple

import numpy as np

from yardopt.core.arrays import NEVER, Floats, Ints
from yardopt.core.jit import inlined
from yardopt.problems.pickup.prover.layout import (
    BAY,
    DONE,
    ENDS,
    LIFTED,
    RELEASE,
    SITE,
    Layout,
    has,
)


class Routes(NamedTuple):
    """Time counts slots of `step` ticks from `origin`, rounded down. The last slot has no end."""

    onward: Floats  # by slot, job and memory: the cheapest route that begins with the job, then or later
    neighbours: Ints  # by job; a memory has a bit for each
    worth: Floats  # by job and whether it is lifted: its prize and the relocations that it is sure to need
    origin: int
    step: int
    margin: float  # more than the rounding error of a bound


NO_ROUTES = Routes(np.zeros((0, 0, 0)), np.zeros((0, 0), np.int64), np.zeros((0, 2)), 0, 1, 0.0)


@inlined
def whole(bound: float) -> int:
    return NEVER if bound >= NEVER else 0 if bound <= 0 else math.ceil(bound)


@inlined
def bound_routes(layout: Layout, routes: Routes, label: Ints, starts: Ints, firsts: Floats) -> int:
    """Fills in `firsts`, by crane: the cheapest route that begins with each job, the cheapest of all, and
    the bound without the crane's route.
    """
    if len(routes.onward) == 0:
        return 0
    cranes, jobs, total = layout.cranes, len(layout.jobs), -routes.margin
    for crane in range(cranes):
        firsts[crane, jobs] = 0.0
    for job in range(jobs):
        if has(label[DONE], job):
            continue
        site = layout.jobs[job, SITE]
        total += routes.worth[job, (label[LIFTED] >> job) & 1]
        memory = 0
        for bit in range(routes.neighbours.shape[1]):
            memory |= ((label[DONE] >> routes.neighbours[job, bit]) & 1) << bit
        for crane in range(cranes):
            start = max(starts[crane, site], layout.jobs[job, RELEASE])
            slot = min((start - routes.origin) // routes.step, len(routes.onward) - 1)
            way = abs(layout.places[site, BAY] - layout.places[label[ENDS + cranes + crane], BAY])
            firsts[crane, job] = layout.travel_cost * way + routes.onward[slot, job, memory]
            firsts[crane, jobs] = min(firsts[crane, jobs], firsts[crane, job])
    for crane in range(cranes):
        total += firsts[crane, jobs]
    for crane in range(cranes):
        firsts[crane, jobs + 1] = total - firsts[crane, jobs]
    return whole(total)
