"""The strategies of the paper's Table 3 that decide less than everything at once, each with our search."""

import numpy as np

from yardopt.core.errors import InputError
from yardopt.core.run import Run
from yardopt.problems.appointments.check import check
from yardopt.problems.appointments.incumbent import Incumbent, Schedule
from yardopt.problems.appointments.instance import AppointmentsInstance
from yardopt.problems.appointments.opening import first_schedule, leave_time_for_check
from yardopt.problems.appointments.plan import AppointmentsPlan
from yardopt.problems.appointments.search.method import search
from yardopt.problems.appointments.search.polish import Freedom
from yardopt.problems.appointments.terminal import staying_home


def solve_today(instance: AppointmentsInstance, run: Run) -> None:
    """Today's windows, and no move that rule 5 does not force."""
    _with_todays_windows(instance, run)


def solve_cranes_only(instance: AppointmentsInstance, run: Run) -> None:
    search(_with_todays_windows(instance, run), Freedom(windows=False))


def solve_windows_only(instance: AppointmentsInstance, run: Run) -> None:
    search(_with_cranes_at_home(instance, run), Freedom(cranes=False))


def solve_in_turn(instance: AppointmentsInstance, run: Run) -> None:
    """The best windows for the cranes as they stand, and then the best moves for those windows."""
    incumbent = _with_cranes_at_home(instance, run)
    search(incumbent, Freedom(cranes=False), share=0.5)
    search(incumbent, Freedom(windows=False))


def _with_cranes_at_home(instance: AppointmentsInstance, run: Run) -> Incumbent:
    incumbent = Incumbent(instance, run)
    return _starting_from(incumbent, first_schedule(incumbent, follows=False))


def _with_todays_windows(instance: AppointmentsInstance, run: Run) -> Incumbent:
    needs = f"method {run.options.method!r} keeps today's windows"
    for vessel in instance.vessels:
        if vessel.open_hour is None:
            raise InputError(f"{needs}, but vessel {vessel.id!r} has no open_hour and close_hour")
    windows = [
        {"vessel": v.id, "open_hour": v.open_hour, "close_hour": v.close_hour} for v in instance.vessels
    ]
    verdict = check(instance.model_copy(update={"bilevel": False}), AppointmentsPlan(windows=windows))
    if not verdict.valid:
        raise InputError(f"{needs}, but they break a rule: {verdict.violations[0]}")
    incumbent = Incumbent(instance, run)
    periods = np.rint(
        np.array([(v.open_hour, v.close_hour) for v in instance.vessels]) / instance.period_hours
    )
    return _starting_from(incumbent, incumbent.schedule_of(periods, staying_home(incumbent.terminal)))


def _starting_from(incumbent: Incumbent, first: Schedule | None) -> Incumbent:
    if first is not None:
        leave_time_for_check(incumbent, incumbent.keep(first))
    return incumbent
