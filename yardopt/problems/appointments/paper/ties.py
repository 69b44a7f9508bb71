"""Breaks the follower's ties in favour of the paper's methods, which choose no moves themselves.

Most shifts have no overflow whatever the cranes do. There, an idle crane goes where it saves most waiting.
"""

from typing import NamedTuple

import numpy as np

from yardopt.core.arrays import Floats, Ints, zeros
from yardopt.core.jit import inlined, subroutine
from yardopt.problems.appointments.deployment import STAY
from yardopt.problems.appointments.erlang import Tables, waiting_at
from yardopt.problems.appointments.follower import NO_WORK
from yardopt.problems.appointments.terminal import Terminal, staying_home


class Outlook(NamedTuple):
    wishes: Ints  # the answer
    waited: Floats  # by block, count of cranes and shift: a rough figure for all shifts up to that one
    busy_until: Ints  # by block and shift: the last shift of this spell of work, or 0 if there is no work
    cranes: Ints  # by block
    places: Ints  # by crane


def new_outlook(terminal: Terminal) -> Outlook:
    blocks, shifts = len(terminal.room), terminal.shifts + 1
    waited = np.zeros((blocks, terminal.most_cranes + 1, shifts))
    scratch = zeros((blocks, shifts), blocks, len(terminal.home))
    return Outlook(staying_home(terminal), waited, *scratch)


@subroutine
def wish_moves(terminal: Terminal, tables: Tables, inflow: Floats, outlook: Outlook) -> None:
    """Fill `outlook.wishes`. They are only wishes: the follower overrules any that would cost overflow."""
    routes, cranes, places, waited = terminal.neighbours, outlook.cranes, outlook.places, outlook.waited
    for block in range(len(cranes)):
        cranes[block] = 0
        _look_ahead(terminal, tables, inflow[block], block, outlook)
    for crane in range(len(places)):
        places[crane] = terminal.home[crane]
        cranes[places[crane]] += 1
    for shift in range(1, terminal.shifts + 1):
        for crane in range(len(places)):
            here, wish, most = places[crane], STAY, 0.0
            is_idle = outlook.busy_until[here, shift] == 0
            for link in range(routes.first[here], routes.first[here + 1] * is_idle):
                # A crane cannot leave again while its block has work, so the whole spell counts.
                block, last = routes.to[link], outlook.busy_until[routes.to[link], shift]
                if last and cranes[block] < terminal.most_cranes:
                    gain = _saved(waited, block, cranes[block] + 1, shift, last)
                    gain -= _saved(waited, here, cranes[here], shift, last)
                    if gain > most:
                        wish, most = block, gain
            outlook.wishes[crane, shift] = wish
            if wish != STAY:
                places[crane] = wish
                cranes[here] -= 1
                cranes[wish] += 1


@inlined
def _saved(waited: Floats, block: int, cranes: int, first: int, last: int) -> float:
    """By the last of so many cranes, in those shifts."""
    without = waited[block, cranes - 1, last] - waited[block, cranes - 1, first - 1]
    return float(without - (waited[block, cranes, last] - waited[block, cranes, first - 1]))


@inlined
def _look_ahead(terminal: Terminal, tables: Tables, inflow: Floats, block: int, outlook: Outlook) -> None:
    """Takes each period's queue as steady. Without a crane, a container waits for a shift."""
    waited, busy_until, span = outlook.waited[block], outlook.busy_until[block], terminal.periods_per_shift
    in_station = 1 / ((1 - tables.kept[0]) * terminal.intervals_per_period)
    for shift in range(1, terminal.shifts + 1):
        containers = 0.0
        for period in range((shift - 1) * span, shift * span):
            containers += inflow[period]
        is_busy = containers > NO_WORK * terminal.moves_per_hour
        busy_until[shift] = shift * is_busy
        waited[0, shift] = waited[0, shift - 1] + containers * span
        for cranes in range(1, len(waited)):
            total = waited[cranes, shift - 1]
            for period in range((shift - 1) * span, shift * span * is_busy):
                total += waiting_at(tables.cubics, cranes * tables.row_length, inflow[period] * in_station)
            waited[cranes, shift] = total
    for shift in range(terminal.shifts - 1, 0, -1):
        if busy_until[shift]:
            busy_until[shift] = max(shift, busy_until[shift + 1])
