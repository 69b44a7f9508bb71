"""The `highs` and `cpsat` methods, and the Pyomo model for export or for a researcher's additions."""

import math
from contextlib import suppress
from typing import Any

from yardopt.core.errors import SolverError
from yardopt.core.limits import TOLERANCE
from yardopt.core.options import Options
from yardopt.core.run import Run, StoppedError
from yardopt.problems.unloading.bounds import simple_bound
from yardopt.problems.unloading.construct import first_schedule
from yardopt.problems.unloading.incumbent import Incumbent
from yardopt.problems.unloading.instance import UnloadingInstance
from yardopt.problems.unloading.models.facts import fall_back_on_first_plan
from yardopt.problems.unloading.models.milp_extended import solve_model
from yardopt.problems.unloading.models.milp_figures import Figures
from yardopt.problems.unloading.models.milp_model import (
    build,
    choice_columns,
    require_fit,
    searched_aside,
    start_vector,
)
from yardopt.problems.unloading.search.method import warm_start
from yardopt.problems.unloading.ticks import to_ticks
from yardopt.solvers.matrix import Floats
from yardopt.solvers.milp import solve_milp
from yardopt.solvers.outcome import ignore
from yardopt.solvers.pyomo_reader import read_model

__all__ = ["build_model", "solve_cpsat", "solve_highs", "solve_model"]


def solve_highs(instance: UnloadingInstance, run: Run) -> None:
    _solve("highs", instance, run)


def solve_cpsat(instance: UnloadingInstance, run: Run) -> None:
    _solve("cpsat", instance, run)


def build_model(instance: UnloadingInstance, options: Options, latest_end: float | None) -> Any:
    """No known plan narrows this model, since added constraints may forbid that plan."""
    require_fit(instance, options)
    figures = Figures(instance, to_ticks(instance))
    if latest_end is not None:
        figures.latest = dict.fromkeys(figures.tasks, latest_end)
    return build(figures, options, None, ignore)


def _solve(back_end: str, instance: UnloadingInstance, run: Run) -> None:
    require_fit(instance, run.options)
    incumbent = _warm_started(instance, run)
    with suppress(StoppedError):
        _improve(back_end, incumbent)
    if not _is_for_comparison(run.options):
        fall_back_on_first_plan(incumbent)


def _improve(back_end: str, incumbent: Incumbent) -> None:
    run, ticks = incumbent.run, incumbent.ticks
    run.raise_if_stopped()
    figures = Figures(incumbent.instance, ticks, incumbent.bound)
    known = figures.start_from(incumbent.best or first_schedule(ticks))
    model = build(figures, run.options, known.objective, run.raise_if_stopped)
    origin, reading = model.origin, read_model(model, run.raise_if_stopped)
    ends, cranes = reading.columns(model.end.values()), choice_columns(model.on_crane, figures, reading)

    def offer(values: Floats) -> None:
        incumbent.offer_ends(values[ends], values[cranes].argmax(axis=1))

    def prove(bound: float) -> None:
        bound = max(0.0, min(bound, origin.safe_below))
        if ticks.exact:
            # Some best plan costs a whole number of units; the quarter absorbs the rounding of floats.
            incumbent.prove(math.ceil(bound / ticks.cost_unit - 0.25))
        else:
            run.prove(bound)

    outcome = solve_milp(
        back_end,
        reading,
        run,
        start=None if incumbent.best is None else start_vector(model, figures, reading, known),
        on_solution=offer,
        on_bound=prove,
        objective_step=ticks.cost_unit if ticks.exact else None,
    )
    if origin.safe_below < (known.objective if run.objective is None else run.objective) - TOLERANCE:
        run.note(origin.small_big_m_note())
    elif outcome.ending == "infeasible":
        raise SolverError(f"{back_end} called a model infeasible that holds a known plan")
    elif outcome.ending == "optimal" and not run.gap_closed:
        run.note("The solver's optimum leans on its tolerances; timed exactly, its plan leaves this gap.")


def _is_for_comparison(options: Options) -> bool:
    """The paper's model and a chosen big-M are there to be measured: they get no bound or spare plan."""
    return options.formulation == "paper" or options.big_m != "derived"


def _warm_started(instance: UnloadingInstance, run: Run) -> Incumbent:
    incumbent, options = Incumbent(instance, run), run.options
    if not _is_for_comparison(options):
        incumbent.prove(simple_bound(incumbent.ticks))
        if options.warm_start:
            warm_start(incumbent)
    elif options.warm_start and (found := searched_aside(instance, run)):
        incumbent.offer(found.order, found.crane)
    return incumbent
