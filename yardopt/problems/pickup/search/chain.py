"""One core's share of the annealing: it passes over the list again and again, a window at a time."""

from collections.abc import Generator
from typing import Protocol

import numpy as np

from yardopt.core.annealing import Dice, cooling
from yardopt.core.arrays import NEVER
from yardopt.core.workers import Steps
from yardopt.problems.pickup.bays import Bays
from yardopt.problems.pickup.relocation.sites import improve_sites
from yardopt.problems.pickup.schedule import Schedule, schedule_of
from yardopt.problems.pickup.search.anneal import anneal
from yardopt.problems.pickup.search.retiming import refresh
from yardopt.problems.pickup.search.splicing import spliced
from yardopt.problems.pickup.search.walk import MOST_IN_A_LEG, Walk, new_move, new_walk
from yardopt.problems.pickup.ticks import Yard

# Each round draws its settings from these ranges, since what suits an instance depends on its load.
_HEAT = 0.4, 3  # at first, in usual costs of a job's travel and time
_LATENESS = 0.5, 5  # likewise, the first price of being late by a job's length
_REACH = 2, 8  # of a move, in the jobs that queue for a crane
_WINDOW = 1, 3  # in reaches of all cranes
_COLD, _LATENESS_GROWTH, _LEAST_QUEUE = 0.03, 1000, 4
# A round's work for each job grows with the work so far. A round that the deadline cuts short is lost.
_FIRST_EFFORT, _EFFORT_GROWTH, _MOST_EFFORT, _MOST_SHARE = 300, 0.5, 200_000, 0.12
# A round also costs this much for each job of the whole list.
_OVERHEAD = 100
_NODES_A_ROUND = 5000
_SLICE, _MOST_SLICE = 30_000, 400_000


class Shared(Protocol):
    """Where chains take their schedules from, and bring better ones."""

    yard: Yard
    bays: Bays

    @property
    def attempt(self) -> Schedule | None: ...

    def keep(self, schedule: Schedule) -> Schedule: ...


class Chain:
    """The first `frozen` jobs of the list stay as they are."""

    def __init__(self, shared: Shared, dice: Dice, work: int | None, frozen: int = 0) -> None:
        self._shared, self._yard, self._dice, self._frozen = shared, shared.yard, dice, frozen
        self._work = NEVER if work is None else work
        self._move = new_move(shared.yard, shared.bays)

    def steps(self, phase: float) -> Steps:
        """`phase` is the share of the list before the first window, which keeps the cores apart."""
        dice, shared, cranes = self._dice, self._shared, len(self._yard.ready)
        stop = len(self._best().order)
        jobs, spent = stop - self._frozen, 0
        passed = phase * jobs
        while spent < self._work:
            base, middle = self._best(), self._frozen + int(passed % jobs)
            near = base.order[max(middle - 20 * cranes, self._frozen) : middle + 20 * cranes]
            backlog = (base.end - self._yard.arrival)[near].sum() / (base.end - base.start)[near].sum()
            reach = int(min(max(backlog, _LEAST_QUEUE) * dice.between(*_REACH), MOST_IN_A_LEG - 1))
            effort = min(_FIRST_EFFORT + _EFFORT_GROWTH * spent / jobs, _MOST_EFFORT)
            size = min(jobs, int(max(cranes * reach * dice.between(*_WINDOW), _OVERHEAD * stop / effort)))
            first = min(max(middle - size // 3, self._frozen), stop - size)
            work = int(min(self._work - spent, size * effort, size * _FIRST_EFFORT + _MOST_SHARE * spent))
            found = yield from self._anneal(base, range(first, first + size), work, reach)
            current = self._best()
            shared.keep(found)
            if found.badness < base.badness and current is not base:
                shared.keep(spliced(self._yard, shared.bays, base, found, current))
            passed, spent = passed + size / 2, spent + work

    def _best(self) -> Schedule:
        assert self._shared.attempt is not None
        return self._shared.attempt

    def _anneal(
        self, base: Schedule, window: range, work: int, reach: int
    ) -> Generator[None, None, Schedule]:
        yard, dice, bays = self._yard, self._dice, self._shared.bays
        walk, jobs = new_walk(yard, base, window, dice.state), base.order[window.start : window.stop]
        length = float((base.end - base.start)[jobs].mean())
        by_crane = jobs[np.argsort(base.crane[jobs], kind="stable")]
        way = np.abs(np.diff(yard.bay[by_crane]))[np.diff(base.crane[by_crane]) == 0].sum() / len(jobs)
        scale = yard.travel_cost * max(way, 1) + yard.delay_cost * length or yard.relocation_cost or 1
        lateness = scale / length * dice.between(*_LATENESS)
        a_call = min(max(_SLICE, 20 * len(base.order)), _MOST_SLICE)
        spells = list(cooling(work, a_call, scale * dice.between(*_HEAT), scale * _COLD))
        for index, (count, heat) in enumerate(spells):
            price = lateness * _LATENESS_GROWTH ** max(0, 2 * index / len(spells) - 1)
            refresh(yard, walk, price)
            anneal(yard, bays, walk, self._move, count, heat, price, reach)
            yield
        self._dig_better(walk, base)
        return schedule_of(yard, walk.order, walk.crane[: len(yard.bay)], walk.digs)

    def _dig_better(self, walk: Walk, base: Schedule) -> None:
        """The walk digs a reordered site by a rule of thumb."""
        bays, digs = self._shared.bays, walk.digs
        sites = np.unique(bays.job_site[digs.turns[digs.turns != base.digs.turns]])
        if len(sites) and self._yard.relocation_cost:
            frozen = np.bincount(bays.job_site[base.order[: self._frozen]], minlength=len(bays.first_turn))
            improve_sites(
                bays, walk.turn, digs, sites, _NODES_A_ROUND // len(sites), bays.first_turn + frozen
            )
