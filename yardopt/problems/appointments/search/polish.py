"""Simulated annealing of a whole plan, with the follower and the exact queues. Slow, but never misled."""

import math
from typing import NamedTuple

from yardopt.core.arrays import Ints
from yardopt.core.jit import inlined, kernel, subroutine
from yardopt.core.random import RandomState, below, short_distance, uniform
from yardopt.problems.appointments.arrivals import first_overfull
from yardopt.problems.appointments.erlang import Tables
from yardopt.problems.appointments.judge import Desk, judge
from yardopt.problems.appointments.search.windows import anywhere, nudged, within_limits
from yardopt.problems.appointments.terminal import Terminal


class Freedom(NamedTuple):
    """What a search may change. The follower moves cranes either way."""

    windows: bool = True
    cranes: bool = True


class Draft(NamedTuple):
    windows: Ints
    paths: Ints


@kernel
def polish(
    terminal: Terminal,
    tables: Tables,
    desk: Desk,
    drafts: tuple[Draft, Draft, Draft],
    freedom: Freedom,
    tries: int,
    heat: float,
    cost: float,
    best: float,
    state: RandomState,
) -> tuple[float, float]:
    """`drafts` are the plan at hand, scratch and the best. Returns `cost` and `best`, updated."""
    now, trial, saved = drafts
    for _ in range(tries):
        _copy(now.windows, trial.windows)
        _copy(now.paths, trial.paths)
        is_changed = False
        for _ in range(short_distance(state, 3)):
            if freedom.cranes and (not freedom.windows or below(state, 3) == 0):
                is_changed |= _send_crane(terminal, trial, freedom.windows, state)
            elif freedom.windows:
                is_changed |= _move_window(terminal, trial.windows, state)
        if not is_changed or first_overfull(terminal, trial.windows, desk.stock) >= 0:
            continue
        waiting = judge(terminal, tables, trial.windows, trial.paths, terminal.bilevel, desk)
        if waiting - cost <= -heat * math.log(uniform(state)):
            cost = waiting
            _copy(trial.windows, now.windows)
            _copy(desk.depot.paths, now.paths)
        if cost < best:
            best = cost
            _copy(now.windows, saved.windows)
            _copy(now.paths, saved.paths)
    return cost, best


@inlined
def _copy(source: Ints, target: Ints) -> None:
    for row in range(len(source)):
        for column in range(source.shape[1]):
            target[row, column] = source[row, column]


@subroutine
def _move_window(terminal: Terminal, windows: Ints, state: RandomState) -> bool:
    vessel = below(state, len(windows))
    window = windows[vessel]
    before = window[0], window[1]
    after = nudged(terminal, window, vessel, state) if below(state, 8) else anywhere(terminal, vessel, state)
    window[0], window[1] = after
    return bool(after != before)


@subroutine
def _send_crane(terminal: Terminal, draft: Draft, may_clear: bool, state: RandomState) -> bool:
    """Wish a crane to stay, or to go along a route, for some shifts."""
    if not len(draft.paths):
        return False
    routes, shifts, path = terminal.neighbours, terminal.shifts, draft.paths[below(state, len(draft.paths))]
    shift = 1 + below(state, shifts)
    source = path[shift - 1]
    link = routes.first[source] + below(state, routes.first[source + 1] - routes.first[source] + 1)
    block = routes.to[link] if link < routes.first[source + 1] else source
    if block == path[shift]:
        return False
    end = shift + short_distance(state, shifts) if below(state, 2) else shifts + 1
    for later in range(shift, min(end, shifts + 1)):
        path[later] = block
    if may_clear and block != source and below(state, 2):
        _clear_shift(terminal, draft.windows, source, shift, state)
    return True


@inlined
def _clear_shift(terminal: Terminal, windows: Ints, block: int, shift: int, state: RandomState) -> None:
    """Cut the block's windows short of that shift, so that a crane may leave."""
    links, span, periods = terminal.vessels_of, terminal.periods_per_shift, terminal.periods
    for link in range(links.first[block], links.first[block + 1]):
        vessel = links.to[link]
        opens, closes = windows[vessel, 0], windows[vessel, 1]
        start = closes - 1 - (closes - 1 - (shift - 1) * span) % periods
        if start + span > opens:
            if (start - opens) * uniform(state) > (closes - start - span) * uniform(state):
                closes = start - below(state, 2)
                opens = min(opens, closes - terminal.shortest)
            else:
                opens = start + span
            windows[vessel, 0], windows[vessel, 1] = within_limits(terminal, vessel, opens, closes)
