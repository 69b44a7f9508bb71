"""A bound on the cost still to come: each stack as if it had a crane to itself, and the shortest travel."""

from yardopt.core.arrays import NEVER, Ints
from yardopt.core.jit import inlined
from yardopt.problems.pickup.prover.layout import (
    ABOVE,
    BAY,
    COVER,
    DEADLINE,
    DONE,
    DOOMED,
    DUE,
    ENDS,
    LIFTED,
    MEMBERS,
    NONE,
    RELEASE,
    SITE,
    Layout,
    has,
)


@inlined
def _delay(layout: Layout, job: int, end: int) -> int:
    return (
        NEVER if end > layout.jobs[job, DEADLINE] else layout.delay_cost * max(0, end - layout.jobs[job, DUE])
    )


@inlined
def bound_stacks(layout: Layout, label: Ints, opens: Ints, chain: Ints) -> tuple[int, int]:
    """Returns the cost of relocations and delay, and the work done. `opens` is each site's earliest start."""
    total, work, gone = 0, 0, label[DONE] | label[LIFTED]
    if label[LIFTED]:
        for job in range(len(layout.jobs)):
            if has(label[LIFTED], job):
                end = max(opens[layout.jobs[job, SITE]], layout.jobs[job, RELEASE]) + layout.retrieval
                total = min(NEVER, total + _delay(layout, job, end))
    for bottom in layout.bottoms:
        job, count, doomed = bottom, 0, 0
        while job != NONE and not has(gone, job):
            chain[count], doomed = job, doomed | layout.jobs[job, DOOMED] << count
            job, count = layout.jobs[job, ABOVE], count + 1
        if count:
            least = NEVER
            for lifted in range(0, 1 << count, 2):
                if lifted & doomed == doomed:
                    least = min(least, _serve(layout, chain, count, lifted, opens[layout.jobs[bottom, SITE]]))
                    work += count
            total = min(NEVER, total + least)
    return total, work


@inlined
def _serve(layout: Layout, chain: Ints, count: int, lifted: int, free: int) -> int:
    """The cost of a stack's jobs if just the set `lifted` of them is relocated."""
    cost, moved, waiting = 0, 0, count
    for level in range(count - 1, -1, -1):
        job = chain[level]
        moved += layout.jobs[job, COVER]
        if has(lifted, level):
            moved += 1
            continue
        free = max(free, layout.jobs[job, RELEASE]) + moved * layout.relocation + layout.retrieval
        cost += moved * layout.relocation_cost + _delay(layout, job, free)
        for upper in range(level + 1, waiting):
            end = max(free, layout.jobs[chain[upper], RELEASE]) + layout.retrieval
            cost = min(NEVER, cost) + _delay(layout, chain[upper], end)
        if cost >= NEVER:
            return NEVER
        moved, waiting = 0, level
    return cost


@inlined
def bound_travel(layout: Layout, label: Ints, room: Ints) -> int:
    """The fewest bays in which the cranes can visit the open sites: each takes a run of them, in order."""
    at, bays, least, cranes = room[0], room[1], room[2], layout.cranes
    for crane in range(cranes):
        slot, bay = crane, layout.places[label[ENDS + cranes + crane], BAY]
        while slot and at[slot - 1] > bay:
            at[slot] = at[slot - 1]
            slot -= 1
        at[slot] = bay
    count, least[0] = 0, 0
    for site in range(layout.sites):
        if layout.places[site, MEMBERS] & ~label[DONE]:
            bays[count], least[count + 1] = layout.places[site, BAY], NEVER
            count += 1
    for crane in range(cranes):
        upward, downward, before = NEVER, NEVER, least[0]
        for last in range(count):
            way = abs(at[crane] - bays[last])
            upward, downward = min(upward, before - bays[last] + way), min(downward, before - bays[last])
            before = least[last + 1]
            least[last + 1] = min(before, bays[last] + min(upward, downward + way))
    return int(least[count])
