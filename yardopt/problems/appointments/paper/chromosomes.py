"""The paper's chromosomes, with their random start, repair and greedy mutation (sections 3.1 to 3.4)."""

import numpy as np
from numpy.random import Generator

from yardopt.core.arrays import Floats, Ints
from yardopt.problems.appointments.incumbent import Incumbent
from yardopt.problems.appointments.paper.fitness import Fitness


class Chromosomes:
    """A `Species` whose genes are the vessels' windows: an opening and a close, in periods."""

    def __init__(self, incumbent: Incumbent) -> None:
        terminal = incumbent.terminal
        self.fitness = Fitness(incumbent)
        self._first, self._last, self._shortest = terminal.first_open, terminal.last_close, terminal.shortest
        self._vessels_of = np.split(terminal.vessels_of.to, terminal.vessels_of.first[1:-1])

    def draw(self, count: int, generator: Generator) -> Ints:
        opens = self._any_opening((count, len(self._first)), generator)
        return np.stack([opens, _between(opens + self._shortest, self._last, generator)], axis=2)

    def repair(self, members: Ints, generator: Generator) -> Ints:
        """An end beyond its limit is drawn again. A short window closes later, or else opens earlier."""
        opens, closes = members[:, :, 0], members[:, :, 1]
        opens = np.where(opens < self._first, self._any_opening(opens.shape, generator), opens)
        soonest = np.minimum(opens + self._shortest, self._last)
        closes = np.where(closes > self._last, _between(soonest, self._last, generator), closes.clip(soonest))
        return np.stack([np.minimum(opens, closes - self._shortest), closes], axis=2)

    def appraise(self, members: Ints, generator: Generator) -> tuple[Floats, Ints]:
        return self.fitness(members, generator.integers(2**31, size=len(members)))

    def relieve(self, members: Ints, weak_spots: Ints, generator: Generator) -> Ints:
        """Every window of the block with most waiting grows at both ends, where it can."""
        opens, closes = members[:, :, 0], members[:, :, 1]
        earlier = _between(self._first, np.maximum(opens - 1, self._first), generator)
        later = _between(np.minimum(closes + 1, self._last), self._last, generator)
        is_concerned = np.zeros((*opens.shape, 1), bool)
        for member, block in enumerate(weak_spots):
            is_concerned[member, self._vessels_of[block]] = True
        return np.where(is_concerned, np.stack([earlier, later], axis=2), members)

    def _any_opening(self, shape: tuple[int, ...], generator: Generator) -> Ints:
        return _between(np.broadcast_to(self._first, shape), self._last - self._shortest, generator)


def _between(low: Ints, high: Ints, generator: Generator) -> Ints:
    """Both included. Several times as fast as `integers` with arrays for limits."""
    counts = high - low + 1
    return low + (counts * generator.random(counts.shape)).astype(np.int64)
