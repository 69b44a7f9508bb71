"""The `search` method, and the short search that warm-starts the exact methods."""

from yardopt.core.run import Run
from yardopt.problems.pickup.construct import first_schedule
from yardopt.problems.pickup.incumbent import Incumbent, incumbent_for
from yardopt.problems.pickup.instance import PickupInstance


def solve_search(instance: PickupInstance, run: Run) -> None:
    with incumbent_for(instance, run) as incumbent:
        warm_start(incumbent)


def warm_start(incumbent: Incumbent) -> None:
    """Leave a good plan in `incumbent.best`, if one is found, for an exact method to start from."""
    incumbent.keep(first_schedule(incumbent.yard, incumbent.bays))
