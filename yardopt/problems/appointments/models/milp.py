"""The `highs` and `cpsat` methods, and the Pyomo model for export or for a researcher's additions.

The model only estimates the waiting, so its own bound is never a run's. Each solution is judged by the rules.
"""

from contextlib import suppress
from typing import Any

from yardopt.core.arrays import Floats
from yardopt.core.errors import InputError
from yardopt.core.options import Options
from yardopt.core.run import Run, StoppedError
from yardopt.problems.appointments.generate import AppointmentsRecipe, generate
from yardopt.problems.appointments.incumbent import Incumbent
from yardopt.problems.appointments.instance import AppointmentsInstance
from yardopt.problems.appointments.models import milp_model
from yardopt.problems.appointments.models.heuristics import prepare, search_from
from yardopt.problems.appointments.models.milp_extended import solve_extended
from yardopt.problems.appointments.models.milp_figures import Figures
from yardopt.problems.appointments.models.milp_windows import in_turn
from yardopt.problems.appointments.terminal import to_terminal
from yardopt.solvers.milp import solve_milp
from yardopt.solvers.milp_problem import Solution
from yardopt.solvers.outcome import ignore
from yardopt.solvers.pyomo_reader import read_model


def solve_highs(instance: AppointmentsInstance, run: Run) -> None:
    _solve("highs", instance, run)


def solve_cpsat(instance: AppointmentsInstance, run: Run) -> None:
    _solve("cpsat", instance, run)


def build_model(instance: AppointmentsInstance, options: Options, latest_end: float | None) -> Any:
    if latest_end is not None:
        raise InputError(f"latest_end is {latest_end:g}, but an appointments model always spans one horizon")
    figures = Figures(instance, to_terminal(instance), options)
    milp_model.require_fit(figures)
    return milp_model.build(figures, ignore)


def solve_model(instance: AppointmentsInstance, model: Any, run: Run) -> None:
    solve_extended(instance, model, run)


def warm_up(options: Options) -> None:
    """Load the solver. Even one vessel makes a large model of a generated week, so this has two periods."""
    week = generate(AppointmentsRecipe(vessels=1, blocks=2, shift_hours=84))
    instance = AppointmentsInstance(**week.model_dump() | {"period_hours": 84, "interval_minutes": 60})
    _solve(options.method, instance, Run(options.replace(warm_start=False, iterations=20, time_limit=60)))


def _solve(back_end: str, instance: AppointmentsInstance, run: Run) -> None:
    milp_model.require_fit(Figures(instance, to_terminal(instance), run.options))
    incumbent = Incumbent(instance, run)
    first = prepare(incumbent)
    if run.options.warm_start:
        search_from(incumbent, first)
    try:
        with suppress(StoppedError):
            _improve(back_end, incumbent)
    finally:
        if incumbent.best is None and first is not None:
            incumbent.keep(first)
            run.note("The solver found no plan; this one was built without it.")


def _improve(back_end: str, incumbent: Incumbent) -> None:
    run, best = incumbent.run, incumbent.best
    run.raise_if_stopped()
    figures = Figures(
        incumbent.instance, incumbent.terminal, run.options, None if best is None else best.windows
    )
    model = milp_model.build(figures, run.raise_if_stopped)
    milp_model.note_limits(model, figures, run.note)
    reading, start = read_model(model, run.raise_if_stopped), None
    if best is not None:
        start = reading.vector(
            milp_model.start_values(model, figures, in_turn(figures, best.windows), best.paths)
        )

    def offer(values: Floats) -> None:
        run.details["model_objective"] = reading.matrix.objective(values)
        incumbent.offer(*milp_model.choices_of(figures, Solution(model, reading, values)))

    solve_milp(
        back_end,
        reading,
        run,
        start=start,
        on_solution=offer,
        on_bound=lambda bound: run.details.update(model_bound=bound),
        objective_scale=model.origin.objective_scale,
    )
