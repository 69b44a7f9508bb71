"""The `cp` method: the native CP-SAT model, alone or as a stage of `auto`."""

import numpy as np

from yardopt.core.problem import deferred
from yardopt.problems.relay.incumbent import Incumbent
from yardopt.problems.relay.models.heuristics import HEURISTICS
from yardopt.solvers.cp_method import CpProblem


def _variable_count(incumbent: Incumbent) -> int:
    """At most: narrow windows settle many orders, but are not known yet."""
    yard, blocks = incumbent.yard, len(incumbent.yard.inventory)
    inbound, transfers = yard.first_drop, yard.first_pick - yard.first_drop
    moves = np.bincount(yard.block[inbound:])
    slots_and_orders = inbound * (yard.inventory.size + blocks + 2 * transfers + inbound * blocks // 2)
    return int(slots_and_orders + moves @ moves // 2 + 3 * len(yard.ready))


CP = CpProblem(
    HEURISTICS, _variable_count, deferred(f"{__package__}.cp_model", "IntervalModel"), uses_relaxation=False
)
