"""Simulated annealing of an outline, on the estimate."""

import math
from typing import NamedTuple

from yardopt.core.jit import inlined, kernel, subroutine
from yardopt.core.random import RandomState, below, uniform
from yardopt.problems.appointments.arrivals import fits
from yardopt.problems.appointments.search.estimate import Estimator
from yardopt.problems.appointments.search.routing import has_routes
from yardopt.problems.appointments.search.sharing import share_anew
from yardopt.problems.appointments.search.sketch import (
    Sketch,
    all_fit,
    apply_change,
    cost_with_change,
    fill_change,
    mark,
    recost,
    refresh,
    settle,
)
from yardopt.problems.appointments.search.windows import anywhere, nudged, refitted, within_limits
from yardopt.problems.appointments.terminal import Terminal

# A try's heat is mostly on its own block's scale: one for all would freeze a bottleneck and melt the rest.
_OWN_SCALE = 0.7
# The share of tries that go to the costliest of a few blocks.
_FOCUS, _RIVALS = 0.3, 3
_SWAPS = 0.03


class Habits(NamedTuple):
    cranes: float  # the share of tries that move cranes
    windows_move: bool
    # Refitted windows are rough, so they are improved if a try fails by less than this share of its cost.
    slack: float
    repairs: int  # tries for each of them
    chain: float  # the chance that a further pair of blocks shares its cranes anew in the same try


@kernel
def anneal(
    terminal: Terminal,
    estimator: Estimator,
    sketch: Sketch,
    habits: Habits,
    tries: int,
    heat: float,
    best: float,
    state: RandomState,
) -> tuple[float, float]:
    """Returns the cost now, and the least. An outline below `best` is copied to the sketch's best.

    `heat` is a share of a block's cost.
    """
    cost, is_unsaved = refresh(terminal, estimator, sketch), False
    blocks, costs, links = len(terminal.room), sketch.now.cost, terminal.vessels_of
    for _ in range(tries):
        if cost < best:
            best, is_unsaved = cost, True
        block = below(state, blocks)
        for _ in range(_RIVALS * (uniform(state) < _FOCUS)):
            rival = below(state, blocks)
            block = rival if costs[rival] > costs[block] else block
        scale = _OWN_SCALE * (costs[block] + costs[blocks] / blocks) + (1 - _OWN_SCALE) * best / blocks
        allowed, kind = -heat * scale * math.log(uniform(state)), uniform(state)
        rise, vessels = math.inf, links.first[block + 1] - links.first[block]
        if kind <= habits.cranes:
            rise = _try_cranes(terminal, estimator, sketch, habits, block, allowed, state)
        elif kind > 1 - _SWAPS:
            rise = _try_swap(terminal, estimator, sketch, block, allowed, state)
        elif vessels:
            vessel = links.to[links.first[block] + below(state, vessels)]
            rise = _try_window(terminal, estimator, sketch, vessel, allowed, state)
        if is_unsaved and 0 < rise < math.inf:
            is_unsaved = _save(sketch)
        cost += rise if rise < math.inf else 0.0
        settle(sketch, rise < math.inf)
    if is_unsaved or cost < best:
        _save(sketch)
    return cost, min(best, cost)


@subroutine
def _save(sketch: Sketch) -> bool:
    kept = sketch.kept
    for vessel in range(len(kept.windows)):
        for end in range(2):
            sketch.best_windows[vessel, end] = kept.windows[vessel, end]
    for station in range(len(kept.cranes)):
        for shift in range(kept.cranes.shape[1]):
            sketch.best_cranes[station, shift] = kept.cranes[station, shift]
    return False


@subroutine
def _try_window(
    terminal: Terminal, estimator: Estimator, sketch: Sketch, vessel: int, allowed: float, state: RandomState
) -> float:
    """Each try returns the rise in cost, or infinity if it is turned down. This one then changes nothing."""
    now, links, gate, kind = sketch.now, terminal.blocks_of, len(terminal.room), below(state, 32)
    window = now.windows[vessel]
    if kind == 0:
        opens, closes = anywhere(terminal, vessel, state)
    elif kind < 3:
        opens, closes = refitted(terminal, estimator, sketch, vessel, True, state)
    else:
        opens, closes = nudged(terminal, window, vessel, state)
    before = window[0], window[1]
    if (opens, closes) == before:
        return math.inf
    fill_change(terminal, sketch, vessel, opens, closes)
    rise = 0.0
    for link in range(links.first[vessel], links.first[vessel + 1]):
        rise += _rise_at(estimator, sketch, links.to[link], links.amount[link])
    if rise - now.cost[gate] > allowed:
        return math.inf
    rise += _rise_at(estimator, sketch, gate, terminal.containers[vessel])
    is_good = rise <= allowed
    window[0], window[1] = opens, closes
    for link in range(links.first[vessel], links.first[vessel + 1]):
        is_good = is_good and fits(terminal, now.windows, links.to[link], sketch.stock)
    window[0], window[1] = before
    if not is_good:
        return math.inf
    apply_change(terminal, sketch, vessel, opens, closes)
    now.cost[gate] = sketch.trial_cost[gate]
    for link in range(links.first[vessel], links.first[vessel + 1]):
        now.cost[links.to[link]] = sketch.trial_cost[links.to[link]]
    return rise


@inlined
def _rise_at(estimator: Estimator, sketch: Sketch, station: int, amount: float) -> float:
    sketch.trial_cost[station] = cost_with_change(estimator, sketch, station, amount)
    return float(sketch.trial_cost[station] - sketch.now.cost[station])


@subroutine
def _place(terminal: Terminal, sketch: Sketch, vessel: int, window: tuple[int, int]) -> None:
    mark(sketch.vessels, vessel)
    if window != (sketch.now.windows[vessel, 0], sketch.now.windows[vessel, 1]):
        fill_change(terminal, sketch, vessel, window[0], window[1])
        apply_change(terminal, sketch, vessel, window[0], window[1])


@subroutine
def _try_swap(
    terminal: Terminal, estimator: Estimator, sketch: Sketch, block: int, allowed: float, state: RandomState
) -> float:
    """Two vessels of the block take each other's hours of the week."""
    links, periods = terminal.vessels_of, terminal.periods
    first, count = links.first[block], links.first[block + 1] - links.first[block]
    if count < 2:
        return math.inf
    place = below(state, count)
    one, other = links.to[first + place], links.to[first + (place + 1 + below(state, count - 1)) % count]
    for vessel, lender in ((one, other), (other, one)):
        opens, closes = sketch.kept.windows[lender, 0], sketch.kept.windows[lender, 1]
        laps = ((opens + closes) // 2 - terminal.first_open[vessel]) // periods * periods
        _place(terminal, sketch, vessel, within_limits(terminal, vessel, opens - laps, closes - laps))
    before, after = recost(estimator, sketch)
    return after - before if after - before <= allowed and all_fit(terminal, sketch) else math.inf


@subroutine
def _try_cranes(
    terminal: Terminal,
    estimator: Estimator,
    sketch: Sketch,
    habits: Habits,
    block: int,
    allowed: float,
    state: RandomState,
) -> float:
    links, vessels = terminal.vessels_of, sketch.vessels
    while block >= 0:
        partner = share_anew(terminal, sketch.now.cranes, block, state)
        if partner >= 0:
            mark(sketch.stations, block)
            mark(sketch.stations, partner)
        block = (partner if below(state, 2) else block) if uniform(state) < habits.chain else -1
    if not sketch.stations.listed[0]:
        return math.inf
    for place in range(1, 1 + sketch.stations.listed[0] * habits.windows_move):
        block = sketch.stations.listed[place]
        for link in range(links.first[block], links.first[block + 1]):
            vessel = links.to[link]
            if not vessels.is_marked[vessel]:
                _place(terminal, sketch, vessel, refitted(terminal, estimator, sketch, vessel, False, state))
    before, after = recost(estimator, sketch)
    rise, hope = after - before, habits.slack * before
    if rise > allowed + hope or not (all_fit(terminal, sketch) and has_routes(terminal, sketch)):
        return math.inf
    repairs = habits.repairs * vessels.listed[0]
    for done in range(repairs):
        if rise <= allowed or rise > allowed + hope * (1 - done / repairs) ** 2:
            break
        vessel = vessels.listed[1 + below(state, vessels.listed[0])]
        rise += min(0.0, _try_window(terminal, estimator, sketch, vessel, 0.0, state))
    return rise if rise <= allowed else math.inf
