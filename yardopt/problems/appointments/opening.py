"""What every method does first: get a plan and a bound."""

from yardopt.core import clock
from yardopt.core.run import Run
from yardopt.problems.appointments.bounds import smooth_bound
from yardopt.problems.appointments.check import check
from yardopt.problems.appointments.incumbent import Incumbent, Schedule
from yardopt.problems.appointments.instance import AppointmentsInstance
from yardopt.problems.appointments.terminal import latest_windows, staying_home

# A run may pass its limit by a second. This much of it is for the last check.
_OVERTIME = 0.3


def first_schedule(incumbent: Incumbent, follows: bool = True) -> Schedule | None:
    """Windows as long as the blocks have room for, with the cranes left to the follower if it `follows`."""
    terminal = incumbent.terminal
    windows, length = latest_windows(terminal), terminal.periods
    while True:
        windows[:, 0] = (terminal.last_close - max(length, terminal.shortest)).clip(terminal.first_open)
        schedule = incumbent.schedule_of(windows, staying_home(terminal), follows)
        if schedule is not None or length <= terminal.shortest:
            return schedule
        length //= 2


def opening(instance: AppointmentsInstance, run: Run) -> Incumbent:
    """A first plan and bound, whatever the time limit."""
    incumbent = Incumbent(instance, run)
    incumbent.prove(incumbent.cost_of(smooth_bound(instance)))
    if (first := first_schedule(incumbent)) is not None:
        leave_time_for_check(incumbent, incumbent.keep(first))
    return incumbent


def leave_time_for_check(incumbent: Incumbent, schedule: Schedule) -> None:
    """The checker's time depends on the horizon and the overflow, so it is measured. This loads it, too."""
    if incumbent.run.should_stop():
        return
    began = clock.now()
    check(incumbent.instance, incumbent.plan_of(schedule))
    incumbent.run.reserve(max(0.0, clock.now() - began - _OVERTIME))
