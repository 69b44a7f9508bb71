"""The `cp` method: the native CP-SAT model, alone or as a stage of `auto`."""

from collections.abc import Callable
from typing import Any

from yardopt.core.limits import MAX_MODEL_VARIABLES
from yardopt.core.problem import deferred
from yardopt.core.run import Run
from yardopt.problems.loading.incumbent import Incumbent
from yardopt.problems.loading.instance import LoadingInstance
from yardopt.problems.loading.models.heuristics import HEURISTICS
from yardopt.problems.loading.ticks import Ticks
from yardopt.solvers.cp_method import CpProblem, improve, solve_with_cp
from yardopt.solvers.size import require_size


def solve_cp(instance: LoadingInstance, run: Run) -> None:
    solve_with_cp(_PROBLEM, instance, run)


def cp_fits(ticks: Ticks) -> bool:
    return _variable_count(ticks) <= MAX_MODEL_VARIABLES


def improve_with_cp(incumbent: Incumbent, workers: int, stop_when: Callable[[], bool] | None = None) -> None:
    """Offer plans and bounds until the incumbent is settled or `stop_when` is true. Any thread may call."""
    improve(_PROBLEM, incumbent, workers, stop_when)


def _variable_count(ticks: Ticks) -> int:
    terminal = ticks.terminal
    count, stages = len(terminal.trip), (terminal.yard, terminal.quay)
    # Even a model without circuits is built from tables of all pairs.
    per_pair = max(1, sum(not stage.measured.all() for stage in stages))
    trucks = 0 if terminal.trucks == count else count if terminal.equal_trips else terminal.trucks
    return count * (count * per_pair + trucks + 3 * sum(len(stage.ready) for stage in stages) + 8)


def _require_fit(incumbent: Incumbent) -> None:
    require_size(
        f"the cp model of {len(incumbent.instance.containers):,} containers", _variable_count(incumbent.ticks)
    )


def _tune(parameters: Any) -> None:
    parameters.max_presolve_iterations = 1
    parameters.cp_model_probing_level = 0
    parameters.symmetry_level = 0
    # The linear relaxation costs more here than it proves.
    parameters.linearization_level = 0


_PROBLEM = CpProblem(HEURISTICS, _require_fit, deferred(f"{__package__}.cp_model", "IntervalModel"), _tune)
