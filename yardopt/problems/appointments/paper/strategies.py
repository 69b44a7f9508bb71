"""The strategies of the paper's Table 3 that decide less than everything at once, each with our search."""

import numpy as np

from yardopt.core.arrays import Ints
from yardopt.core.errors import InputError
from yardopt.core.limits import TOLERANCE
from yardopt.core.run import Run
from yardopt.core.workers import in_parallel
from yardopt.problems.appointments.check import violations_in
from yardopt.problems.appointments.deployment import STAY
from yardopt.problems.appointments.incumbent import Incumbent, Schedule
from yardopt.problems.appointments.instance import AppointmentsInstance, Crane
from yardopt.problems.appointments.opening import first_schedule, leave_time_for_check
from yardopt.problems.appointments.plan import AppointmentsPlan
from yardopt.problems.appointments.search.method import chains, search
from yardopt.problems.appointments.search.polish import Freedom
from yardopt.problems.appointments.terminal import staying_home

_WINDOWS, _CRANES = Freedom(cranes=False), Freedom(windows=False)
_INSTANT_CRANE = Crane(moves_per_hour=1e6, service_cv=0, max_per_block=1)


def solve_today(instance: AppointmentsInstance, run: Run) -> None:
    """Today's windows, and moves only in a shift where rule 5 demands some."""
    windows, incumbent = _todays_windows(instance, run), Incumbent(instance, run)
    if (schedule := _with_cranes_at_rest(incumbent, windows)) is not None:
        incumbent.keep(schedule)
    _explain_moves(incumbent)


def solve_windows_only(instance: AppointmentsInstance, run: Run) -> None:
    incumbent = Incumbent(instance, run)
    _improve(incumbent, first_schedule(incumbent, follows=False), _WINDOWS)
    _explain_moves(incumbent)


def solve_cranes_only(instance: AppointmentsInstance, run: Run) -> None:
    windows, incumbent = _todays_windows(instance, run), Incumbent(instance, run)
    _improve(incumbent, _with_cranes_at_rest(incumbent, windows), _CRANES)


def solve_in_turn(instance: AppointmentsInstance, run: Run) -> None:
    """As in the paper: the best windows for the gate alone, and then the best moves for those windows."""
    incumbent = Incumbent(instance, run)
    if (windows := _best_for_the_gate(instance, run)) is not None:
        _improve(incumbent, _with_cranes_at_rest(incumbent, windows), _CRANES)


def _improve(incumbent: Incumbent, first: Schedule | None, freedom: Freedom) -> None:
    if first is not None:
        incumbent.keep(first)
    if incumbent.best is not None and not incumbent.run.should_stop():
        leave_time_for_check(incumbent, incumbent.best)
        search(incumbent, freedom)


def _with_cranes_at_rest(incumbent: Incumbent, windows: Ints) -> Schedule | None:
    """A crane that the follower has moved stays in its new block."""
    return incumbent.schedule_of(windows, np.full_like(staying_home(incumbent.terminal), STAY))


def _best_for_the_gate(instance: AppointmentsInstance, run: Run) -> Ints | None:
    """Searches a terminal whose yard has the same room but no waiting, for half of the run."""
    blocks = tuple(block.model_copy(update={"cranes": 1}) for block in instance.blocks)
    changes = {"blocks": blocks, "crane": _INSTANT_CRANE, "routes": (), "bilevel": False}
    # Its figures are not those of the real terminal, so it has a run of its own.
    trial = Run(run.options.replace(time_limit=max(run.remaining, TOLERANCE)))
    gate = Incumbent(instance.model_copy(update=changes), trial)
    if (first := first_schedule(gate, follows=False)) is None:
        return None
    gate.keep(first)
    in_parallel(chains(gate, _WINDOWS, 0.5), lambda: run.should_stop() or gate.settled())
    return (gate.best or first).windows


def _todays_windows(instance: AppointmentsInstance, run: Run) -> Ints:
    needs = f"method {run.options.method!r} keeps today's windows"
    for vessel in instance.vessels:
        if vessel.open_hour is None:
            raise InputError(f"{needs}, but vessel {vessel.id!r} has no open_hour and close_hour")
    windows = [
        {"vessel": v.id, "open_hour": v.open_hour, "close_hour": v.close_hour} for v in instance.vessels
    ]
    unmoved = instance.model_copy(update={"bilevel": False})
    if violations := violations_in(unmoved, AppointmentsPlan(windows=windows)):
        raise InputError(f"{needs}, but they break a rule: {violations[0]}")
    hours = np.array([(vessel.open_hour, vessel.close_hour) for vessel in instance.vessels])
    return np.rint(hours / instance.period_hours).astype(np.int64)


def _explain_moves(incumbent: Incumbent) -> None:
    best = incumbent.best
    if incumbent.terminal.bilevel and best is not None and (best.paths != best.paths[:, :1]).any():
        incumbent.run.note(
            "cranes move to cut overflow, as bilevel demands; set it to false to keep them still"
        )
