"""Shares the trucks out over a plan that was made without them."""

from typing import NamedTuple

import numpy as np

from yardopt.core.arrays import NEVER, Ints, zeros
from yardopt.core.jit import inlined, kernel
from yardopt.problems.unloading.ticks import Quay
from yardopt.problems.unloading.timing import Timeline, clear, earliest_end, new_timeline, put, time_list

# Each lift looks at every pair of cranes, and a kernel cannot be stopped.
_MOST_STEPS = 2 * 10**7
_MOST_STOPS_AHEAD = 16


class Routes(NamedTuple):
    """Tasks are named by their turn in `order`, and its length stands for none."""

    order: Ints
    crane: Ints
    place: Ints
    following: Ints  # on the same crane
    elsewhere: Ints  # the crane's next task in another place
    lowest: Ints  # place of the crane, from this task on
    highest: Ints
    urgency: Ints
    link: Ints  # the first predecessor not yet seen to be placed
    current: Ints  # by crane


def new_routes(quay: Quay) -> Routes:
    return Routes(*zeros(*[len(quay.bay)] * 9, len(quay.ready)))


def with_trucks(quay: Quay, order: Ints, crane: Ints) -> Ints:
    line, listed = new_timeline(quay), order.copy()
    time_list(quay._replace(trucks=0), line, order, crane, NEVER)
    if len(order) * len(quay.ready) ** 2 > _MOST_STEPS:
        return order[np.argsort(line.end[order], kind="stable")]
    dispatch(quay, line, new_routes(quay), listed, crane)
    return listed


@kernel
def dispatch(quay: Quay, line: Timeline, routes: Routes, listed: Ints, crane: Ints) -> None:
    """Reorder and time a list that `line` holds timed without trucks. Routes and right of way stay.

    The first crane ready gets the next truck; of several that wait, the one with most left to do.
    """
    _find_routes(quay, line, routes, listed, crane)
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
def _find_routes(quay: Quay, line: Timeline, routes: Routes, listed: Ints, crane_of: Ints) -> None:
    none = len(listed)
    for crane in range(len(routes.current)):
        routes.current[crane] = none
    for turn in range(none - 1, -1, -1):
        task = listed[turn]
        crane, place = crane_of[task], line.place[task]
        following = routes.current[crane]
        stays = following < none and routes.place[following] == place
        routes.order[turn], routes.crane[turn], routes.place[turn] = task, crane, place
        routes.following[turn], routes.link[turn] = following, quay.earlier_from[task]
        routes.elsewhere[turn] = routes.elsewhere[following] if stays else following
        routes.lowest[turn] = min(place, routes.lowest[following]) if following < none else place
        routes.highest[turn] = max(place, routes.highest[following]) if following < none else place
        routes.urgency[turn] = line.end[line.last[crane]] - line.end[task]
        routes.current[crane] = turn


@inlined
def _has_right_of_way(quay: Quay, line: Timeline, routes: Routes, turn: int) -> bool:
    task, crane, place = routes.order[turn], routes.crane[turn], routes.place[turn]
    while routes.link[turn] < quay.earlier_from[task + 1]:
        if not line.end[quay.earlier[routes.link[turn]]]:
            return False
        routes.link[turn] += 1
    for other in range(len(routes.current)):
        ahead, stops = routes.current[other], 0
        while ahead < turn and (
            routes.lowest[ahead] < place if other > crane else routes.highest[ahead] > place
        ):
            # Giving way in doubt is safe, as the first task left in the list never has to.
            if stops == _MOST_STOPS_AHEAD or (place - routes.place[ahead]) * (other - crane) > 0:
                return False
            ahead, stops = routes.elsewhere[ahead], stops + 1
    return True
