"""The compiled queues: a plan's waiting, interval by interval, with each step looked up in a table."""

from typing import NamedTuple

import numpy as np

from yardopt.core.arrays import NEVER, Floats, Ints
from yardopt.core.jit import inlined, kernel, subroutine
from yardopt.problems.appointments.erlang import Tables, waiting_at
from yardopt.problems.appointments.four_blocks import WIDTH, advance_four
from yardopt.problems.appointments.terminal import Terminal

_EMPTY = 1e-6
# A trickle this small changes no result, and keeps a fading queue clear of the slow subnormal floats.
_TRICKLE = 1e-40


class Lines(NamedTuple):
    """By block. `waited` has a last entry for the gate, and is left in truck-hours."""

    waited: Floats
    coming: Floats
    at_gate: Floats
    in_yard: Floats
    row_start: Ints


def new_lines(terminal: Terminal) -> Lines:
    blocks = len(terminal.room)
    # `advance_four` runs on past the last block, through entries that are zero and stay so.
    waited, coming, at_gate, in_yard = (np.zeros(blocks + WIDTH) for _ in range(4))
    row_start = np.zeros(blocks + WIDTH, np.int64)
    return Lines(
        waited[: blocks + 1], coming[:blocks], at_gate[:blocks], in_yard[:blocks], row_start[:blocks]
    )


@kernel
def total_waiting(terminal: Terminal, tables: Tables, inflow: Floats, paths: Ints, lines: Lines) -> float:
    """In truck-hours. The paths must keep the rules."""
    blocks, steps, at_gate = len(lines.coming), terminal.intervals_per_period, 0.0
    for block in range(blocks):
        lines.waited[block], lines.at_gate[block], lines.in_yard[block] = 0, 0, 0
    lines.waited[blocks] = 0
    for shift in range(1, terminal.shifts + 1):
        interval, next_crane = 0, 0
        for period in range((shift - 1) * terminal.periods_per_shift, shift * terminal.periods_per_shift):
            for block in range(blocks):
                lines.coming[block] = max(inflow[block, period] / steps, _TRICKLE)
            coming, end = max(inflow[blocks, period] / steps, _TRICKLE), interval + steps
            while interval < end:
                if interval == next_crane:
                    next_crane = _man_blocks(terminal, tables, paths, shift, interval, lines.row_start)
                until = min(end, next_crane)
                at_gate = _advance(tables, lines, at_gate, coming, until - interval)
                interval = until
    _man_blocks(terminal, tables, paths, terminal.shifts, NEVER, lines.row_start)
    for block in range(blocks):
        lines.coming[block] = _TRICKLE
        lines.row_start[block] = max(lines.row_start[block], tables.row_length)
    while at_gate + _sum(lines.in_yard) >= _EMPTY:
        at_gate = _advance(tables, lines, at_gate, _TRICKLE, 4)
    for station in range(blocks + 1):
        lines.waited[station] *= tables.truck_hours
    return _sum(lines.waited)


@subroutine
def _advance(tables: Tables, lines: Lines, at_gate: float, coming: float, intervals: int) -> float:
    """Returns what is then at the gate."""
    cubics, blocks, kept, gate_kept = tables.cubics, len(lines.coming), tables.kept[0], tables.kept[-1]
    waited, inflow, bound_for, in_yard, row_start = lines
    gate_waited = staying_next = 0.0
    # The gate is one interval ahead, so that the blocks' steps need not wait for its division.
    for interval in range(intervals + 1):
        staying = staying_next
        if interval < intervals:
            content = at_gate + coming
            waiting = waiting_at(cubics, tables.gate_row * tables.row_length, content)
            at_gate = gate_kept * content + (1 - gate_kept) * waiting
            gate_waited += waiting
            staying_next = at_gate / content
        for first in range(0, blocks if interval else 0, WIDTH):
            advance_four(cubics, row_start, inflow, bound_for, in_yard, waited, first, staying, kept)
    waited[blocks] += gate_waited
    return at_gate


@inlined
def _man_blocks(
    terminal: Terminal, tables: Tables, paths: Ints, shift: int, interval: int, row_start: Ints
) -> int:
    """Count the cranes that are there by that interval of the shift. Returns when the next one comes."""
    for block in range(len(row_start)):
        row_start[block] = 0
    soonest = NEVER
    for crane in range(len(paths)):
        away = terminal.intervals_away[paths[crane, shift - 1], paths[crane, shift]]
        if away <= interval:
            row_start[paths[crane, shift]] += tables.row_length
        else:
            soonest = min(soonest, away)
    return soonest


@inlined
def _sum(values: Floats) -> float:
    total = 0.0
    for index in range(len(values)):
        total += values[index]
    return total
