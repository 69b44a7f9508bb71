"""A schedule for cranes that cannot keep up in order of arrival: each sweeps its own zone, to and fro."""

import numpy as np

from yardopt.core.arrays import NEVER, Ints
from yardopt.core.jit import kernel
from yardopt.problems.pickup.bays import Bays, Digs
from yardopt.problems.pickup.schedule import Schedule, schedule_of
from yardopt.problems.pickup.ticks import Yard


def swept(yard: Yard, bays: Bays, digs: Digs) -> Schedule:
    """The zones have about equal work."""
    cranes, length = len(yard.ready), yard.retrieval + yard.relocation * digs.moved
    work = np.bincount(bays.job_site, length)
    zone = np.minimum(cranes * (work.cumsum() - work / 2) // work.sum(), cranes - 1).astype(np.int64)
    first_site, start = np.searchsorted(zone, np.arange(cranes + 1)), np.zeros_like(length)
    turn = bays.first_turn[:-1].copy()
    site_bay, waits_from = yard.bay[digs.turns[turn]], yard.arrival[digs.turns[turn]]
    _sweep(yard, bays, digs.turns, length, first_site, site_bay, turn, waits_from, start)
    order = digs.turns[np.argsort(start[digs.turns], kind="stable")]
    return schedule_of(yard, order, zone[bays.job_site], digs)


@kernel
def _sweep(
    yard: Yard,
    bays: Bays,
    turns: Ints,
    length: Ints,
    first_site: Ints,
    site_bay: Ints,
    turn: Ints,
    waits_from: Ints,
    start: Ints,
) -> None:
    """Fills in `start` as if the rail were clear. `turn` and `waits_from` are of each site's next job."""
    for crane in range(len(yard.ready)):
        low, stop, now, bay = (
            first_site[crane],
            first_site[crane + 1],
            yard.ready[crane],
            yard.start_bay[crane],
        )
        site, step, left = low, 1, bays.first_turn[stop] - bays.first_turn[low]
        soonest, ends_passed = NEVER, 0
        while left:
            if waits_from[site] <= now:
                job = turns[turn[site]]
                start[job] = now + yard.travel * abs(site_bay[site] - bay)
                now, bay, left, soonest, ends_passed = (
                    start[job] + length[job],
                    site_bay[site],
                    left - 1,
                    NEVER,
                    0,
                )
                turn[site] += 1
                has_more = turn[site] < bays.first_turn[site + 1]
                waits_from[site] = yard.arrival[turns[turn[site]]] if has_more else NEVER
                continue
            soonest = min(soonest, waits_from[site])
            if low <= site + step < stop:
                site += step
            else:
                step, ends_passed = -step, ends_passed + 1
                if ends_passed == 2:
                    now = soonest
