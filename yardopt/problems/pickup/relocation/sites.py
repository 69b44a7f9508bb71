"""Fewer relocations for many sites in one call, each with a fixed amount of work."""

from typing import NamedTuple

import numpy as np

from yardopt.core.arrays import NEVER, Ints
from yardopt.core.jit import inlined, kernel
from yardopt.problems.pickup.bays import Bays, Digs
from yardopt.problems.pickup.relocation.beam import Beam, begin_sweep, bytes_per_entry, new_beam, sweep_on
from yardopt.problems.pickup.relocation.bound import lower_bound, new_scratch
from yardopt.problems.pickup.relocation.greedy import finish
from yardopt.problems.pickup.relocation.layout import Layout, copy_layout, new_layout, settle
from yardopt.problems.pickup.relocation.tally import Tally, keep_path, new_tally
from yardopt.problems.pickup.relocation.transfer import Jobs, load, new_jobs, rank_jobs, write_plan
from yardopt.problems.pickup.relocation.tree import DEEPEST, Tree, branch, new_tree, plant

_WORK_PER_NODE = 250
_BEAM_BYTES = 2**23
_LARGEST_TABLE = 2**20


class _Space(NamedTuple):
    jobs: Jobs
    root: Layout
    layout: Layout
    scratch: Ints
    table: Ints
    tally: Tally
    tree: Tree
    beam: Beam


def improve_sites(
    bays: Bays, rank: Ints, digs: Digs, sites: Ints, nodes: int, kept: Ints | None = None
) -> Ints:
    """Overwrites a site's digs where it finds fewer relocations, and returns a lower bound for each site.

    `rank` is by job: lower leaves sooner, and equals in any order. The given turns must follow it. `kept` is
    by site, and freezes the turns before it. A node is about a quarter of a microsecond's work, at any size.
    """
    stacks, tiers = bays.stacks, bays.tiers
    longest = min(len(rank), stacks * tiers) * tiers
    levels = min(longest, DEEPEST)
    width = max(1, min(nodes // 256, _BEAM_BYTES // bytes_per_entry(stacks, tiers, levels)))
    space = _Space(
        new_jobs(bays),
        new_layout(stacks, tiers),
        new_layout(stacks, tiers),
        new_scratch(stacks, tiers),
        np.zeros(min(2 << (int(nodes) // 8).bit_length(), _LARGEST_TABLE), np.int64),
        new_tally(longest),
        new_tree(stacks, longest),
        new_beam(stacks, tiers, levels, int(width)),
    )
    bounds, work = np.empty(len(sites), np.int64), min(int(nodes) * _WORK_PER_NODE, NEVER)
    _improve_sites(bays, rank, digs, sites, work, bays.first_turn if kept is None else kept, space, bounds)
    return bounds


@kernel
def _improve_sites(
    bays: Bays, rank: Ints, digs: Digs, sites: Ints, work: int, kept: Ints, space: _Space, bounds: Ints
) -> None:
    jobs, root, counts = space.jobs, space.root, space.tally.counts[0]
    for index in range(len(sites)):
        site = sites[index]
        first, end = bays.first_turn[site], bays.first_turn[site + 1]
        start, frozen, best = min(max(kept[site], first), end), 0, 0
        for turn in range(first, end):
            frozen += digs.moved[digs.turns[turn]] * (turn < start)
            best += digs.moved[digs.turns[turn]] * (turn >= start)
        # First the bound alone. Then the given order, so that it changes only for a gain, and then any order.
        bound, stage, left = 0, 0, work
        while stage < 3 and bound < best and (stage == 0 or left > 0):
            tied = rank_jobs(jobs, rank, digs.turns, first, end, stage != 1) < end - first
            load(bays, jobs, digs, site, start, root)
            origin = settle(root)
            counts["best"] = best
            counts["bound"] = max(bound, lower_bound(root, origin, space.scratch, best))
            if stage > 0:
                counts["work"] = share = left // 4 if stage == 1 else left
                _search(space, origin)
                left -= share - counts["work"]
            if stage != 1:
                bound = counts["bound"]
            if counts["best"] < best:
                best = counts["best"]
                load(bays, jobs, digs, site, start, root)
                write_plan(root, jobs, space.tally.plan, digs, start, end)
            stage += 2 if stage == 0 and not tied else 1
        bounds[index] = frozen + min(bound, best)


@inlined
def _search(space: _Space, origin: int) -> None:
    """A greedy plan, and then the tree and ever wider beams in turns, with equal work."""
    tally, counts = space.tally, space.tally.counts[0]
    if counts["bound"] >= counts["best"]:
        return
    copy_layout(space.root, space.layout)
    before = counts["work"]
    length = finish(space.layout, origin, tally, np.int64(0))
    if length < counts["best"]:
        keep_path(tally, length)
    spell, width = 32 * (before - counts["work"]), 1
    while counts["work"] > 0 and counts["bound"] < counts["best"]:
        # The beam uses the same path, so the tree starts again. Its table spares it what it has done.
        copy_layout(space.root, space.layout)
        plant(space.tree, space.layout, origin, counts["bound"])
        widest = width > space.beam.entries.shape[1]
        counts["pause"] = 0 if widest else max(counts["work"] - spell, counts["work"] // 2)
        branch(space.tree, space.layout, space.scratch, space.table, tally)
        if widest:
            return
        before, counts["pause"] = counts["work"], 0
        begin_sweep(space.beam, space.root, origin, width)
        sweep_on(space.beam, space.scratch, tally)
        spell, width = 3 * (before - counts["work"]), 3 * width
