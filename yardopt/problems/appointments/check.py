"""The independent checker: the rules as the manual states them, on the user's own numbers."""

from collections.abc import Iterator

import numpy as np

from yardopt.core.arrays import Floats
from yardopt.core.limits import TOLERANCE
from yardopt.core.plurals import counted
from yardopt.core.verdict import Verdict, reported, unmatched
from yardopt.problems.appointments.bottleneck import holdup_of
from yardopt.problems.appointments.findings import findings_of, rounded
from yardopt.problems.appointments.instance import AppointmentsInstance
from yardopt.problems.appointments.least_overflow import NO_WORK, overflow_below
from yardopt.problems.appointments.operations import (
    Shift,
    arrivals,
    block_numbers,
    planned_windows,
    route_minutes,
    shifts,
)
from yardopt.problems.appointments.plan import AppointmentsPlan
from yardopt.problems.appointments.queues import run_queues
from yardopt.problems.appointments.room import overfull

_OVERFLOW_TOLERANCE = 1e-4


def check(instance: AppointmentsInstance, plan: AppointmentsPlan) -> Verdict:
    """Judge a plan. Each violation starts with the name of its rule; later rules need the earlier kept."""
    violations, carried_out = _follow(instance, plan)
    if carried_out is None:
        return Verdict(violations=violations)
    containers, worked = carried_out
    queues = run_queues(instance, containers, plan.moves)
    hours = queues.waiting_hours
    parts = {"gate_waiting": rounded(hours[0]), "yard_waiting": rounded(hours[1:].sum())}
    holdup = holdup_of(instance, queues, plan.moves)
    findings = findings_of(instance, queues, worked) | {"bottleneck": holdup}
    return Verdict(rounded(hours.sum()), parts=parts, bottleneck=holdup["cause"], findings=findings)


def violations_in(instance: AppointmentsInstance, plan: AppointmentsPlan) -> list[str]:
    """Those of `check`, without the time that the queues take."""
    return _follow(instance, plan)[0]


def _follow(
    instance: AppointmentsInstance, plan: AppointmentsPlan
) -> tuple[list[str], tuple[Floats, list[Shift]] | None]:
    """The violations and, if there are none, the arrivals and the shifts."""
    wanted, planned = (vessel.id for vessel in instance.vessels), (window.vessel for window in plan.windows)
    violations = reported("coverage", unmatched("vessel", wanted, planned))
    violations += reported("window", _windows(instance, plan)) + reported("route", _routes(instance, plan))
    if violations:
        return violations, None
    windows = planned_windows(instance, plan)
    containers = arrivals(instance, windows)
    worked = list(shifts(instance, containers, plan.moves))
    violations = reported("crane moves", _crane_moves(instance, worked))
    if instance.bilevel and not violations:
        violations = reported("least overflow", _least_overflow(instance, worked))
    violations = reported("capacity", overfull(instance, windows)) + violations
    return violations, None if violations else (containers, worked)


def _windows(instance: AppointmentsInstance, plan: AppointmentsPlan) -> Iterator[str]:
    period, cutoffs = instance.period_hours, {vessel.id: vessel.cutoff_hour for vessel in instance.vessels}
    for window in plan.windows:
        opens, closes = window.open_hour, window.close_hour
        name = f"that of vessel {window.vessel!r} ({opens:.12g} to {closes:.12g})"
        if any(abs(hour - period * round(hour / period)) > TOLERANCE for hour in (opens, closes)):
            yield f"{name} is not on the grid of {period:g}-hour periods"
        if closes - opens < instance.min_window_hours - TOLERANCE:
            yield f"{name} is shorter than {instance.min_window_hours:g} hours"
        elif closes - opens < period / 2:
            yield f"{name} is shorter than a period"
        if (cutoff := cutoffs.get(window.vessel)) is None:
            continue
        if closes > cutoff + TOLERANCE:
            yield f"{name} closes after the cut-off at {cutoff:.12g}"
        if opens < (earliest := cutoff - instance.horizon_hours) - TOLERANCE:
            yield f"{name} opens before {earliest:.12g}, which is one horizon before the cut-off"


def _routes(instance: AppointmentsInstance, plan: AppointmentsPlan) -> Iterator[str]:
    blocks, routes = block_numbers(instance), route_minutes(instance)
    for move in plan.moves:
        name = f"the move from {move.origin!r} to {move.to!r} in shift {move.shift}"
        if not 1 <= move.shift <= instance.shifts:
            yield f"{name} is outside shifts 1 to {instance.shifts}"
        if unknown := [end for end in move.ends if end not in blocks]:
            yield f"{name} names unknown block {unknown[0]!r}"
        elif move.ends not in routes:
            yield f"{name} follows no route"


def _crane_moves(instance: AppointmentsInstance, worked: list[Shift]) -> Iterator[str]:
    most = instance.crane.max_per_block
    for shift in worked:
        lacking = shift.leaving > shift.cranes_before
        for block in np.flatnonzero((shift.leaving > 0) | (shift.cranes > most)):
            name = f"in shift {shift.number} block {instance.blocks[block].id!r}"
            if lacking[block]:
                held = counted(int(shift.cranes_before[block]), "crane")
                yield f"{name} has {held}, but sends {shift.leaving[block]}"
            if shift.leaving[block] and shift.work[block] > NO_WORK:
                yield f"{name} has {shift.work[block]:.6g} hours of work, so no crane may leave it"
            if shift.cranes[block] > most:
                yield f"{name} has {shift.cranes[block]} cranes, but at most {most} fit"
        if lacking.any():
            return


def _least_overflow(instance: AppointmentsInstance, worked: list[Shift]) -> Iterator[str]:
    for shift in worked:
        overflow = float(shift.overflow.sum())
        if (least := overflow_below(instance, shift, overflow - _OVERFLOW_TOLERANCE)) is not None:
            yield (
                f"the moves of shift {shift.number} leave {overflow:.6g} hours of work undone, "
                f"but others leave {least:.6g}"
            )
