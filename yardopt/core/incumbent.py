"""The best schedule and bound of a run, in the whole numbers that its methods count in."""

import threading
from abc import ABC, abstractmethod
from collections.abc import Sequence
from fractions import Fraction
from functools import partial
from typing import Generic, Protocol, TypeVar

from yardopt.core.arrays import NEVER
from yardopt.core.records import Plan
from yardopt.core.run import Run
from yardopt.core.workers import Steps, in_parallel

_WARM_START_SHARE = 0.2


class Costed(Protocol):
    @property
    def cost(self) -> int: ...


Schedule = TypeVar("Schedule", bound=Costed)


class BestKnown(ABC, Generic[Schedule]):
    """What the methods of one run share. It passes each improvement on to the run. Thread-safe.

    Costs count `cost_unit`s. If not `exact`, they are of times rounded down to whole `tick`s.
    """

    def __init__(self, run: Run, tick: Fraction, cost_unit: Fraction, exact: bool) -> None:
        self.run, self.cost_unit, self.exact = run, cost_unit, exact
        self.best: Schedule | None = None
        self.bound = 0
        self._lock = threading.Lock()
        if not exact:
            run.note(
                f"the figures share no usable step, so bounds count times rounded down to {float(tick):g}"
            )

    @abstractmethod
    def plan_of(self, schedule: Schedule) -> Plan:
        """The schedule in the user's own ids and units."""

    @property
    def cost(self) -> int:
        return NEVER if self.best is None else self.best.cost

    def objective(self, cost: int) -> float:
        return round(float(cost * self.cost_unit), 9)

    def settled(self) -> bool:
        """True once more work is pointless: the bound is met, or the run is over."""
        return self.bound >= self.cost or self.run.should_stop()

    def keep(self, schedule: Schedule) -> Schedule:
        with self._lock:
            if schedule.cost < self.cost:
                self.best = schedule
                self.run.offer(self.objective(schedule.cost), partial(self.plan_of, schedule))
        return schedule

    def prove(self, cost: int) -> None:
        """No plan costs less."""
        with self._lock:
            self.bound = max(self.bound, cost)
            self.run.prove(self.objective(cost))

    def search_briefly(self, chains: Sequence[Steps]) -> None:
        """Run a search ahead of an exact method, for no more than its share of the time."""
        run = self.run
        # A run that counts iterations must not depend on the clock.
        reserved = 0 if run.options.iterations else (1 - _WARM_START_SHARE) * run.remaining
        in_parallel(chains, lambda: self.settled() or run.remaining < reserved)
