"""An instance in whole numbers, as flat arrays: what kernels and bounds work on.

Times count ticks, and the objective counts cost units.
"""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal, NamedTuple

import numpy as np

from yardopt.core.arrays import NEVER, Ints
from yardopt.core.grid import MOST_EXACT_COST, as_fraction, common_step, fine_step
from yardopt.core.limits import TOLERANCE
from yardopt.problems.pickup.bays import Bays, bays_of
from yardopt.problems.pickup.instance import PickupInstance
from yardopt.problems.pickup.room import earliest_turns
from yardopt.problems.rounding import step_beside, whole_prices

Rounding = Literal["exact", "lenient", "safe"]


class Yard(NamedTuple):
    """Arrays are by job, a truck's row from 0, unless they say otherwise."""

    arrival: Ints
    due: Ints  # an end beyond this is delay
    deadline: Ints  # an end beyond this is late; NEVER without max_stay
    notice: Ints  # no crane sets off for the job before this; 0 except in a replay
    bay: Ints
    group: Ints  # ranked from 0
    earliest_turn: Ints  # how many of its bay must go first, for room to dig
    start_bay: Ints  # by crane
    ready: Ints  # by crane
    spacing: int  # safety_bays + 1
    travel: int
    relocation: int
    retrieval: int
    relocation_cost: int
    travel_cost: int
    delay_cost: int  # of a tick


@dataclass(frozen=True)
class Ticks:
    """If not `exact`, times and prices are rounded leniently, so a bound on `yard` holds for the instance."""

    yard: Yard
    bays: Bays
    tick: Fraction
    cost_unit: Fraction
    exact: bool
    exact_times: bool
    # No plan without needless waiting runs longer, whatever its order. In the instance's unit.
    latest_end: float


def to_ticks(instance: PickupInstance) -> Ticks:
    bays, jobs = bays_of(instance), len(instance.trucks)
    given = [truck.arrival for truck in instance.trucks] + [crane.ready for crane in instance.cranes]
    latest_end = max(given) + jobs * longest_job(instance)
    stays = [
        stay for stay in (instance.free_stay, instance.max_stay) if stay is not None and stay < latest_end
    ]
    tick = common_step(
        [instance.travel_time, instance.relocation_time, instance.retrieval_time, *stays, *given]
    )
    exact_times = tick is not None and latest_end / tick <= MOST_EXACT_COST / jobs
    if tick is None or not exact_times:
        tick = _step_to_round_to(instance, latest_end)
    yard = counted(instance, bays, tick, "exact" if exact_times else "lenient")
    yard, unit, exact_prices = priced(instance, yard, tick, latest_end)
    return Ticks(yard, bays, tick, unit, exact_times and exact_prices, exact_times, latest_end)


def _step_to_round_to(instance: PickupInstance, latest_end: float) -> Fraction:
    """As fine as sums allow, unless the prices must be rounded too and need the digits."""
    jobs = len(instance.trucks)
    finest = Fraction(10) ** math.ceil(math.log10(latest_end * jobs / MOST_EXACT_COST))
    if _prices(instance, finest, latest_end)[2]:
        return finest
    return step_beside(longest_job(instance), latest_end, jobs)


def rounded_up(instance: PickupInstance, ticks: Ticks) -> tuple[Yard, Fraction]:
    """A count, without prices, whose plans hold for the instance itself: exact, or far finer and safe."""
    if ticks.exact_times:
        return ticks.yard, ticks.tick
    tick = fine_step(ticks.latest_end)
    return counted(instance, ticks.bays, tick, "safe"), tick


def longest_job(instance: PickupInstance) -> float:
    """With the way to it, or the wait for another crane."""
    way = max(instance.bays, instance.cranes[-1].start_bay) + (instance.safety_bays + 1) * len(
        instance.cranes
    )
    digging = (instance.tiers - 1) * instance.relocation_time
    return instance.retrieval_time + digging + way * instance.travel_time


def counted(instance: PickupInstance, bays: Bays, tick: Fraction, rounding: Rounding) -> Yard:
    """Without prices."""

    def count(times: Any, is_limit: bool = False) -> Ints:
        steps = np.minimum(np.array(times, float) / float(tick), NEVER)
        whole = (np.ceil if is_limit == (rounding == "lenient") else np.floor)(steps)
        # A float's last bits must not cost a whole tick.
        is_whole = rounding == "exact" or np.abs(steps - np.rint(steps)) <= 4e-16 * steps
        return np.asarray(np.where(is_whole, np.rint(steps), whole), np.int64)

    arrival = np.array([truck.arrival for truck in instance.trucks], float)
    # Rounding up must not lose a plan that meets the limit exactly; the checker allows more than this.
    most = math.inf if instance.max_stay is None else instance.max_stay + (rounding == "safe") * TOLERANCE / 4
    return Yard(
        arrival=count(arrival),
        due=count(arrival + instance.free_stay, is_limit=True),
        deadline=count(arrival + most, is_limit=True),
        notice=np.zeros(len(arrival), np.int64),
        bay=np.array([instance.containers[row].bay for row in bays.box_row[bays.job_box].tolist()], np.int64),
        group=np.unique([truck.group for truck in instance.trucks], return_inverse=True)[1].astype(np.int64),
        earliest_turn=np.array(earliest_turns(instance), np.int64),
        start_bay=np.array([crane.start_bay for crane in instance.cranes], np.int64),
        ready=count([crane.ready for crane in instance.cranes]),
        spacing=instance.safety_bays + 1,
        travel=int(count(instance.travel_time)),
        relocation=int(count(instance.relocation_time)),
        retrieval=int(count(instance.retrieval_time)),
        relocation_cost=0,
        travel_cost=0,
        delay_cost=0,
    )


def priced(instance: PickupInstance, yard: Yard, tick: Fraction, end: float) -> tuple[Yard, Fraction, bool]:
    """The yard with its prices, their unit, and whether they are exact or else rounded down."""
    (relocation, travel, delay), unit, exact = _prices(instance, tick, end)
    return yard._replace(relocation_cost=relocation, travel_cost=travel, delay_cost=delay), unit, exact


def _prices(instance: PickupInstance, tick: Fraction, end: float) -> tuple[list[int], Fraction, bool]:
    given = instance.relocation_cost, instance.travel_cost, instance.delay_cost
    prices = [as_fraction(price) for price in given]
    prices[-1] *= tick
    most = instance.tiers, max(instance.bays, instance.cranes[-1].start_bay), math.ceil(end / tick)
    return whole_prices(prices, [len(instance.trucks) * amount for amount in most])
