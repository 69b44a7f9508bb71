"""The `auto` method: the search on every core, which on the last shares its time with the proofs."""

from yardopt.core.run import Run
from yardopt.problems.pickup.incumbent import incumbent_for
from yardopt.problems.pickup.instance import PickupInstance
from yardopt.problems.pickup.search.method import conduct, searchers


def solve_auto(instance: PickupInstance, run: Run) -> None:
    with incumbent_for(instance, run) as incumbent:
        conduct(incumbent, searchers(incumbent))
