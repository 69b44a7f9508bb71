"""Builds a plan as one order of the containers, which all three stages follow as far as the stacks allow."""

from collections.abc import Iterator

import numpy as np

from yardopt.core.arrays import Ints, zeros
from yardopt.problems.loading.greedy import Listing, Pace, Piles, Taste, extend_list
from yardopt.problems.loading.incumbent import Schedule, schedule_of
from yardopt.problems.loading.shares import shares_of
from yardopt.problems.loading.ticks import Stage, Terminal, Ticks
from yardopt.problems.loading.timing import Choices
from yardopt.problems.loading.zones import ZoneLoads

# Containers looked at in one call of the kernel, and for the first plan, which cannot wait.
_SLICE = 300_000
_MOST_LOOKS_AT_FIRST = 3_000_000


class Builder:
    """The zones are fixed, as those that even out each stage's loads."""

    def __init__(self, terminal: Terminal) -> None:
        self._terminal, (yard, quay, trip, *_) = terminal, terminal
        self._lead = int((yard.own + trip).min() + yard.ready.min())
        in_yard, on_quay = ZoneLoads(yard, shares_of(yard)), ZoneLoads(quay, shares_of(quay), self._lead)
        self._yard_crane, self._quay_crane = (
            in_yard.even_owners()[yard.rank],
            on_quay.even_owners()[quay.rank],
        )
        self._length = max(in_yard.least_end, on_quay.least_end - self._lead, trip.sum() // terminal.trucks)
        self._blocked = _waiting(yard, yard.below) + _waiting(quay, quay.above)
        self._piles = _piles(yard)
        bottoms = np.flatnonzero(quay.below < 0)
        self._bottoms = bottoms[np.argsort(quay.bay[bottoms], kind="stable")]

    def looks(self, taste: Taste) -> int:
        """The work of choosing one container."""
        return min(len(self._bottoms), int(2 * taste.stacks + 2) * len(self._terminal.quay.ready))

    def building(self, taste: Taste, order: Ints) -> Iterator[None]:
        """Fill `order`, a few milliseconds at a time."""
        terminal, count = self._terminal, len(order)
        yard = self._pace(self._yard_crane, terminal.yard.ready)
        quay = self._pace(self._quay_crane, np.maximum(0, terminal.quay.ready - self._lead))
        listing, turns = self._listing(order), max(1, _SLICE // self.looks(taste))
        for first in range(0, count, turns):
            extend_list(terminal, yard, quay, taste, listing, first, min(first + turns, count))
            yield

    def choices(self, order: Ints) -> Choices:
        return Choices(order, order, order, self._yard_crane, self._quay_crane)

    def _pace(self, crane_of: Ints, ready: Ints) -> Pace:
        counts = np.bincount(crane_of, minlength=len(ready))
        stride = np.maximum(1, self._length - ready) / np.maximum(1, counts)
        due = np.where(counts, ready, np.inf)
        return Pace(crane_of, np.full(len(ready), -1), ready.copy(), due, stride)

    def _listing(self, order: Ints) -> Listing:
        owner = self._quay_crane[self._bottoms]
        cranes, firsts = np.unique(owner, return_index=True)
        neighbours = np.arange(len(owner)) + np.array([[-1], [1]])
        neighbours[0, firsts] = neighbours[1, firsts - 1] = -1
        position = np.full(len(self._terminal.quay.ready), -1)
        position[cranes] = firsts
        fetched, beat = np.zeros_like(order), float(self._length / len(order))
        piles = self._piles._replace(cleared=self._piles.cleared.copy())
        return Listing(order, fetched, piles, self._blocked, self._bottoms.copy(), neighbours, position, beat)


def first_schedule(ticks: Ticks) -> Schedule:
    terminal, taste = ticks.terminal, Taste()
    builder, (order,) = Builder(terminal), zeros(len(terminal.trip))
    affordable = _MOST_LOOKS_AT_FIRST / (2 * len(order) * len(terminal.quay.ready))
    for _ in builder.building(taste._replace(stacks=min(taste.stacks, affordable)), order):
        pass
    return schedule_of(terminal, builder.choices(order))


def _piles(yard: Stage) -> Piles:
    """Depths run on from one stack to the next, so each stack begins cleared down to its top."""
    boxes, (stack, depth) = yard.from_the_top, zeros(len(yard.own), len(yard.own))
    cycles, on_top = (yard.own + yard.swing)[boxes], yard.above[boxes] < 0
    stack[boxes], depth[boxes] = on_top.cumsum() - 1, cycles.cumsum() - cycles
    return Piles(stack, depth, depth[boxes[on_top]])


def _waiting(stage: Stage, follower: Ints) -> Ints:
    """The cycles of all containers that come later in each one's stack."""
    waiting, own, after = [0] * len(follower), stage.own.tolist(), follower.tolist()
    for box in stage.from_the_top[:: 1 if stage.is_quay else -1].tolist():
        if after[box] >= 0:
            waiting[box] = waiting[after[box]] + own[after[box]]
    return np.array(waiting, np.int64)
