"""The `search` method, and the short search that warm-starts the exact methods."""

from yardopt.core.run import Run
from yardopt.core.workers import Steps, in_parallel
from yardopt.problems.loading.bounds import simple_bound
from yardopt.problems.loading.construct import first_schedule
from yardopt.problems.loading.incumbent import Incumbent
from yardopt.problems.loading.instance import LoadingInstance
from yardopt.problems.loading.search.chain import Chain

_WARM_START_MOVES_PER_PAIR = 2000


def solve_search(instance: LoadingInstance, run: Run) -> None:
    incumbent = opening(instance, run)
    in_parallel(chains(incumbent, run.options.iterations), incumbent.settled)


def opening(instance: LoadingInstance, run: Run) -> Incumbent:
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
    moves = _WARM_START_MOVES_PER_PAIR * min(len(incumbent.terminal.trip), 40) ** 2
    incumbent.search_briefly(chains(incumbent, moves))
