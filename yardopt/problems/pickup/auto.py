"""The `auto` method: the search on every core, which on the last gives the proofs their turns."""

from functools import cache
from itertools import islice

from yardopt.core.options import Options
from yardopt.core.run import Run
from yardopt.core.workers import Steps
from yardopt.problems.pickup.generate import PickupRecipe, generate
from yardopt.problems.pickup.incumbent import Incumbent, incumbent_for
from yardopt.problems.pickup.instance import PickupInstance
from yardopt.problems.pickup.prover.method import is_in_reach, prove
from yardopt.problems.pickup.routing.method import raise_routing_bound
from yardopt.problems.pickup.search.method import beside, conduct, searchers

# Of the last core, until the proofs end. They get half as much of a lone one.
_PROVER_SHARE, _BOUND_SHARE = 0.9, 0.5
_BOUND_SHARE_BESIDE_PROVER = 0.15
_WARM_UP_STEPS = 40


def solve_auto(instance: PickupInstance, run: Run) -> None:
    with incumbent_for(instance, run) as incumbent:
        workers = searchers(incumbent)
        share = _PROVER_SHARE if is_in_reach(incumbent.ticks) else _BOUND_SHARE
        workers[-1] = beside(run, workers[-1], _proofs(incumbent), share / (1 + (len(workers) == 1)))
        conduct(incumbent, workers)


def _proofs(incumbent: Incumbent) -> Steps:
    bound = raise_routing_bound(incumbent)
    if is_in_reach(incumbent.ticks):
        yield from beside(incumbent.run, prove(incumbent), bound, _BOUND_SHARE_BESIDE_PROVER)
    yield from bound


@cache
def warm_up() -> None:
    """Load every kernel. Between them, these blocks need all parts of the search and of the proofs."""
    tall = PickupRecipe(trucks=50, bays=1, tiers=11, containers=50, group_size=2, mean_gap=0, max_stay=0)
    for recipe in (PickupRecipe(trucks=20), tall):
        incumbent = Incumbent(generate(recipe), Run(Options(threads=2, time_limit=600, iterations=10**6)))
        for steps in (prove(incumbent), raise_routing_bound(incumbent), *searchers(incumbent)):
            for _ in islice(steps, _WARM_UP_STEPS):
                pass
