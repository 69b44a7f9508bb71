"""A plan in outline: windows, and how many cranes each block has in each shift, but not which.

A change is made to `now`, and then either kept or taken back.
"""

from typing import NamedTuple

import numpy as np

from yardopt.core.arrays import Floats, Ints, zeros
from yardopt.core.jit import inlined, subroutine
from yardopt.problems.appointments.arrivals import add_arrivals, fill_inflow, fits
from yardopt.problems.appointments.matching import Matching, new_matching
from yardopt.problems.appointments.search.estimate import Estimator, estimate
from yardopt.problems.appointments.terminal import Terminal


class Outline(NamedTuple):
    """All but the windows are by station: the blocks, then the gate."""

    windows: Ints
    cranes: Ints  # at hour 0, then by shift; for the gate, its row of the tables
    inflow: Floats
    cost: Floats


class Marks(NamedTuple):
    """A set of numbers. `listed[0]` says how many follow it."""

    listed: Ints
    is_marked: Ints


class Sketch(NamedTuple):
    now: Outline
    kept: Outline
    best_windows: Ints
    best_cranes: Ints
    # Where `now` may differ from `kept`.
    vessels: Marks
    stations: Marks
    # Scratch.
    change: Floats
    stock: Floats
    trial_cost: Floats
    levels: Ints
    matching: Matching
    favour: Floats


def new_sketch(terminal: Terminal, estimator: Estimator, windows: Ints, paths: Ints) -> Sketch:
    stations, vessels = len(terminal.room) + 1, len(windows)
    cranes = np.column_stack([np.bincount(blocks, minlength=stations) for blocks in paths.T])
    cranes[-1] = estimator.tables.gate_row
    now, kept = (
        Outline(windows.copy(), cranes.copy(), np.zeros((stations, terminal.periods)), np.zeros(stations))
        for _ in range(2)
    )
    marks = Marks(*zeros(vessels + 1, vessels)), Marks(*zeros(stations + 1, stations))
    change, stock = np.zeros((2, terminal.periods))
    # Any route is worth more than all savings in travel, so as many cranes as possible are matched.
    favour = np.full(terminal.hours_left.shape, terminal.shift_hours * len(paths))
    scratch = (
        change,
        stock,
        np.zeros(stations),
        *zeros((2, terminal.shifts)),
        new_matching(len(paths)),
        favour,
    )
    return Sketch(now, kept, windows.copy(), cranes, *marks, *scratch)  # type: ignore[arg-type]


@inlined
def mark(marks: Marks, number: int) -> None:
    if not marks.is_marked[number]:
        marks.listed[0] += 1
        marks.listed[marks.listed[0]], marks.is_marked[number] = number, 1


@subroutine
def refresh(terminal: Terminal, estimator: Estimator, sketch: Sketch) -> float:
    """Work out all that follows from the windows and cranes, clear of rounding errors. Returns the cost."""
    fill_inflow(terminal, sketch.now.windows, sketch.now.inflow)
    for station in range(len(sketch.now.cost)):
        mark(sketch.stations, station)
    recost(estimator, sketch)
    settle(sketch, True)
    total = 0.0
    for station in range(len(sketch.now.cost)):
        total += sketch.now.cost[station]
    return total


@inlined
def fill_change(terminal: Terminal, sketch: Sketch, vessel: int, opens: int, closes: int) -> None:
    """What that window does to the vessel's share in each period."""
    change, window = sketch.change, sketch.now.windows[vessel]
    for period in range(len(change)):
        change[period] = 0
    add_arrivals(terminal, vessel, window[0], window[1], -1.0, change)
    add_arrivals(terminal, vessel, opens, closes, 1.0, change)


@subroutine
def apply_change(terminal: Terminal, sketch: Sketch, vessel: int, opens: int, closes: int) -> None:
    """After `fill_change`. The costs are left as they were."""
    links, gate = terminal.blocks_of, len(terminal.room)
    mark(sketch.vessels, vessel)
    sketch.now.windows[vessel, 0], sketch.now.windows[vessel, 1] = opens, closes
    for link in range(links.first[vessel], links.first[vessel + 1]):
        _add_change(sketch, links.to[link], links.amount[link])
    _add_change(sketch, gate, terminal.containers[vessel])


@inlined
def _add_change(sketch: Sketch, station: int, amount: float) -> None:
    mark(sketch.stations, station)
    inflow, change = sketch.now.inflow[station], sketch.change
    for period in range(len(change)):
        inflow[period] += amount * change[period]


@inlined
def cost_with_change(estimator: Estimator, sketch: Sketch, station: int, amount: float) -> float:
    cranes, inflow = sketch.now.cranes[station], sketch.now.inflow[station]
    return estimate(estimator, cranes, estimator.late[station], inflow, sketch.change, amount)


@subroutine
def recost(estimator: Estimator, sketch: Sketch) -> tuple[float, float]:
    """The marked stations' cost as kept, and now."""
    before, after = 0.0, 0.0
    for place in range(1, sketch.stations.listed[0] + 1):
        station = sketch.stations.listed[place]
        sketch.now.cost[station] = cost_with_change(estimator, sketch, station, 0.0)
        before, after = before + sketch.kept.cost[station], after + sketch.now.cost[station]
    return before, after


@subroutine
def all_fit(terminal: Terminal, sketch: Sketch) -> bool:
    for place in range(1, sketch.stations.listed[0] + 1):
        block = sketch.stations.listed[place]
        if block < len(terminal.room) and not fits(terminal, sketch.now.windows, block, sketch.stock):
            return False
    return True


@subroutine
def settle(sketch: Sketch, keep: bool) -> None:
    """Keep the change, or take it back."""
    source, target = (sketch.now, sketch.kept) if keep else (sketch.kept, sketch.now)
    for place in range(1, sketch.vessels.listed[0] + 1):
        vessel = sketch.vessels.listed[place]
        sketch.vessels.is_marked[vessel] = 0
        for end in range(2):
            target.windows[vessel, end] = source.windows[vessel, end]
    for place in range(1, sketch.stations.listed[0] + 1):
        station = sketch.stations.listed[place]
        sketch.stations.is_marked[station], target.cost[station] = 0, source.cost[station]
        for shift in range(source.cranes.shape[1]):
            target.cranes[station, shift] = source.cranes[station, shift]
        for period in range(source.inflow.shape[1]):
            target.inflow[station, period] = source.inflow[station, period]
    sketch.vessels.listed[0], sketch.stations.listed[0] = 0, 0
