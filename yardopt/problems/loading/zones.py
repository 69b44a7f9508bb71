"""Cuts a stage's bays into the cranes' zones, so that the busiest crane ends as early as it can."""

from bisect import bisect_left, bisect_right

import numpy as np

from yardopt.core.arrays import Ints
from yardopt.problems.loading.shares import Shares
from yardopt.problems.loading.ticks import Stage


class ZoneLoads:
    """Ranks a to b take at least `closing[b] - opening[a]`. No crane starts before `idle`."""

    def __init__(self, stage: Stage, shares: Shares, idle: int = 0) -> None:
        load = np.zeros(len(stage.bays), np.int64)
        np.add.at(load, stage.rank, shares.plain)
        self._closing = (load.cumsum() + shares.crossing).tolist()
        self._opening = (load.cumsum() - load + shares.crossing).tolist()
        # A quay crane's last container needs no swing back.
        spared = int((shares.plain + shares.rebate - stage.own).max()) if stage.is_quay else 0
        self._starts = [max(ready, idle) - spared for ready in stage.ready.tolist()]
        latest = min(self._starts) + self._closing[-1]
        # No choice of zones lets the stage end sooner.
        self.least_end = bisect_left(range(latest), True, key=self._covered_by)

    def even_owners(self) -> Ints:
        """The crane of each rank. Within `least_end`, the cranes that have time to spare share evenly."""
        bays, cranes = len(self._closing), len(self._starts)
        needed = [bays] * (cranes + 1)
        for crane in reversed(range(cranes)):
            top, room = needed[crane + 1], self.least_end - self._starts[crane]
            needed[crane] = top and min(top, bisect_left(self._opening, self._closing[top - 1] - room))
        owners, first = np.zeros(bays, np.int64), 0
        for crane in range(cranes):
            if first == bays:
                break
            even = self._opening[first] + (self._closing[-1] - self._opening[first]) / (cranes - crane)
            border = bisect_left(self._closing, even)
            border += 2 * even >= self._opening[border] + self._closing[border]
            border = min(max(border, first + 1, needed[crane + 1]), self._reach(crane, first, self.least_end))
            owners[first:border], first = crane, border
        return owners

    def _reach(self, crane: int, first: int, end: int) -> int:
        if first == len(self._opening):
            return first
        return max(first, bisect_right(self._closing, self._opening[first] + end - self._starts[crane]))

    def _covered_by(self, end: int) -> bool:
        first = 0
        for crane in range(len(self._starts)):
            first = self._reach(crane, first, end)
        return first == len(self._closing)
