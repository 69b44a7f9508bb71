"""For tiny instances: every choice of windows with every choice of moves, which proves the best."""

import math

import numpy as np

from yardopt.core.arrays import Ints
from yardopt.core.jit import inlined, kernel
from yardopt.core.verdict import meets
from yardopt.core.workers import Steps
from yardopt.problems.appointments.arrivals import first_overfull
from yardopt.problems.appointments.check import check
from yardopt.problems.appointments.erlang import Tables
from yardopt.problems.appointments.incumbent import Incumbent
from yardopt.problems.appointments.judge import STEPS_A_SLICE, Desk, judge, new_desk, steps_of
from yardopt.problems.appointments.terminal import Terminal, latest_windows, staying_home

# In place of a plan's number: none has room, or the follower gave up on one.
_NONE, _UNSURE = -1, -2


def steps_to_exhaust(terminal: Terminal) -> float:
    """Of the kind that `steps_of` counts."""
    return _plans(terminal) * steps_of(terminal)


def exhaust(incumbent: Incumbent) -> Steps:
    terminal, desk = incumbent.terminal, new_desk(incumbent.terminal)
    plans, a_call = round(_plans(terminal)), 1 + STEPS_A_SLICE // steps_of(terminal)
    plan, ways = (latest_windows(terminal), staying_home(terminal)), _ways(terminal)
    for first in range(0, plans, a_call):
        best = _best_of(terminal, incumbent.tables, desk, plan, ways, first, min(plans, first + a_call))
        if best == _UNSURE:
            return
        if best != _NONE:
            _best_of(terminal, incumbent.tables, desk, plan, ways, best, best + 1)
            incumbent.offer(*plan)
        yield
    if (found := incumbent.best) is not None:
        # The tables are good to about eight digits. The checker's figure is the one that a result shows.
        objective = check(incumbent.instance, incumbent.plan_of(found)).objective or 0.0
        incumbent.bound = found.cost
        incumbent.run.prove(min(objective, found.waiting))
        if not meets(found.waiting, objective):
            incumbent.run.note("Every plan was tried. The gap is the rounding of the queues.")


def _ways(terminal: Terminal) -> int:
    """The most that a crane can do in one shift: stay, or take one of its block's routes."""
    return 1 + int(np.diff(terminal.neighbours.first).max())


def _plans(terminal: Terminal) -> float:
    """How many numbers `_decode` takes, some of which stand for no plan. Infinity if they are too many."""
    places = (terminal.last_close - terminal.first_open - terminal.shortest + 1).tolist()
    windows, turns = [n * (n + 1) // 2 for n in places], len(terminal.home) * terminal.shifts
    if np.log2(windows).sum() + turns * math.log2(_ways(terminal)) > 50:
        return math.inf
    return float(math.prod(windows) * _ways(terminal) ** turns)


@kernel
def _best_of(
    terminal: Terminal, tables: Tables, desk: Desk, plan: tuple[Ints, Ints], ways: int, first: int, end: int
) -> int:
    """The number of the best plan in that range. Leaves the range's last in `plan`."""
    windows, paths = plan
    best, least = _NONE, math.inf
    for number in range(first, end):
        if (
            _decode(terminal, number, ways, windows, paths)
            and first_overfull(terminal, windows, desk.stock) < 0
        ):
            waiting = judge(terminal, tables, windows, paths, terminal.bilevel, desk)
            if waiting == math.inf:
                return _UNSURE
            if waiting < least:
                best, least = number, waiting
    return best


@inlined
def _decode(terminal: Terminal, number: int, ways: int, windows: Ints, paths: Ints) -> bool:
    routes = terminal.neighbours
    for crane in range(len(paths)):
        for shift in range(1, terminal.shifts + 1):
            number, way = divmod(number, ways)
            here = paths[crane, shift - 1]
            if way > routes.first[here + 1] - routes.first[here]:
                return False
            paths[crane, shift] = routes.to[routes.first[here] + way - 1] if way else here
    for vessel in range(len(windows)):
        first = terminal.first_open[vessel]
        places = terminal.last_close[vessel] - first - terminal.shortest + 1
        number, opens = divmod(number, places * (places + 1) // 2)
        closes = 0
        while opens > closes:
            closes += 1
            opens -= closes
        windows[vessel, 0], windows[vessel, 1] = first + opens, first + closes + terminal.shortest
    return True
