"""Schedules made from parts of others."""

import numpy as np
from numpy.typing import NDArray

from yardopt.core.arrays import Ints
from yardopt.problems.pickup.bays import Bays, Digs
from yardopt.problems.pickup.schedule import Schedule, schedule_of
from yardopt.problems.pickup.ticks import Yard


def with_digs(yard: Yard, bays: Bays, order: Ints, crane: Ints, digs: Digs) -> Schedule:
    """The cranes visit the same bays as in `order`, and serve each one's trucks in the turns of `digs`."""
    visits = np.argsort(bays.job_site[order], kind="stable")
    is_listed = np.zeros(len(crane), bool)
    is_listed[order] = True
    new_order, new_crane = order.copy(), crane.copy()
    new_order[visits] = digs.turns[is_listed[digs.turns]]
    new_crane[new_order] = crane[order]
    return schedule_of(yard, new_order, new_crane, digs)


def mixed_digs(bays: Bays, digs: Digs, others: Digs, sites: Ints) -> Digs:
    """With those sites dug as in `others`."""
    is_taken = np.isin(bays.job_site, sites)
    return Digs(
        np.where(is_taken[digs.turns], others.turns, digs.turns),
        np.where(is_taken, others.moved, digs.moved),
        np.where(is_taken[:, None], others.to, digs.to),
    )


def spliced(yard: Yard, bays: Bays, base: Schedule, found: Schedule, current: Schedule) -> Schedule:
    """The stretches where `found` beats `base`, put into `current`: `base`, or another core's work on it."""
    is_taken = _in_better_stretch(yard, base, found)
    if not is_taken.any():
        return current
    is_redug = found.digs.moved != base.digs.moved
    is_redug[base.digs.turns] |= found.digs.turns != base.digs.turns
    digs = mixed_digs(bays, current.digs, found.digs, bays.job_site[is_redug & is_taken])
    start = np.where(is_taken, found.start, current.start)
    order = current.order[np.argsort(start[current.order], kind="stable")]
    return with_digs(yard, bays, order, np.where(is_taken, found.crane, current.crane), digs)


def _in_better_stretch(yard: Yard, base: Schedule, found: Schedule) -> NDArray[np.bool_]:
    """By job. A stretch is a span of time in which the two differ, with the same work before and after."""
    (old_before, old_cost), (new_before, new_cost) = _shares(yard, base), _shares(yard, found)
    is_changed = (found.start != base.start) | (found.end != base.end) | (found.crane != base.crane)
    is_changed |= old_before != new_before
    opens = earliest = np.minimum(base.start, found.start)
    for before in (old_before, new_before):
        opens = np.where(is_changed[before], np.minimum(opens, earliest[before]), opens)
    jobs = np.flatnonzero(is_changed)
    jobs = jobs[np.argsort(opens[jobs])]
    closes = np.maximum.accumulate(np.maximum(base.end, found.end)[jobs])
    stretch = np.cumsum(opens[jobs] >= np.roll(closes, 1))
    later = np.maximum(found.end, yard.deadline) - np.maximum(base.end, yard.deadline)
    late, cost = (np.bincount(stretch, rise[jobs])[stretch] for rise in (later, new_cost - old_cost))
    is_changed[jobs] = (late < 0) | ((late == 0) & (cost < 0))
    return is_changed


def _shares(yard: Yard, schedule: Schedule) -> tuple[Ints, Ints]:
    """By job: the one before it on its crane, or itself, and its cost."""
    line = schedule.order[np.argsort(schedule.crane[schedule.order], kind="stable")]
    before, follows = np.arange(len(yard.bay)), np.diff(schedule.crane[line]) == 0
    before[line[1:][follows]] = line[:-1][follows]
    origin = np.where(before == np.arange(len(before)), yard.start_bay[schedule.crane], yard.bay[before])
    cost = yard.relocation_cost * schedule.digs.moved + yard.travel_cost * np.abs(yard.bay - origin)
    return before, cost + yard.delay_cost * np.maximum(0, schedule.end - yard.due)
