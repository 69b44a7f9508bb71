"""Builds a plan as one order of the containers, which all three stages follow as far as the stacks allow."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from yardopt.core.arrays import Ints, zeros
from yardopt.core.jit import inlined, kernel
from yardopt.problems.loading.incumbent import Incumbent, Schedule, schedule_of
from yardopt.problems.loading.shares import shares_of
from yardopt.problems.loading.ticks import Stage, Terminal, Ticks
from yardopt.problems.loading.timing import Choices, approach
from yardopt.problems.loading.zones import ZoneLoads

# Candidates looked at in one call of the kernel, which cannot be stopped: some tens of milliseconds.
_MOST_LOOKS = 4_000_000


class Taste(NamedTuple):
    """What counts against a container as the next in the order. A weight of 1 counts time as it is."""

    yard_travel: float = 1.0
    quay_travel: float = 1.0
    yard_pace: float = 0.2  # how far ahead of the others its crane is
    quay_pace: float = 0.2
    digging: float = 0.1  # the cycles of containers that stand on it in the yard
    leaving_behind: float = 0.05  # how far along the vessel it goes
    stacks: int = 40  # vessel stacks that each quay crane chooses from, at a time


class _Pace(NamedTuple):
    """Each crane's work is spread evenly from its ready time to the end, and `due` is how far it has got."""

    crane_of: Ints
    last: Ints
    due: NDArray[np.float64]
    stride: NDArray[np.float64]


class Builder:
    def __init__(self, terminal: Terminal) -> None:
        self._terminal = terminal
        trip = terminal.trip
        yard = ZoneLoads(terminal.yard, shares_of(terminal.yard))
        lead = int((terminal.yard.own + trip).min() + terminal.yard.ready.min())
        quay = ZoneLoads(terminal.quay, shares_of(terminal.quay), lead)
        self._yard_crane = yard.even_owners()[terminal.yard.rank]
        self._quay_crane = quay.even_owners()[terminal.quay.rank]
        self._lead = lead
        self._length = max(yard.least_end, quay.least_end - lead, int(trip.sum()) // terminal.trucks)
        bottoms = np.flatnonzero(terminal.quay.below < 0)
        self._bottoms = bottoms[np.argsort(terminal.quay.bay[bottoms], kind="stable")]

    def choices(self, taste: Taste) -> Choices:
        terminal, count = self._terminal, len(self._terminal.trip)
        yard = self._pace(self._yard_crane, terminal.yard.ready)
        quay = self._pace(self._quay_crane, np.maximum(0, terminal.quay.ready - self._lead))
        zones = np.searchsorted(self._quay_crane[self._bottoms], np.arange(len(quay.last) + 1))
        stacks = max(1, min(taste.stacks, _MOST_LOOKS // (count * len(quay.last))))
        unopened = np.minimum(zones[:-1] + stacks, zones[1:])
        open_stacks = np.concatenate([self._bottoms[a:b] for a, b in zip(zones, unopened, strict=False)])
        fetched, order = zeros(count, count)
        _build(terminal, yard, quay, taste, self._bottoms, unopened, zones[1:], open_stacks, fetched, order)
        return Choices(order, order, order, self._yard_crane, self._quay_crane)

    def _pace(self, crane_of: Ints, ready: Ints) -> _Pace:
        counts = np.bincount(crane_of, minlength=len(ready))
        stride = np.maximum(1, self._length - ready) / np.maximum(1, counts)
        return _Pace(crane_of, np.full(len(ready), -1), ready.astype(float), stride)


def first_schedule(ticks: Ticks) -> Schedule:
    return schedule_of(ticks.terminal, Builder(ticks.terminal).choices(Taste()))


def offer_first_plan(incumbent: Incumbent) -> None:
    incumbent.keep(first_schedule(incumbent.ticks))


@kernel
def _build(
    terminal: Terminal,
    in_yard: _Pace,
    on_quay: _Pace,
    taste: Taste,
    bottoms: Ints,
    unopened: Ints,
    zone_end: Ints,
    candidates: Ints,
    fetched: Ints,
    order: Ints,
) -> None:
    """`candidates` holds the next container of each open vessel stack. A full stack opens its crane's next."""
    yard, quay, count = terminal.yard, terminal.quay, len(candidates)
    for turn in range(len(order)):
        chosen, least, most_behind = 0, np.inf, np.inf
        for index in range(count):
            most_behind = min(most_behind, in_yard.due[in_yard.crane_of[candidates[index]]])
        for index in range(count):
            box = candidates[index]
            crane = on_quay.crane_of[box]
            score = taste.quay_pace * on_quay.due[crane] + taste.quay_travel * _travel(quay, on_quay, box)
            score += taste.leaving_behind * quay.bay_time * (quay.bay[box] - quay.start_bay[crane])
            if not fetched[box]:
                score += taste.yard_pace * (in_yard.due[in_yard.crane_of[box]] - most_behind)
                score += taste.yard_travel * _travel(yard, in_yard, box)
                while yard.above[box] >= 0 and not fetched[yard.above[box]] and score < least:
                    box = yard.above[box]
                    score += taste.digging * yard.own[box] + 1
            if score < least:
                chosen, least = index, score
        order[turn] = box = candidates[chosen]
        crane = on_quay.crane_of[box]
        _advance(on_quay, box)
        dug = box
        while dug >= 0 and not fetched[dug]:
            fetched[dug] = 1
            _advance(in_yard, dug)
            dug = yard.above[dug]
        if quay.above[box] >= 0:
            candidates[chosen] = quay.above[box]
        elif unopened[crane] < zone_end[crane]:
            candidates[chosen] = bottoms[unopened[crane]]
            unopened[crane] += 1
        else:
            count -= 1
            candidates[chosen] = candidates[count]


@inlined
def _travel(stage: Stage, pace: _Pace, box: int) -> int:
    """The part of the approach that the swing does not hide."""
    crane = pace.crane_of[box]
    last = pace.last[crane]
    swing = (stage.swing[last] if last >= 0 else 0) if stage.is_quay else stage.swing[box]
    return max(0, approach(stage, crane, last, box) - swing)


@inlined
def _advance(pace: _Pace, box: int) -> None:
    crane = pace.crane_of[box]
    pace.last[crane] = box
    pace.due[crane] += pace.stride[crane]
