"""One core's share of the annealing: it passes over the list again and again, a window at a time."""

from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from yardopt.core.annealing import Dice, cooling
from yardopt.core.arrays import NEVER
from yardopt.core.workers import Steps
from yardopt.problems.pickup.relocation.sites import improve_sites
from yardopt.problems.pickup.schedule import Schedule, schedule_of
from yardopt.problems.pickup.search.anneal import anneal
from yardopt.problems.pickup.search.lineage import Lineage, Shared, best_of
from yardopt.problems.pickup.search.retiming import refresh
from yardopt.problems.pickup.search.splicing import spliced
from yardopt.problems.pickup.search.walk import MOST_IN_A_LEG, Walk, new_move, new_walk

# Each round draws its settings from these ranges, since what suits an instance depends on its load.
_LEAST_HEAT, _HEAT_A_TRUCK, _MOST_HEAT = 0.5, 0.35, 30
_LATENESS = 0.5, 5
_REACH = 3, 10  # in the trucks that queue for a crane
_WINDOW = 0.7, 2.5  # in reaches of all cranes
_LATENESS_GROWTH, _LEAST_QUEUE, _JOBS_SAMPLED = 1000, 4, 20
# The sweeps take shape above _COLD, and what is left to gain below it takes little work.
_COLD, _FROZEN, _FREEZING_SHARE = 0.15, 0.01, 0.15
# A round's work for each job grows with the work so far. A round that the deadline cuts short is lost.
_FIRST_EFFORT, _EFFORT_GROWTH, _MOST_EFFORT, _MOST_SHARE = 300, 0.5, 40_000, 0.12
# A round also costs this much for each job of the whole list.
_OVERHEAD = 100
# In work for each job: a search has stalled after so much without a gain, and a lineage begins so mature.
_PATIENCE, _HEAD_START = 40_000, 5000
_NODES_A_ROUND = 5000
_SLICE, _SLICE_A_JOB, _MOST_SLICE = 30_000, 20, 400_000


class _Setting(NamedTuple):
    reach: int  # of a move, in jobs of a crane
    heat: float  # at first, in usual costs of a job's travel and time
    lateness: float  # likewise, the first price of being late by a job's length


class Chain:
    """The first `frozen` jobs of the list stay as they are."""

    def __init__(self, shared: Shared, dice: Dice, work: int | None, frozen: int = 0) -> None:
        self._shared, self._yard, self._dice, self._frozen = shared, shared.yard, dice, frozen
        self._work = NEVER if work is None else work
        self._spent, self._passed = 0, 0.0
        self._move = new_move(shared.yard, shared.bays)

    def steps(self, phase: float) -> Steps:
        """`phase` is the share of the list before the first window, which keeps the cores apart."""
        origin = best_of(self._shared)
        jobs = len(origin.order) - self._frozen
        self._passed = phase * jobs
        while self._spent < self._work:
            yield from self._until_stalled(self._shared, self._spent)
            # Only the owner of frozen jobs can keep them first in the list.
            if not self._frozen:
                yield from self._until_stalled(Lineage(self._shared, origin), _HEAD_START * jobs)

    def _until_stalled(self, shared: Shared, maturity: int) -> Steps:
        """`maturity` is the work that counts as done, from which the rounds take their length."""
        cranes, stop = len(self._yard.ready), len(best_of(shared).order)
        jobs, in_vain = stop - self._frozen, 0
        while self._spent < self._work and in_vain < _PATIENCE * jobs:
            base, middle = best_of(shared), self._frozen + int(self._passed % jobs)
            setting = self._setting_around(base, middle)
            effort = min(_FIRST_EFFORT + _EFFORT_GROWTH * maturity / jobs, _MOST_EFFORT)
            span = cranes * setting.reach * self._dice.between(*_WINDOW)
            size = int(min(jobs, max(span, _OVERHEAD * stop / effort)))
            first = min(max(middle - size // 3, self._frozen), stop - size)
            most = min(self._work - self._spent, size * _FIRST_EFFORT + _MOST_SHARE * maturity)
            work = int(min(size * effort, most))
            found = yield from self._anneal(base, range(first, first + size), work, setting)
            current = best_of(shared)
            shared.keep(found)
            shared.keep(spliced(self._yard, shared.bays, base, found, current))
            self._passed += size / 2
            self._spent, maturity = self._spent + work, maturity + work
            in_vain = 0 if best_of(shared).badness < base.badness else in_vain + work

    def _setting_around(self, base: Schedule, middle: int) -> _Setting:
        """Where many trucks queue, jobs must move further, and a move shifts more of them."""
        span, between = _JOBS_SAMPLED * len(self._yard.ready), self._dice.between
        near = base.order[max(middle - span, self._frozen) : middle + span]
        queue = max(
            (base.end - self._yard.arrival)[near].sum() / (base.end - base.start)[near].sum(), _LEAST_QUEUE
        )
        reach = int(min(queue * between(*_REACH), MOST_IN_A_LEG - 1))
        return _Setting(
            reach, between(_LEAST_HEAT, min(_HEAT_A_TRUCK * queue, _MOST_HEAT)), between(*_LATENESS)
        )

    def _anneal(
        self, base: Schedule, window: range, work: int, setting: _Setting
    ) -> Generator[None, None, Schedule]:
        yard, bays = self._yard, self._shared.bays
        walk, jobs = new_walk(yard, base, window, self._dice.state), base.order[window.start : window.stop]
        length = float((base.end - base.start)[jobs].mean())
        by_crane = jobs[np.argsort(base.crane[jobs], kind="stable")]
        way = np.abs(np.diff(yard.bay[by_crane]))[np.diff(base.crane[by_crane]) == 0].sum() / len(jobs)
        scale = yard.travel_cost * max(way, 1) + yard.delay_cost * length or yard.relocation_cost or 1
        a_call = min(max(_SLICE, _SLICE_A_JOB * len(base.order)), _MOST_SLICE)
        freezing = int(_FREEZING_SHARE * work)
        spells = [
            *cooling(work - freezing, a_call, scale * setting.heat, scale * _COLD),
            *cooling(freezing, a_call, scale * _COLD, scale * _FROZEN, least_calls=3),
        ]
        for index, (count, heat) in enumerate(spells):
            growth = _LATENESS_GROWTH ** max(0.0, 2 * index / len(spells) - 1)
            lateness = float(scale / length * setting.lateness * growth)
            refresh(yard, walk, lateness)
            anneal(yard, bays, walk, self._move, count, heat, lateness, setting.reach)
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
