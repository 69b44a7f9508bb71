"""One core's share of the search: ever longer rounds that anneal an outline, and then polish its plan."""

import math
from collections.abc import Generator

from yardopt.core.annealing import Dice
from yardopt.core.workers import Steps
from yardopt.problems.appointments.incumbent import Incumbent, Schedule
from yardopt.problems.appointments.judge import STEPS_A_SLICE, new_desk, steps_of
from yardopt.problems.appointments.search.anneal import Habits, anneal
from yardopt.problems.appointments.search.budget import Budget
from yardopt.problems.appointments.search.estimate import Estimator
from yardopt.problems.appointments.search.polish import Draft, Freedom, polish
from yardopt.problems.appointments.search.routing import fill_paths
from yardopt.problems.appointments.search.sketch import new_sketch
from yardopt.problems.appointments.terminal import staying_home


class Chain:
    def __init__(
        self, incumbent: Incumbent, estimator: Estimator, index: int, freedom: Freedom, share: float
    ) -> None:
        self._incumbent, self._terminal, self._estimator = incumbent, incumbent.terminal, estimator
        self._freedom, self._budget = freedom, Budget(incumbent.run, share)
        self._dice = Dice(incumbent.run.options.seed, index)
        desk = new_desk(self._terminal)
        self._desk = desk._replace(most_nodes=10 + desk.most_nodes // 50)
        self._rough_steps = 200 + 8 * self._terminal.periods

    def steps(self) -> Steps:
        if (start := self._incumbent.best) is not None:
            found = yield from self._outline(start, math.inf, 0.9)
            yield from self._polish(found, math.inf, 1)

    def _outline(self, start: Schedule, tries: float, share: float) -> Generator[None, None, Schedule]:
        terminal, estimator, freedom = self._terminal, self._estimator, self._freedom
        sketch, paths = new_sketch(terminal, estimator, start.windows, start.paths), staying_home(terminal)
        habits = Habits(0.3 * freedom.cranes if freedom.windows else 1.0, freedom.windows, 0.5, 20, 0.3)
        best, heat, state, hot, cold = math.inf, 0.0, self._dice.state, 0.1, 0.002
        for count, progress in self._budget.slices(tries, share, 1 + STEPS_A_SLICE // self._rough_steps):
            _, best = anneal(terminal, estimator, sketch, habits, count, heat, best, state)
            heat = best / len(terminal.room) * hot * (cold / hot) ** progress
            yield
        fill_paths(terminal, sketch, paths)
        return self._incumbent.offer(sketch.best_windows, paths) or start

    def _polish(self, start: Schedule, tries: float, share: float) -> Steps:
        incumbent, terminal, cost = self._incumbent, self._terminal, start.waiting
        now, trial, saved = (Draft(start.windows.copy(), start.paths.copy()) for _ in range(3))
        steps, best, hot, cold = steps_of(terminal), cost, 0.001, 0.0001
        for count, progress in self._budget.slices(
            tries, share, 1 + STEPS_A_SLICE // steps, 1 + steps // self._rough_steps
        ):
            heat, before = best / len(terminal.room) * hot * (cold / hot) ** progress, best
            cost, best = polish(
                terminal,
                incumbent.tables,
                self._desk,
                (now, trial, saved),
                self._freedom,
                count,
                heat,
                cost,
                best,
                self._dice.state,
            )
            if best < before and incumbent.cost_of(best) < incumbent.cost:
                incumbent.keep(
                    Schedule(saved.windows.copy(), saved.paths.copy(), best, incumbent.cost_of(best))
                )
            yield
