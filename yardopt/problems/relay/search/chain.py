"""One core's share of the search: rounds that build plans to ever better tastes, and anneal one."""

from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from yardopt.core.annealing import Dice, cooling
from yardopt.core.arrays import NEVER
from yardopt.core.workers import Steps
from yardopt.problems.relay.construct import built_schedule
from yardopt.problems.relay.dispatch import Taste
from yardopt.problems.relay.incumbent import Incumbent, Schedule
from yardopt.problems.relay.search.anneal import Guides, anneal
from yardopt.problems.relay.search.walk import BLOCK, DESTINATION, START, new_walk
from yardopt.problems.relay.ticks import lengths_of

# A round's tries are drawn up to a ceiling that grows from the least to the most.
_LEAST_TRIES, _MOST_TRIES_A_MOVE, _GROWTH = 20_000, 3000, 1.4
# Tries times a block's moves in one call of the kernel: at most some milliseconds.
_SLICE = 2_000_000
_BUILDS_A_ROUND = 6
# Chances that a round starts from the best plan, and that it varies the last setting to have improved that.
_RESUME, _REUSE = 0.6, 0.7
_COLD = 0.003


class _Setting(NamedTuple):
    """Which of these suit an instance depends on its load."""

    heat: float  # at first, in lengths of a move
    margin: float  # from the mark to the makespan, likewise
    overrun: float  # as a share of the makespan's cost
    delay: float  # likewise, for all the moves of a block together


_LOWEST, _HIGHEST = _Setting(0.01, 0.2, 0.03, 0.1), _Setting(1.0, 10.0, 0.5, 30.0)


class Chain:
    def __init__(self, incumbent: Incumbent, index: int, tries: int | None) -> None:
        self._incumbent, self._yard = incumbent, incumbent.yard
        self._dice = Dice(incumbent.run.options.seed, index)
        self._tries_left = NEVER if tries is None else tries
        self._taste, self._cost_of_taste = Taste(), NEVER
        self._length = 1 + self._yard.clearance + float(lengths_of(self._yard, self._yard.destination).mean())

    def steps(self) -> Steps:
        dice, incumbent, most = self._dice, self._incumbent, _MOST_TRIES_A_MOVE * len(self._yard.ready)
        ceiling, proven = min(_LEAST_TRIES, most / 5), None
        while self._tries_left:
            start = yield from self._build()
            if incumbent.best is not None and dice.chance(_RESUME):
                start = incumbent.best
            setting = _Setting(*map(dice.between, _LOWEST, _HIGHEST))
            if proven is not None and dice.chance(_REUSE):
                setting = _Setting(*dice.varied(proven, _LOWEST, _HIGHEST))
            tries, before = min(self._tries_left, int(dice.between(ceiling / 4, ceiling))), incumbent.cost
            self._tries_left -= tries
            if (yield from self._anneal(start, setting, tries)) < before:
                proven = setting
            ceiling = min(ceiling * _GROWTH, most)

    def _build(self) -> Generator[None, None, Schedule]:
        built = []
        for _ in range(_BUILDS_A_ROUND):
            taste = Taste(*self._dice.varied(self._taste, 1e-3, 10))
            built.append(self._incumbent.keep(built_schedule(self._yard, taste, self._dice.generator)))
            if built[-1].cost < self._cost_of_taste:
                self._taste, self._cost_of_taste = taste, built[-1].cost
            yield
        return min(built, key=lambda schedule: schedule.cost)

    def _anneal(self, start: Schedule, setting: _Setting, tries: int) -> Generator[None, None, int]:
        yard, dice, incumbent = self._yard, self._dice, self._incumbent
        walk, best, inbound = new_walk(yard, start, dice.state), start.cost, slice(yard.first_drop)
        busiest = int(np.bincount(start.choices.block).max())
        prices = [price for price in (yard.makespan_cost, yard.waiting_cost) if price] or [1]
        scale = self._length * dice.between(min(prices), max(prices))
        overrun, delay = yard.makespan_cost * setting.overrun, yard.makespan_cost * setting.delay / busiest
        for count, heat in cooling(tries, _SLICE / (busiest + 100), scale * setting.heat, scale * _COLD):
            guides = Guides(int(walk.end.max() - self._length * setting.margin), overrun, delay)
            best = anneal(yard, walk, count, heat, guides, best)
            if best < incumbent.cost:
                blocks, bays = walk.best[BLOCK, inbound], walk.best[DESTINATION, inbound] // 2
                incumbent.offer(blocks, bays, walk.best[START])
            yield
        return best
