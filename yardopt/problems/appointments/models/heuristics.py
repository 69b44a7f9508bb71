"""What the MILP borrows from the quick methods: the bound, a spare plan and a start."""

from yardopt.problems.appointments.bounds import smooth_bound
from yardopt.problems.appointments.incumbent import Incumbent, Schedule
from yardopt.problems.appointments.opening import first_schedule, leave_time_for_check
from yardopt.problems.appointments.search.method import warm_start


def prepare(incumbent: Incumbent) -> Schedule | None:
    """As `opening`, but the first plan is returned instead of kept: it would hide what the solver finds."""
    incumbent.prove(incumbent.cost_of(smooth_bound(incumbent.instance)))
    if (first := first_schedule(incumbent)) is not None:
        leave_time_for_check(incumbent, first)
    return first


def search_from(incumbent: Incumbent, first: Schedule | None) -> None:
    if first is not None:
        incumbent.keep(first)
    if incumbent.best is not None:
        warm_start(incumbent)
