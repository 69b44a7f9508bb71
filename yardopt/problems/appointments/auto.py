"""The `auto` method: the search on every core. On a tiny instance, the last core tries every plan."""

from itertools import chain

from yardopt.core.options import Options
from yardopt.core.run import Run
from yardopt.core.workers import Steps, in_parallel
from yardopt.problems.appointments.exhaust import exhaust, steps_to_exhaust
from yardopt.problems.appointments.generate import AppointmentsRecipe, generate
from yardopt.problems.appointments.incumbent import Incumbent
from yardopt.problems.appointments.instance import AppointmentsInstance
from yardopt.problems.appointments.opening import opening
from yardopt.problems.appointments.search.method import chains

# Slow enough that trying every plan leaves a lone core time for the search, should it not finish.
_STEPS_A_SECOND = 2e8


def solve_auto(instance: AppointmentsInstance, run: Run) -> None:
    incumbent = opening(instance, run)
    workers = chains(incumbent)
    # A run that counts iterations must not depend on the clock.
    if (
        run.options.iterations is None
        and steps_to_exhaust(incumbent.terminal) < _STEPS_A_SECOND * run.remaining
    ):
        workers[-1] = _after_trying_every_plan(workers[-1], incumbent)
    in_parallel(workers, incumbent.settled)


def _after_trying_every_plan(search: Steps, incumbent: Incumbent) -> Steps:
    yield from exhaust(incumbent)
    yield from search


def warm_up() -> None:
    """Load every kernel."""
    week = generate(AppointmentsRecipe(vessels=1, blocks=2, cranes=1))
    hours = {"period_hours": 84, "shift_hours": 84, "interval_minutes": 60}
    instance = AppointmentsInstance(**week.model_dump() | hours)
    incumbent = opening(instance, Run(Options(threads=1, time_limit=60, iterations=100)))
    for _ in chain(chains(incumbent)[0], exhaust(incumbent)):
        pass
