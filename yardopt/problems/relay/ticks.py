"""An instance in whole numbers, as flat arrays: what kernels, bounds and CP-SAT work on.

Times count ticks and places half bays. The objective counts cost units.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from yardopt.core.arrays import Ints
from yardopt.core.grid import MOST_EXACT_COST, as_fraction, common_step, fine_step
from yardopt.problems.relay.instance import RelayInstance
from yardopt.problems.rounding import step_beside, whole_prices


class Yard(NamedTuple):
    """Arrays are by move: the inbound, the transfers' landside moves, their seaside moves, the outbound.

    Each kind keeps the instance's order. An inbound move's block and destination are for a plan to fill in.
    """

    ready: Ints
    block: Ints
    origin: Ints
    destination: Ints
    first_drop: int  # the first transfer's landside move, and so the number of inbound
    first_pick: int  # its seaside move, and so the number of landside moves
    first_outbound: int
    handling: int
    setup: int
    half_bay: int
    clearance: int
    inventory: Ints  # by block, and landside bay less 1
    capacity: int
    makespan_cost: int  # of a tick
    waiting_cost: int
    spread_cost: int  # of a container


@dataclass(frozen=True)
class Ticks:
    """If not `exact`, times and weights are rounded down, so a bound on `yard` holds for the instance."""

    yard: Yard
    tick: Fraction
    cost_unit: Fraction
    exact: bool
    exact_times: bool
    # No plan without needless waiting runs longer, whatever its orders. In the instance's unit.
    latest_end: float


def to_ticks(instance: RelayInstance) -> Ticks:
    latest_end = _latest_end(instance)
    steps = [instance.handling_time, instance.setup_time, instance.travel_time / 2, instance.clearance]
    tick = common_step(steps + _ready_times(instance))
    waits = max(1, len(instance.inbound))
    exact_times = tick is not None and latest_end / tick <= MOST_EXACT_COST / waits
    if tick is None or not exact_times:
        tick = step_beside(one_way(instance), latest_end, waits)
    yard = _counted(instance, tick, np.rint if exact_times else np.floor)

    figures = [*(weight for _, weight in instance.weights), instance.horizon]
    makespan, waiting, spread, horizon = map(as_fraction, figures)
    prices = makespan * tick / horizon, waiting * tick / horizon, spread / yard.inventory.size
    most = (latest_end / tick, yard.first_drop * latest_end / tick, len(yard.inventory) * yard.capacity)
    costs, unit, exact_prices = whole_prices(prices, [max(1, math.ceil(amount)) for amount in most])
    yard = yard._replace(makespan_cost=costs[0], waiting_cost=costs[1], spread_cost=costs[2])
    return Ticks(yard, tick, unit, exact_times and exact_prices, exact_times, latest_end)


def rounded_up(instance: RelayInstance, ticks: Ticks) -> tuple[Yard, Fraction]:
    """A count whose starts are feasible for the instance itself: exact, or far finer and rounded up."""
    if ticks.exact_times:
        return ticks.yard, ticks.tick
    tick = fine_step(ticks.latest_end)
    yard = _counted(instance, tick, np.ceil)
    # A drop enters the zone sooner than counted: by up to a tick for its pick, its setup and each half bay.
    early = 2 + int(2 * instance.transfer_point) if yard.handling + yard.clearance else 0
    return yard._replace(clearance=yard.clearance + early), tick


def lengths_of(yard: Yard, destination: Ints) -> Ints:
    """Of every loaded move."""
    return 2 * yard.handling + yard.setup + yard.half_bay * (destination - yard.origin)


def _counted(instance: RelayInstance, tick: Fraction, rounding: Callable[[Any], Any]) -> Yard:
    """Without the costs."""

    def count(times: Any) -> Ints:
        return np.asarray(rounding(np.array(times, float) / float(tick)), np.int64)

    index, point = {block.id: b for b, block in enumerate(instance.blocks)}, instance.transfer_point
    moves: list[tuple[int, float, float]] = [(0, 0, 1)] * len(instance.inbound)
    moves += [(index[task.block], task.from_bay, point) for task in instance.transfers]
    moves += [(index[task.block], point, task.to_bay) for task in instance.transfers]
    moves += [(index[task.block], task.bay, instance.bays + 1) for task in instance.outbound]
    block, origin, destination = (np.array(moves) * (1, 2, 2)).astype(np.int64).T.copy()
    first_drop, transfers = len(instance.inbound), len(instance.transfers)
    return Yard(
        ready=count(_ready_times(instance)),
        block=block,
        origin=origin,
        destination=destination,
        first_drop=first_drop,
        first_pick=first_drop + transfers,
        first_outbound=first_drop + 2 * transfers,
        handling=int(count(instance.handling_time)),
        setup=int(count(instance.setup_time)),
        half_bay=int(count(instance.travel_time / 2)),
        clearance=int(count(instance.clearance)),
        inventory=np.array([block.inventory for block in instance.blocks], np.int64),
        capacity=instance.bay_capacity,
        makespan_cost=0,
        waiting_cost=0,
        spread_cost=0,
    )


def _ready_times(instance: RelayInstance) -> list[float]:
    later = (*instance.transfers, *instance.transfers, *instance.outbound)
    return [task.arrival for task in instance.inbound] + [task.ready for task in later]  # type: ignore[attr-defined]


def one_way(instance: RelayInstance) -> float:
    return instance.handling_time + instance.setup_time + instance.travel_time * (instance.bays + 1)


def _latest_end(instance: RelayInstance) -> float:
    ready = _ready_times(instance)
    return max(ready) + len(ready) * (2 * one_way(instance) + instance.clearance)
