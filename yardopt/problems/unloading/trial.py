"""What both annealers share: a plan under trial, its timing, and the energy that guides them.

The largest cost alone would hide progress on all cranes but one. The energy counts each crane's overrun of a
target just under the best plan, and a little of each crane's cost, which rewards less travel and waiting.
"""

from typing import NamedTuple

from yardopt.core.jit import inlined, subroutine
from yardopt.core.random import RandomState
from yardopt.problems.unloading.ticks import Ints, Quay, zeros
from yardopt.problems.unloading.timing import Timeline, clear, earliest_end, put

_COST_SHARE = 0.1


class Trial(NamedTuple):
    crane: Ints
    order: Ints  # as last accepted
    tried: Ints
    listed: Ints  # `tried`, with each lot's predecessors pulled ahead of it
    pending: Ints
    load: Ints  # by crane, in ticks
    left: Ints
    cutoff: Ints  # by crane: a cost beyond which the trial is sure to be refused
    best_order: Ints
    best_crane: Ints
    random: RandomState


def new_trial(quay: Quay, order: Ints, crane: Ints, random: RandomState) -> Trial:
    lots, cranes = len(order), len(quay.ready)
    scratch = zeros(lots, lots, lots, cranes, cranes, cranes)
    return Trial._make([crane.copy(), order.copy(), *scratch, order.copy(), crane.copy(), random])


@inlined
def strain(cost: int, target: int) -> float:
    return max(0, cost - target) + _COST_SHARE * cost


@inlined
def energy_of(costs: Ints, target: int) -> float:
    energy = 0.0
    for cost in costs:
        energy += strain(cost, target)
    return energy


@inlined
def largest(costs: Ints) -> int:
    most = 0
    for cost in costs:
        most = max(most, cost)
    return most


@inlined
def copy(source: Ints, destination: Ints) -> None:
    for index in range(len(source)):
        destination[index] = source[index]


@inlined
def sort_by(order: Ints, key: Ints) -> None:
    """By insertion, as a move displaces few lots."""
    for index in range(1, len(order)):
        lot = order[index]
        if key[order[index - 1]] > key[lot]:
            while index and key[order[index - 1]] > key[lot]:
                order[index] = order[index - 1]
                index -= 1
            order[index] = lot


@subroutine
def time_trial(quay: Quay, line: Timeline, trial: Trial) -> bool:
    """Time `trial.tried` into `line`. False as soon as a crane must pass its cutoff."""
    clear(quay, line)
    copy(trial.load, trial.left)
    count = 0
    for wanted in trial.tried:
        depth = 0 if line.end[wanted] else 1
        trial.pending[0] = wanted
        while depth:
            lot, unlisted = trial.pending[depth - 1], -1
            for link in range(quay.earlier_from[lot], quay.earlier_from[lot + 1]):
                if not line.end[quay.earlier[link]]:
                    unlisted = quay.earlier[link]
            if unlisted >= 0:
                trial.pending[depth] = unlisted
                depth += 1
                continue
            crane = trial.crane[lot]
            # An end of 0 means unplaced, and rounding can leave a lot no work.
            put(quay, line, lot, crane, max(1, earliest_end(quay, line, lot, crane)))
            trial.left[crane] -= quay.work[lot]
            if quay.end_weight * (line.end[lot] + trial.left[crane]) > trial.cutoff[crane]:
                return False
            trial.listed[count] = lot
            count += 1
            depth -= 1
    return True
