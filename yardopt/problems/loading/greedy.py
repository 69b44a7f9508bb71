"""Lists the containers one by one, each time taking the best of those that the vessel has room for."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from yardopt.core.arrays import Ints
from yardopt.core.jit import inlined, kernel
from yardopt.problems.loading.ticks import Stage, Terminal
from yardopt.problems.loading.timing import approach


class Taste(NamedTuple):
    """What counts against a container as the next. A weight of 1 counts time as it is."""

    yard_travel: float = 1.0
    quay_travel: float = 1.0
    yard_pace: float = 0.02  # how far ahead of the others its crane is
    quay_pace: float = 0.15
    digging: float = 0.02  # the cycles of containers that stand on it in the yard
    lateness: float = 0.2  # how long after its turn, less `reserve` cycles, the yard would have it out
    reserve: float = 2.0
    leaving_behind: float = 0.005  # how far along the vessel it goes
    unblocking: float = 0.01  # in its favour: the cycles of containers that wait for it in either stack
    stacks: float = 100.0  # how many vessel stacks a quay crane looks at, on either side


class Pace(NamedTuple):
    """A stage's cranes. Each one's work is spread evenly up to the end, and `due` is how far it has got."""

    crane_of: Ints
    last: Ints
    clock: Ints  # if it never waits
    due: NDArray[np.float64]
    stride: NDArray[np.float64]


class Piles(NamedTuple):
    """The yard's stacks. A container has cycles of `depth` less its stack's `cleared` standing on it."""

    stack: Ints  # by container
    depth: Ints
    cleared: Ints


class Listing(NamedTuple):
    """Stacks are the vessel's, in the order of their bays. Those not yet full are linked within each zone."""

    order: Ints
    fetched: Ints  # by container: 1 once the yard has had it out
    piles: Piles
    blocked: Ints  # by container
    wanted: Ints  # by stack: its next container
    neighbours: Ints  # a row for either direction, with -1 at a zone's end
    position: Ints  # by quay crane: a stack that it is at or near, or -1 once it is done
    beat: float  # the time from one container to the next that the bottleneck allows


@kernel
def extend_list(
    terminal: Terminal, yard: Pace, quay: Pace, taste: Taste, listing: Listing, first: int, stop: int
) -> None:
    for turn in range(first, stop):
        chosen, least, most_behind = 0, np.inf, np.inf
        for due in yard.due:
            most_behind = min(most_behind, due)
        for crane in range(len(listing.position)):
            here = listing.position[crane]
            for direction in range(2 if here >= 0 else 0):
                stack, looks = listing.neighbours[1, here] if direction else here, taste.stacks
                while stack >= 0 and looks > 0:
                    box = listing.wanted[stack]
                    score = (
                        _on_the_quay(terminal.quay, quay, taste, box)
                        - taste.unblocking * listing.blocked[box]
                    )
                    if score < least and not listing.fetched[box]:
                        score += taste.yard_pace * (yard.due[yard.crane_of[box]] - most_behind)
                        score += _in_the_yard(
                            terminal.yard, yard, taste, listing.piles, box, turn * listing.beat
                        )
                    if score < least:
                        chosen, least = stack, score
                    stack, looks = listing.neighbours[direction, stack], looks - 1
        listing.order[turn] = listing.wanted[chosen]
        _take(terminal, yard, quay, listing, chosen)


@inlined
def _on_the_quay(stage: Stage, pace: Pace, taste: Taste, box: int) -> float:
    crane = pace.crane_of[box]
    last = pace.last[crane]
    travel = max(0, approach(stage, crane, last, box) - (stage.swing[last] if last >= 0 else 0))
    along = stage.bay_time * (stage.bay[box] - stage.start_bay[crane])
    return taste.quay_pace * pace.due[crane] + taste.quay_travel * travel + taste.leaving_behind * along


@inlined
def _in_the_yard(stage: Stage, pace: Pace, taste: Taste, piles: Piles, box: int, turn: float) -> float:
    crane, digging = pace.crane_of[box], piles.depth[box] - piles.cleared[piles.stack[box]]
    travel = approach(stage, crane, pace.last[crane], box) - stage.swing[box]
    late = pace.clock[crane] + travel + digging + taste.reserve * stage.own[box] - turn
    return taste.yard_travel * travel + taste.digging * digging + taste.lateness * max(0.0, late)


@inlined
def _take(terminal: Terminal, yard: Pace, quay: Pace, listing: Listing, stack: int) -> None:
    box = dug = listing.wanted[stack]
    _advance(terminal.quay, quay, box)
    while dug >= 0 and not listing.fetched[dug]:
        listing.fetched[dug] = 1
        listing.piles.cleared[listing.piles.stack[dug]] += terminal.yard.own[dug] + terminal.yard.swing[dug]
        _advance(terminal.yard, yard, dug)
        dug = terminal.yard.above[dug]
    listing.wanted[stack] = terminal.quay.above[box]
    if listing.wanted[stack] < 0:
        lower, higher = listing.neighbours[0, stack], listing.neighbours[1, stack]
        if lower >= 0:
            listing.neighbours[1, lower] = higher
        if higher >= 0:
            listing.neighbours[0, higher] = lower
        stack = lower if lower >= 0 else higher
    listing.position[quay.crane_of[box]] = stack


@inlined
def _advance(stage: Stage, pace: Pace, box: int) -> None:
    crane = pace.crane_of[box]
    pace.clock[crane] += approach(stage, crane, pace.last[crane], box) + stage.own[box]
    pace.last[crane] = box
    pace.due[crane] += pace.stride[crane]
