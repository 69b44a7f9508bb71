"""One core's share of the search: rounds that anneal a newly built plan, or the best one."""

import os

import numpy as np

from yardopt.core.annealing import Dice, cooling
from yardopt.core.arrays import NEVER
from yardopt.core.workers import Steps
from yardopt.problems.relay.construct import built_schedule
from yardopt.problems.relay.incumbent import Incumbent, Schedule
from yardopt.problems.relay.search.anneal import Guides, anneal
from yardopt.problems.relay.search.walk import BLOCK, DESTINATION, START, new_walk
from yardopt.problems.relay.ticks import lengths_of

# A round's effort, in tries for each move of a crane, is drawn up to a ceiling that grows to the most.
_LEAST_EFFORT, _MOST_EFFORT, _GROWTH = 10.0, 3000.0, 1.6
# Tries times a block's moves in one call of the kernel: at most some milliseconds.
_SLICE = 2_000_000
_RESUME = 0.6
# In mean lengths of a move: the range of a round's first temperature, its last, and other ranges.
_HEAT = (0.01, 0.3, 0.002)
_PATIENCE, _MARK = (0.01, 1.0), (0.2, 3.0)
# As shares of the makespan's cost. A delay is shared out over a block's moves.
_OVERRUN, _DELAY = (0.03, 0.5), (0.05, 1.0)
exec(os.environ.get("TUNE", ""))


class Chain:
    def __init__(self, incumbent: Incumbent, index: int, tries: int | None) -> None:
        self._incumbent, self._yard = incumbent, incumbent.yard
        self._dice = Dice(incumbent.run.options.seed, index)
        self._tries_left = NEVER if tries is None else tries
        self._length = 1 + float(lengths_of(self._yard, self._yard.destination).mean())

    def steps(self) -> Steps:
        ceiling, dice = _LEAST_EFFORT, self._dice
        while self._tries_left:
            start = self._incumbent.best
            if start is None or not dice.chance(_RESUME):
                patience = int(self._length * dice.between(*_PATIENCE))
                start = self._incumbent.keep(built_schedule(self._yard, dice.generator, patience))
                yield
            tries = min(self._tries_left, int(dice.between(ceiling / 4, ceiling) * max(30, len(start.start))))
            self._tries_left -= tries
            yield from self._anneal(start, tries)
            ceiling = min(ceiling * _GROWTH, _MOST_EFFORT)

    def _anneal(self, start: Schedule, tries: int) -> Steps:
        yard, dice, incumbent = self._yard, self._dice, self._incumbent
        walk, best, inbound = new_walk(yard, start, dice.state), start.cost, slice(yard.first_drop)
        busiest = int(np.bincount(start.choices.block).max())
        prices = [price for price in (yard.makespan_cost, yard.waiting_cost) if price] or [1]
        scale = self._length * dice.between(min(prices), max(prices))
        overrun, delay = (yard.makespan_cost * dice.between(*shares) for shares in (_OVERRUN, _DELAY))
        margin = int(self._length * dice.between(*_MARK))
        hot, cold = scale * dice.between(*_HEAT[:2]), scale * _HEAT[2]
        for count, heat in cooling(tries, _SLICE / (busiest + 100), hot, cold):
            guides = Guides(int(walk.end.max()) - margin, overrun, delay / busiest)
            best = anneal(yard, walk, count, heat, guides, best)
            if best < incumbent.cost:
                incumbent.offer(
                    walk.best[BLOCK, inbound], walk.best[DESTINATION, inbound] // 2, walk.best[START]
                )
            yield
