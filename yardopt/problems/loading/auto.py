"""The `auto` method: the search on every core, which on the last takes turns with the branch and bound."""

from itertools import count, islice, takewhile

from yardopt.core import clock
from yardopt.core.options import Options
from yardopt.core.run import Run
from yardopt.core.workers import Steps, in_parallel, taking_turns
from yardopt.problems.loading.generate import LoadingRecipe, generate
from yardopt.problems.loading.incumbent import Incumbent
from yardopt.problems.loading.instance import LoadingInstance
from yardopt.problems.loading.models.cp import CP
from yardopt.problems.loading.prover.method import can_prove, proving
from yardopt.problems.loading.search.method import chains, opening

# The branch and bound's share of the last core, when that is one of several and when it is the only one.
_SHARE, _LONE_SHARE = 0.9, 0.6
# CP-SAT's turn on the first of several cores, in shares of the time limit. The search is done by then.
_CP_FROM, _CP_UNTIL = 0.1, 0.9
_MOST_CONTAINERS_FOR_CP = 16
_LEAST_SECONDS_FOR_CP = 2


def solve_auto(instance: LoadingInstance, run: Run) -> None:
    incumbent, options = opening(instance, run), run.options
    workers = chains(incumbent, options.iterations)
    # A run that counts iterations must not depend on the clock, so it counts steps.
    by_the_clock = options.iterations is None
    if can_prove(incumbent.terminal):
        share = _SHARE if options.threads > 1 else _LONE_SHARE
        timer = clock.now if by_the_clock else count().__next__
        workers[-1] = taking_turns(workers[-1], proving(incumbent), share, timer)
    has_room = options.threads > 1 and run.remaining >= _LEAST_SECONDS_FOR_CP
    if by_the_clock and has_room and len(instance.containers) <= _MOST_CONTAINERS_FOR_CP:
        workers[0] = _with_cp(workers[0], incumbent)
    in_parallel(workers, incumbent.settled)


def _with_cp(search: Steps, incumbent: Incumbent) -> Steps:
    run = incumbent.run
    started, seconds = run.elapsed, run.remaining
    yield from takewhile(lambda _: run.elapsed < started + _CP_FROM * seconds, search)
    CP.improve(incumbent, lambda: run.elapsed > started + _CP_UNTIL * seconds)
    yield from search


def warm_up() -> None:
    """Load every kernel, and CP-SAT."""
    instance = generate(LoadingRecipe(containers=5, trucks=2))
    incumbent = opening(instance, Run(Options(threads=1, time_limit=60)))
    incumbent.bound = 0
    for steps in (*chains(incumbent, 100), islice(proving(incumbent), 1)):
        for _ in steps:
            pass
    incumbent.bound = 0
    CP.improve(incumbent)
