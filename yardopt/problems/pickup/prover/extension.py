"""Extends a label by a job on a crane."""

from yardopt.core.arrays import NEVER, Ints
from yardopt.core.jit import inlined
from yardopt.problems.pickup.prover.layout import (
    ABOVE,
    BAY,
    COST,
    COVER,
    DEADLINE,
    DONE,
    DUE,
    EARLIEST_TURN,
    ENDS,
    LIFTED,
    MEMBERS,
    NONE,
    NOW,
    PRIOR,
    RELEASE,
    SITE,
    STACKS_AT,
    Layout,
    has,
    size_of,
)
from yardopt.problems.pickup.prover.stacks import locate


@inlined
def may_go(layout: Layout, label: Ints, job: int) -> bool:
    done, turn = label[DONE], layout.jobs[job, EARLIEST_TURN]
    if has(done, job) or layout.jobs[job, PRIOR] & ~done:
        return False
    return bool(turn == 0 or size_of(layout.places[layout.jobs[job, SITE], MEMBERS] & done) >= turn)


@inlined
def extend(layout: Layout, label: Ints, child: Ints, job: int, crane: int, start: int) -> int:
    """Makes the child, but for its stacks. Returns the relocations, or NONE if the job ends too late."""
    jobs, cranes, site = layout.jobs, layout.cranes, layout.jobs[job, SITE]
    for entry in range(len(child)):
        child[entry] = label[entry]
    upper, moved = job, 0
    while upper != NONE and not has(label[DONE] | label[LIFTED], upper):
        child[LIFTED] |= 1 << upper
        moved += jobs[upper, COVER] + (upper != job)
        upper = jobs[upper, ABOVE]
    child[DONE] |= 1 << job
    child[LIFTED] &= ~child[DONE]
    if layout.places[site, STACKS_AT] != NONE:
        moved = locate(label, layout.places[site, STACKS_AT], job)[2]
    start = max(start, jobs[job, RELEASE])
    end = start + layout.retrieval + moved * layout.relocation
    way = abs(layout.places[site, BAY] - layout.places[label[ENDS + cranes + crane], BAY])
    child[COST] += layout.relocation_cost * moved + layout.travel_cost * way
    child[COST] += layout.delay_cost * max(0, end - jobs[job, DUE])
    child[ENDS + crane], child[ENDS + cranes + crane] = end, site
    # Times that can hold nothing up are raised, so that more labels dominate one another.
    free, released = end, NEVER
    for other in range(cranes):
        free = min(free, child[ENDS + other])
    for other in range(len(jobs)):
        released = min(released, NEVER if has(child[DONE], other) else jobs[other, RELEASE])
    child[NOW] = max(start, max(free, released))
    for other in range(cranes):
        child[ENDS + other] = max(child[ENDS + other], child[NOW] - layout.reach)
    return moved if end <= jobs[job, DEADLINE] else NONE
