"""The stacks of a strict site within a label: every way to dig out a job, and the boxes that block again."""

from yardopt.core.arrays import NEVER, Ints
from yardopt.core.jit import inlined
from yardopt.problems.pickup.prover.layout import (
    BOX_BITS,
    COVER,
    DOOMED,
    ENDS,
    GROUP,
    LIFTED,
    SITE,
    STACKS_AT,
    STAYING,
    Layout,
    has,
)


@inlined
def _height(stack: int) -> int:
    height = 0
    while stack >> BOX_BITS * height:
        height += 1
    return height


@inlined
def _box(stack: int, tier: int) -> int:
    return (stack >> BOX_BITS * tier) & STAYING


@inlined
def locate(label: Ints, first: int, job: int) -> tuple[int, int, int]:
    """The job's stack among those from `first` on, its tier, and how many boxes lie above it."""
    origin, tier = first, 0
    while _box(label[origin], tier) != job + 1:
        origin, tier = (origin, tier + 1) if _box(label[origin], tier) else (origin + 1, 0)
    return origin - first, tier, _height(label[origin]) - 1 - tier


@inlined
def dig(layout: Layout, label: Ints, child: Ints, job: int, choice: Ints) -> tuple[bool, bool]:
    """Digs out the job with `choice` for the boxes' new stacks, and steps `choice` on like an odometer.

    Returns whether the choice was a new and possible one, and whether there are more.
    """
    first = layout.places[layout.jobs[job, SITE], STACKS_AT]
    origin, tier, moved = locate(label, first, job)
    after = child[first : first + layout.stacks]
    for stack in range(len(after)):
        after[stack] = label[first + stack]
    after[origin] &= (1 << BOX_BITS * tier) - 1
    digit, is_void = moved - 1, False
    for move in range(moved):
        target = choice[move]
        height = _height(after[target])
        is_void = target == origin or height == layout.tiers
        for stack in range(target):
            is_void |= stack != origin and after[stack] == after[target]
        if is_void:
            digit = move
            break
        after[target] |= _box(label[first + origin], tier + moved - move) << BOX_BITS * height
    while digit >= 0 and choice[digit] == len(after) - 1:
        choice[digit] = 0
        digit -= 1
    if digit >= 0:
        choice[digit] += 1
    # Sorted, so that sites which differ only in the order of their stacks are equal.
    for stack in range(1, len(after)):
        while stack and after[stack - 1] > after[stack]:
            after[stack - 1], after[stack] = after[stack], after[stack - 1]
            stack -= 1
    return not is_void, digit >= 0


@inlined
def blocking_again(layout: Layout, label: Ints) -> int:
    """How many boxes that have been relocated are sure to be so once more."""
    count, jobs = 0, layout.jobs
    for stack in range(ENDS + 2 * layout.cranes, len(label)):
        boxes, soonest = label[stack], NEVER
        while boxes:
            job = (boxes & STAYING) - 1
            group = NEVER if job == STAYING - 1 else jobs[job, GROUP]
            count += group > soonest
            if group != NEVER and not has(label[LIFTED], job):
                count -= jobs[job, COVER] + jobs[job, DOOMED]
            boxes, soonest = boxes >> BOX_BITS, min(soonest, group)
    return count
