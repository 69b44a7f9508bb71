"""What both annealers share: a plan under trial, its timing, and the energy that guides them.

The largest cost alone would hide progress on all cranes but one. The energy counts each crane's overrun of a
target just under the best plan, and a little of each crane's cost, which rewards less travel and waiting.
"""

from typing import NamedTuple

from yardopt.core.arrays import Ints, zeros
from yardopt.core.jit import inlined, subroutine
from yardopt.core.random import RandomState
from yardopt.problems.unloading.ticks import Quay
from yardopt.problems.unloading.timing import Timeline, clear, earliest_end, put

_COST_SHARE = 0.1
_MOST_TO_INSERT = 1000


class Trial(NamedTuple):
    crane: Ints
    order: Ints  # as last accepted
    tried: Ints
    listed: Ints  # `tried`, with each lot's predecessors pulled ahead of it
    pending: Ints
    link: Ints  # for each pending lot, the next of its predecessors to look at
    load: Ints  # by crane, in ticks
    left: Ints
    cutoff: Ints  # by crane: a cost beyond which the trial is sure to be refused
    best_order: Ints
    best_crane: Ints
    random: RandomState


def new_trial(quay: Quay, order: Ints, crane: Ints, random: RandomState) -> Trial:
    lots, cranes = len(order), len(quay.ready)
    scratch = zeros(lots, lots, lots, lots, cranes, cranes, cranes)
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
    """By insertion, as most moves displace few lots; long lists first in Shell's strides, as some do not."""
    stride = len(order) if len(order) > _MOST_TO_INSERT else 2
    while stride > 1:
        stride = max(1, stride // 3)
        for index in range(stride, len(order)):
            lot = order[index]
            while index >= stride and key[order[index - stride]] > key[lot]:
                order[index] = order[index - stride]
                index -= stride
            order[index] = lot


@subroutine
def time_trial(quay: Quay, line: Timeline, trial: Trial) -> bool:
    """Time `trial.tried` into `line`. False as soon as a crane must pass its cutoff."""
    clear(quay, line)
    copy(trial.load, trial.left)
    count = 0
    for wanted in trial.tried:
        depth = 0 if line.end[wanted] else 1
        trial.pending[0], trial.link[0] = wanted, quay.earlier_from[wanted]
        while depth:
            lot, link = trial.pending[depth - 1], trial.link[depth - 1]
            while link < quay.earlier_from[lot + 1] and line.end[quay.earlier[link]]:
                link += 1
            if link < quay.earlier_from[lot + 1]:
                first, trial.link[depth - 1] = quay.earlier[link], link
                trial.pending[depth], trial.link[depth] = first, quay.earlier_from[first]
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
