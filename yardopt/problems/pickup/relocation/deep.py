"""The fewest relocations of one hard site, for as long as the caller cares to wait."""

import threading

import numpy as np

from yardopt.core.arrays import Ints
from yardopt.core.workers import Steps
from yardopt.problems.pickup.bays import STAYS, Bays, Digs
from yardopt.problems.pickup.relocation.beam import bytes_per_entry, new_beam, sweep_on
from yardopt.problems.pickup.relocation.bound import lower_bound, new_scratch
from yardopt.problems.pickup.relocation.greedy import finish
from yardopt.problems.pickup.relocation.layout import CLEAR, Layout, new_layout, settle
from yardopt.problems.pickup.relocation.table import doubled
from yardopt.problems.pickup.relocation.tally import Moves, Tally, new_tally
from yardopt.problems.pickup.relocation.transfer import Jobs, load, new_jobs, rank_jobs, write_plan
from yardopt.problems.pickup.relocation.tree import DEEPEST, branch, most_steps, new_tree, plant

STEP_WORK = 1_500_000
# A greedy plan cannot pause, and is given up after this much more.
_GREEDY_WORK = 10_000_000
_BEAM_BYTES = 150_000_000
# The table grows with the steps taken, so that an easy site never pays for a large one.
_FIRST_TABLE, _LARGEST_TABLE, _ENTRIES_PER_STEP = 2**13, 2**21, 2**13


class DeepDig:
    """Its generators may run on different threads at once.

    `rank` is as for `improve_sites`. The turns before `kept`, an index into `digs.turns`, are frozen.
    """

    def __init__(self, bays: Bays, rank: Ints, digs: Digs, site: int, kept: int = 0) -> None:
        self._turns = slice(bays.first_turn[site], bays.first_turn[site + 1])
        # From here on, the site is a block of its own, and a job is its place in the given turns.
        names = self._names = digs.turns[self._turns].copy()
        self._bays, self._rank = _alone(bays, site, names), rank[names]
        self._given = Digs(np.arange(len(names)), digs.moved[names], digs.to[names])
        self._kept = min(max(0, int(kept - self._turns.start)), len(names))
        self._frozen = int(self._given.moved[: self._kept].sum())
        self._shape = bays.stacks, bays.tiers
        self._lock = threading.Lock()
        self._table, self._tree_steps = np.zeros(_FIRST_TABLE, np.int64), 0
        self._root, _ = self._loaded()
        self._origin = settle(self._root)
        # These three leave out the frozen turns. There is no plan until the given one is beaten.
        self._plan: Moves | None = None
        self._best = int(self._given.moved[self._kept :].sum())
        if self._origin == CLEAR and self._best > 0:
            self._plan, self._best = np.empty(0, np.int16), 0
        self._bound = lower_bound(self._root, self._origin, new_scratch(*self._shape), self._best)

    @property
    def relocations(self) -> int:
        return self._frozen + self._best

    @property
    def bound(self) -> int:
        return self._frozen + self._bound

    @property
    def solved(self) -> bool:
        return self._bound >= self._best

    def write(self, digs: Digs) -> None:
        """Copies the best plan into the site's part of `digs`."""
        own, plan = self._given.copy(), self._plan
        if plan is not None:
            write_plan(*self._loaded(), plan, own, self._kept, len(own.turns))
        digs.turns[self._turns] = self._names[own.turns]
        digs.moved[self._names], digs.to[self._names] = own.moved, own.to

    def improve(self) -> Steps:
        """Ever wider beams, until the site is solved, or no wider one fits in memory or can do better."""
        if self.solved:
            return
        # A greedy plan may be far longer than the best, and still tell good layouts from bad ones.
        tally, scratch = new_tally(4 * self._best), new_scratch(*self._shape)
        counts = tally.counts[0]
        self._begin_step(tally)
        length = finish(self._root.copy(), self._origin, tally, 0)
        if counts["work"] < 0:
            return
        self._report(tally.path[:length], length, 0)
        width = 1
        while not self.solved:
            counts["best"] = levels = self._best
            widest = _BEAM_BYTES // bytes_per_entry(self._root, levels)
            # A beam that is hardly wider than the last would find the same.
            if 3 * width > 4 * widest:
                return
            beam, over = new_beam(self._root, self._origin, levels, min(width, widest)), False
            while not over:
                if counts["work"] <= counts["pause"]:
                    yield
                    self._begin_step(tally)
                over = sweep_on(beam, scratch, tally)
                self._report(tally.plan[: counts["steps"]], counts["best"], counts["bound"])
            if beam.exhaustive:
                # Only among equal ranks can it pay to let a free box wait.
                if np.diff(self._rank[self._kept :]).all():
                    self._report(tally.plan, counts["best"], counts["best"])
                return
            # Its memory is needed for the next.
            del beam
            width *= 2

    def prove(self, backwards: bool = False) -> Steps:
        """Branch and bound, until the site is solved or needs over two thousand relocations.

        A second one that runs `backwards` shares the work of the first.
        """
        steps, (layout, _) = most_steps(self._best, len(self._names)), self._loaded()
        tree, tally = new_tree(self._bays.stacks, steps, backwards), new_tally(steps)
        scratch, counts = new_scratch(*self._shape), tally.counts[0]
        plant(tree, layout, self._bound)
        while self._bound < min(self._best, DEEPEST):
            self._begin_step(tally)
            branch(tree, layout, scratch, self._grown_table(), tally)
            self._report(tally.plan[: counts["steps"]], counts["best"], counts["bound"])
            if not self.solved:
                yield

    def _loaded(self) -> tuple[Layout, Jobs]:
        layout, jobs = new_layout(*self._shape), new_jobs(self._bays)
        rank_jobs(jobs, self._rank, self._given.turns, 0, len(self._rank), True)
        load(self._bays, jobs, self._given, 0, self._kept, layout)
        return layout, jobs

    def _grown_table(self) -> Ints:
        with self._lock:
            self._tree_steps += 1
            if len(self._table) < min(self._tree_steps * _ENTRIES_PER_STEP, _LARGEST_TABLE):
                self._table = doubled(self._table)
            return self._table

    def _begin_step(self, tally: Tally) -> None:
        tally.counts[0] = self._best, self._bound, 0, STEP_WORK + _GREEDY_WORK, _GREEDY_WORK

    def _report(self, plan: Moves, relocations: int, bound: int) -> None:
        with self._lock:
            if relocations < self._best:
                self._plan, self._best = plan.copy(), int(relocations)
            self._bound = max(self._bound, int(bound))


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
