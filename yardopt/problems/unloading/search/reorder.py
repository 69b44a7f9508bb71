"""Simulated annealing over lists. It is slower than the sweeps, but sees trucks and can reach every plan."""

import math

from yardopt.core.arrays import NEVER, Ints
from yardopt.core.jit import inlined, kernel
from yardopt.core.random import RandomState, below, uniform
from yardopt.problems.unloading.search.trial import Trial, copy, energy_of, largest, sort_by, time_trial
from yardopt.problems.unloading.ticks import Quay
from yardopt.problems.unloading.timing import Timeline


@kernel
def anneal_list(
    quay: Quay,
    line: Timeline,
    trial: Trial,
    kept_crane: Ints,
    whole_bays: bool,
    moves: int,
    temperature: float,
    target: int,
    best: int,
) -> int:
    """Try `moves` moves. Returns the least cost seen; its plan is kept in `trial` if it is under `best`."""
    energy, worst = math.inf, 0
    copy(trial.crane, kept_crane)
    for move in range(moves + 1):
        copy(trial.order, trial.tried)
        if move:
            _move(quay, trial, whole_bays)
        allowance = -temperature * math.log(uniform(trial.random))
        for crane in range(len(quay.ready)):
            trial.load[crane] = 0
            trial.cutoff[crane] = max(worst, target) + int(3 * allowance) if move else NEVER
        for lot in range(len(quay.bay)):
            trial.load[trial.crane[lot]] += quay.work[lot]
        if time_trial(quay, line, trial) and energy_of(line.crane_cost, target) <= energy + allowance:
            worst = largest(line.crane_cost)
            if worst < best:
                best, target = worst, min(target, worst - 1)
                copy(trial.listed, trial.best_order)
                copy(trial.crane, trial.best_crane)
            energy = energy_of(line.crane_cost, target)
            copy(trial.crane, kept_crane)
            # In the order of time, a short step in the list is a small change to the plan.
            copy(trial.listed, trial.order)
            sort_by(trial.order, line.end)
        else:
            copy(kept_crane, trial.crane)
    return best


@inlined
def _move(quay: Quay, trial: Trial, whole_bays: bool) -> None:
    order, random, cranes = trial.tried, trial.random, len(quay.ready)
    here, kind = below(random, len(order)), below(random, 8)
    there = _near(random, here, len(order))
    lot = order[here]
    if kind < 2:
        order[here], order[there] = order[there], lot
    elif kind < 3:
        _swap_with_a_neighbour(quay, trial, here, whole_bays)
    elif kind < 4:
        _reverse_route(trial, min(here, there), max(here, there), trial.crane[lot])
    else:
        if kind >= 6 and cranes > 1:
            crane = trial.crane[lot] + 2 * below(random, 2) - 1
            if not (0 <= crane < cranes and below(random, 4)):
                crane = below(random, cranes)
            _give(quay, trial, lot, crane, whole_bays)
        step = 1 if there > here else -1
        for index in range(here, there, step):
            order[index] = order[index + step]
        order[there] = lot


@inlined
def _near(random: RandomState, index: int, count: int) -> int:
    """Another index, if there is one; near ones are likelier."""
    distance = 1 + below(random, 1 + below(random, 1 + below(random, count)))
    other = index + distance if below(random, 2) else index - distance
    return other if 0 <= other < count else below(random, count)


@inlined
def _give(quay: Quay, trial: Trial, lot: int, crane: int, whole_bays: bool) -> None:
    trial.crane[lot] = crane
    if whole_bays:
        for other in range(len(quay.bay)):
            if quay.bay[other] == quay.bay[lot]:
                trial.crane[other] = crane


@inlined
def _swap_with_a_neighbour(quay: Quay, trial: Trial, here: int, whole_bays: bool) -> None:
    """Two lots near each other on the quay trade cranes, and half the time their turns too."""
    order = trial.tried
    lot = order[here]
    other = _near(trial.random, lot, len(order))
    crane, other_crane = trial.crane[lot], trial.crane[other]
    _give(quay, trial, lot, other_crane, whole_bays)
    _give(quay, trial, other, crane, whole_bays)
    if crane == other_crane or below(trial.random, 2):
        for index in range(len(order)):
            if order[index] == other:
                order[index] = lot
        order[here] = other


@inlined
def _reverse_route(trial: Trial, low: int, high: int, crane: int) -> None:
    order = trial.tried
    while low < high:
        if trial.crane[order[low]] != crane:
            low += 1
        elif trial.crane[order[high]] != crane:
            high -= 1
        else:
            order[low], order[high] = order[high], order[low]
            low, high = low + 1, high - 1
