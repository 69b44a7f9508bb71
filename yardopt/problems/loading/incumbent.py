"""The best schedule and bound of a run in whole ticks, and their way back into the user's units."""

from dataclasses import dataclass

import numpy as np

from yardopt.core.arrays import Ints, zeros
from yardopt.core.grid import moments
from yardopt.core.incumbent import BestKnown
from yardopt.core.run import Run
from yardopt.problems.fleet import trucks_for
from yardopt.problems.loading.instance import LoadingInstance
from yardopt.problems.loading.operations import by_container, operations_of
from yardopt.problems.loading.plan import LoadingPlan
from yardopt.problems.loading.ticks import Stage, Terminal, Ticks, rounded_up, to_ticks
from yardopt.problems.loading.timing import Choices, Times, keep_stacks, new_times, time_choices
from yardopt.problems.ordering import order_of


@dataclass(frozen=True)
class Schedule:
    choices: Choices
    times: Times
    cost: int


def schedule_of(terminal: Terminal, wanted: Choices) -> Schedule:
    """Time a copy of the choices, whose orders are first made to keep the stacks."""
    copy = Choices(*(np.array(part, np.int64) for part in wanted))
    choices = copy._replace(
        yard_order=_in_stack_order(terminal.yard, copy.yard_order),
        quay_order=_in_stack_order(terminal.quay, copy.quay_order),
    )
    times = new_times(terminal)
    return Schedule(choices, times, int(time_choices(terminal, choices, times)))


def plan_of(instance: LoadingInstance, ticks: Ticks, schedule: Schedule) -> LoadingPlan:
    terminal, tick = ticks.terminal, ticks.tick
    if not ticks.exact:
        terminal, tick = rounded_up(instance, ticks)
        schedule = schedule_of(terminal, schedule.choices)
    choices, times = schedule.choices, schedule.times
    moments([schedule.cost], tick)
    columns = {
        "id": [box.id for box in instance.containers],
        "yard_crane": [instance.yard_cranes[crane].id for crane in choices.yard_crane.tolist()],
        "yard_start": moments(times.yard_start.tolist(), tick),
        "truck": trucks_for(times.truck_start.tolist(), terminal.trip.tolist(), instance.trucks),
        "truck_start": moments(times.truck_start.tolist(), tick),
        "quay_crane": [instance.quay_cranes[crane].id for crane in choices.quay_crane.tolist()],
        "quay_start": moments(times.quay_start.tolist(), tick),
    }
    rows = zip(*columns.values(), strict=True)
    return LoadingPlan(containers=[dict(zip(columns, row, strict=True)) for row in rows])


def choices_of(instance: LoadingInstance, plan: LoadingPlan) -> Choices:
    """Those of a valid plan."""
    done, ids = operations_of(instance, plan), [box.id for box in instance.containers]
    orders = [
        order_of([steps[name].start for name in ids], [steps[name].end for name in ids])
        for steps in map(by_container, done)
    ]
    cranes = [
        {step.id: index for index, own in enumerate(machines.values()) for step in own}
        for machines in (done.yard, done.quay)
    ]
    return Choices(*orders, *(np.array([crane[name] for name in ids]) for crane in cranes))


class Incumbent(BestKnown[Schedule]):
    def __init__(self, instance: LoadingInstance, run: Run) -> None:
        self.instance, self.ticks = instance, to_ticks(instance)
        self.terminal = self.ticks.terminal
        super().__init__(run, self.ticks.tick, self.ticks.tick, self.ticks.exact)
        if isinstance(run.start, LoadingPlan):
            self.offer(choices_of(instance, run.start))

    def plan_of(self, schedule: Schedule) -> LoadingPlan:
        return plan_of(self.instance, self.ticks, schedule)

    def offer(self, choices: Choices) -> Schedule:
        """Time the choices afresh, so that no method's own arithmetic, or tolerance, reaches a plan."""
        return self.keep(schedule_of(self.terminal, choices))


def _in_stack_order(stage: Stage, wanted: Ints) -> Ints:
    listed, order = zeros(len(wanted), len(wanted))
    keep_stacks(stage, wanted, listed, order)
    return order
