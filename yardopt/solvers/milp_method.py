"""The methods `highs` and `cpsat`, for any problem."""

import math
from contextlib import suppress
from typing import Any

from yardopt.core.arrays import NEVER
from yardopt.core.errors import SolverError
from yardopt.core.incumbent import BestKnown
from yardopt.core.limits import TOLERANCE
from yardopt.core.run import Run, StoppedError
from yardopt.solvers.milp import solve_milp
from yardopt.solvers.milp_problem import MilpProblem, Solution
from yardopt.solvers.pyomo_reader import read_model


def solve_with_milp(problem: MilpProblem, back_end: str, instance: Any, run: Run) -> None:
    options, heuristics = run.options, problem.heuristics
    problem.require_fit(instance, options)
    incumbent = heuristics.incumbent(instance, run)
    # The paper's model and a chosen big-M are there to be measured: they get no bound or spare plan.
    is_for_comparison = options.formulation == "paper" or options.big_m != "derived"
    if not is_for_comparison:
        heuristics.prepare(incumbent)
    elif options.warm_start and (found := heuristics.searched_aside(instance, run)):
        incumbent.keep(found)
    try:
        with suppress(StoppedError):
            if not (run.infeasible or heuristics.leave_nothing_to_solve(incumbent)):
                _improve(problem, back_end, instance, incumbent)
    finally:  # also if the solver broke down
        if not is_for_comparison:
            heuristics.fall_back_on_first_plan(incumbent)
    heuristics.explain_lack_of_plan(incumbent)


def _improve(problem: MilpProblem, back_end: str, instance: Any, incumbent: BestKnown[Any]) -> None:
    run = incumbent.run
    run.raise_if_stopped()
    figures, known = problem.figures(instance, incumbent.bound), problem.heuristics.known_schedule(incumbent)
    model = problem.build(figures, run.options, known, run.raise_if_stopped)
    origin, reading = model.origin, read_model(model, run.raise_if_stopped)

    def offer(values: Any) -> None:
        problem.offer(incumbent, Solution(model, reading, values))

    def prove(bound: float) -> None:
        bound = max(0.0, min(bound, origin.safe_below) - origin.rounding)
        if incumbent.exact:
            # Some best plan costs a whole number of units; the quarter absorbs the rounding of floats.
            incumbent.prove(math.ceil(bound / incumbent.cost_unit - 0.25))
        else:
            run.prove(bound)

    outcome = solve_milp(
        back_end,
        reading,
        run,
        start=None if incumbent.best is None else reading.vector(problem.start_values(model, figures, known)),
        on_solution=offer,
        on_bound=prove,
        objective_step=incumbent.cost_unit if incumbent.exact else None,
        objective_scale=origin.objective_scale,
    )
    ceiling = math.inf if origin.ceiling is None else origin.ceiling
    if origin.safe_below < (ceiling if run.objective is None else run.objective) - TOLERANCE:
        run.note(origin.small_big_m_note())
    elif outcome.ending == "infeasible" and known is None and run.start is None:
        incumbent.prove(NEVER)
    elif outcome.ending == "infeasible":
        raise SolverError(f"{back_end} called a model infeasible that holds a known plan")
    elif outcome.ending == "optimal" and not run.gap_closed:
        run.note("The solver's optimum leans on its tolerances; timed exactly, its plan leaves this gap.")
