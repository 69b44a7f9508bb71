"""The `auto` method: the search on every core, which on the last takes turns with the branch and bound."""

from itertools import count, islice

from yardopt.core import clock
from yardopt.core.options import Options
from yardopt.core.run import Run
from yardopt.core.workers import in_parallel, taking_turns
from yardopt.problems.loading.generate import LoadingRecipe, generate
from yardopt.problems.loading.instance import LoadingInstance
from yardopt.problems.loading.prover.method import can_prove, proving
from yardopt.problems.loading.search.method import chains, opening

# The branch and bound's share of the last core, when it is one of several and when it is the only one.
_SHARE, _LONE_SHARE = 0.9, 0.6


def solve_auto(instance: LoadingInstance, run: Run) -> None:
    incumbent, options = opening(instance, run), run.options
    workers = chains(incumbent, options.iterations)
    if can_prove(incumbent.terminal):
        # A run that counts iterations must not depend on the clock, so it counts steps.
        timer = clock.now if options.iterations is None else count().__next__
        share = _SHARE if options.threads > 1 else _LONE_SHARE
        workers[-1] = taking_turns(workers[-1], proving(incumbent), share, timer)
    in_parallel(workers, incumbent.settled)


def warm_up() -> None:
    """Load every kernel."""
    incumbent = opening(
        generate(LoadingRecipe(containers=5, trucks=2)), Run(Options(threads=1, time_limit=60))
    )
    incumbent.bound = 0
    for steps in (*chains(incumbent, 100), islice(proving(incumbent), 1)):
        for _ in steps:
            pass
