"""Judges a complete assignment, and blames a failure on as few units as it can."""

from typing import NamedTuple

import numpy as np

from yardopt.core.arrays import Ints
from yardopt.core.jit import inlined
from yardopt.problems.unloading.prover.clashes import Cliques, overloaded_clique
from yardopt.problems.unloading.prover.sequencing import IMPOSSIBLE, UNDECIDED, Sequence, sequence
from yardopt.problems.unloading.prover.units import Units
from yardopt.problems.unloading.ticks import Quay
from yardopt.problems.unloading.timing import Timeline

_WIDEST_TEAM = 3


class Judge(NamedTuple):
    cliques: Cliques
    search: Sequence
    line: Timeline
    cleared: Ints  # by a team's size and first crane: one past its highest unit, if it has passed as it is


def new_cleared(cranes: int) -> Ints:
    return np.zeros((_WIDEST_TEAM + 1, cranes), np.int64)


@inlined
def verdict_on(
    quay: Quay, units: Units, judge: Judge, crane_of: Ints, unchanged: int, target: int, patience: int
) -> tuple[int, int, int]:
    """A verdict of `sequencing`, and the lowest and highest of the units that it rests on.

    Teams of neighbouring cranes are tried alone first. Units below `unchanged` are as in the last call.
    """
    cranes, search = len(units.home), judge.search
    for size in range(_WIDEST_TEAM + 1):
        for first in range(cranes):
            if judge.cleared[size, first] > unchanged:
                judge.cleared[size, first] = 0
    search.spent[0] += len(crane_of) ** 2 // 8 + 1
    low, high = overloaded_clique(units, judge.cliques, crane_of, target)
    if high >= 0:
        return IMPOSSIBLE, low, high
    if len(search.crane) != len(units.tasks):
        return UNDECIDED, low, high
    size, first = min(2, cranes), 0
    while True:
        if size == cranes or not judge.cleared[size, first]:
            low, high = len(crane_of), -1
            for unit in range(len(crane_of)):
                in_team = first <= crane_of[unit] < first + size
                if in_team:
                    low, high = min(low, unit), unit
                for index in range(units.tasks_from[unit], units.tasks_from[unit + 1]):
                    search.crane[units.tasks[index]] = crane_of[unit] if in_team else -1
            verdict = sequence(
                quay, judge.line, search, target, patience if size == cranes else patience // (2 * cranes)
            )
            if verdict == IMPOSSIBLE or size == cranes:
                return verdict, low, high
            judge.cleared[size, first] = high + 1
        first += 1
        if first + size > cranes:
            size, first = (size + 1 if size < _WIDEST_TEAM else cranes), 0
