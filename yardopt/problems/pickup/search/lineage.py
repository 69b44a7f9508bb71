"""Where a chain takes its schedules from, and brings better ones."""

from typing import Protocol

from yardopt.problems.pickup.bays import Bays
from yardopt.problems.pickup.schedule import Schedule
from yardopt.problems.pickup.search.splicing import spliced
from yardopt.problems.pickup.ticks import Yard


class Shared(Protocol):
    yard: Yard
    bays: Bays

    @property
    def attempt(self) -> Schedule | None: ...

    def keep(self, schedule: Schedule) -> Schedule: ...


def best_of(shared: Shared) -> Schedule:
    assert shared.attempt is not None
    return shared.attempt


class Lineage:
    """A search that starts over by itself. Though worse on the whole, it has stretches that the best lacks.

    No window finds those, since changing when a crane turns round shifts its sweeps for hours.
    """

    def __init__(self, shared: Shared, origin: Schedule) -> None:
        self.yard, self.bays, self.attempt = shared.yard, shared.bays, origin
        self._shared = shared

    def keep(self, schedule: Schedule) -> Schedule:
        if schedule.badness < self.attempt.badness:
            self.attempt, best = schedule, best_of(self._shared)
            self._shared.keep(spliced(self.yard, self.bays, best, schedule, best))
            self._shared.keep(schedule)
        return schedule
