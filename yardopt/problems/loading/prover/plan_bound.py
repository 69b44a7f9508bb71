"""Joins the bounds of the yard and the quay, through the trucks, into one on the end of the work."""

from typing import NamedTuple

import numpy as np

from yardopt.core.arrays import NEVER, Ints, zeros
from yardopt.core.jit import inlined, kernel, subroutine
from yardopt.problems.loading.prover.partial import LAST, Partial
from yardopt.problems.loading.prover.stage_bound import bound_stage
from yardopt.problems.loading.ticks import Terminal


class Road(NamedTuple):
    trip: Ints
    trucks: int
    ascending: Ints  # the trips
    arrival: Ints  # entry i is at most the i-th arrival at the quay


def new_road(terminal: Terminal) -> Road:
    return Road(terminal.trip, terminal.trucks, np.sort(terminal.trip), *zeros(len(terminal.trip)))


@kernel
def bound_afresh(yard: Partial, quay: Partial, road: Road) -> int:
    return bound_plan(yard, quay, road) if bound_stage(yard) and bound_stage(quay) else NEVER


@subroutine
def bound_plan(yard: Partial, quay: Partial, road: Road) -> int:
    """From the bounds that both stages hold."""
    bound = _by_turns(yard.profile, quay.profile, road)
    for box in range(len(road.trip)):
        bound = max(bound, yard.reach[box] + road.trip[box] + quay.reach[box])
    for crane in range(len(quay.tied_end)):
        if quay.tied_count[crane] or quay.cranes[LAST, crane] >= 0:
            bound = max(bound, quay.stage.ready[crane] + quay.tied_end[crane])
    return max(bound, _by_cranes(yard, quay.reach, road.trip), _by_cranes(quay, yard.reach, road.trip))


@inlined
def _by_turns(heads: Ints, tails: Ints, road: Road) -> int:
    """When the i-th container arrives, the quay still has all but i - 1 before it."""
    count, trucks, shortest, arrival = len(heads), road.trucks, road.ascending[0], road.arrival
    bound = work = last_tails = 0
    for turn in range(trucks):
        work += heads[turn]
        last_tails += tails[turn]
    for turn in range(count):
        work += road.ascending[turn]
        soonest = max(heads[turn] + shortest, heads[0] + road.ascending[turn])
        if turn >= trucks:
            # Of the last `trucks` + 1 arrivals, two came on one truck.
            soonest = max(soonest, arrival[turn - trucks] + shortest, -(-work // trucks))
        arrival[turn] = soonest
        bound = max(bound, soonest + tails[count - 1 - turn])
    # Some best plan uses every truck, and each then has a container of its own to wait for and to end on.
    return max(bound, -(-(work + last_tails) // trucks))


@inlined
def _by_cranes(part: Partial, other_reach: Ints, trip: Ints) -> int:
    """Whichever of its containers a crane reaches last has the rest of its way still to go."""
    least, bound = part.spare[0], 0
    for crane in range(len(least)):
        least[crane] = NEVER
    for box in range(len(trip)):
        crane = part.tied_to[box]
        if crane >= 0:
            least[crane] = min(least[crane], trip[box] + other_reach[box])
    for crane in range(len(least)):
        if least[crane] < NEVER:
            bound = max(bound, part.tied_end[crane] + least[crane])
    return bound
