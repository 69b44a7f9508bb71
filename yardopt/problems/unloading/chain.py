"""One core's share of the search: rounds of annealing, each longer than the last, from fresh or good starts."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from yardopt.core.random import random_state
from yardopt.core.workers import Steps
from yardopt.problems.unloading.construct import even_zones
from yardopt.problems.unloading.dispatch import with_trucks
from yardopt.problems.unloading.incumbent import Incumbent, Schedule
from yardopt.problems.unloading.lots import Lots, lots_of
from yardopt.problems.unloading.reorder import anneal_list
from yardopt.problems.unloading.sweep import anneal_sweep
from yardopt.problems.unloading.sweep_moves import DOWN, UP, new_sweep
from yardopt.problems.unloading.ticks import NEVER
from yardopt.problems.unloading.timing import new_timeline
from yardopt.problems.unloading.trial import Trial, new_trial

_MOST_LOTS = 120
_MOST_TASKS_TO_REORDER = 400
# A round's effort, in moves for each lot.
_FIRST_EFFORT, _MOST_EFFORT, _GROWTH = 30.0, 8000.0, 1.3
_LIST_EFFORT_SHARE, _LIST_EFFORT_SHARE_SHORT_OF_TRUCKS = 0.03, 1.0
_RESUME_SHARE, _ANY_LAP_SHARE = 0.3, 0.4
# In mean costs of a lot: the range of a round's first temperature, and its last.
_SWEEP_HEAT = (0.05, 0.3, 0.01)
_LIST_HEAT = (0.01, 0.2, 0.005)
_LEAST_TEMPERATURES = 12
# Moves times lots in one call of a kernel: a few milliseconds.
_SWEEP_SLICE, _LIST_SLICE = 600_000, 150_000


class Chain:
    def __init__(self, incumbent: Incumbent, index: int, moves: int | None) -> None:
        self._incumbent, self._ticks = incumbent, incumbent.ticks
        self._generator = np.random.default_rng([incumbent.run.options.seed, index])
        self._random = random_state(self._generator)
        self._moves_left = NEVER if moves is None else moves
        self._round = index
        # The best sweep so far, by task, and its cost without trucks.
        self._zones = self._crane = even_zones(self._ticks)
        self._lap = np.full(len(self._crane), UP)
        self._cost = NEVER

    def steps(self) -> Steps:
        effort = _FIRST_EFFORT
        while self._moves_left:
            yield from self._one_round(effort)
            effort = min(effort * _GROWTH, _MOST_EFFORT)
            self._round += 1

    @cached_property
    def _task_lots(self) -> Lots:
        return lots_of(self._ticks, True)

    @cached_property
    def _bay_lots(self) -> Lots:
        return lots_of(self._ticks, False)

    def _one_round(self, effort: float) -> Steps:
        lots = self._choose_lots()
        quay = lots.quay._replace(trucks=0)
        resume = self._cost < NEVER and self._generator.random() < _RESUME_SHARE
        any_lap = resume or self._generator.random() < _ANY_LAP_SHARE
        crane = (self._crane if resume else self._zones)[lots.first_task]
        lap = self._lap[lots.first_task] if resume else np.full(len(lots), DOWN if self._round % 2 else UP)
        place = (quay.bay - quay.spacing * crane) * np.where(lap % 2, 1, -1)
        trial = new_trial(quay, np.lexsort((place, lap)), crane, self._random)
        line, sweep = new_timeline(quay), new_sweep(quay, lap, self._ticks.one_crane_per_bay)
        best = NEVER
        for moves, heat in self._cooling(lots, effort, _SWEEP_SLICE, _SWEEP_HEAT):
            target = min(self._cost, self._incumbent.cost) - 1
            best = anneal_sweep(quay, line, trial, sweep, moves, heat, any_lap, target, best)
            if best < self._cost:
                self._cost, self._crane = best, trial.best_crane[lots.lot_of]
                self._lap = sweep.best_lap[lots.lot_of]
                self._offer(lots, trial)
            yield
        schedule = self._offer(lots, trial)
        short_of_trucks = schedule.cost > best
        effort *= _LIST_EFFORT_SHARE_SHORT_OF_TRUCKS if short_of_trucks else _LIST_EFFORT_SHARE
        if len(schedule.order) <= _MOST_TASKS_TO_REORDER:
            if self._incumbent.best is not None and self._generator.random() < 0.5:
                schedule = self._incumbent.best
            lots = self._task_lots
            order, crane = lots.lot_of[schedule.order], schedule.crane[lots.first_task]
        else:
            order, crane = trial.best_order, trial.best_crane
        yield from self._reorder(lots, new_trial(lots.quay, order, crane, self._random), effort)

    def _reorder(self, lots: Lots, trial: Trial, effort: float) -> Steps:
        line, kept_crane, best = new_timeline(lots.quay), trial.crane.copy(), NEVER
        whole_bays = self._ticks.one_crane_per_bay
        for moves, heat in self._cooling(lots, effort, _LIST_SLICE, _LIST_HEAT):
            former, target = best, self._incumbent.cost - 1
            best = anneal_list(lots.quay, line, trial, kept_crane, whole_bays, moves, heat, target, best)
            if best < min(former, self._incumbent.cost):
                self._offer(lots, trial, lots.quay.trucks > 0)
            yield

    def _choose_lots(self) -> Lots:
        ticks, count = self._ticks, len(self._crane)
        if ticks.one_crane_per_bay and (count <= _MOST_TASKS_TO_REORDER or self._round % 4 < 3):
            return self._bay_lots
        if count <= _MOST_LOTS:
            return self._task_lots
        # New cuts each round, many of them near those that the best sweep uses, refine where it splits a bay.
        crane, lap = self._crane[ticks.order], self._lap[ticks.order]
        cuts = (np.diff(crane, prepend=-1) != 0) | (np.diff(lap, prepend=-1) != 0)
        spare = max(_MOST_LOTS - len(self._bay_lots), _MOST_LOTS // 3) // 2
        offsets = self._generator.choice([-1, 1], spare) * (count / spare) ** self._generator.random(spare)
        near = self._generator.choice(np.flatnonzero(cuts), spare) + offsets.astype(int)
        cuts[near % count] = cuts[self._generator.integers(count, size=spare)] = True
        return lots_of(ticks, cuts)

    def _cooling(
        self, lots: Lots, effort: float, slice_size: int, heat: tuple[float, float, float]
    ) -> Iterator[tuple[int, float]]:
        """Moves and temperature for each call."""
        mildest, hottest, cold = heat
        hot = mildest * (hottest / mildest) ** self._generator.random()
        total = min(self._moves_left, int(effort * len(lots)) + 1)
        self._moves_left -= total
        calls = min(total, max(_LEAST_TEMPERATURES, total * len(lots) // slice_size))
        scale = lots.quay.end_weight * float(lots.quay.work.sum() + 1) / len(lots)
        for call in range(calls):
            yield (total + call) // calls, scale * hot * (cold / hot) ** (call / max(1, calls - 1))

    def _offer(self, lots: Lots, trial: Trial, has_trucks: bool = False) -> Schedule:
        order, crane = lots.task_list(trial.best_order, trial.best_crane)
        if self._ticks.quay.trucks and not has_trucks:
            order = with_trucks(self._ticks.quay, order, crane)
        return self._incumbent.offer(order, crane)
