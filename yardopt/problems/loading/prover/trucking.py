"""Whether the trucks can carry every container between its reach in the yard and its reach on the quay.

Exact once both stages are planned. Before that the reaches are bounds, so a no is still a proof.
"""

from typing import NamedTuple

from yardopt.core.arrays import NEVER, Ints, zeros
from yardopt.core.jit import inlined, subroutine
from yardopt.problems.loading.prover.partial import PLACED, Partial
from yardopt.problems.loading.ticks import Terminal

CANNOT, CAN, UNDECIDED = range(3)


class Dispatch(NamedTuple):
    """Containers leave in `order`, each on the first free truck. Rows count the trips made so far."""

    order: Ints
    free: Ints  # ascending
    untried: Ints  # the containers that could go next, the most promising last
    untried_count: Ints
    departure: Ints
    gone: Ints  # by container


def new_dispatch(terminal: Terminal) -> Dispatch:
    count = len(terminal.trip)
    return Dispatch(*zeros(count, (count + 1, terminal.trucks), (count, count), count, count + 1, count))


@subroutine
def dispatch(
    yard: Partial, quay: Partial, trip: Ints, state: Dispatch, target: int, patience: int
) -> tuple[int, int]:
    """CAN, with `state.order` filled, CANNOT, or UNDECIDED after `patience` trips; and the trips tried."""
    count, turn = len(trip), 0
    for box in range(count):
        state.gone[box] = 0
    _list_next(yard, quay, trip, state, 0, target)
    for trips in range(patience):
        while state.untried_count[turn] == 0:
            if turn == 0:
                return CANNOT, trips
            turn -= 1
            state.gone[state.order[turn]] = 0
        state.untried_count[turn] -= 1
        box = state.order[turn] = state.untried[turn, state.untried_count[turn]]
        departure = max(_earliest(yard, state, turn), yard.reach[box])
        _send(state.free[turn], state.free[turn + 1], departure + trip[box])
        state.departure[turn + 1] = departure
        if turn + 1 < count:
            turn, state.gone[box] = turn + 1, 1
            _list_next(yard, quay, trip, state, turn, target)
        elif _quay_keeps_up(state.free[count], quay.profile, target):
            return CAN, trips
    return UNDECIDED, patience


@inlined
def _earliest(yard: Partial, state: Dispatch, turn: int) -> int:
    return max(state.free[turn, 0], state.departure[turn], yard.profile[turn])


@subroutine
def _list_next(yard: Partial, quay: Partial, trip: Ints, state: Dispatch, turn: int, target: int) -> None:
    heads, tails, untried, free = yard.reach, quay.reach, state.untried[turn], state.free[turn]
    now, left = _earliest(yard, state, turn), len(trip) - turn
    state.untried_count[turn] = work = 0
    shortest = first_arrival = NEVER
    for box in range(len(trip)):
        if not state.gone[box]:
            arrival = max(now, heads[box]) + trip[box]
            if arrival + tails[box] > target:
                return
            work, shortest, first_arrival = (
                work + trip[box],
                min(shortest, trip[box]),
                min(first_arrival, arrival),
            )
    # Each truck that is still to be used ends on a container of its own.
    room = trips = 0
    for truck in range(min(left, len(free))):
        start = max(free[truck], now, yard.profile[turn + truck])
        room += max(0, target - start - quay.profile[truck])
        trips += max(0, target - start - quay.profile[0]) // shortest if shortest else left
    if work > room or left > trips or first_arrival + quay.profile[left - 1] > target:
        return
    # To wait until another container could have been delivered gains nothing, if it is sure to be there.
    longest_wait = first_arrival if yard.cranes[PLACED, 0] == len(trip) else NEVER
    for box in range(len(trip)):
        if not state.gone[box] and max(now, heads[box]) <= longest_wait:
            state.untried_count[turn] = _enter(
                untried, state.untried_count[turn], box, now, heads, trip, tails
            )


@inlined
def _enter(untried: Ints, listed: int, box: int, now: int, heads: Ints, trip: Ints, tails: Ints) -> int:
    """Of two equal trips, one that can start no later and is no less urgent may as well go first."""
    start, kept = max(now, heads[box]), 0
    for index in range(listed):
        rival = untried[index]
        if trip[rival] == trip[box] and max(now, heads[rival]) <= start and tails[rival] >= tails[box]:
            return listed
    for index in range(listed):
        rival = untried[index]
        if trip[rival] != trip[box] or max(now, heads[rival]) < start or tails[rival] > tails[box]:
            untried[kept] = rival
            kept += 1
    place = kept
    while place:
        rival = untried[place - 1]
        if max(now, heads[rival]) - trip[rival] - tails[rival] >= start - trip[box] - tails[box]:
            break
        untried[place], place = rival, place - 1
    untried[place] = box
    return kept + 1


@inlined
def _send(before: Ints, after: Ints, back: int) -> None:
    place = 0
    while place + 1 < len(before) and before[place + 1] < back:
        after[place] = before[place + 1]
        place += 1
    after[place] = back
    for later in range(place + 1, len(before)):
        after[later] = before[later]


@inlined
def _quay_keeps_up(arrivals: Ints, tails: Ints, target: int) -> bool:
    """From each of these arrivals on, the quay has at least those after it to load."""
    for index in range(len(arrivals)):
        if arrivals[index] and arrivals[index] + tails[len(arrivals) - 1 - index] > target:
            return False
    return True
