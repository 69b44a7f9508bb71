"""Simulated annealing over sweeps. Many moves are refused on the cranes' loads alone, with no timing."""

import math

from yardopt.core.arrays import NEVER
from yardopt.core.jit import inlined, kernel
from yardopt.core.limits import MAX_BAY, MAX_CRANES
from yardopt.core.random import below, uniform
from yardopt.problems.unloading.search.dispatch import Routes, dispatch
from yardopt.problems.unloading.search.handover import hand_over
from yardopt.problems.unloading.search.laps import Sweep, change_laps, find_floor, take_stock, undo
from yardopt.problems.unloading.search.trial import Trial, copy, energy_of, largest, sort_by, time_trial
from yardopt.problems.unloading.ticks import Quay
from yardopt.problems.unloading.timing import Timeline

_LAP_LENGTH = 4 * MAX_BAY * (MAX_CRANES + 1)
_MOVES_PER_LAP_MOVE = 6


@kernel
def anneal_sweep(
    quay: Quay,
    fleet: Quay,
    line: Timeline,
    routes: Routes,
    trial: Trial,
    sweep: Sweep,
    moves: int,
    temperature: float,
    any_lap: bool,
    target: int,
    best: int,
) -> int:
    """Try `moves` moves. Returns the least cost seen; its plan is kept in `trial` if it is under `best`.

    `quay` has no trucks. If `fleet`, the same lots, has some, they are dispatched for each plan tried.
    """
    take_stock(quay, trial, sweep)
    energy = math.inf
    for move in range(moves + 1):
        allowed = energy - temperature * math.log(uniform(trial.random))
        count = 0
        for crane in range(len(quay.ready)):
            find_floor(quay, trial, sweep, crane)
        if move and (len(quay.ready) == 1 or (any_lap and not below(trial.random, _MOVES_PER_LAP_MOVE))):
            count = change_laps(quay, trial, sweep)
        elif move:
            count = hand_over(quay, trial, sweep, any_lap, target, allowed)
        spare = allowed - energy_of(sweep.floor, target)
        if spare >= 0 and (count or not move):
            for crane in range(len(quay.ready)):
                trial.cutoff[crane] = max(sweep.floor[crane], target) + int(min(spare, NEVER))
            _list_lots(quay, trial, sweep)
            fits = time_trial(quay, line, trial) and energy_of(line.crane_cost, target) <= allowed
            if fits and fleet.trucks:
                dispatch(fleet, line, routes, trial.listed, trial.crane)
                fits = energy_of(line.crane_cost, target) <= allowed
            if fits:
                copy(trial.tried, trial.order)
                for crane in range(len(quay.ready)):
                    sweep.wait[crane] = line.crane_cost[crane] - sweep.floor[crane]
                if largest(line.crane_cost) < best:
                    best = largest(line.crane_cost)
                    target = min(target, best - 1)
                    copy(trial.listed, trial.best_order)
                    copy(trial.crane, trial.best_crane)
                    copy(sweep.lap, sweep.best_lap)
                energy = energy_of(line.crane_cost, target)
                continue
        undo(quay, trial, sweep, count)
    return best


@inlined
def _list_lots(quay: Quay, trial: Trial, sweep: Sweep) -> None:
    for lot in range(len(quay.bay)):
        place, lap = quay.bay[lot] - quay.spacing * trial.crane[lot], sweep.lap[lot]
        sweep.key[lot] = (lap * _LAP_LENGTH + (place if lap & 1 else -place)) * len(quay.bay) + lot
    copy(trial.order, trial.tried)
    sort_by(trial.tried, sweep.key)
