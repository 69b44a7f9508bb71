"""The `cp` method: the native CP-SAT model, alone or as a stage of `auto`."""

from collections.abc import Callable
from typing import Any

import numpy as np

from yardopt.core.limits import MAX_MODEL_VARIABLES
from yardopt.core.problem import deferred
from yardopt.core.run import Run
from yardopt.problems.relay.incumbent import Incumbent
from yardopt.problems.relay.instance import RelayInstance
from yardopt.problems.relay.models.heuristics import HEURISTICS
from yardopt.problems.relay.ticks import Ticks
from yardopt.solvers.cp_method import CpProblem, improve, solve_with_cp
from yardopt.solvers.size import require_size


def solve_cp(instance: RelayInstance, run: Run) -> None:
    solve_with_cp(_PROBLEM, instance, run)


def cp_fits(ticks: Ticks) -> bool:
    return _variable_count(ticks) <= MAX_MODEL_VARIABLES


def improve_with_cp(incumbent: Incumbent, workers: int, stop_when: Callable[[], bool] | None = None) -> None:
    """Offer plans and bounds until the incumbent is settled or `stop_when` is true. Any thread may call."""
    improve(_PROBLEM, incumbent, workers, stop_when)


def _variable_count(ticks: Ticks) -> int:
    """At most: narrow windows settle many orders, but are not known yet."""
    yard, blocks = ticks.yard, len(ticks.yard.inventory)
    inbound, transfers = yard.first_drop, yard.first_pick - yard.first_drop
    moves = np.bincount(yard.block[inbound:])
    slots_and_orders = inbound * (yard.inventory.size + blocks + 2 * transfers + inbound * blocks // 2)
    return int(slots_and_orders + moves @ moves // 2 + 3 * len(yard.ready))


def _require_fit(incumbent: Incumbent) -> None:
    require_size(f"the cp model of {incumbent.instance.job_count:,} tasks", _variable_count(incumbent.ticks))


def _tune(parameters: Any) -> None:
    parameters.max_presolve_iterations = 1
    parameters.cp_model_probing_level = 0
    parameters.symmetry_level = 0
    # The linear relaxation costs more here than it proves.
    parameters.linearization_level = 0


_PROBLEM = CpProblem(HEURISTICS, _require_fit, deferred(f"{__package__}.cp_model", "IntervalModel"), _tune)
