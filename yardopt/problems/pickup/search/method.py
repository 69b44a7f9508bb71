"""The `search` method, and the short search that warm-starts the exact methods."""

from collections.abc import Callable
from itertools import count

from yardopt.core.annealing import Dice
from yardopt.core.run import Run
from yardopt.core.workers import Steps, in_parallel, taking_turns
from yardopt.problems.pickup.bounds import simple_bound, simple_routing
from yardopt.problems.pickup.construct import first_schedule
from yardopt.problems.pickup.incumbent import Incumbent, incumbent_for
from yardopt.problems.pickup.instance import PickupInstance
from yardopt.problems.pickup.search.chain import Chain
from yardopt.problems.pickup.search.digger import Digger

_BRIEF_WORK_A_PAIR, _MOST_JOBS_PAIRED = 3000, 100
# Of the time left: for the quick look at the bays, and for a best attempt where there is no plan.
_BRIEF_SHARE = 0.2
# Of a core: for unsolved bays while travel or delay can still fall, and once only relocations can.
_DIGGING_SHARE, _ONLY_DIGGING_SHARE = 0.25, 0.97


def solve_search(instance: PickupInstance, run: Run) -> None:
    with incumbent_for(instance, run) as incumbent:
        conduct(incumbent, searchers(incumbent))


def searchers(incumbent: Incumbent) -> list[Steps]:
    """Makes a first plan and bound, whatever the time limit, and returns a worker for each thread."""
    incumbent.prove(simple_bound(incumbent.ticks))
    incumbent.prove_parts(routing=simple_routing(incumbent.ticks))
    digger, workers = _opened(incumbent), _chains(incumbent, incumbent.run.options.iterations)
    share = _ONLY_DIGGING_SHARE if incumbent.routing_is_settled else _DIGGING_SHARE
    for index, lane in enumerate(digger.lanes(len(workers)) if incumbent.yard.relocation_cost else []):
        workers[index] = beside(incumbent.run, workers[index], lane, share)
    return workers


def beside(run: Run, leader: Steps, follower: Steps, share: float) -> Steps:
    """A run that counts iterations must not depend on the clock, so it shares out steps instead."""
    return taking_turns(
        leader, follower, share, count().__next__ if run.options.iterations else lambda: run.elapsed
    )


def conduct(incumbent: Incumbent, workers: list[Steps]) -> None:
    in_parallel(workers, incumbent.settled)
    if incumbent.run.infeasible:
        in_parallel(_chains(incumbent, _brief_work(incumbent)), _soon(incumbent.run))


def warm_start(incumbent: Incumbent) -> None:
    """Leave a good plan in `incumbent.best`, if one is found, for an exact method to start from."""
    _opened(incumbent)
    incumbent.search_briefly(_chains(incumbent, _brief_work(incumbent)))


def _opened(incumbent: Incumbent) -> Digger:
    digger = Digger(incumbent, incumbent.keep(first_schedule(incumbent.yard, incumbent.bays)))
    in_parallel([digger.quick_look()], _soon(incumbent.run))
    digger.offer_all()
    return digger


def _chains(incumbent: Incumbent, work: int | None) -> list[Steps]:
    seed, threads = incumbent.run.options.seed, incumbent.run.options.threads
    return [Chain(incumbent, Dice(seed, index), work).steps(index / threads) for index in range(threads)]


def _brief_work(incumbent: Incumbent) -> int:
    jobs = len(incumbent.yard.bay)
    return _BRIEF_WORK_A_PAIR * jobs * min(jobs, _MOST_JOBS_PAIRED)


def _soon(run: Run) -> Callable[[], bool]:
    reserved = 0 if run.options.iterations else (1 - _BRIEF_SHARE) * run.remaining
    return lambda: run.should_stop() or run.remaining < reserved
