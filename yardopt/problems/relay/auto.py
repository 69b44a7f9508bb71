"""The `auto` method: the search on every core, which on the last gives CP-SAT a turn."""

from itertools import takewhile

from yardopt.core.options import Options
from yardopt.core.run import Run
from yardopt.core.workers import Steps, in_parallel
from yardopt.problems.relay.endgame import raise_bound
from yardopt.problems.relay.generate import RelayRecipe, generate
from yardopt.problems.relay.incumbent import Incumbent
from yardopt.problems.relay.instance import RelayInstance
from yardopt.problems.relay.models.cp import CP
from yardopt.problems.relay.search.method import chains, opening

_SEARCH_FIRST_SECONDS_A_TASK, _MOST_SEARCH_FIRST_SECONDS = 0.003, 0.3
# Loading OR-Tools takes a good part of a second.
_LEAST_SECONDS_FOR_CP = 1
_MOST_TASKS_FOR_CP = 60
# In shares of the time limit: when the blocks' last tasks must be done with, and when CP-SAT on a lone core.
_ENDGAME_UNTIL, _LONE_CP_UNTIL = 0.4, 0.8


def solve_auto(instance: RelayInstance, run: Run) -> None:
    incumbent = opening(instance, run)
    workers = chains(incumbent, run.options.iterations)
    # A run that counts iterations must not depend on the clock.
    if run.options.iterations is None and run.remaining >= _LEAST_SECONDS_FOR_CP:
        workers[-1] = _with_cp(workers[-1], incumbent)
    in_parallel(workers, incumbent.settled)


def _with_cp(search: Steps, incumbent: Incumbent) -> Steps:
    run = incumbent.run
    started, seconds = run.elapsed, run.remaining
    first = min(_SEARCH_FIRST_SECONDS_A_TASK * incumbent.instance.job_count, _MOST_SEARCH_FIRST_SECONDS)
    yield from takewhile(lambda _: run.elapsed < started + first, search)
    raise_bound(incumbent, lambda: run.elapsed > started + _ENDGAME_UNTIL * seconds)
    if incumbent.instance.job_count <= _MOST_TASKS_FOR_CP and CP.fits(incumbent):
        until = started + (1 if run.options.threads > 1 else _LONE_CP_UNTIL) * seconds
        CP.improve(incumbent, lambda: run.elapsed > until)
    yield from search


def warm_up() -> None:
    """Load every kernel, and CP-SAT."""
    instance = generate(RelayRecipe(blocks=1, tasks=4, horizon=2))
    incumbent = opening(instance, Run(Options(threads=1, time_limit=60)))
    incumbent.bound = 0
    for _ in chains(incumbent, 100)[0]:
        pass
    CP.improve(incumbent)
