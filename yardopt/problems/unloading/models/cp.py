"""The `cp` method: the native CP-SAT model, alone or as a stage of `auto`."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Any

import numpy as np

from yardopt.core.errors import SolverError
from yardopt.core.limits import MAX_MODEL_VARIABLES
from yardopt.core.run import Run, StoppedError
from yardopt.problems.unloading.bounds import simple_bound
from yardopt.problems.unloading.construct import first_schedule
from yardopt.problems.unloading.incumbent import Incumbent
from yardopt.problems.unloading.instance import UnloadingInstance
from yardopt.problems.unloading.models.facts import facts_of, fall_back_on_first_plan
from yardopt.problems.unloading.search.method import warm_start
from yardopt.problems.unloading.ticks import Ticks
from yardopt.solvers.size import too_large


def solve_cp(instance: UnloadingInstance, run: Run) -> None:
    incumbent = Incumbent(instance, run)
    if not cp_fits(incumbent.ticks):
        raise too_large(f"the cp model of {len(instance.tasks):,} tasks", _variable_count(incumbent.ticks))
    incumbent.prove(simple_bound(incumbent.ticks))
    if run.options.warm_start:
        warm_start(incumbent)
    with suppress(StoppedError):
        _solve(incumbent, run.options.threads, run.should_stop)
    fall_back_on_first_plan(incumbent)


def cp_fits(ticks: Ticks) -> bool:
    return _variable_count(ticks) <= MAX_MODEL_VARIABLES


def improve_with_cp(incumbent: Incumbent, workers: int, stop_when: Callable[[], bool] | None = None) -> None:
    """Offer plans and bounds until the incumbent is settled or `stop_when` is true. Any thread may call."""
    with suppress(StoppedError):
        _solve(incumbent, workers, lambda: incumbent.settled() or (stop_when is not None and stop_when()))


def _variable_count(ticks: Ticks) -> int:
    tasks, cranes = len(ticks.quay.bay), len(ticks.quay.ready)
    groups = len(np.unique(ticks.quay.bay)) if ticks.one_crane_per_bay else tasks
    return tasks * tasks + groups * groups + (tasks + groups) * cranes


def _solve(incumbent: Incumbent, workers: int, stop_when: Callable[[], bool]) -> None:
    def checkpoint() -> None:
        if stop_when():
            raise StoppedError

    checkpoint()
    # OR-Tools takes a second to load, which a refusal or a run that is already over need not wait for.
    from yardopt.problems.unloading.models.cp_model import IntervalModel
    from yardopt.solvers.cp_runner import run_cp_sat

    start = incumbent.best
    ceiling = (start or first_schedule(incumbent.ticks)).cost
    built = IntervalModel(
        facts_of(incumbent.ticks), min(incumbent.bound, ceiling), ceiling, start, checkpoint
    )

    def offer(values: Sequence[int]) -> None:
        incumbent.offer_ends(*built.ends_and_cranes(values))

    outcome = run_cp_sat(
        built.model,
        incumbent.run,
        workers=workers,
        row_weight=built.row_weight,
        on_solution=offer,
        on_bound=lambda bound: incumbent.prove(min(bound, ceiling)),
        stop_when=stop_when,
        tune=_tune,
    )
    incumbent.run.details["conflicts"] = outcome.iterations
    if outcome.ending == "infeasible":
        raise SolverError("CP-SAT called a model infeasible that holds a known plan")


def _tune(parameters: Any) -> None:
    parameters.max_presolve_iterations = 1
    parameters.cp_model_probing_level = 0
    parameters.symmetry_level = 0
