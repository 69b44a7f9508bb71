"""An instance in whole ticks, as flat arrays: what kernels, bounds and CP-SAT work on."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from yardopt.core.arrays import Ints
from yardopt.core.grid import MOST_EXACT_COST, common_step, fine_step
from yardopt.problems.loading.instance import LoadingInstance, Yard
from yardopt.problems.rail import Crane
from yardopt.problems.rounding import step_beside


class Stage(NamedTuple):
    """The yard or the quay. Containers and cranes keep the instance's order.

    A cycle is `own`, after an approach unless it is `measured`. The approach is the longer of the gantry's
    travel and the trolley's `swing`: out to this container in the yard, back from the last one on the quay.
    """

    bay: Ints
    rank: Ints  # of the bay among those that hold containers
    own: Ints
    swing: Ints
    measured: Ints  # 0 or 1
    above: Ints  # the next container up the stack, or -1
    below: Ints
    from_the_top: Ints  # the containers, stack by stack
    start_bay: Ints
    ready: Ints
    bays: Ints  # by rank
    bay_time: int
    is_quay: bool


class Terminal(NamedTuple):
    yard: Stage
    quay: Stage
    trip: Ints
    trucks: int  # at most one for each container
    equal_trips: bool


@dataclass(frozen=True)
class Ticks:
    """If not `exact`, times are rounded down, so a bound on `terminal` still holds for the instance."""

    terminal: Terminal
    tick: Fraction
    exact: bool
    # No plan without needless waiting runs longer, whatever its orders. In the instance's unit.
    horizon: float


def to_ticks(instance: LoadingInstance) -> Ticks:
    timed = _timed(instance)
    horizon = _horizon(timed)
    yard, vessel = instance.yard, instance.vessel
    given = [time for box in instance.containers for time in (box.truck_time, box.yard_time, box.quay_time)]
    given += [crane.ready for crane in (*instance.yard_cranes, *instance.quay_cranes)]
    if not timed.yard.measured.all():
        given += [yard.bay_time, yard.row_time, 2 * yard.tier_time]
    if not timed.quay.measured.all():
        given += [vessel.bay_time, vessel.row_time, 2 * vessel.tier_time, 2 * vessel.lift_time]
    tick = common_step(time for time in given if time is not None)
    if tick is not None and horizon / tick <= MOST_EXACT_COST:
        return Ticks(_counted(timed, tick, np.rint), tick, True, horizon)
    # A crane that is ready only after others could have done everything must not coarsen the count.
    enough = _horizon(_ready_by(timed, max(timed.yard.ready.min(), timed.quay.ready.min())))
    timed = _ready_by(timed, 2 * enough)
    tick = step_beside(float(np.mean(timed.yard.own + timed.trip + timed.quay.own)), _horizon(timed))
    return Ticks(_counted(timed, tick, np.floor), tick, False, horizon)


def rounded_up(instance: LoadingInstance, ticks: Ticks) -> tuple[Terminal, Fraction]:
    """A far finer count with times rounded up, whose starts are feasible for the instance itself."""
    tick = fine_step(ticks.horizon)
    return _counted(_timed(instance), tick, np.ceil), tick


def _timed(instance: LoadingInstance) -> Terminal:
    """With times still as floats."""
    boxes, yard, vessel = instance.containers, instance.yard, instance.vessel
    trip: Any = np.array([box.truck_time for box in boxes], float)
    in_yard = [box.yard_slot for box in boxes], [box.yard_time for box in boxes]
    on_board = [box.vessel_slot for box in boxes], [box.quay_time for box in boxes]
    return Terminal(
        _stage(yard, instance.yard_cranes, *in_yard, yard.tier_time * yard.tiers, is_quay=False),
        _stage(vessel, instance.quay_cranes, *on_board, vessel.lift_time, is_quay=True),
        trip,
        min(instance.trucks, len(boxes)),
        False,
    )


def _stage(
    area: Yard,
    cranes: tuple[Crane, ...],
    slots: list[tuple[int, int, int]],
    measurements: list[float | None],
    hoist_at_truck: float,
    is_quay: bool,
) -> Stage:
    bay, row, tier = np.array(slots, np.int64).T.copy()
    given = np.array(measurements, float)
    measured = ~np.isnan(given)
    formula = area.row_time * row + 2 * area.tier_time * (area.tiers + 1 - tier) + 2 * hoist_at_truck
    upwards = np.lexsort((tier, row, bay))
    stacked = (np.diff(bay[upwards]) == 0) & (np.diff(row[upwards]) == 0)
    lower, upper = upwards[:-1][stacked], upwards[1:][stacked]
    above, below = np.full((2, len(bay)), -1, np.int64)
    above[lower], below[upper] = upper, lower
    bays, rank = np.unique(bay, return_inverse=True)
    in_use = not measured.all()
    times: dict[str, Any] = {
        "own": np.where(measured, given, formula),
        "swing": in_use * area.row_time * row * (is_quay | ~measured),
        "ready": np.array([crane.ready for crane in cranes], float),
        "bay_time": in_use * area.bay_time,
    }
    return Stage(
        bay=bay,
        rank=rank.astype(np.int64),
        measured=measured.astype(np.int64),
        above=above,
        below=below,
        from_the_top=upwards[::-1].copy(),
        start_bay=np.array([crane.start_bay for crane in cranes], np.int64),
        bays=bays,
        is_quay=is_quay,
        **times,
    )


def _counted(timed: Terminal, tick: Fraction, rounding: Callable[[Any], Any]) -> Terminal:
    def count(times: Any) -> Ints:
        return np.asarray(rounding(times / float(tick)), np.int64)

    def stage(of: Stage) -> Stage:
        # With nowhere to travel, a huge time for a bay is not within the horizon.
        bay_time = int(count(of.bay_time)) if _span(of) else 0
        return of._replace(own=count(of.own), swing=count(of.swing), ready=count(of.ready), bay_time=bay_time)

    trip = count(timed.trip)
    return Terminal(stage(timed.yard), stage(timed.quay), trip, timed.trucks, bool(np.ptp(trip) == 0))


def _ready_by(timed: Terminal, moment: float) -> Terminal:
    yard, quay = (stage._replace(ready=np.minimum(stage.ready, moment)) for stage in (timed.yard, timed.quay))
    return timed._replace(yard=yard, quay=quay)


def _horizon(timed: Terminal) -> float:
    horizon = float(timed.trip.sum())
    for stage in (timed.yard, timed.quay):
        approach = max(stage.bay_time * _span(stage), stage.swing.max())
        horizon += float(stage.ready.max() + stage.own.sum() + approach * len(stage.own))
    return max(1e-6, horizon)


def _span(stage: Stage) -> int:
    return int(np.ptp(np.concatenate([stage.bays, stage.start_bay])))
