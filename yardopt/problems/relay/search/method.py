"""The `search` method, and the short search that warm-starts the exact methods."""

from yardopt.core.run import Run
from yardopt.core.workers import Steps, in_parallel
from yardopt.problems.relay.bounds import simple_bound
from yardopt.problems.relay.construct import first_schedule
from yardopt.problems.relay.incumbent import Incumbent
from yardopt.problems.relay.instance import RelayInstance
from yardopt.problems.relay.search.chain import Chain

_WARM_START_TRIES_PER_PAIR = 500


def solve_search(instance: RelayInstance, run: Run) -> None:
    incumbent = opening(instance, run)
    in_parallel(chains(incumbent, run.options.iterations), incumbent.settled)


def opening(instance: RelayInstance, run: Run) -> Incumbent:
    """A first plan and bound, whatever the time limit."""
    incumbent = Incumbent(instance, run)
    incumbent.keep(first_schedule(incumbent.ticks))
    incumbent.prove(simple_bound(incumbent.ticks))
    return incumbent


def chains(incumbent: Incumbent, tries: int | None) -> list[Steps]:
    """One for each thread, of at most so many tries each."""
    return [Chain(incumbent, index, tries).steps() for index in range(incumbent.run.options.threads)]


def warm_start(incumbent: Incumbent) -> None:
    """Leave a good plan in `incumbent.best` for an exact method to start from."""
    incumbent.keep(first_schedule(incumbent.ticks))
    incumbent.search_briefly(
        chains(incumbent, _WARM_START_TRIES_PER_PAIR * min(len(incumbent.yard.ready), 60) ** 2)
    )
