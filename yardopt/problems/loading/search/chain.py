"""One core's share of the search: rounds that build orders to ever better tastes, and anneal one."""

from collections.abc import Generator

from yardopt.core.annealing import Dice, cooling
from yardopt.core.arrays import NEVER, zeros
from yardopt.core.workers import Steps
from yardopt.problems.loading.construct import Builder
from yardopt.problems.loading.greedy import Taste
from yardopt.problems.loading.incumbent import Incumbent, Schedule
from yardopt.problems.loading.search.anneal import anneal
from yardopt.problems.loading.search.walk import Weights, best_choices, new_walk

# Work counts the containers that a move times, or that a build looks at; a second is about 10^8.
# A round's is drawn up to a ceiling that grows from the least to the most.
_LEAST_WORK, _MOST_WORK, _GROWTH = 1e6, 3e8, 1.4
_MOST_MOVES_PER_PAIR = 500
_SLICE = 300_000
_BUILDING_SHARE = 0.2
_MOST_BUILDS_PER_CONTAINER = 0.2
# The chance that a round starts from the best plan, and not from its best build.
_RESUME = 0.4
# In mean cycles: the range of a round's first temperature, and its last.
_HEAT = (0.02, 0.5, 0.006)
_MOVES_FOR_FULL_HEAT = 1000
# Ranges of the weights, which differ from round to round. The mark lies so many cycles before the best end.
_OVERRUN, _BUSIEST, _TOTAL, _MARK = (0.05, 1.0), (0.005, 0.1), (0.001, 0.05), (0.05, 1.0)
# Unequal trips need orders that no dispatch finds.
_REDISPATCH, _REDISPATCH_UNEQUAL = (0.1, 0.8), (0.01, 0.2)


class Chain:
    def __init__(self, incumbent: Incumbent, index: int, moves: int | None) -> None:
        self._incumbent, self._terminal = incumbent, incumbent.terminal
        self._count = len(self._terminal.trip)
        self._dice = Dice(incumbent.run.options.seed, index)
        self._moves_left = NEVER if moves is None else moves
        self._taste, self._cost_of_taste = Taste(), NEVER
        stages = self._terminal.yard, self._terminal.quay
        self._cycle = 1 + max(float(stage.own.mean() + stage.swing.mean()) for stage in stages)

    def steps(self) -> Steps:
        builder = Builder(self._terminal)
        most = min(_MOST_WORK, _MOST_MOVES_PER_PAIR * max(10, self._count) ** 3)
        ceiling = min(_LEAST_WORK, most / 10)
        while self._moves_left:
            work = min(self._dice.between(ceiling / 5, ceiling), self._moves_left * self._count)
            start = yield from self._build(builder, _BUILDING_SHARE * work)
            if self._incumbent.best is not None and self._dice.chance(_RESUME):
                start = self._incumbent.best
            yield from self._anneal(start, max(1, int(work / self._count)))
            ceiling = min(ceiling * _GROWTH, most)

    def _build(self, builder: Builder, work: float) -> Generator[None, None, Schedule]:
        """Each build varies the taste that has done best so far."""
        best, builds, (order,) = None, _MOST_BUILDS_PER_CONTAINER * self._count, zeros(self._count)
        while best is None or (work > 0 and builds > 0):
            taste = Taste(*self._dice.varied(self._taste, 1e-4, 1e3))
            yield from builder.building(taste, order)
            built = self._incumbent.offer(builder.choices(order))
            if built.cost < self._cost_of_taste:
                self._taste, self._cost_of_taste = taste, built.cost
            best = built if best is None or built.cost < best.cost else best
            work, builds = work - builder.looks(taste) * self._count, builds - 1
        return best

    def _anneal(self, start: Schedule, moves: int) -> Steps:
        terminal, incumbent = self._terminal, self._incumbent
        walk, best = new_walk(terminal, start.choices, self._dice.state), NEVER
        self._moves_left -= moves
        # A short round could not mend what heat does to a long order.
        scale = self._cycle * min(1, moves / (_MOVES_FOR_FULL_HEAT * self._count)) ** 0.5
        hot, cold = scale * self._dice.between(*_HEAT[:2]), scale * _HEAT[2]
        margin = int(self._cycle * self._dice.between(*_MARK))
        weights = Weights(
            0, self._dice.between(*_OVERRUN), self._dice.between(*_BUSIEST), self._dice.between(*_TOTAL)
        )
        redispatch = self._dice.between(*(_REDISPATCH if terminal.equal_trips else _REDISPATCH_UNEQUAL))
        for count, heat in cooling(moves, _SLICE / self._count, hot, cold):
            weights = weights._replace(mark=min(best, incumbent.cost) - margin)
            best = anneal(terminal, walk, count, heat, redispatch, weights, best)
            if best < incumbent.cost:
                incumbent.offer(best_choices(terminal, walk))
            yield
