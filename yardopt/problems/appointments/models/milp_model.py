"""Builds either formulation, and connects a built model with plans."""

import math
from collections.abc import Callable
from fractions import Fraction
from typing import Any

import numpy as np

from yardopt.core.arrays import Ints
from yardopt.problems.appointments.models import flows, milp_cranes, milp_queues, milp_windows
from yardopt.problems.appointments.models.flows import Values
from yardopt.problems.appointments.models.milp_figures import LINES, BigM, Figures
from yardopt.problems.appointments.terminal import staying_home
from yardopt.solvers.milp_problem import Origin, Solution
from yardopt.solvers.pyomo_writer import ModelBuilder
from yardopt.solvers.size import require_size

_BY_VESSEL = ("window", "open_hour", "close_hour", "share")


def size(figures: Figures) -> tuple[int, int]:
    """About how many variables and rows the model has."""
    variables, rows = figures.size()
    periods, shifts, loaded = len(figures.periods), len(figures.shifts), len(figures.loads)
    ways, cells = shifts * sum(map(len, figures.reach)), shifts * len(figures.blocks)
    variables += figures.menu.size + 2 * len(figures.vessels) + ways + cells * (figures.most_cranes + 1)
    variables += periods * (2 * loaded + 1) + 5 * shifts * loaded
    lines = LINES * (1 if figures.is_tight else figures.most_cranes)
    rows += (periods + 3) * len(figures.vessels) + periods * (loaded * (lines + 1) + LINES) + 8 * cells
    rows += (
        shifts * len(figures.terminal.blocks_of.to) * figures.is_tight + 2 * ways * figures.calls_idle_cranes
    )
    return variables, rows


def require_fit(figures: Figures) -> None:
    name = f"the {figures.options.formulation} model of {len(figures.vessels):,} vessels"
    require_size(name, *size(figures))


def build(figures: Figures, checkpoint: Callable[[], None]) -> Any:
    builder, big_m = ModelBuilder("appointments", checkpoint), BigM(figures)
    flows.build(builder, figures)
    choices = milp_windows.build(builder, figures)
    milp_cranes.CraneRows(builder, figures, choices, big_m).build()
    milp_queues.QueueRows(builder, figures, choices, big_m).build()
    builder.model.origin = Origin(
        figures.instance,
        figures.options,
        ceiling=None,
        latest_end=math.inf,
        cost_of_ending_later=math.inf,
        big_m=big_m.single,
        safe_below=math.inf if big_m.is_safe else 0,
        own_rows=builder.row_names,
        own_variables=builder.variable_names,
        symmetries=((milp_windows.SYMMETRY_CUT, _BY_VESSEL),),
        interchangeable="vessels",
        ranges=builder.ranges,
        objective_scale=1 / Fraction(figures.truck_hours),
    )
    return builder.model


def start_values(model: Any, figures: Figures, windows: Ints, paths: Ints) -> Values:
    """The menu must hold the windows."""
    shares = np.array([figures.shares(vessel, *window) for vessel, window in enumerate(windows.tolist())])
    inflow = figures.inflow(shares)
    yield from flows.start_values(model, figures, shares)
    yield from milp_windows.start_values(model, figures, windows)
    yield from milp_cranes.start_values(model, figures, inflow, paths)
    yield from milp_queues.start_values(model, figures, inflow, paths)


def choices_of(figures: Figures, solution: Solution) -> tuple[Ints, Ints]:
    """A solution's windows, and its moves as the cranes' paths."""
    menu = list(solution.model.window)
    windows = np.array([menu[column][1:] for column in np.flatnonzero(solution.of("window") > 0.5).tolist()])
    counts, ways = np.rint(solution.of("move")).astype(np.int64), list(solution.model.move)
    number, paths = {name: block for block, name in enumerate(figures.blocks)}, staying_home(figures.terminal)
    for way in sorted(np.flatnonzero(counts).tolist(), key=lambda way: ways[way][2]):
        origin, to, shift = ways[way]
        unmoved = np.flatnonzero((paths[:, shift - 1 : shift + 1] == number[origin]).all(axis=1))
        paths[unmoved[: counts[way]], shift:] = number[to]
    return windows.astype(np.int64), paths


def note_limits(model: Any, figures: Figures, note: Callable[[str], None]) -> bool:
    """Say which plans the model leaves out. False if none."""
    if not figures.menu.is_complete:
        hours = figures.menu.step * figures.instance.period_hours
        note(f"There are too many windows for one model, so it chooses among those on a {hours:g}-hour grid.")
    if is_small := model.origin.safe_below < math.inf:
        note(f"A big-M of {model.origin.big_m:.12g} may cut off plans; the big-M 'derived' is safe.")
    return is_small or not figures.menu.is_complete
