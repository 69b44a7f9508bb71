"""A stage that is planned in part, outwards (see `shares`), and the moves that plan more of it."""

from typing import NamedTuple

import numpy as np

from yardopt.core.arrays import Ints, zeros
from yardopt.core.jit import inlined
from yardopt.problems.loading.shares import Shares, shares_of
from yardopt.problems.loading.ticks import Stage
from yardopt.problems.loading.timing import approach, step_to

# Rows of `Partial.cranes`. Crane k's zone begins at a rank from LOW[k] to HIGH[k]. PLACED has one entry.
CLOCK, LAST, CLOSED, LOW, HIGH, PLACED = range(6)


class Partial(NamedTuple):
    """A container's `reach` is its yard cycle's end, or the time from its quay cycle's start to the end.

    On the quay, a crane's clock leaves out the approach to its last container, which the next one decides.
    `bound_stage` fills the fields from `profile` on, and the reach of containers not yet settled.
    """

    stage: Stage
    shares: Shares
    cranes: Ints
    crane_of: Ints  # -1 until placed
    placed: Ints  # in turn
    reach: Ints
    profile: Ints  # entry i is at most the i-th least reach
    tied_to: Ints  # the one crane that could still take a container, or -1
    tied_count: Ints  # by crane
    tied_end: Ints  # by crane: the least clock once it has all those
    ends: Ints  # a row for each crane, and one to work in
    spare: Ints  # rows to work in, by crane


def new_partial(stage: Stage) -> Partial:
    count, cranes = len(stage.own), len(stage.ready)
    table = np.zeros((PLACED + 1, cranes + 1), np.int64)
    table[CLOCK, :cranes] = 0 if stage.is_quay else stage.ready
    table[LAST] = -1
    table[HIGH, 1:] = table[LOW, cranes] = len(stage.bays)
    room = zeros(count, count, count, count, cranes, cranes, (cranes + 1, count + 1), (2, cranes))
    return Partial(stage, shares_of(stage), table, np.full(count, -1), *room)


@inlined
def may_take(part: Partial, crane: int, box: int) -> bool:
    cranes = part.cranes
    return not cranes[CLOSED, crane] and cranes[LOW, crane] <= part.stage.rank[box] < cranes[HIGH, crane + 1]


@inlined
def is_on_top(part: Partial, box: int) -> bool:
    above = part.stage.above[box]
    return above < 0 or part.crane_of[above] >= 0


@inlined
def place(part: Partial, crane: int, box: int) -> None:
    stage, cranes = part.stage, part.cranes
    last = cranes[LAST, crane]
    cranes[CLOCK, crane] += step_to(stage, crane, last, box)
    if stage.is_quay and last >= 0:
        part.reach[last] = cranes[CLOCK, crane]
    cranes[CLOCK, crane] += stage.own[box]
    cranes[LAST, crane], part.crane_of[box], part.reach[box] = box, crane, cranes[CLOCK, crane]
    part.placed[cranes[PLACED, 0]] = box
    cranes[PLACED, 0] += 1
    narrow_border(part, crane, 0, stage.rank[box])
    narrow_border(part, crane + 1, stage.rank[box] + 1, len(stage.bays))


@inlined
def close(part: Partial, crane: int) -> None:
    """The crane takes no more."""
    last = part.cranes[LAST, crane]
    part.cranes[CLOSED, crane] = 1
    if part.stage.is_quay and last >= 0:
        part.cranes[CLOCK, crane] += approach(part.stage, crane, -1, last)
        part.reach[last] = part.cranes[CLOCK, crane]


@inlined
def narrow_border(part: Partial, border: int, low: int, high: int) -> None:
    for lower in range(border + 1):
        part.cranes[HIGH, lower] = min(part.cranes[HIGH, lower], high)
    for higher in range(border, part.cranes.shape[1]):
        part.cranes[LOW, higher] = max(part.cranes[LOW, higher], low)


@inlined
def save(part: Partial, copy: Ints) -> None:
    for row in range(PLACED + 1):
        for crane in range(part.cranes.shape[1]):
            copy[row, crane] = part.cranes[row, crane]


@inlined
def restore(part: Partial, copy: Ints) -> None:
    """Take back every move since `save`."""
    for turn in range(copy[PLACED, 0], part.cranes[PLACED, 0]):
        part.crane_of[part.placed[turn]] = -1
    for row in range(PLACED + 1):
        for crane in range(part.cranes.shape[1]):
            part.cranes[row, crane] = copy[row, crane]
