"""What a terminal knows and has decided at one moment. It is told of arrivals, and cannot look them up."""

import threading
from dataclasses import replace

import numpy as np

from yardopt.core.arrays import NEVER, Ints
from yardopt.problems.pickup.bays import Bays, Digs, new_digs
from yardopt.problems.pickup.construct import (
    UNASSIGNED,
    at_least_those_before,
    make_room,
    merged,
    with_cranes,
)
from yardopt.problems.pickup.digging import dig_sites, new_piles
from yardopt.problems.pickup.schedule import Schedule, schedule_of
from yardopt.problems.pickup.ticks import Yard
from yardopt.problems.pickup.timing import new_times, time_list


class Desk:
    """`attempt` lists the jobs that can be planned so far, and first those that are `fixed`."""

    def __init__(self, yard: Yard, bays: Bays) -> None:
        jobs = len(yard.bay)
        self._revealed, due, deadline = np.full((3, jobs), NEVER)
        arrival, notice = np.zeros((2, jobs), np.int64)
        self.yard = yard._replace(arrival=arrival, notice=notice, due=due, deadline=deadline)
        self.bays, self.fixed, self._lock = bays, np.arange(0), threading.Lock()
        undug = new_digs(bays, np.arange(jobs))
        self.attempt = schedule_of(self.yard, self.fixed, np.full(jobs, UNASSIGNED), undug)

    def keep(self, schedule: Schedule) -> Schedule:
        schedule = self._with_fixed_first(self.yard, schedule)
        with self._lock:
            if schedule.badness < self.attempt.badness:
                self.attempt = schedule
        return schedule

    def advance(self, now: int) -> None:
        """A retrieval is fixed once its crane has set off, and so are all that are listed before it."""
        yard, plan, times = self.yard, self.attempt, new_times(self.yard)
        time_list(yard, plan.order, plan.crane, plan.digs.moved, times)
        departure = plan.start - yard.travel * np.abs(yard.bay - times.bay[times.before[: len(yard.bay)]])
        last_left = np.flatnonzero(departure[plan.order] < now).max(initial=len(self.fixed) - 1)
        self.fixed = plan.order[: last_left + 1]
        yard.notice[:] = now
        yard.arrival[self.fixed], yard.notice[self.fixed] = plan.start[self.fixed], 0

    def reveal(self, jobs: Ints, truth: Yard, moment: Ints) -> None:
        """Lists each job by what is known at its `moment`, unless it must follow one that is unknown."""
        yard, bays, plan = self.yard, self.bays, self.attempt
        yard.arrival[jobs], yard.due[jobs] = truth.arrival[jobs], truth.due[jobs]
        yard.deadline[jobs], self._revealed[jobs] = truth.deadline[jobs], moment
        position = np.full(len(yard.bay), NEVER)
        position[plan.order] = np.arange(len(plan.order))
        digs, is_new = self._dug_on(position), position == NEVER
        moments, ranks = np.unique(self._revealed, return_inverse=True)
        yard.notice[is_new] = moments[at_least_those_before(bays, digs.turns, ranks)][is_new]
        order = merged(bays, digs.turns, np.argsort(np.lexsort((bays.job_box, yard.arrival, yard.notice))))
        order = np.concatenate([plan.order, order[(is_new & (yard.notice < NEVER))[order]]])
        self.attempt = self._with_fixed_first(yard, with_cranes(yard, order, plan.crane, digs))

    def hold_back(self, patience: int) -> None:
        """Puts off open jobs until `patience` after their arrival: the next group may lie on the way."""
        yard, plan = self.yard, self.attempt
        last_first, start = plan.order[len(self.fixed) :][::-1].copy(), plan.start.copy()
        latest = np.maximum(plan.end, yard.arrival + patience)
        # The rules read the same backwards in time, and from this far out no crane's first trip matters.
        far = int(latest.max()) + yard.travel * int(max(yard.bay.max(), yard.start_bay.max()))
        mirrored = yard._replace(arrival=far - latest, notice=0 * latest, ready=0 * yard.ready)
        start[last_first] = far - schedule_of(mirrored, last_first, plan.crane, plan.digs).end[last_first]
        self.attempt = self._with_fixed_first(yard._replace(arrival=start), plan)

    def idle_share(self) -> float:
        """Of the cranes' time, at the rate at which work has come so far."""
        plan = self.attempt
        work = int((plan.end - plan.start)[plan.order].sum())
        time = len(self.yard.ready) * int(np.ptp(self.yard.arrival[plan.order])) if work else 0
        return 1 - work / time if time > work else 0.0

    def _dug_on(self, position: Ints) -> Digs:
        """The listed jobs keep their digs. The others follow by group and, where known, by arrival."""
        yard, bays, plan = self.yard, self.bays, self.attempt
        # Ties go by the stacks, top first: the order of a file's rows could give later arrivals away.
        turns = np.lexsort((-bays.job_box, yard.arrival, yard.group, position, bays.job_site))
        make_room(yard, bays, turns)
        digs, first = Digs(turns, plan.digs.moved.copy(), plan.digs.to.copy()), bays.first_turn[:-1]
        listed = np.bincount(bays.job_site[plan.order], minlength=len(first))
        dig_sites(bays, new_piles(bays), yard.group, digs, first + listed)
        return digs

    def _with_fixed_first(self, yard: Yard, schedule: Schedule) -> Schedule:
        """An open job may start before a fixed one whose crane has far to go, but may not delay it."""

        def fixed_first(order: Ints) -> Ints:
            return np.concatenate([self.fixed, order[~np.isin(order, self.fixed)]])

        timed = schedule_of(yard, fixed_first(schedule.order), schedule.crane, schedule.digs)
        return replace(timed, order=fixed_first(timed.order))
