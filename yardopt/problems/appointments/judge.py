"""From windows and wished paths to a plan that keeps the rules, and its waiting."""

from typing import NamedTuple

import numpy as np

from yardopt.core.arrays import Floats, Ints
from yardopt.core.jit import kernel
from yardopt.problems.appointments.arrivals import fill_inflow
from yardopt.problems.appointments.deployment import Depot, deploy, new_depot
from yardopt.problems.appointments.erlang import Tables
from yardopt.problems.appointments.evaluator import Lines, new_lines, total_waiting
from yardopt.problems.appointments.terminal import Terminal

# A call cannot be stopped, so the follower gives up after about so many steps in one shift.
_FOLLOWER_STEPS = 20_000_000
# In one call of a kernel, which then takes about 10 ms.
STEPS_A_SLICE = 4_000_000


class Desk(NamedTuple):
    """One thread's working arrays."""

    inflow: Floats
    stock: Floats
    depot: Depot
    lines: Lines
    most_nodes: int


def new_desk(terminal: Terminal) -> Desk:
    blocks = len(terminal.room)
    inflow, stock = np.zeros((blocks + 1, terminal.periods)), np.zeros(terminal.periods)
    return Desk(inflow, stock, new_depot(terminal), new_lines(terminal), 10 + _FOLLOWER_STEPS // blocks**2)


def steps_of(terminal: Terminal) -> int:
    """A measure of the work in one call of `judge`: about 2 ns each."""
    spread = terminal.periods * len(terminal.blocks_of.to)
    return 200 + spread + terminal.periods * terminal.intervals_per_period * (len(terminal.room) + 6)


@kernel
def judge(
    terminal: Terminal, tables: Tables, windows: Ints, wishes: Ints, follows: bool, desk: Desk
) -> float:
    """Truck-hours, or infinity if the follower gave up. The blocks must have room for the windows.

    Leaves the paths in `desk.depot.paths`, and each station's waiting in `desk.lines.waited`.
    """
    fill_inflow(terminal, windows, desk.inflow)
    if not deploy(terminal, desk.inflow, wishes, follows, desk.most_nodes, desk.depot):
        return np.inf
    return total_waiting(terminal, tables, desk.inflow, desk.depot.paths, desk.lines)
