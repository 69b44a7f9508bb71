"""The best schedule and bound of a run, and the best attempt while no schedule keeps max_stay."""

from collections.abc import Iterator
from contextlib import contextmanager
from fractions import Fraction
from functools import cached_property

import numpy as np

from yardopt.core.arrays import NEVER
from yardopt.core.errors import shown
from yardopt.core.incumbent import BestKnown
from yardopt.core.run import Run
from yardopt.problems.pickup.instance import PickupInstance
from yardopt.problems.pickup.plan import PickupPlan
from yardopt.problems.pickup.schedule import Schedule, plan_of, schedule_from, schedule_of
from yardopt.problems.pickup.ticks import Yard, rounded_up, to_ticks

_MOST_TRUCKS_NAMED = 10
_SECONDS_A_JOB_AND_CRANE, _SECONDS_A_RELOCATION = 0.4e-6, 8e-6


class Incumbent(BestKnown[Schedule]):
    """The instance must have room to dig. `best` is never late; `attempt` is the least bad of all."""

    def __init__(self, instance: PickupInstance, run: Run) -> None:
        self.instance, self.ticks = instance, to_ticks(instance)
        self.yard, self.bays = self.ticks.yard, self.ticks.bays
        self.attempt: Schedule | None = None
        self._least_relocations = self._least_routing = 0
        super().__init__(run, self.ticks.tick, self.ticks.cost_unit, self.ticks.exact)
        if isinstance(run.start, PickupPlan):
            self.keep(schedule_from(instance, self.yard, self.bays, run.start))

    def plan_of(self, schedule: Schedule) -> PickupPlan:
        return plan_of(self.instance, self.bays, self._truly_timed(schedule), self._safe[1])

    def keep(self, schedule: Schedule) -> Schedule:
        """Any schedule may be offered, late or not."""
        with self._lock:
            if self.attempt is None:
                self.run.reserve(finishing_seconds(self.yard, int(schedule.digs.moved.sum())))
            if self.attempt is None or schedule.badness < self.attempt.badness:
                self.attempt = schedule
        if schedule.late or schedule.cost >= self.cost:
            return schedule
        if self.instance.max_stay is not None and self._truly_timed(schedule).late:
            return schedule
        return super().keep(schedule)

    def prove(self, cost: int) -> None:
        """No plan costs less. NEVER says that none keeps max_stay."""
        if cost < NEVER:
            super().prove(cost)
        else:
            self.bound = NEVER
            self.run.prove_infeasible(
                f"No plan keeps every truck within max_stay {self.instance.max_stay:g}."
            )

    def prove_parts(self, relocations: int = 0, routing: int = 0) -> None:
        """No plan has fewer `relocations`, or pays less than `routing` for travel and delay together."""
        with self._lock:
            self._least_relocations = max(self._least_relocations, relocations)
            self._least_routing = max(self._least_routing, routing)
            cost = self.yard.relocation_cost * self._least_relocations + self._least_routing
        self.prove(cost)

    @property
    def routing_is_settled(self) -> bool:
        """Whether the best plan pays no more for travel and delay than any plan must."""
        best, price = self.best, self.yard.relocation_cost
        return best is not None and best.cost - price * int(best.digs.moved.sum()) <= self._least_routing

    def name_late_trucks(self) -> None:
        """Call last. Says nothing if there is a plan."""
        if self.best is None and self.attempt is not None and self.run.start is None:
            name_late_trucks(self.instance, self.run, self._truly_timed(self.attempt), *self._safe)

    @cached_property
    def _safe(self) -> tuple[Yard, Fraction]:
        return rounded_up(self.instance, self.ticks)

    def _truly_timed(self, schedule: Schedule) -> Schedule:
        if self.ticks.exact_times:
            return schedule
        return schedule_of(self._safe[0], schedule.order, schedule.crane, schedule.digs)


def finishing_seconds(yard: Yard, relocations: int) -> float:
    """What building and checking the final plan takes, beyond every problem's allowance for each job."""
    return _SECONDS_A_JOB_AND_CRANE * len(yard.bay) * len(yard.ready) + _SECONDS_A_RELOCATION * relocations


@contextmanager
def incumbent_for(instance: PickupInstance, run: Run) -> Iterator[Incumbent]:
    """For the length of a method, which names the late trucks if it ends without a plan."""
    incumbent = Incumbent(instance, run)
    try:
        yield incumbent
    finally:
        incumbent.name_late_trucks()


def name_late_trucks(
    instance: PickupInstance, run: Run, attempt: Schedule, yard: Yard, tick: Fraction
) -> None:
    excess = attempt.end - yard.deadline
    worst_first = np.argsort(-excess, kind="stable")[: np.count_nonzero(excess > 0)].tolist()
    late = {instance.trucks[job].container: round(float(int(excess[job]) * tick), 6) for job in worst_first}
    named = [f"{shown(name)} by {by:g} {instance.time_unit}" for name, by in late.items()]
    others = len(late) - _MOST_TRUCKS_NAMED
    rest = f", and {others:,} more, which the result lists under details" if others > 0 else ""
    run.details["late_trucks"] = late
    run.note(
        f"In the best attempt, {len(late):,} of {len(excess):,} trucks overstay max_stay. By container: "
        f"{', '.join(named[:_MOST_TRUCKS_NAMED])}{rest}."
    )
