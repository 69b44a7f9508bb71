"""Schedules made from parts of others."""

import numpy as np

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


def spliced(yard: Yard, bays: Bays, base: Schedule, improved: Schedule, current: Schedule) -> Schedule:
    """The changes from `base` to `improved`, made to `current`, which another core has made from `base`."""
    is_changed = (improved.start != base.start) | (improved.crane != base.crane)
    is_redug = improved.digs.moved != base.digs.moved
    is_redug[base.digs.turns] |= improved.digs.turns != base.digs.turns
    digs = mixed_digs(bays, current.digs, improved.digs, bays.job_site[is_redug])
    start = np.where(is_changed, improved.start, current.start)
    order = current.order[np.argsort(start[current.order], kind="stable")]
    return with_digs(yard, bays, order, np.where(is_changed, improved.crane, current.crane), digs)
