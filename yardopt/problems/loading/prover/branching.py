"""Chooses what a node decides: a crane's next container or a zone's border, in the yard or on the quay.

Every child of each such decision is bounded, and the decision whose children keep the least slack wins.
"""

from typing import NamedTuple

import numpy as np

from yardopt.core.arrays import NEVER, Ints
from yardopt.core.jit import inlined, subroutine
from yardopt.problems.loading.prover.partial import (
    CLOCK,
    CLOSED,
    HIGH,
    LAST,
    LOW,
    PLACED,
    Partial,
    close,
    is_on_top,
    may_take,
    narrow_border,
    place,
    restore,
)
from yardopt.problems.loading.prover.plan_bound import Road, bound_plan
from yardopt.problems.loading.prover.stage_bound import bound_stage
from yardopt.problems.loading.timing import step_to

# A node's first entries; its children follow, the most promising last. Border 0 is none.
SIDE, CRANE, BORDER, UNTRIED, CHILDREN = range(5)
# A child is a container, a border's rank, or this.
_CLOSE = -1


class Goal(NamedTuple):
    """With few containers, a decision is judged by its children's mean slack, and else by their total."""

    target: int
    few: bool


@subroutine
def decide(part: Partial, crane: int, border: int, child: int) -> None:
    if border:
        narrow_border(part, border, child, child)
    elif child == _CLOSE:
        close(part, crane)
    else:
        place(part, crane, child)


@subroutine
def branch(
    sides: tuple[Partial, Partial], road: Road, goal: Goal, saved: Ints, node: Ints, trial: Ints
) -> None:
    """Fill in `node`, whose stages are `saved` and bounded."""
    least = np.inf
    for side in range(1, -1, -1):
        part, other = sides[side], sides[1 - side]
        crane = _next_crane(part)
        # Bounds need both ends of the plan, so it costs more to take one stage far ahead of the other.
        lead = part.cranes[PLACED, 0] - max(other.cranes[PLACED, 0], road.trucks - 3)
        weight = 2.0 ** max(0, lead)
        for border in (_open_border(part), 0):
            if crane < 0 or border < 0 or least == 0:
                continue
            first, last = _CLOSE, len(part.reach) - 1
            if border:
                first, last = part.cranes[LOW, border], part.cranes[HIGH, border]
            kept, tried, slack = 0, 0, 0.0
            for child in range(first, last + 1):
                cost = 0
                if not border and child != _CLOSE:
                    if part.crane_of[child] >= 0 or not (
                        may_take(part, crane, child) and is_on_top(part, child)
                    ):
                        continue
                    cost = step_to(part.stage, crane, part.cranes[LAST, crane], child) - other.reach[child]
                decide(part, crane, border, child)
                bound = bound_plan(sides[0], sides[1], road) if bound_stage(part) else NEVER
                restore(part, saved[side])
                tried += 1
                if bound <= goal.target:
                    _enter(trial, kept, child, bound, cost)
                    kept, slack = kept + 1, slack + weight * (goal.target + 1 - bound)
                    if kept > 1 and slack >= least and not goal.few:
                        break
            # A decision that is forced costs nothing.
            score = 1e-9 * kept if kept < 2 else slack / tried if goal.few else slack
            if score < least:
                least = score
                node[SIDE], node[CRANE], node[BORDER], node[UNTRIED] = side, crane, border, kept
                for index in range(kept):
                    node[CHILDREN + index] = trial[index, 0]
        if side and least:
            bound_stage(part)


@inlined
def _enter(trial: Ints, count: int, child: int, bound: int, cost: int) -> None:
    """Of equal bounds, the most promising child has a short step and far to go in the other stage."""
    while count and (trial[count - 1, 1], trial[count - 1, 2]) < (bound, cost):
        for column in range(3):
            trial[count, column] = trial[count - 1, column]
        count -= 1
    trial[count, 0], trial[count, 1], trial[count, 2] = child, bound, cost


@inlined
def is_complete(part: Partial) -> bool:
    return _next_crane(part) < 0


@inlined
def _next_crane(part: Partial) -> int:
    """The open crane that has got least far, or -1."""
    chosen, clock = -1, NEVER
    for crane in range(len(part.tied_end)):
        if not part.cranes[CLOSED, crane] and part.cranes[CLOCK, crane] < clock:
            chosen, clock = crane, part.cranes[CLOCK, crane]
    return chosen


@inlined
def _open_border(part: Partial) -> int:
    """The first border between open cranes that is still to be decided, or -1."""
    low, high, closed = part.cranes[LOW], part.cranes[HIGH], part.cranes[CLOSED]
    for border in range(1, len(part.tied_end)):
        if low[border] < high[border] and not (closed[border - 1] or closed[border]):
            return border
    return -1
