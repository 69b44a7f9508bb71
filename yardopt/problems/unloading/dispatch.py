"""Shares the trucks out over a plan that was made without them."""

from typing import NamedTuple

import numpy as np

from yardopt.core.jit import inlined, kernel
from yardopt.problems.unloading.incumbent import schedule_of
from yardopt.problems.unloading.ticks import NEVER, Ints, Quay
from yardopt.problems.unloading.timing import Timeline, clear, earliest_end, new_timeline, put

# Each lift looks at every pair of cranes, and a kernel cannot be stopped.
_MOST_STEPS = 2 * 10**7


class Routes(NamedTuple):
    """Tasks are named by their turn in `order`, and its length stands for none."""

    order: Ints
    crane: Ints
    place: Ints
    following: Ints  # on the same crane
    elsewhere: Ints  # the crane's next task in another place
    urgency: Ints
    current: Ints  # by crane


def with_trucks(quay: Quay, order: Ints, crane: Ints) -> Ints:
    """A list with the same routes and right of way, which serves first the crane with most left to do."""
    count, cranes = len(order), len(quay.ready)
    end = schedule_of(quay._replace(trucks=0), order, crane).end[order]
    if count * cranes**2 > _MOST_STEPS:
        return order[np.argsort(end, kind="stable")]
    by_turn = crane[order]
    place = quay.bay[order] - quay.spacing * by_turn
    following, elsewhere, urgency = (np.full(count, count) for _ in range(3))
    current = np.full(cranes, count)
    for index in np.unique(by_turn):
        turns = np.flatnonzero(by_turn == index)
        moves = np.diff(place[turns], prepend=place[turns[0]]) != 0
        current[index], following[turns[:-1]] = turns[0], turns[1:]
        elsewhere[turns] = np.append(turns[moves], count)[np.cumsum(moves)]
        urgency[turns] = end[turns[-1]] - end[turns]
    listed = np.empty(count, np.int64)
    routes = Routes(order, by_turn, place, following, elsewhere, urgency, current)
    _dispatch(quay, new_timeline(quay), routes, listed)
    return listed


@kernel
def _dispatch(quay: Quay, line: Timeline, routes: Routes, listed: Ints) -> None:
    clear(quay, line)
    for index in range(len(listed)):
        chosen, soonest = -1, NEVER
        for turn in routes.current:
            if turn < len(listed) and _has_right_of_way(quay, line, routes, turn):
                end = earliest_end(quay, line, routes.order[turn], routes.crane[turn])
                end = max(end, line.truck_free[0], 1)
                if end < soonest or (end == soonest and routes.urgency[turn] > routes.urgency[chosen]):
                    chosen, soonest = turn, end
        listed[index] = routes.order[chosen]
        put(quay, line, routes.order[chosen], routes.crane[chosen], soonest)
        routes.current[routes.crane[chosen]] = routes.following[chosen]


@inlined
def _has_right_of_way(quay: Quay, line: Timeline, routes: Routes, turn: int) -> bool:
    task, crane = routes.order[turn], routes.crane[turn]
    for link in range(quay.earlier_from[task], quay.earlier_from[task + 1]):
        if not line.end[quay.earlier[link]]:
            return False
    for other in range(len(routes.current)):
        ahead = routes.current[other]
        while ahead < turn:
            if (routes.place[turn] - routes.place[ahead]) * (other - crane) > 0:
                return False
            ahead = routes.elsewhere[ahead]
    return True
