"""An instance as flat arrays: what the kernels, the bound and the models work on.

Windows count periods, and everything that queues counts containers, at the gate too.
"""

import math
from typing import NamedTuple

import numpy as np

from yardopt.core.arrays import Floats, Ints
from yardopt.core.limits import TOLERANCE
from yardopt.problems.appointments.instance import AppointmentsInstance

NO_ROUTE = -1.0


class Links(NamedTuple):
    """Row r holds the entries from `first[r]` up to `first[r + 1]`."""

    first: Ints
    to: Ints
    amount: Floats


class Terminal(NamedTuple):
    periods: int
    shifts: int
    periods_per_shift: int
    intervals_per_period: int
    shortest: int  # window
    # By vessel.
    first_open: Ints
    last_close: Ints
    gone: Ints  # the first period in which it takes no room
    containers: Floats
    curve_first: Ints  # its place in `curves`, where each curve ends with a spare 1
    curve_pieces: Ints
    curves: Floats
    blocks_of: Links  # with its containers for each
    # By block.
    vessels_of: Links
    room: Floats
    may_fill: Ints  # 0 if no choice of windows can overfill it
    neighbours: Links  # with the hours of the shift that are left after the move
    hours_left: Floats  # the same by both blocks: a whole shift for staying, or NO_ROUTE
    intervals_away: Ints
    # By crane: its block at hour 0.
    home: Ints
    most_cranes: int  # in a block
    shift_hours: float
    moves_per_hour: float
    bilevel: bool


def to_terminal(instance: AppointmentsInstance) -> Terminal:
    vessels, period = instance.vessels, instance.period_hours
    number = {block.id: b for b, block in enumerate(instance.blocks)}
    cutoffs = np.array([vessel.cutoff_hour for vessel in vessels])
    first_open = np.ceil((cutoffs - TOLERANCE) / period).astype(np.int64) - instance.periods
    gone = np.ceil((np.array([v.departure_hour for v in vessels]) - TOLERANCE) / period).astype(np.int64)
    loads = [
        (v, number[block], vessel.containers * share)
        for v, vessel in enumerate(vessels)
        for block, share in vessel.blocks.items()
        if vessel.containers * share > 0
    ]
    blocks_of = _links(loads, len(vessels))
    laps = np.repeat(-((first_open - gone) // instance.periods), np.diff(blocks_of.first))
    room = np.array([float(block.capacity - block.occupied) for block in instance.blocks])

    hours_left = np.full((len(number), len(number)), NO_ROUTE)
    intervals_away = np.zeros(hours_left.shape, np.int64)
    for route in instance.routes:
        ends = [number[end] for end in route.ends]
        hours_left[ends, ends[::-1]] = max(0.0, instance.shift_hours - route.minutes / 60)
        intervals_away[ends, ends[::-1]] = math.ceil((route.minutes - TOLERANCE) / instance.interval_minutes)
    neighbours = _links([(a, b, hours_left[a, b]) for a, b in np.argwhere(hours_left >= 0)], len(number))
    np.fill_diagonal(hours_left, instance.shift_hours)

    curves = [vessel.arrival_cdf or instance.arrival_cdf for vessel in vessels]
    distinct = list(dict.fromkeys(curves))
    places = dict(zip(distinct, np.cumsum([0] + [len(curve) + 1 for curve in distinct]), strict=False))
    return Terminal(
        periods=instance.periods,
        shifts=instance.shifts,
        periods_per_shift=instance.periods_per_shift,
        intervals_per_period=instance.intervals_per_period,
        shortest=max(1, math.ceil((instance.min_window_hours - TOLERANCE) / period)),
        first_open=first_open,
        last_close=np.floor((cutoffs + TOLERANCE) / period).astype(np.int64),
        gone=gone,
        containers=np.array([float(vessel.containers * sum(vessel.blocks.values())) for vessel in vessels]),
        curve_first=np.array([places[curve] for curve in curves], np.int64),
        curve_pieces=np.array([len(curve) - 1 for curve in curves], np.int64),
        curves=np.array([share for curve in distinct for share in (*curve, 1.0)]),
        blocks_of=blocks_of,
        vessels_of=_links([(block, v, amount) for v, block, amount in loads], len(number)),
        room=room,
        may_fill=(np.bincount(blocks_of.to, laps * blocks_of.amount, len(room)) > room).astype(np.int64),
        neighbours=neighbours,
        hours_left=hours_left,
        intervals_away=np.maximum(intervals_away, 0),
        home=np.repeat(np.arange(len(number)), [block.cranes for block in instance.blocks]),
        most_cranes=instance.crane.max_per_block,
        shift_hours=float(instance.shift_hours),
        moves_per_hour=float(instance.crane.moves_per_hour),
        bilevel=instance.bilevel,
    )


def latest_windows(terminal: Terminal) -> Ints:
    """A row for each vessel: its opening and its close. No others take less room, in any period."""
    return np.column_stack([terminal.last_close - terminal.shortest, terminal.last_close])


def staying_home(terminal: Terminal) -> Ints:
    """Paths without a move. A crane's path is its block at hour 0, and then in each shift."""
    return np.repeat(terminal.home[:, None], terminal.shifts + 1, axis=1)


def _links(entries: list[tuple[int, int, float]], rows: int) -> Links:
    row, to, amount = np.array(sorted(entries), float).reshape(-1, 3).T
    return Links(np.searchsorted(row, np.arange(rows + 1)), to.astype(np.int64), amount.copy())
