"""Fewer relocations for many sites in one call, each with a fixed amount of work."""

from itertools import islice
from typing import NamedTuple

import numpy as np

from yardopt.core.arrays import NEVER, Ints
from yardopt.core.jit import kernel
from yardopt.problems.pickup.bays import Bays, Digs
from yardopt.problems.pickup.relocation.bound import bound_work, lower_bound, new_scratch
from yardopt.problems.pickup.relocation.deep import STEP_WORK, DeepDig
from yardopt.problems.pickup.relocation.greedy import finish
from yardopt.problems.pickup.relocation.layout import OPEN, Layout, copy_layout, new_layout, settle, word
from yardopt.problems.pickup.relocation.tally import Tally, keep_path, new_tally
from yardopt.problems.pickup.relocation.transfer import Jobs, load, new_jobs, rank_jobs, write_plan
from yardopt.problems.pickup.relocation.tree import Tree, branch, most_steps, new_tree, plant

_WORK_PER_NODE = 250
_LARGEST_TABLE = 2**16
# The given order is tried before any other, so that it changes only for a gain.
_BOUND_ONLY, _GIVEN_ORDER, _ANY_ORDER = range(3)


class _Space(NamedTuple):
    jobs: Jobs
    layout: Layout
    spare: Layout
    scratch: Ints
    table: Ints
    tally: Tally
    tree: Tree


def improve_sites(
    bays: Bays, rank: Ints, digs: Digs, sites: Ints, nodes: int, kept: Ints | None = None
) -> Ints:
    """Overwrites a site's digs where it finds fewer relocations, and returns a lower bound for each site.

    `rank` is by job: lower leaves sooner, and equals in any order. The given turns must follow it. `kept` is
    by site, and freezes the turns before it. A node is about half a microsecond's work, whatever the size.
    """
    stacks, tiers, nodes = bays.stacks, bays.tiers, int(nodes)
    jobs = min(len(rank), stacks * tiers)
    longest = jobs * tiers
    space = _Space(
        new_jobs(bays),
        new_layout(stacks, tiers),
        new_layout(stacks, tiers),
        new_scratch(stacks, tiers),
        np.zeros(min(2 << (nodes // 4).bit_length(), _LARGEST_TABLE), np.int64),
        new_tally(longest + jobs + 2),
        new_tree(stacks, most_steps(longest, jobs)),
    )
    kept = bays.first_turn if kept is None else kept
    work = min(nodes * _WORK_PER_NODE, NEVER)
    beam_steps = work // (2 * STEP_WORK)
    bounds, counts = np.empty((2, len(sites)), np.int64)
    _improve_sites(bays, rank, digs, sites, kept, work - beam_steps * STEP_WORK, space, bounds, counts)
    # The tree finds nothing until it finds the best, so a site that was too hard for it gets a beam.
    for index in np.flatnonzero(bounds < counts) if beam_steps else ():
        deep = DeepDig(bays, rank, digs, sites[index], kept[sites[index]])
        for _ in islice(deep.improve(), beam_steps):
            if deep.relocations == bounds[index]:
                break
        deep.write(digs)
        bounds[index] = max(bounds[index], deep.bound)
    return bounds


@kernel
def _improve_sites(
    bays: Bays,
    rank: Ints,
    digs: Digs,
    sites: Ints,
    kept: Ints,
    work: int,
    space: _Space,
    bounds: Ints,
    relocations: Ints,
) -> None:
    jobs, layout, tally, counts = space.jobs, space.layout, space.tally, space.tally.counts[0]
    for index, site in enumerate(sites):
        first, end = bays.first_turn[site], bays.first_turn[site + 1]
        start, frozen, best = min(max(kept[site], first), end), 0, word(0)
        for turn in range(first, end):
            if turn < start:
                frozen += digs.moved[digs.turns[turn]]
            else:
                best += digs.moved[digs.turns[turn]]
        bound, stage, left = 0, _BOUND_ONLY, work
        while stage <= _ANY_ORDER and bound < best and (stage == _BOUND_ONLY or left > 0):
            tied = rank_jobs(jobs, rank, digs.turns, first, end, stage != _GIVEN_ORDER) < end - first
            load(bays, jobs, digs, site, start, layout)
            counts["best"] = best
            counts["bound"] = max(bound, lower_bound(layout, OPEN, space.scratch, best))
            left -= bound_work(layout, counts["bound"])
            if stage != _BOUND_ONLY and counts["bound"] < best:
                counts["work"] = share = left // 4 if stage == _GIVEN_ORDER else left
                copy_layout(layout, space.spare)
                length = finish(space.spare, settle(space.spare), tally, word(0))
                if length < best:
                    keep_path(tally, length, length)
                plant(space.tree, layout, counts["bound"])
                branch(space.tree, layout, space.scratch, space.table, tally)
                left -= share - counts["work"]
            if stage != _GIVEN_ORDER:
                bound = counts["bound"]
            if counts["best"] < best:
                best = counts["best"]
                load(bays, jobs, digs, site, start, layout)
                write_plan(layout, jobs, tally.plan[: counts["steps"]], digs, start, end)
            stage = _ANY_ORDER if stage == _BOUND_ONLY and not tied else stage + 1
        bounds[index], relocations[index] = frozen + bound, frozen + best
