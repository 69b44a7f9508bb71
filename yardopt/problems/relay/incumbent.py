"""The best schedule and bound of a run in whole numbers, and their way back into the user's units."""

from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from numpy.typing import ArrayLike

from yardopt.core.arrays import Ints, zeros
from yardopt.core.grid import moments
from yardopt.core.incumbent import BestKnown
from yardopt.core.run import Run
from yardopt.problems.relay.instance import RelayInstance
from yardopt.problems.relay.plan import RelayPlan
from yardopt.problems.relay.ticks import Ticks, Yard, lengths_of, rounded_up, to_ticks
from yardopt.problems.relay.timing import Choices, time_choices


@dataclass(frozen=True)
class Schedule:
    """`start` and `end` are by move, and `stock` by block and bay."""

    choices: Choices
    start: Ints
    end: Ints
    stock: Ints
    cost: int


def schedule_of(yard: Yard, choices: Choices) -> Schedule:
    inbound, blocks = slice(yard.first_drop), len(yard.inventory)
    last, zone_free, start, end = zeros((blocks, 2), (blocks, 2), len(yard.ready), len(yard.ready))
    time_choices(yard, choices, last, zone_free, start, end)
    stock = yard.inventory.copy()
    np.add.at(stock, (choices.block[inbound], choices.destination[inbound] // 2 - 1), 1)
    cost = yard.makespan_cost * int(end.max()) + yard.spread_cost * int(np.ptp(stock, axis=1).sum())
    return Schedule(
        choices, start, end, stock, cost + yard.waiting_cost * int((start - yard.ready)[inbound].sum())
    )


def choices_of(yard: Yard, block: ArrayLike, bay: ArrayLike, start: ArrayLike) -> Choices:
    """Choices that time no later than a feasible plan.

    `block` (from 0) and `bay` (from 1) are the inbound's. `start` is by move, in ticks, whole or not.
    """
    blocks, destination = yard.block.copy(), yard.destination.copy()
    blocks[: yard.first_drop], destination[: yard.first_drop] = block, 2 * np.array(bay, np.int64)
    starts = np.array(start, float)
    lengths = lengths_of(yard, destination)
    drops, picks = slice(yard.first_drop, yard.first_pick), slice(yard.first_pick, yard.first_outbound)
    # Each move is ranked by a moment within it: the middle of its stay in the zone, if it has one.
    moment = starts + lengths / 2
    moment[drops] = (starts + lengths)[drops] - yard.handling / 2
    moment[picks] = np.maximum(starts[picks] + yard.handling / 2, moment[drops])
    return Choices(blocks, destination, np.argsort(moment, kind="stable"))


def plan_of(instance: RelayInstance, ticks: Ticks, schedule: Schedule) -> RelayPlan:
    yard, tick = rounded_up(instance, ticks)
    if not ticks.exact_times:
        schedule = schedule_of(yard, schedule.choices)
    start = moments([*schedule.start.tolist(), int(schedule.end.max())], tick)
    block, destination = schedule.choices.block.tolist(), schedule.choices.destination.tolist()
    drops, picks = start[yard.first_drop :], start[yard.first_pick :]
    return RelayPlan(
        inbound=[
            {
                "id": task.id,
                "block": instance.blocks[block[i]].id,
                "bay": destination[i] // 2,
                "start": start[i],
            }
            for i, task in enumerate(instance.inbound)
        ],
        transfers=[
            {"id": task.id, "landside_start": drops[i], "seaside_start": picks[i]}
            for i, task in enumerate(instance.transfers)
        ],
        outbound=[
            {"id": task.id, "start": start[move]}
            for move, task in enumerate(instance.outbound, yard.first_outbound)
        ],
    )


def false_waiting(instance: RelayInstance, ticks: Ticks) -> float:
    """The most by which a plan's counted waiting passes its real one: arrivals are rounded down too."""
    if ticks.exact_times:
        return 0.0
    counted = ticks.yard.ready[: ticks.yard.first_drop] * float(ticks.tick)
    return float(np.maximum(0, np.array([task.arrival for task in instance.inbound]) - counted).sum())


def false_cost(instance: RelayInstance, ticks: Ticks) -> Fraction:
    """To be taken off a counted cost, before that is a bound for the instance."""
    return Fraction(false_waiting(instance, ticks) * instance.weights.waiting / instance.horizon)


class Incumbent(BestKnown[Schedule]):
    """The instance must have room for its inbound containers."""

    def __init__(self, instance: RelayInstance, run: Run) -> None:
        self.instance, self.ticks = instance, to_ticks(instance)
        self.yard, self._false_cost = self.ticks.yard, false_cost(instance, self.ticks)
        super().__init__(run, self.ticks.tick, self.ticks.cost_unit, self.ticks.exact)
        if isinstance(run.start, RelayPlan):
            self._offer_plan(run.start)

    def plan_of(self, schedule: Schedule) -> RelayPlan:
        return plan_of(self.instance, self.ticks, schedule)

    def objective(self, cost: int) -> float:
        return round(float(max(Fraction(0), cost * self.cost_unit - self._false_cost)), 9)

    def offer(self, block: ArrayLike, bay: ArrayLike, start: ArrayLike) -> Schedule:
        """Keep a plan's slots and orders (see `choices_of`), and time them afresh."""
        return self.keep(schedule_of(self.yard, choices_of(self.yard, block, bay, start)))

    def _offer_plan(self, plan: RelayPlan) -> None:
        instance, index = self.instance, {block.id: b for b, block in enumerate(self.instance.blocks)}
        inbound, transfers, outbound = (
            [entries[task.id] for task in getattr(instance, table)]
            for table, rows in plan
            for entries in [{entry.id: entry for entry in rows}]
        )
        starts = [entry.start for entry in inbound] + [entry.landside_start for entry in transfers]
        starts += [entry.seaside_start for entry in transfers] + [entry.start for entry in outbound]
        blocks, bays = [index[entry.block] for entry in inbound], [entry.bay for entry in inbound]
        self.offer(blocks, bays, np.array(starts) / float(self.ticks.tick))
