"""The follower's MILP (eqs. 19-27): the moves that leave the least work undone in one shift."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from yardopt.core.arrays import Floats
from yardopt.core.errors import InputError, SolverError, shown, suggestion
from yardopt.core.options import Options
from yardopt.core.run import Run
from yardopt.problems.appointments.instance import AppointmentsInstance
from yardopt.problems.appointments.least_overflow import NO_WORK
from yardopt.problems.appointments.operations import route_minutes
from yardopt.solvers.milp import solve_milp
from yardopt.solvers.outcome import ignore
from yardopt.solvers.pyomo_reader import read_model
from yardopt.solvers.pyomo_writer import ModelBuilder

_BACK_ENDS = ("highs", "cpsat")


@dataclass(frozen=True)
class Deployment:
    """`moves` counts cranes by the blocks that they leave and reach. `overflow` is theirs, in hours."""

    moves: dict[tuple[str, str], int]
    overflow: float
    is_proved: bool


def follower_model(
    instance: AppointmentsInstance, work: Mapping[str, float], cranes: Mapping[str, int] | None = None
) -> Any:
    """`work` is in hours by block, and 0 where left out. `cranes` replaces the counts at hour 0."""
    before = _cranes_before(instance, cranes)
    _refuse_bad_shift(instance, work, before)
    hours, most = _hours_brought(instance), instance.crane.max_per_block
    sources: dict[str, list[str]] = {block: [] for block in before}
    for origin, to in hours:
        sources[to].append(origin)
    builder = ModelBuilder("follower", ignore)
    model, due = builder.model, {block: float(work.get(block, 0)) for block in before}
    builder.integers("move", ((way, (0, most)) for way in hours))
    builder.reals("overflow", ((block, (0, due[block])) for block in before))
    builder.minimise("cost", 0, sum(due.values()) + 1)
    move = model.move
    builder.rows("cranes_fit", ((b, sum(move[a, b] for a in own) <= most) for b, own in sources.items()))
    builder.rows(
        "cranes_are_kept", ((a, sum(move[a, b] for b in own) == before[a]) for a, own in sources.items())
    )
    builder.rows(
        "work_is_done_or_left",
        (
            (b, model.overflow[b] >= due[b] - sum(hours[a, b] * move[a, b] for a in own))
            for b, own in sources.items()
        ),
    )
    builder.rows("busy_cranes_stay", ((b, move[b, b] == before[b]) for b in before if due[b] > NO_WORK))
    builder.rows("cost_covers_overflow", iter([(0, model.cost >= sum(model.overflow.values()))]))
    return model


def solve_follower(
    instance: AppointmentsInstance,
    work: Mapping[str, float],
    cranes: Mapping[str, int] | None = None,
    method: str = "highs",
    time_limit: float = 60,
) -> Deployment:
    """As `follower_model`. CP-SAT rounds hours that are no simple fractions, and then proves nothing."""
    if method not in _BACK_ENDS:
        raise InputError(
            f"the follower cannot be solved by {shown(method)}; {suggestion(method, _BACK_ENDS)}"
        )
    run = Run(Options(method=method, threads=1, time_limit=time_limit))
    model = follower_model(instance, work, cranes)
    reading = read_model(model)
    solutions: list[Floats] = []
    ending = solve_milp(method, reading, run, on_solution=solutions.append).ending
    if not solutions:
        raise SolverError(f"{method} found no moves for the shift in {time_limit:g} seconds")
    reading.load(reading.matrix.rounded(solutions[-1]))
    lack = {b: work.get(b, 0) - n * instance.shift_hours for b, n in _cranes_before(instance, cranes).items()}
    undone, moves = dict(lack), {}
    for (origin, to), hours in _hours_brought(instance).items():
        count = int(model.move[origin, to].value)
        # The model is free to send an idle crane where none is lacking. It may as well stay.
        if count and origin != to and lack[to] > 0:
            undone[to] -= count * hours
            moves[origin, to] = count
    return Deployment(moves, sum(max(0.0, float(hours)) for hours in undone.values()), ending == "optimal")


def _cranes_before(instance: AppointmentsInstance, cranes: Mapping[str, int] | None) -> dict[str, int]:
    return {block.id: block.cranes for block in instance.blocks} | dict(cranes or {})


def _hours_brought(instance: AppointmentsInstance) -> dict[tuple[str, str], float]:
    """By where a crane comes from and where it works."""
    minutes = {(block.id, block.id): 0.0 for block in instance.blocks} | route_minutes(instance)
    return {way: max(0.0, instance.shift_hours - travel / 60) for way, travel in minutes.items()}


def _refuse_bad_shift(
    instance: AppointmentsInstance, work: Mapping[str, float], cranes: Mapping[str, int]
) -> None:
    known, most = dict.fromkeys(block.id for block in instance.blocks), instance.crane.max_per_block
    for block in (*work, *cranes):
        if block not in known:
            raise InputError(f"no block has id {shown(block)}; {suggestion(block, known)}")
        if not 0 <= work.get(block, 0) < float("inf"):
            raise InputError(f"block {shown(block)} has {work[block]} hours of work; it should be 0 or more")
        if cranes[block] not in range(most + 1):
            raise InputError(f"block {shown(block)} has {cranes[block]} cranes; it can have 0 to {most}")
