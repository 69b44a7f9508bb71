"""The `search` method, and the short search that warm-starts the exact methods."""

from yardopt.core.run import Run
from yardopt.core.workers import Steps, in_parallel
from yardopt.problems.unloading.bounds import simple_bound
from yardopt.problems.unloading.construct import first_schedule
from yardopt.problems.unloading.incumbent import Incumbent
from yardopt.problems.unloading.instance import UnloadingInstance
from yardopt.problems.unloading.search.chain import Chain

_WARM_START_MOVES_PER_PAIR = 600


def solve_search(instance: UnloadingInstance, run: Run) -> None:
    incumbent = opening(instance, run)
    in_parallel(chains(incumbent, run.options.iterations), incumbent.settled)


def opening(instance: UnloadingInstance, run: Run) -> Incumbent:
    """A first plan and bound, whatever the time limit."""
    incumbent = Incumbent(instance, run)
    incumbent.keep(first_schedule(incumbent.ticks))
    incumbent.prove(simple_bound(incumbent.ticks))
    return incumbent


def chains(incumbent: Incumbent, moves: int | None) -> list[Steps]:
    """One for each thread, of at most `moves` moves each."""
    return [Chain(incumbent, index, moves).steps() for index in range(incumbent.run.options.threads)]


def warm_start(incumbent: Incumbent) -> None:
    """Leave a good plan in `incumbent.best` for an exact method to start from."""
    incumbent.keep(first_schedule(incumbent.ticks))
    moves = _WARM_START_MOVES_PER_PAIR * min(len(incumbent.ticks.order), 100) ** 2
    incumbent.search_briefly(chains(incumbent, moves))
