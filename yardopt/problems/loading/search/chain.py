"""One core's share of the search: rounds that build an order, or take the best one, and anneal it."""

import os
from collections.abc import Generator

import numpy as np

from yardopt.core.arrays import NEVER
from yardopt.core.random import random_state
from yardopt.core.workers import Steps
from yardopt.problems.loading.construct import Builder, Taste
from yardopt.problems.loading.incumbent import Incumbent, Schedule
from yardopt.problems.loading.search.anneal import Weights, anneal, best_choices, new_walk

# A round's effort, in moves for each container, is drawn up to a ceiling that grows to the most.
_LEAST_EFFORT, _MOST_EFFORT, _GROWTH = 30.0, 10_000.0, 1.5
_RESUME = 0.5
_BUILDS_A_ROUND = 8
# In mean cycles: the range of a round's first temperature, and its last.
_HEAT = (0.005, 0.15, 0.003)
_OVERRUN = (0.05, 0.5)
_BUSIEST = (0.01, 0.1)
_TOTAL = (0.01, 0.3)
_MARK = (0.01, 0.3)
_LEAST_TEMPERATURES = 10
# Moves times containers in one call of the kernel: a few milliseconds.
_SLICE = 300_000
exec(os.environ.get("TUNE", ""))


class Chain:
    def __init__(self, incumbent: Incumbent, index: int, moves: int | None) -> None:
        self._incumbent, self._terminal = incumbent, incumbent.terminal
        self._generator = np.random.default_rng([incumbent.run.options.seed, index])
        self._random = random_state(self._generator)
        self._moves_left = NEVER if moves is None else moves
        stages = self._terminal.yard, self._terminal.quay
        self._cycle = 1 + max(float(stage.own.mean() + stage.swing.mean()) for stage in stages)

    def steps(self) -> Steps:
        builder, ceiling = Builder(self._terminal), _LEAST_EFFORT
        while self._moves_left:
            start = self._incumbent.best
            if start is None or ceiling == _LEAST_EFFORT or self._generator.random() >= _RESUME:
                start = yield from self._build(builder)
            yield from self._anneal(start, self._between(ceiling / 10, ceiling))
            ceiling = min(ceiling * _GROWTH, _MOST_EFFORT)

    def _build(self, builder: Builder) -> Generator[None, None, Schedule]:
        built = []
        for _ in range(_BUILDS_A_ROUND):
            taste = Taste(
                yard_travel=self._between(0.1, 3),
                quay_travel=self._between(0.1, 3),
                yard_pace=self._between(0.01, 1),
                quay_pace=self._between(0.01, 1),
                digging=self._between(0.01, 1),
                leaving_behind=self._between(0.005, 1),
                stacks=int(self._between(5, 500)),
            )
            built.append(self._incumbent.offer(builder.choices(taste)))
            yield
        return min(built, key=lambda schedule: schedule.cost)

    def _anneal(self, start: Schedule, effort: float) -> Steps:
        terminal, incumbent, count = self._terminal, self._incumbent, len(self._terminal.trip)
        walk, best = new_walk(terminal, start.choices, self._random), NEVER
        total = min(self._moves_left, int(effort * max(count, 20)))
        self._moves_left -= total
        calls = min(total, max(_LEAST_TEMPERATURES, total * count // _SLICE))
        hot, cold = self._cycle * self._between(*_HEAT[:2]), self._cycle * _HEAT[2]
        margin = int(self._cycle * self._between(*_MARK))
        weights = Weights(0, self._between(*_OVERRUN), self._between(*_BUSIEST), self._between(*_TOTAL))
        for call in range(calls):
            heat = hot * (cold / hot) ** (call / max(1, calls - 1))
            weights = weights._replace(mark=min(best, incumbent.cost) - margin)
            best = anneal(terminal, walk, (total + call) // calls, heat, weights, best)
            if best < incumbent.cost:
                incumbent.offer(best_choices(terminal, walk))
            yield

    def _between(self, low: float, high: float) -> float:
        return float(low * (high / low) ** self._generator.random())
