"""The fewest relocations of one hard site, for as long as the caller cares to wait."""

import threading

import numpy as np

from yardopt.core.arrays import NEVER, Ints
from yardopt.core.jit import kernel
from yardopt.core.workers import Steps
from yardopt.problems.pickup.bays import STAYS, Bays, Digs
from yardopt.problems.pickup.relocation.beam import begin_sweep, bytes_per_entry, new_beam, sweep_on
from yardopt.problems.pickup.relocation.bound import lower_bound, new_scratch
from yardopt.problems.pickup.relocation.greedy import finish
from yardopt.problems.pickup.relocation.layout import CLEAR, Layout, new_layout, settle
from yardopt.problems.pickup.relocation.tally import Moves, Tally, keep_path, new_tally
from yardopt.problems.pickup.relocation.transfer import Jobs, load, new_jobs, rank_jobs, write_plan
from yardopt.problems.pickup.relocation.tree import DEEPEST, branch, new_tree, plant

_STEP_WORK = 2_000_000
# A greedy plan cannot pause, and is given up after this much more.
_GREEDY_WORK = 15_000_000
_BEAM_BYTES = 150_000_000
_WIDENING = 2
# The table grows with the steps taken, so that an easy site never pays for a large one.
_FIRST_TABLE, _LARGEST_TABLE, _ENTRIES_PER_STEP = 2**14, 2**22, 2**13


class DeepDig:
    """`rank` is as for `improve_sites`. The generators may run on different threads at once."""

    def __init__(self, bays: Bays, rank: Ints, digs: Digs, site: int) -> None:
        self._turns = slice(bays.first_turn[site], bays.first_turn[site + 1])
        # From here on, the site is a block of its own, and a job is its place in the given turns.
        self._names = digs.turns[self._turns].copy()
        self._bays, self._rank = _alone(bays, site, self._names), rank[self._names]
        self._given = Digs(np.arange(len(self._names)), digs.moved[self._names], digs.to[self._names])
        self._shape = bays.stacks, bays.tiers
        self._plan: Moves | None = None
        self._lock = threading.Lock()
        self._table, self._tree_steps = np.zeros(_FIRST_TABLE, np.int64), 0
        self.relocations = int(self._given.moved.sum())
        self._root, _ = self._loaded()
        self._origin, bound = _open(self._root, new_scratch(*self._shape))
        if self._origin == CLEAR:
            self._plan, self.relocations = np.empty(0, np.int16), 0
        self.bound: int = min(bound, self.relocations)

    @property
    def solved(self) -> bool:
        return self.bound >= self.relocations

    def write(self, digs: Digs) -> None:
        """Copies the best plan into the site's part of `digs`."""
        own, plan = self._given.copy(), self._plan
        if plan is not None:
            write_plan(*self._loaded(), plan, own, 0, len(own.turns))
        digs.turns[self._turns] = self._names[own.turns]
        digs.moved[self._names], digs.to[self._names] = own.moved, own.to

    def improve(self) -> Steps:
        """Ever wider beams, until the site is solved or memory allows none wider."""
        if self.solved:
            return
        # A greedy plan may be far longer than the best, and still tell good layouts from bad ones.
        tally, scratch = new_tally(4 * self.relocations), new_scratch(*self._shape)
        self._brief(tally)
        if not _greedy(self._copy_of_root(), self._origin, tally):
            return
        self._report(tally)
        width = 1
        while not self.solved:
            beam = new_beam(*self._shape, self.relocations, width)
            begin_sweep(beam, self._root, self._origin, width)
            over = False
            while not over:
                yield
                self._brief(tally)
                over = sweep_on(beam, scratch, tally)
                self._report(tally)
            del beam
            widest = _BEAM_BYTES // bytes_per_entry(*self._shape, self.relocations)
            if 3 * width > 2 * widest:
                return
            width = min(_WIDENING * width, widest)

    def prove(self, backwards: bool = False) -> Steps:
        """Branch and bound, until the site is solved or its bound is beyond any proof.

        A second one that runs `backwards` takes over about half of the work.
        """
        layout, scratch, tally = self._copy_of_root(), new_scratch(*self._shape), new_tally(DEEPEST)
        tree = new_tree(self._bays.stacks, self.relocations, backwards)
        plant(tree, layout, self._origin, self.bound)
        while self.bound < min(self.relocations, DEEPEST):
            self._brief(tally)
            branch(tree, layout, scratch, self._grown_table(), tally)
            self._report(tally)
            if not self.solved:
                yield

    def _loaded(self) -> tuple[Layout, Jobs]:
        layout, jobs = new_layout(*self._shape), new_jobs(self._bays)
        _load(self._bays, self._rank, self._given, jobs, layout)
        return layout, jobs

    def _copy_of_root(self) -> Layout:
        return Layout(self._root.cells.copy(), self._root.top.copy())

    def _grown_table(self) -> Ints:
        with self._lock:
            self._tree_steps += 1
            if len(self._table) < min(self._tree_steps * _ENTRIES_PER_STEP, _LARGEST_TABLE):
                # An entry's slot is the low bits of its key, so one of its copies is in the right place.
                self._table = np.tile(self._table, 2)
            return self._table

    def _brief(self, tally: Tally) -> None:
        with self._lock:
            tally.counts[0] = self.relocations, self.bound, _STEP_WORK + _GREEDY_WORK, _GREEDY_WORK

    def _report(self, tally: Tally) -> None:
        best, bound, _, _ = tally.counts[0].item()
        with self._lock:
            if best < self.relocations:
                self._plan, self.relocations = tally.plan[:best].copy(), best
            self.bound = max(self.bound, bound)


def _alone(bays: Bays, site: int, names: Ints) -> Bays:
    boxes = slice(bays.first_box[site], bays.first_box[site + 1])
    job_box, box_job = bays.job_box[names] - boxes.start, np.full(boxes.stop - boxes.start, STAYS)
    box_job[job_box] = np.arange(len(names))
    return bays._replace(
        first_box=np.array([0, len(box_job)]),
        first_turn=np.array([0, len(names)]),
        box_stack=bays.box_stack[boxes],
        box_job=box_job,
        box_row=bays.box_row[boxes],
        job_box=job_box,
        job_site=np.zeros_like(names),
    )


@kernel
def _load(bays: Bays, rank: Ints, digs: Digs, jobs: Jobs, layout: Layout) -> None:
    first = bays.first_turn[0]
    rank_jobs(jobs, rank, digs.turns, first, len(rank), np.bool_(True))
    load(bays, jobs, digs, first, first, layout)


@kernel
def _open(layout: Layout, scratch: Ints) -> tuple[int, int]:
    origin = settle(layout)
    return origin, lower_bound(layout, origin, scratch, np.int64(NEVER))


@kernel
def _greedy(layout: Layout, origin: int, tally: Tally) -> bool:
    """False if the site is too large for it, and so for a beam."""
    length = finish(layout, origin, tally, np.int64(0))
    if length < tally.counts[0]["best"]:
        keep_path(tally, length)
    return tally.counts[0]["work"] >= 0
