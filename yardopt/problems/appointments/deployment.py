"""Turns the paths that a method wishes for its cranes into paths that keep the rules, shift by shift."""

from typing import NamedTuple

import numpy as np

from yardopt.core.arrays import Floats, Ints, zeros
from yardopt.core.jit import inlined, kernel, subroutine
from yardopt.problems.appointments.follower import (
    FAVOUR,
    GAVE_UP,
    NO_WORK,
    Follower,
    best_moves,
    new_follower,
)
from yardopt.problems.appointments.terminal import Terminal, staying_home

# A wish for a crane to be wherever it was in the shift before.
STAY = -1
# The rules allow 1e-4 hours. The rest covers the precision of the two solvers, ours and the checker's.
_ALLOWED = 0.99e-4


class Depot(NamedTuple):
    paths: Ints  # the answer
    # By block, in the shift at hand.
    work: Floats
    hours: Floats
    cranes: Ints
    follower: Follower


def new_depot(terminal: Terminal) -> Depot:
    blocks = len(terminal.room)
    work, hours = np.zeros((2, blocks))
    return Depot(staying_home(terminal), work, hours, zeros(blocks)[0], new_follower(terminal))


@kernel
def deploy(
    terminal: Terminal, inflow: Floats, wishes: Ints, follows: bool, most_nodes: int, depot: Depot
) -> bool:
    """Fill `depot.paths`, granting every wish that the rules allow. Rule 5 applies if `follows`.

    False if the follower needed more than `most_nodes` in some shift; that shift then breaks rule 5.
    """
    work, paths, span, is_exact = depot.work, depot.paths, terminal.periods_per_shift, True
    for block in range(len(work)):
        work[block], depot.hours[block] = 0, 0
    for shift in range(1, terminal.shifts + 1):
        for block in range(len(work)):
            containers = 0.0
            for period in range((shift - 1) * span, shift * span):
                containers += inflow[block, period]
            work[block] = max(0.0, work[block] - depot.hours[block]) + containers / terminal.moves_per_hour
        for crane in range(len(paths)):
            paths[crane, shift] = paths[crane, shift - 1]
        overflow = _grant_wishes(terminal, depot, wishes, shift)
        if follows and overflow > _ALLOWED:
            is_exact &= _obey_follower(terminal, depot, wishes, shift, overflow, most_nodes)
    return is_exact


@subroutine
def _grant_wishes(terminal: Terminal, depot: Depot, wishes: Ints, shift: int) -> float:
    """Of the cranes that have not moved yet; no crane that has is sent back. Returns the overflow."""
    paths, cranes, hours = depot.paths, depot.cranes, depot.hours
    for block in range(len(cranes)):
        cranes[block], hours[block] = 0, 0
    for crane in range(len(paths)):
        here, wish = paths[crane, shift - 1], wishes[crane, shift]
        is_free = (
            paths[crane, shift] == here and wish != STAY and wish != here and depot.work[here] <= NO_WORK
        )
        if is_free and terminal.hours_left[here, wish] >= 0:
            # Cranes may change places, so room is known only once all have set out. The sign marks them.
            paths[crane, shift] = -1 - wish
            cranes[wish] += 1
        else:
            cranes[paths[crane, shift]] += 1
    is_crowded = True
    while is_crowded:
        is_crowded = False
        for crane in range(len(paths)):
            wish = -1 - paths[crane, shift]
            if wish >= 0 and cranes[wish] > terminal.most_cranes:
                paths[crane, shift], is_crowded = paths[crane, shift - 1], True
                cranes[wish] -= 1
                cranes[paths[crane, shift]] += 1
    for crane in range(len(paths)):
        block = max(paths[crane, shift], -1 - paths[crane, shift])
        paths[crane, shift] = block
        hours[block] += terminal.hours_left[paths[crane, shift - 1], block]
    overflow = 0.0
    for block in range(len(cranes)):
        overflow += max(0.0, depot.work[block] - hours[block])
    return overflow


@subroutine
def _obey_follower(
    terminal: Terminal, depot: Depot, wishes: Ints, shift: int, overflow: float, most_nodes: int
) -> bool:
    follower, paths, unmoved = depot.follower, depot.paths, 0.0
    for block in range(len(depot.work)):
        follower.idle[block] = 0
    for crane in range(len(paths)):
        follower.idle[paths[crane, shift - 1]] += 1
    for block in range(len(depot.work)):
        cranes = follower.idle[block]
        follower.lack[block] = max(0.0, depot.work[block] - cranes * terminal.shift_hours)
        follower.room[block] = terminal.most_cranes - cranes
        follower.idle[block] = cranes * (depot.work[block] <= NO_WORK)
        unmoved += follower.lack[block]
    _favour_wishes(terminal, depot, wishes, shift, 2 * FAVOUR)
    count = best_moves(terminal.neighbours, follower, unmoved - overflow + _ALLOWED, most_nodes)
    _favour_wishes(terminal, depot, wishes, shift, 0.0)
    if count < 0:
        return count != GAVE_UP
    for crane in range(len(paths)):
        paths[crane, shift] = paths[crane, shift - 1]
    for move in range(count):
        source, block, chosen, keenest = follower.moves[move, 0], follower.moves[move, 1], 0, -1
        for crane in range(len(paths)):
            if paths[crane, shift - 1] == source and paths[crane, shift] == source:
                keenness = 2 * (wishes[crane, shift] == block) + (wishes[crane, shift] == source)
                if keenness > keenest:
                    chosen, keenest = crane, keenness
        paths[chosen, shift] = block
    _grant_wishes(terminal, depot, wishes, shift)
    return True


@inlined
def _favour_wishes(terminal: Terminal, depot: Depot, wishes: Ints, shift: int, bonus: float) -> None:
    for crane in range(len(wishes)):
        here, wish = depot.paths[crane, shift - 1], wishes[crane, shift]
        if wish != STAY:
            depot.follower.favour[wish, here] = (
                bonus + FAVOUR * terminal.hours_left[wish, here] / terminal.shift_hours
            )
