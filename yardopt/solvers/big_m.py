"""The M of each switched row, from the windows of its times."""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple


class Window(NamedTuple):
    """The range of a time t. A plan costs at least `weight * t + cost_after`."""

    earliest: float
    latest: float
    cost_after: float
    weight: float = 1


class BigM:
    """Gives each switched row its M, and keeps count of what a `single` M for all rows could cut off."""

    def __init__(self, windows: Mapping[Any, Window], single: float | None) -> None:
        self.single = single
        # No plan with a smaller objective is cut off.
        self.safe_below = math.inf
        self._windows = windows

    def between(self, first: Any, lead: float, second: Any) -> float:
        """For `second >= first + lead`, which must allow any plan while it is switched off."""
        window, earliest = self._windows[first], self._windows[second].earliest
        needed = max(0.0, window.latest + lead - earliest)
        if self.single is None:
            return needed
        if needed > self.single:
            breaking_time = self.single - lead + earliest
            self.safe_below = min(self.safe_below, window.weight * breaking_time + window.cost_after)
        return self.single

    def after(self, moment: float, time: Any) -> float:
        """For `time >= moment`."""
        needed = max(0.0, moment - self._windows[time].earliest)
        if self.single is None:
            return needed
        if needed > self.single:
            self.safe_below = 0.0
        return self.single
