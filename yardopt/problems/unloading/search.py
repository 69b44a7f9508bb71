"""The `search` method."""

from yardopt.core.run import Run
from yardopt.problems.unloading.bounds import simple_bound
from yardopt.problems.unloading.construct import first_schedule
from yardopt.problems.unloading.incumbent import Incumbent
from yardopt.problems.unloading.instance import UnloadingInstance


def solve_search(instance: UnloadingInstance, run: Run) -> None:
    incumbent = Incumbent(instance, run)
    incumbent.prove(simple_bound(incumbent.ticks))
    warm_start(incumbent)


def warm_start(incumbent: Incumbent) -> None:
    """Leave a good plan in `incumbent.best` for an exact method to start from."""
    first = first_schedule(incumbent.ticks)
    incumbent.offer(first.order, first.crane)
