"""A member's fitness: its cost, plus a penalty in proportion to the time beyond max_stay (section 5.3)."""

import numpy as np

from yardopt.core.arrays import NEVER, Floats, Ints
from yardopt.core.jit import kernel
from yardopt.core.workers import Steps, in_parallel
from yardopt.metaheuristics.population import slices_of
from yardopt.problems.pickup.bays import Bays
from yardopt.problems.pickup.incumbent import Incumbent
from yardopt.problems.pickup.paper.decoder import Desk, decode, new_desk, schedule_for
from yardopt.problems.pickup.ticks import Yard

# Lateness as long as one retrieval costs as much as this many jobs.
_PENALTY_JOBS = 1
# Less work than this is done before another thread has started.
_LEAST_STEPS_A_THREAD = 100_000


class Fitness:
    """A batch cost function. It offers each better plan, late or not, to the incumbent."""

    def __init__(self, incumbent: Incumbent) -> None:
        yard, bays = incumbent.yard, incumbent.bays
        self.incumbent = incumbent
        self.job_price = _job_price(yard)
        self.penalty = _PENALTY_JOBS * self.job_price / max(1, yard.retrieval)
        self.steps = len(yard.bay) * (len(yard.ready) ** 2 + bays.stacks * bays.tiers) + len(bays.box_job)
        self._desks = [new_desk(yard, bays)]

    def __call__(self, keys: Floats) -> Floats:
        incumbent, run = self.incumbent, self.incumbent.run
        threads = max(1, min(run.options.threads, len(keys), len(keys) * self.steps // _LEAST_STEPS_A_THREAD))
        while len(self._desks) < threads:
            self._desks.append(new_desk(incumbent.yard, incumbent.bays))
        costs, late = np.full((2, len(keys)), NEVER)

        def work(desk: Desk, keys: Floats, costs: Ints, late: Ints) -> Steps:
            for rows in slices_of(run, len(keys), self.steps):
                _evaluate(incumbent.yard, incumbent.bays, desk, keys[rows], costs[rows], late[rows])
                yield

        shares = [slice(len(keys) * k // threads, len(keys) * (k + 1) // threads) for k in range(threads)]
        workers = [work(self._desks[k], keys[rows], costs[rows], late[rows]) for k, rows in enumerate(shares)]
        in_parallel(workers, run.should_stop)
        best = np.lexsort((costs, late))[0]
        self.offer(self._desks[0], keys[best], late[best], costs[best])
        return np.where(costs < NEVER, costs + self.penalty * late, np.inf)

    def offer(self, desk: Desk, keys: Floats, late: int, cost: int) -> None:
        incumbent, attempt = self.incumbent, self.incumbent.attempt
        # With rounded times, the best attempt can seem on time and yet be no plan.
        if attempt is None or (late, cost) < attempt.badness or (not late and cost < incumbent.cost):
            incumbent.keep(schedule_for(incumbent.yard, incumbent.bays, desk, keys))


def _job_price(yard: Yard) -> float:
    """A scale for costs: one relocation, the mean way in a crane's share of the bays, and a short delay."""
    way = np.ptp(yard.bay) / len(yard.ready) / 3
    return max(1.0, float(yard.relocation_cost + yard.travel_cost * way + yard.delay_cost * yard.retrieval))


@kernel
def _evaluate(yard: Yard, bays: Bays, desk: Desk, keys: Floats, costs: Ints, late: Ints) -> None:
    for row in range(len(keys)):
        costs[row], late[row] = decode(yard, bays, desk, keys[row])
