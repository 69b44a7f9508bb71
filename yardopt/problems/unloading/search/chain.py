"""One core's share of the search: rounds that anneal a sweep, share out the trucks, and anneal the list."""

from collections.abc import Generator, Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from yardopt.core.annealing import Dice, cooling
from yardopt.core.arrays import NEVER, Ints
from yardopt.core.workers import Steps
from yardopt.problems.unloading.construct import even_zones
from yardopt.problems.unloading.incumbent import Incumbent, Schedule
from yardopt.problems.unloading.search.dispatch import new_routes, with_trucks
from yardopt.problems.unloading.search.laps import DOWN, LAPS, UP, Sweep, new_sweep
from yardopt.problems.unloading.search.lots import Lots, lots_of
from yardopt.problems.unloading.search.reorder import anneal_list
from yardopt.problems.unloading.search.sweep import anneal_sweep
from yardopt.problems.unloading.search.trial import Trial, new_trial
from yardopt.problems.unloading.ticks import Quay
from yardopt.problems.unloading.timing import new_timeline

_MOST_LOTS = 120
_MOST_TASKS_TO_REORDER = 400
# A round's effort, in moves for each lot, is drawn between the least and a ceiling that grows to the most.
_LEAST_EFFORT, _MOST_EFFORT, _GROWTH = 10.0, 500.0, 1.3
_LIST_EFFORT, _LIST_EFFORT_WITH_TRUCKS = 0.1, 2.0
_PLAIN_ROUNDS = 3
# Chances that a round starts from the best sweep, may use all laps, starts cranes on random laps, pins a lot.
_RESUME, _ANY_LAP, _SCRAMBLE, _PIN = 0.4, 0.6, 0.5, 0.4
# Chances that it times its sweeps with trucks, where they cost time, and that it reorders the best plan.
_TRUCKS, _POLISH_THE_BEST = 0.7, 0.3
# In mean costs of a lot: the range of a round's first temperature, and its last.
_SWEEP_HEAT = (0.05, 0.4, 0.015)
_LIST_HEAT = (0.01, 0.25, 0.005)
_LEAST_TEMPERATURES = 8
# Moves times lots in one call of a kernel: a few milliseconds.
_SLICE = 150_000


@dataclass
class _BestSweep:
    """By task, as the lots change from round to round."""

    crane: Ints
    lap: Ints
    cost: int = NEVER


class Chain:
    def __init__(self, incumbent: Incumbent, index: int, moves: int | None) -> None:
        self._incumbent, self._ticks = incumbent, incumbent.ticks
        self._dice = Dice(incumbent.run.options.seed, index)
        self._moves_left = NEVER if moves is None else moves
        self._round = index
        self._zones = even_zones(self._ticks)
        self._best = _BestSweep(self._zones, np.full(len(self._zones), UP))
        self._best_with_trucks = replace(self._best)

    def steps(self) -> Steps:
        ceiling = _LEAST_EFFORT
        while self._moves_left:
            yield from self._one_round(self._dice.between(_LEAST_EFFORT, ceiling))
            ceiling = min(ceiling * _GROWTH, _MOST_EFFORT)
            self._round += 1

    @cached_property
    def _task_lots(self) -> Lots:
        return lots_of(self._ticks, True)

    @cached_property
    def _bay_lots(self) -> Lots:
        return lots_of(self._ticks, False)

    def _one_round(self, effort: float) -> Steps:
        by_task = len(self._zones) <= _MOST_TASKS_TO_REORDER
        trucks_cost_time = self._ticks.quay.trucks > 0 and self._incumbent.cost > self._best.cost
        minds_trucks = (
            by_task and trucks_cost_time and self._round > _PLAIN_ROUNDS and self._dice.chance(_TRUCKS)
        )
        lots = self._task_lots if minds_trucks else self._choose_lots()
        trial = yield from self._sweep(lots, effort, minds_trucks)
        schedule = self._offer(lots, trial, minds_trucks)
        order, crane = trial.best_order, trial.best_crane
        if by_task:
            if self._incumbent.best is not None and self._dice.chance(_POLISH_THE_BEST):
                schedule = self._incumbent.best
            lots = self._task_lots
            order, crane = lots.lot_of[schedule.order], schedule.crane[lots.first_task]
        effort *= _LIST_EFFORT_WITH_TRUCKS if minds_trucks else _LIST_EFFORT
        yield from self._reorder(lots, new_trial(lots.quay, order, crane, self._dice.state), effort)

    def _sweep(self, lots: Lots, effort: float, minds_trucks: bool) -> Generator[None, None, Trial]:
        quay, line, routes = lots.quay._replace(trucks=0), new_timeline(lots.quay), new_routes(lots.quay)
        fleet, kept = (lots.quay, self._best_with_trucks) if minds_trucks else (quay, self._best)
        trial, sweep, any_lap = self._starting_point(lots, quay, kept)
        slowness, best = len(quay.ready) if minds_trucks else 1, NEVER
        for moves, heat in self._cooling(lots, effort / slowness, _SWEEP_HEAT, slowness):
            target = min(kept.cost, self._incumbent.cost) - 1
            best = anneal_sweep(quay, fleet, line, routes, trial, sweep, moves, heat, any_lap, target, best)
            if best < kept.cost:
                kept.cost, kept.crane = best, trial.best_crane[lots.lot_of]
                kept.lap = sweep.best_lap[lots.lot_of]
                self._offer(lots, trial, minds_trucks)
            yield
        return trial

    def _starting_point(self, lots: Lots, quay: Quay, kept: _BestSweep) -> tuple[Trial, Sweep, bool]:
        """Good plans lie in narrow basins, so rounds differ in as many ways as they can."""
        generator, cranes, seasoned = self._dice.generator, len(quay.ready), self._round > _PLAIN_ROUNDS
        resume = seasoned and self._dice.chance(_RESUME)
        any_lap = resume or (seasoned and self._dice.chance(_ANY_LAP))
        crane = (kept.crane if resume else self._zones)[lots.first_task]
        lap = kept.lap[lots.first_task] if resume else np.full(len(lots), DOWN if self._round % 2 else UP)
        pinned = -1
        if seasoned and self._dice.chance(_PIN):
            pinned = int(generator.integers(len(lots)))
            beside = self._zones[lots.first_task[pinned]] + 2 * generator.integers(2) - 1
            same = quay.bay == quay.bay[pinned] if self._ticks.one_crane_per_bay else pinned
            crane[same] = min(max(beside, 0), cranes - 1)
        if any_lap and self._dice.chance(_SCRAMBLE):
            turned = generator.random(cranes) < (0.3 if resume else 1)
            lap = np.where(turned[crane], generator.integers(LAPS, size=cranes)[crane], lap)
        order = np.lexsort(((quay.bay - quay.spacing * crane) * np.where(lap % 2, 1, -1), lap))
        sweep = new_sweep(quay, lap, self._ticks.one_crane_per_bay, pinned)
        return new_trial(quay, order, crane, self._dice.state), sweep, any_lap

    def _reorder(self, lots: Lots, trial: Trial, effort: float) -> Steps:
        line, kept_crane, best = new_timeline(lots.quay), trial.crane.copy(), NEVER
        whole_bays = self._ticks.one_crane_per_bay
        for moves, heat in self._cooling(lots, effort, _LIST_HEAT):
            former, target = best, self._incumbent.cost - 1
            best = anneal_list(lots.quay, line, trial, kept_crane, whole_bays, moves, heat, target, best)
            if best < min(former, self._incumbent.cost):
                self._offer(lots, trial, lots.quay.trucks > 0)
            yield

    def _choose_lots(self) -> Lots:
        ticks, count = self._ticks, len(self._zones)
        if ticks.one_crane_per_bay and (count <= _MOST_TASKS_TO_REORDER or self._round % 4 < 3):
            return self._bay_lots
        if count <= _MOST_LOTS:
            return self._task_lots
        # New cuts each round, many of them near those that the best sweep uses, refine where it splits a bay.
        crane, lap = self._best.crane[ticks.order], self._best.lap[ticks.order]
        cuts = (np.diff(crane, prepend=-1) != 0) | (np.diff(lap, prepend=-1) != 0)
        spare = max(_MOST_LOTS - len(self._bay_lots), _MOST_LOTS // 3) // 2
        offsets = self._dice.generator.choice([-1, 1], spare) * (
            count / spare
        ) ** self._dice.generator.random(spare)
        near = self._dice.generator.choice(np.flatnonzero(cuts), spare) + offsets.astype(int)
        cuts[near % count] = cuts[self._dice.generator.integers(count, size=spare)] = True
        return lots_of(ticks, cuts)

    def _cooling(
        self, lots: Lots, effort: float, heat: tuple[float, float, float], slowness: int = 1
    ) -> Iterator[tuple[int, float]]:
        """Moves and temperature for each call of a kernel."""
        hot, cold = self._dice.between(*heat[:2]), heat[2]
        total = min(self._moves_left, int(effort * max(len(lots), 30)) + 1)
        self._moves_left -= total
        size = len(lots) + (len(lots.quay.earlier) + len(lots.quay.apart)) // 8
        scale = lots.quay.end_weight * float(lots.quay.work.sum() + 1) / len(lots)
        return cooling(total, _SLICE / (size * slowness), scale * hot, scale * cold, _LEAST_TEMPERATURES)

    def _offer(self, lots: Lots, trial: Trial, timed_with_trucks: bool) -> Schedule:
        order, crane = lots.task_list(trial.best_order, trial.best_crane)
        if self._ticks.quay.trucks and not timed_with_trucks:
            order = with_trucks(self._ticks.quay, order, crane)
        return self._incumbent.offer(order, crane)
