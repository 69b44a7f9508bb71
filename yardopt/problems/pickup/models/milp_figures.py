"""The numbers that the model is built from. They count ticks, and `time` gives the instance's unit."""

import math
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np

from yardopt.core.arrays import NEVER
from yardopt.core.grid import as_fraction
from yardopt.problems.pickup.bounds import simple_relocations, simple_routing
from yardopt.problems.pickup.instance import PickupInstance
from yardopt.problems.pickup.models.sites import sites_of
from yardopt.problems.pickup.schedule import Schedule, schedule_of
from yardopt.problems.pickup.ticks import rounded_up, to_ticks
from yardopt.problems.pickup.windows import windows_of
from yardopt.problems.rail import clearance
from yardopt.solvers.big_m import Window

_LEAST_SCALED_STEP = Fraction(1, 1000)
_LARGEST_SCALED_PRICE = 10**6
# The horizon stretches this many times to reach the last deadline. More would only make M large.
_MOST_STRETCH = 10


class Figures:
    """Lists are by job. `floor` is the objective that `bound`, in cost units, stands for."""

    def __init__(self, instance: PickupInstance, bound: int = 0) -> None:
        ticks = to_ticks(instance)
        self.instance, self.bays, self.floor = instance, ticks.bays, bound * ticks.cost_unit
        yard, self.tick = rounded_up(instance, ticks)
        self.yard, self.bay = yard, yard.bay.tolist()
        self.due, self._deadline = yard.due.tolist(), yard.deadline.tolist()
        if ticks.exact_times:
            self.due = self._after_arrival(instance.free_stay)
            if instance.max_stay is not None:
                self._deadline = self._after_arrival(instance.max_stay)
        self.jobs = [truck.container for truck in instance.trucks]
        self.number = {name: job for job, name in enumerate(self.jobs)}
        self.cranes = [crane.id for crane in instance.cranes]
        self.sites = sites_of(instance, yard, self.bays)
        self.most_moved = [
            min(self.bays.tiers - 1, len(self.sites[site].movable)) for site in self.bays.job_site
        ]

        given = instance.relocation_cost, instance.travel_cost, instance.delay_cost
        self.prices = [as_fraction(price) for price in given]
        self.scale = _scale(self.prices, self.tick if ticks.exact_times else Fraction(1))
        release, duration = windows_of(replace(ticks, yard=yard))
        self.earliest_start, self.earliest_end = release.tolist(), (release + duration).tolist()
        self._least_delay = self.delays(self.earliest_end)
        only_bays = replace(ticks, yard=ticks.yard._replace(travel_cost=1, delay_cost=0))
        self._least = self.cost(simple_relocations(ticks), simple_routing(only_bays), sum(self._least_delay))

        # No plan without needless waiting ends later.
        self.horizon = math.ceil((math.floor(ticks.latest_end) + 1) / self.tick)
        self.end_by(self.horizon)
        # Each earlier job may add a tick to an end for every lift, and every bay of travel or clearance.
        steps = 2 + len(self.jobs) * (self.bays.tiers + self.widest_way + yard.spacing * len(self.cranes))
        self.rounding = 0.0 if ticks.exact_times else float(self.cost(0, 0, len(self.jobs) * steps))

    def time(self, ticks: Fraction | int) -> float:
        return float(ticks * self.tick.numerator / self.tick.denominator)

    def cost(self, relocations: int, bays: int, delay: Fraction | int) -> Fraction:
        return self.prices[0] * relocations + self.prices[1] * bays + self.prices[2] * delay * self.tick

    def delays(self, ends: Sequence[Any]) -> list[Any]:
        return [max(0, end - due) for end, due in zip(ends, self.due, strict=True)]

    def timed(self, schedule: Schedule) -> Schedule:
        """In the model's own ticks. Its cost then means nothing."""
        return schedule_of(self.yard, schedule.order, schedule.crane, schedule.digs)

    def route(self, schedule: Schedule, crane: int) -> list[int]:
        return [job for job in schedule.order.tolist() if schedule.crane[job] == crane]

    def way(self, schedule: Schedule, crane: int) -> list[int]:
        """The bays that the crane stands at, one after another."""
        return [int(self.yard.start_bay[crane]), *(self.bay[job] for job in self.route(schedule, crane))]

    def objective(self, timed: Schedule) -> Fraction:
        bays = sum(int(np.abs(np.diff(self.way(timed, crane))).sum()) for crane in range(len(self.cranes)))
        return self.cost(int(timed.digs.moved.sum()), bays, sum(self.delays(timed.end.tolist())))

    @property
    def horizon_for_waiting(self) -> Fraction | int:
        """With room for every plan that keeps max_stay, where that is in reach."""
        last: Fraction | int = max(self._deadline)
        return max(last, self.horizon) if last <= _MOST_STRETCH * self.horizon else self.horizon

    def end_by(self, end: Fraction | int) -> None:
        """Leave room for just the plans that end by then."""
        self.end = end
        self._narrow([min(end, deadline) for deadline in self._deadline])
        delay = sum(self.delays(self.latest_end))
        self.ceiling = self.cost(sum(self.most_moved), len(self.jobs) * self.widest_way, delay)

    def cost_at_most(self, ceiling: Fraction) -> None:
        """Leave room for just the plans that are no worse."""
        self.ceiling = ceiling
        if price := self.cost(0, 0, 1):
            spare = (ceiling - self._least) // price
            limits = zip(self.latest_end, self.due, self._least_delay, strict=True)
            self._narrow([min(latest, due + delay + spare) for latest, due, delay in limits])

    @property
    def cost_of_ending_later(self) -> float:
        if self.end >= max(self._deadline):
            return math.inf
        further = min(self.end - due - delay for due, delay in zip(self.due, self._least_delay, strict=True))
        return float(self._least + self.cost(0, 0, max(0, further)))

    @property
    def widest_way(self) -> int:
        places = [*self.bay, *self.yard.start_bay.tolist()]
        return int(max(places) - min(places))

    def windows(self) -> dict[tuple[str, int], Window]:
        """Of each job's `start` and `end`. One that would be empty is left to a row to rule out."""
        windows, weight = {}, float(self.prices[2])
        for job, (start, end) in enumerate(zip(self.earliest_start, self.earliest_end, strict=True)):
            slack = max(0, self.latest_end[job] - end)
            # If delay is free, a late end says nothing of the cost, and the best plan may have one.
            rest = float(self._least - self.cost(0, 0, self.due[job] + self._least_delay[job]))
            for name, earliest in (("start", start), ("end", end)):
                limits = self.time(earliest), self.time(earliest + slack)
                windows[name, job] = Window(*limits, rest if weight else -math.inf, weight)
        return windows

    def clash(self, i: int, j: int, cranes_apart: int) -> bool:
        """Whether job i and job j, on a crane so many further up, must take turns."""
        return clearance(self.bay[i], 0, self.bay[j], cranes_apart, self.yard.spacing) is not None

    def open_pairs(self) -> list[tuple[int, int]]:
        """Those whose order the windows leave open, the lower job first."""
        return [(i, j) for i, j in np.argwhere(np.triu(~(self.is_ahead | self.is_ahead.T), 1)).tolist()]

    def _after_arrival(self, stay: float) -> list[Any]:
        """A stay beyond the horizon need not be whole ticks, and added constraints can reach it."""
        steps = as_fraction(stay) / self.tick
        return [arrival + (steps if steps % 1 else int(steps)) for arrival in self.yard.arrival.tolist()]

    def _narrow(self, latest_end: list[Any]) -> None:
        """`may_precede[i, j]` if job i can end before j starts; `is_ahead` if it must, and clear of j."""
        yard, self.latest_end = self.yard, latest_end
        start, end = np.array(self.earliest_start), np.array(self.earliest_end)
        latest = np.array([min(math.ceil(limit), NEVER) for limit in latest_end])
        way = np.abs(yard.bay[:, None] - yard.bay)
        in_turn = (way > 0) | (yard.group[:, None] <= yard.group)
        self.may_precede = in_turn & (end[:, None] <= latest - (end - start))
        np.fill_diagonal(self.may_precede, False)
        longest_gap = yard.travel * (way + yard.spacing * (len(self.cranes) - 1))
        self.is_ahead = self.may_precede & (latest[:, None] + longest_gap <= start)


def _scale(prices: list[Fraction], tick: Fraction) -> Fraction:
    """A power of ten that lifts the objective's smallest step clear of HiGHS's tolerances."""
    steps = [step for step in (*prices[:2], prices[2], prices[2] * tick) if step]
    scale = Fraction(1)
    while (
        steps
        and scale * min(steps) < _LEAST_SCALED_STEP
        and scale * max(*prices, Fraction(1)) < _LARGEST_SCALED_PRICE
    ):
        scale *= 10
    return scale
