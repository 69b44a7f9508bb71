"""The network of jobs and time slots in which the cheapest routes are found."""

from typing import NamedTuple

import numpy as np

from yardopt.core.arrays import Floats, Ints
from yardopt.core.jit import kernel
from yardopt.problems.pickup.prover.layout import ABOVE, COVER, DOOMED, NONE, PRIOR, RELEASE, Layout
from yardopt.problems.pickup.ticks import Yard

_NEIGHBOURS = 6


class Network(NamedTuple):
    """A job is served in one of two modes: where it lies, or after a job below has lifted it.

    Its fee is its delay, and a share of a relocation that the mode or an early start shows to be needed.
    """

    fee: Floats  # by slot of the start, job and mode
    end: Ints  # likewise, the slot of the end
    fare: Floats  # by job and next job; after the jobs comes a row for each crane's start
    hop: Ints  # likewise, the slots that this takes; from a crane's start, the slot of arrival
    memory: Ints  # by job, next job and memory: the next memory, or one past the last if it may not follow
    forgets: Ints  # by job and next job: 1 if the memory makes no difference
    opens: Ints  # by job, the slot of its release
    neighbours: Ints
    owed: Floats  # by job and whether it is lifted: its sure relocations, or less the shares already paid
    origin: int
    step: int


def network_of(yard: Yard, layout: Layout, slots: int) -> Network | None:
    """With about that many slots. None if retrievals are too short, since each must take a slot at least."""
    release = layout.jobs[:, RELEASE]
    origin, work = int(release.min()), len(yard.bay) * (yard.retrieval + yard.relocation)
    busy = int(max(release.max(), yard.ready.min()))
    horizon = min(int(yard.deadline.max()), busy + work) - origin
    if horizon <= 0 or 4 * slots * yard.retrieval < horizon:
        return None
    step = max(1, yard.retrieval // max(1, round(slots * yard.retrieval / horizon)))
    last = horizon // step + 1
    fee, end, owed = _fees(yard, layout, origin + step * np.arange(last + 1))
    way = np.abs(np.concatenate([yard.bay, yard.start_bay])[:, None] - yard.bay)
    hop = yard.travel * way
    hop[len(yard.bay) :] += yard.ready[:, None] - origin
    neighbours = _neighbours(yard, way)
    memory = _memories(layout, neighbours)
    return Network(
        fee,
        np.minimum((end - origin) // step, last),
        way * float(yard.travel_cost),
        np.maximum(0, hop // step),
        memory,
        (memory.min(2) == memory.max(2)).astype(np.int64),
        (release - origin) // step,
        neighbours,
        owed,
        origin,
        step,
    )


def _fees(yard: Yard, layout: Layout, moments: Ints) -> tuple[Floats, Ints, Floats]:
    """Lifting a job that is not doomed costs a relocation, which it shares with the next such job below."""
    jobs, price = len(yard.bay), float(yard.relocation_cost)
    release, above, cover, doomed = layout.jobs[:, [RELEASE, ABOVE, COVER, DOOMED]].T
    moved, upper = np.where(doomed, 0, cover), above.copy()
    for job in np.flatnonzero(doomed == 0):
        while upper[job] != NONE and doomed[upper[job]]:
            moved[job] += 1 + cover[upper[job]]
            upper[job] = above[upper[job]]
    lengths = yard.retrieval + yard.relocation * np.stack([moved, np.zeros(jobs, np.int64)], 1)
    own_share = np.where(lengths[:, 0] > lengths[:, 1], price / 2, 0)
    upper_share = np.where((upper != NONE) & (doomed == 0), price - own_share[upper], 0)
    end = np.maximum(moments[:, None], release)[:, :, None] + lengths
    fee = float(yard.delay_cost) * np.maximum(0, end - yard.due[:, None])
    fee[end > yard.deadline[:, None]] = np.inf
    fee[:, :, 1] += own_share
    fee[:, layout.bottoms, 1] = np.inf
    fee[:-1] += (upper_share * (moments[1:, None] <= (release + lengths[:, 0])[upper]))[:, :, None]
    fee[:-1][moments[1:, None] <= release] = np.inf
    return fee, end, np.stack([price * (cover + doomed), -own_share - upper_share], 1)


def _neighbours(yard: Yard, way: Ints) -> Ints:
    jobs = len(yard.bay)
    apart = np.abs(yard.arrival[:, None] - yard.arrival)
    distance = way[:jobs] + apart / (1 + apart.max())
    np.fill_diagonal(distance, np.inf)
    return np.argsort(distance, kind="stable")[:, : min(_NEIGHBOURS, jobs - 1)].copy()


def _memories(layout: Layout, neighbours: Ints) -> Ints:
    (jobs, bits), prior = neighbours.shape, layout.jobs[:, PRIOR]
    own, holds = 1 << np.arange(jobs), np.arange(1 << bits)[:, None] >> np.arange(bits) & 1
    visited = (own[:, None] + own[neighbours] @ holds.T)[:, None]
    barred = np.bitwise_or.reduce(prior[neighbours][:, None] * holds, 2) | prior[:, None]
    memory = sum((visited >> neighbours[:, bit, None] & 1) << bit for bit in range(bits))
    return np.where((visited | barred[:, None]) & own[:, None], 1 << bits, memory)


def close_horizon(network: Network, prize: Floats, onward: Floats, after: Floats) -> None:
    """In the last slot a route collects, once, each job that still pays."""
    after[-1], onward[-1] = np.minimum(0, network.fee[-1].min(1) - prize).sum(), np.inf


@kernel
def fill(network: Network, prize: Floats, onward: Floats, after: Floats, first: int, stop: int) -> None:
    """Fills in a range of slots, given the later ones. `after` is like `onward`, from the end of the job."""
    fee, jobs, memories, last = network.fee, len(prize), after.shape[2], len(after) - 1
    for slot in range(stop - 1, first - 1, -1):
        for job in range(jobs):
            here, later = onward[slot, job], onward[min(slot + 1, last), job]
            in_place, lifted = after[network.end[slot, job, 0], job], after[network.end[slot, job, 1], job]
            costs = fee[slot, job, 0] - prize[job], fee[slot, job, 1] - prize[job]
            for memory in range(memories):
                here[memory] = min(later[memory], min(costs[0] + in_place[memory], costs[1] + lifted[memory]))
        for job in range(jobs):
            if slot == last or slot <= network.opens[job]:
                continue
            least, here = 0.0, after[slot, job]
            for other in range(jobs):
                if network.forgets[job, other]:
                    arrival, memory = min(slot + network.hop[job, other], last), network.memory[job, other, 0]
                    least = min(least, network.fare[job, other] + onward[arrival, other, memory])
            for memory in range(memories):
                here[memory] = least
            for other in range(jobs):
                fare, leads_to = network.fare[job, other], network.memory[job, other]
                later = onward[min(slot + network.hop[job, other], last), other]
                # The empty memory allows the most routes.
                if fare + later[leads_to[0]] < least:
                    for memory in range(memories):
                        here[memory] = min(here[memory], fare + later[np.uint64(leads_to[memory])])


def follow(network: Network, prize: Floats, onward: Floats, after: Floats) -> tuple[float, Floats]:
    """What the cranes' cheapest routes cost in all, and how often they visit each job."""
    jobs, last, total = np.arange(len(prize)), len(after) - 1, 0.0
    visits = np.zeros(len(jobs))
    for start in range(len(jobs), len(network.fare)):
        job, slot, memories = start, 0, np.zeros_like(jobs)
        while slot < last:
            arrivals = np.minimum(slot + network.hop[job], last)
            costs = network.fare[job] + onward[arrivals, jobs, memories]
            chosen = int(costs.argmin())
            if costs[chosen] >= 0:
                break
            total += costs[chosen] if job == start else 0
            job, slot, memory = chosen, arrivals[chosen], memories[chosen]
            visits[job] += 1
            slot += onward[slot:, job, memory].searchsorted(onward[slot, job, memory], "right") - 1
            ends, memories = network.end[slot, job], network.memory[job, :, memory]
            slot = ends[(network.fee[slot, job] + after[ends, job, memory]).argmin()]
        else:
            visits += network.fee[last].min(1) < prize
    return total, visits
