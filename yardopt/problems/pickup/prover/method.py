"""Runs ever wider passes, until one drops no label that could lead to a better plan.

A narrow pass finds plans, and proves the least bound that it dropped. When the best plan of the relaxed sites
cannot be dug, the sites at fault become strict and the passes begin again.
"""

from collections.abc import Generator

from yardopt.core.arrays import NEVER, Ints
from yardopt.core.workers import Steps
from yardopt.problems.pickup.incumbent import Incumbent
from yardopt.problems.pickup.prover.destinations import dug_within
from yardopt.problems.pickup.prover.layout import MOST_JOBS, MOST_TIERS, Layout, layout_of
from yardopt.problems.pickup.prover.prizes import Prizes
from yardopt.problems.pickup.prover.routes import NO_ROUTES, Routes
from yardopt.problems.pickup.prover.sweep import (
    MOST_CRANES,
    advance,
    best_of,
    least_dropped,
    new_sweep,
    widest,
)
from yardopt.problems.pickup.schedule import schedule_of
from yardopt.problems.pickup.ticks import Ticks

_MOST_JOBS_FOR_RELOCATIONS_ALONE = 24
_FIRST_WIDTH, _GROWTH = 32, 4
# Narrower passes take less time than the prizes do.
_WIDTH_FOR_ROUTES = 512
_TUNING_ROUNDS = 60
# The work of one call of the kernel: a few milliseconds.
_SLICE = 300_000


def _fits_a_label(ticks: Ticks) -> bool:
    jobs, cranes = len(ticks.yard.bay), len(ticks.yard.ready)
    return jobs <= MOST_JOBS and cranes <= MOST_CRANES and ticks.bays.tiers <= MOST_TIERS


def is_in_reach(ticks: Ticks) -> bool:
    """Where it cannot finish, its bound still comes within a few percent, unless only relocations count."""
    yard = ticks.yard
    routes_matter = yard.travel_cost or yard.delay_cost or yard.deadline.min() < NEVER
    return _fits_a_label(ticks) and bool(routes_matter or len(yard.bay) <= _MOST_JOBS_FOR_RELOCATIONS_ALONE)


def prove(incumbent: Incumbent) -> Steps:
    """Ends with the optimum proved, or with a weaker bound if the widest pass falls short."""
    if _fits_a_label(incumbent.ticks):
        yield from _Proof(incumbent).steps()


class _Proof:
    def __init__(self, incumbent: Incumbent) -> None:
        self.incumbent, self.yard, self.bays = incumbent, incumbent.yard, incumbent.bays
        self.strict: list[int] = []
        self.routes = NO_ROUTES
        self.prizes: Prizes | None = None
        # The best plan found with the sites as they are now relaxed, and those of them that it cannot dig.
        self.found, self.at_fault = NEVER, list[int]()

    @property
    def limit(self) -> int:
        return min(self.found, self.incumbent.cost)

    def steps(self) -> Steps:
        incumbent, width = self.incumbent, _FIRST_WIDTH
        layout, root = layout_of(self.yard, self.bays, self.strict)
        incumbent.prove(0)
        while incumbent.bound < incumbent.cost:
            if width >= _WIDTH_FOR_ROUTES:
                self.routes = yield from self._better_routes(layout)
            dropped = yield from self._pass(layout, root, width)
            incumbent.prove(min(dropped, self.limit))
            if incumbent.bound < self.limit:
                if width == widest(layout, root):
                    return
                width = min(_GROWTH * width, widest(layout, root))
            elif self.at_fault:
                self.strict += self.at_fault
                self.found, self.at_fault = NEVER, []
                (layout, root), width = layout_of(self.yard, self.bays, self.strict), _FIRST_WIDTH
            else:
                # With rounded times the incumbent may have refused the plan, and nothing more can be proved.
                return

    def _better_routes(self, layout: Layout) -> Generator[None, None, Routes]:
        self.prizes = self.prizes or Prizes(self.yard, layout)
        target = self.limit if self.limit < NEVER else 2 * self.incumbent.bound + 1
        yield from self.prizes.tune(_TUNING_ROUNDS, target)
        return (yield from self.prizes.routes())

    def _pass(self, layout: Layout, root: Ints, width: int) -> Generator[None, None, int]:
        """Returns the least bound of a label that it dropped."""
        sweep, layer = new_sweep(layout, root, width)
        while not advance(layout, self.routes, sweep, layer, self.limit, _SLICE):
            yield
        best = best_of(sweep)
        if best is not None and best[0] < self.limit:
            self.found, order, crane, moved = best
            digs, self.at_fault = yield from dug_within(self.bays, order, moved)
            self.incumbent.keep(schedule_of(self.yard, order, crane, digs))
        yield
        return least_dropped(layer)
