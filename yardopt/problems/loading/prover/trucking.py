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
def dispatch(yard: Partial, quay: Partial, trip: Ints, state: Dispatch, target: int, patience: int) -> int:
    """CAN, with `state.order` filled, or CANNOT; UNDECIDED after trying `patience` trips."""
    count, turn = len(trip), 0
    for box in range(count):
        state.gone[box] = 0
    _list_next(yard, quay, trip, state, 0, target)
    for _ in range(patience):
        while state.untried_count[turn] == 0:
            if turn == 0:
                return CANNOT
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
            return CAN
    return UNDECIDED


@inlined
def _earliest(yard: Partial, state: Dispatch, turn: int) -> int:
    return max(state.free[turn, 0], state.departure[turn], yard.profile[turn])


@inlined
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
            work, shortest, first_arrival = work + trip[box], min(shortest, trip[box]), min(first_arrival, arrival)
    if first_arrival + quay.profile[left - 1] > target:
        return
    # Each truck's last arrival, past or to come, leaves the quay a tail of its own.
    room = trips = 0
    for truck in range(min(left, len(free))):
        start = max(free[truck], now, yard.profile[turn + truck])
        room += max(0, target - start - quay.profile[truck])
        trips += max(0, target - start - quay.profile[0]) // shortest if shortest else left
    if work > room or left > trips:
        return
    # To wait until another container could have been delivered gains nothing, if that one is sure to be there.
    listed, longest_wait = 0, first_arrival if yard.cranes[PLACED, 0] == len(trip) else NEVER
    for box in range(len(trip)):
        start = max(now, heads[box])
        if state.gone[box] or start > longest_wait:
            continue
        kept, beaten = 0, False
        for index in range(listed):
            rival = untried[index]
            alike, rival_start = trip[rival] == trip[box], max(now, heads[rival])
            beaten |= alike and rival_start <= start and tails[rival] >= tails[box]
            if beaten or not (alike and start <= rival_start and tails[box] >= tails[rival]):
                untried[kept] = rival
                kept += 1
        listed = kept
        if not beaten:
            lateness = start - trip[box] - tails[box]
            while kept and max(now, heads[untried[kept - 1]]) - trip[untried[kept - 1]] - tails[untried[kept - 1]] < lateness:
                untried[kept] = untried[kept - 1]
                kept -= 1
            untried[kept] = box
            listed += 1
    state.untried_count[turn] = listed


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
