"""One pass of the dynamic programme, layer by layer. It can stop after any label and go on later."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from yardopt.core.arrays import Floats, Ints, zeros
from yardopt.core.jit import kernel
from yardopt.problems.pickup.prover.extension import extend, may_go
from yardopt.problems.pickup.prover.layer import (
    DROPPED,
    USED,
    Layer,
    clear,
    has_room_for,
    insert,
    is_dominated,
    new_layer,
)
from yardopt.problems.pickup.prover.layout import (
    AGAIN,
    BOUND,
    COST,
    NONE,
    SITE,
    STACKS_AT,
    STEP,
    Layout,
    time_sites,
)
from yardopt.problems.pickup.prover.routes import Routes, bound_routes, whole
from yardopt.problems.pickup.prover.stack_bound import bound_stacks, bound_travel
from yardopt.problems.pickup.prover.stacks import blocking_again, dig

# A step is the parent's row, the job, the crane and the relocations, in 32 bits.
_ROW_SHIFT, _JOB_SHIFT, _CRANE_SHIFT = 13, 7, 4
MOST_ROWS, MOST_CRANES = 2 ** (32 - _ROW_SHIFT), 2 ** (_JOB_SHIFT - _CRANE_SHIFT)
_MOST_BYTES = 140 * 2**20
# Entries of `Sweep.cursor`: the label being extended, the rows of its layer, and the latest job and crane.
_DEPTH, _ROW, _ROWS, _JOB, _CRANE = range(5)
# 1 while that job has more ways to be dug out, and the child's bound without its boxes that block again.
_IS_DIGGING, _BASE = range(5, 7)
_PARENT, _CHILD = range(2)


class Sweep(NamedTuple):
    rows: Ints  # the layers of even and of odd depth
    steps: NDArray[np.uint32]  # by depth and row, how the label came about
    cursor: Ints
    choice: Ints  # the next way to dig out the cursor's job
    child: Ints
    starts: Ints  # for parent and child, what `time_sites` fills in
    firsts: Floats  # likewise for `bound_routes`
    room: Ints  # to work in


def widest(layout: Layout, root: Ints) -> int:
    return min(MOST_ROWS, _MOST_BYTES // (16 * len(root) + 4 * len(layout.jobs) + 36))


def new_sweep(layout: Layout, root: Ints, width: int) -> tuple[Sweep, Layer]:
    jobs, cranes = len(layout.jobs), layout.cranes
    rows, cursor, choice, child = zeros((2, width, len(root)), _BASE + 1, layout.tiers, len(root))
    rows[0, 0], cursor[[_ROW, _ROWS, _JOB]] = root, (-1, 1, jobs)
    starts, room = zeros((2, cranes + 1, jobs), (3, jobs + cranes))
    steps, firsts = np.zeros((jobs + 1, width), np.uint32), np.zeros((2, cranes, jobs + 2))
    return Sweep(rows, steps, cursor, choice, child, starts, firsts, room), new_layer(width, cranes)


def least_dropped(layer: Layer) -> int:
    return int(layer.counters[DROPPED])


def best_of(sweep: Sweep) -> tuple[int, Ints, Ints, Ints] | None:
    """Of a finished pass: the cost, the order, and by job the crane and the relocations."""
    jobs = len(sweep.steps) - 1
    bounds = sweep.rows[jobs % 2, : sweep.cursor[_ROWS], BOUND]
    if not len(bounds):
        return None
    row = best = int(bounds.argmin())
    order, crane, moved = zeros(jobs, jobs, jobs)
    for depth in range(jobs, 0, -1):
        row, step = divmod(int(sweep.steps[depth, row]), 1 << _ROW_SHIFT)
        job, step = divmod(step, 1 << _JOB_SHIFT)
        order[depth - 1], (crane[job], moved[job]) = job, divmod(step, 1 << _CRANE_SHIFT)
    return int(sweep.rows[jobs % 2, best, COST]), order, crane, moved


@kernel
def advance(layout: Layout, routes: Routes, sweep: Sweep, layer: Layer, limit: int, work: int) -> bool:
    """Looks for plans that cost less than `limit`, which may only fall. Returns whether the pass is over."""
    cursor, child, jobs, price = sweep.cursor, sweep.child, len(layout.jobs), layout.relocation_cost
    while work > 0:
        depth, row, job, crane = cursor[_DEPTH], cursor[_ROW], cursor[_JOB], cursor[_CRANE]
        label, rows = sweep.rows[depth & 1, row], sweep.rows[~depth & 1]
        work -= 1
        if cursor[_IS_DIGGING]:
            work -= 4 * len(child)
            is_new, cursor[_IS_DIGGING] = dig(layout, label, child, job, sweep.choice)
            if not is_new:
                continue
            child[AGAIN] = blocking_again(layout, child)
        elif job == jobs and row + 1 == cursor[_ROWS]:
            cursor[_DEPTH], cursor[_ROW], cursor[_ROWS] = depth + 1, -1, layer.counters[USED]
            if depth == jobs or layer.counters[USED] == 0:
                cursor[_ROWS] = row + 1 if depth == jobs else 0
                return True
            clear(layer)
            work -= len(layer.heads) // 8
            continue
        else:
            # Either the next label is opened or this one gets its next child. Both need the routes' bound.
            which, bounded, site = _CHILD, child, 0
            if job == jobs:
                which, bounded, cursor[_ROW] = _PARENT, sweep.rows[depth & 1, row + 1], row + 1
                sweep.steps[depth, row + 1] = bounded[STEP]
                if depth == jobs or bounded[BOUND] >= limit or not has_room_for(layer, bounded[BOUND]):
                    continue
                cursor[_JOB], cursor[_CRANE] = -1, layout.cranes - 1
            else:
                crane += 1
                if crane == layout.cranes:
                    job, crane = job + 1, 0
                    while job < jobs and not may_go(layout, label, job):
                        job += 1
                cursor[_JOB], cursor[_CRANE] = job, crane
                if job == jobs:
                    continue
                firsts, site = sweep.firsts[_PARENT, crane], layout.jobs[job, SITE]
                bound = label[COST] + price * label[AGAIN] + whole(firsts[job] + firsts[jobs + 1])
                if bound >= limit or not has_room_for(layer, bound):
                    continue
                work -= jobs
                moved = extend(layout, label, child, job, crane, sweep.starts[_PARENT, crane, site])
                is_relaxed = layout.places[site, STACKS_AT] == NONE
                if moved == NONE or (is_relaxed and is_dominated(layer, rows, child)):
                    continue
                child[STEP] = row << _ROW_SHIFT | job << _JOB_SHIFT | crane << _CRANE_SHIFT | moved
            starts = sweep.starts[which]
            time_sites(layout, bounded, starts)
            base = bounded[COST] + bound_routes(layout, routes, bounded, starts, sweep.firsts[which])
            work -= 2 * layout.cranes * jobs
            if which == _PARENT or base >= limit or not has_room_for(layer, base):
                continue
            stacked, spent = bound_stacks(layout, child, starts[layout.cranes], sweep.room[0])
            work -= spent + jobs
            base = max(
                base, child[COST] + stacked + layout.travel_cost * bound_travel(layout, child, sweep.room)
            )
            if base >= limit or not has_room_for(layer, base):
                continue
            cursor[_BASE] = base
            if layout.places[site, STACKS_AT] != NONE:
                cursor[_IS_DIGGING] = 1
                continue
        child[BOUND] = max(label[BOUND], cursor[_BASE] + price * child[AGAIN])
        if (
            child[BOUND] < limit
            and has_room_for(layer, child[BOUND])
            and not is_dominated(layer, rows, child)
        ):
            insert(layer, rows, child)
    return False
