"""One core's share of the search: ever longer rounds that anneal an outline, and then polish its plan."""

import math
from collections.abc import Generator

from yardopt.core.annealing import Dice, cooled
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

# A round's tries for each vessel and block. Short rounds give a good plan early; past the longest, a fresh
# round gains more than a slower one.
_FIRST_ROUND, _GROWTH, _LONGEST_ROUND = 50, 6, 30_000
# Temperatures, as shares of a block's waiting.
_HOT, _HOTTEST, _COLD = 0.4, 5.0, 0.0015
_POLISH_HOT, _POLISH_COLD = 0.001, 0.0001
# The polish takes the larger share of a round, and more heat, where the estimate proves a poor guide.
_POLISH_SHARE, _POLISH_SHARE_IF_MISLED, _MISLED = 0.05, 0.5, 0.03
_HABITS = Habits(cranes=0.3, windows_move=True, slack=0.5, repairs=20, chain=0.3)

_Finding = Generator[None, None, Schedule]


class Chain:
    def __init__(
        self, incumbent: Incumbent, estimator: Estimator, index: int, freedom: Freedom, share: float
    ) -> None:
        self._incumbent, self._terminal, self._estimator = incumbent, incumbent.terminal, estimator
        self._freedom, self._budget = freedom, Budget(incumbent.run, share)
        self._dice = Dice(incumbent.run.options.seed, index)
        desk = new_desk(self._terminal)
        # A plan on which the follower labours is not worth the many others that the time would judge.
        self._desk = desk._replace(most_nodes=10 + desk.most_nodes // 50)
        self._rough_steps = 200 + 8 * self._terminal.periods
        self._habits = _HABITS._replace(
            cranes=_HABITS.cranes * freedom.cranes if freedom.windows else 1.0, windows_move=freedom.windows
        )

    def steps(self) -> Steps:
        budget, size = self._budget, len(self._terminal.gone) + len(self._terminal.room)
        tries, longest, hot, is_misled = float(_FIRST_ROUND * size), _LONGEST_ROUND * size, _HOT, False
        while budget.left > 0 and (start := self._incumbent.best) is not None:
            began, share = budget.spent, _POLISH_SHARE_IF_MISLED if is_misled else _POLISH_SHARE
            found = yield from self._outline(start, tries * (1 - share), 1 - share, hot)
            warm = self._dice.between(_POLISH_HOT, _HOT) if is_misled else _POLISH_HOT
            polished = yield from self._polish(found, tries * share, warm)
            is_misled = polished.waiting < (1 - _MISLED) * found.waiting
            # Rounds that repeat vary their heat, lest they all end in the same hollow.
            hot = self._dice.between(_HOT, _HOTTEST) if tries == longest else _HOT
            longer = min(tries * _GROWTH, longest)
            needed, tries = (budget.spent - began) * longer / tries, longer
            # A round that would leave too little for the one after it takes all that is left.
            if needed * (1 + min(_GROWTH / 2, longest / tries)) > budget.left:
                tries = math.inf

    def _outline(self, start: Schedule, tries: float, share: float, hot: float) -> _Finding:
        terminal, estimator = self._terminal, self._estimator
        sketch, paths = new_sketch(terminal, estimator, start.windows, start.paths), staying_home(terminal)
        best, heat = math.inf, 0.0
        slices = self._budget.slices(tries, share, 1 + STEPS_A_SLICE // self._rough_steps)
        try:
            for count, progress in slices:
                _, best = anneal(
                    terminal, estimator, sketch, self._habits, count, heat, best, self._dice.state
                )
                heat = cooled(hot, _COLD, progress)
                yield
        finally:  # the last round takes most of a run, so Ctrl-C must not cost its work
            fill_paths(terminal, sketch, paths)
            found = self._incumbent.offer(sketch.best_windows, paths)
        return found or start

    def _polish(self, start: Schedule, tries: float, hot: float) -> _Finding:
        """`tries` counts those of the outline, which are far quicker."""
        incumbent, terminal, found, cost = self._incumbent, self._terminal, start, start.waiting
        now, trial, saved = (Draft(start.windows.copy(), start.paths.copy()) for _ in range(3))
        steps = steps_of(terminal)
        weight = 1 + steps // self._rough_steps
        for count, progress in self._budget.slices(tries / weight, 1, 1 + STEPS_A_SLICE // steps, weight):
            cost, best = polish(
                terminal,
                incumbent.tables,
                self._desk,
                (now, trial, saved),
                self._freedom,
                count,
                found.waiting / len(terminal.room) * cooled(hot, _POLISH_COLD, progress),
                cost,
                found.waiting,
                self._dice.state,
            )
            if best < found.waiting:
                found = Schedule(saved.windows.copy(), saved.paths.copy(), best, incumbent.cost_of(best))
                incumbent.keep(found)
            yield
        return found
