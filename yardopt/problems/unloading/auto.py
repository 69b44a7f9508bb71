"""The `auto` method: the search on every core, taking turns with an exact method on the last."""

from itertools import count, islice

from yardopt.core import clock
from yardopt.core.options import Options
from yardopt.core.run import Run
from yardopt.core.workers import Steps, in_parallel, taking_turns
from yardopt.problems.unloading.generate import UnloadingRecipe, generate
from yardopt.problems.unloading.incumbent import Incumbent
from yardopt.problems.unloading.instance import UnloadingInstance
from yardopt.problems.unloading.prover import Prover, can_prove
from yardopt.problems.unloading.search import chains, opening

_EXACT_SHARE = 0.9


def solve_auto(instance: UnloadingInstance, run: Run) -> None:
    incumbent = opening(instance, run)
    workers = chains(incumbent, run.options.iterations)
    # A run that counts iterations must not depend on the clock, so there steps are counted instead.
    timer = count().__next__ if run.options.iterations else clock.now
    share = _EXACT_SHARE if len(workers) > 1 else _EXACT_SHARE / 2
    workers[-1] = taking_turns(workers[-1], _exact_steps(incumbent), share, timer)
    in_parallel(workers, incumbent.settled)


def _exact_steps(incumbent: Incumbent) -> Steps:
    if can_prove(incumbent.ticks):
        yield from Prover(incumbent).steps()


def warm_up() -> None:
    """Load every kernel."""
    instance = generate(UnloadingRecipe(tasks=8, cranes=2, trucks=1))
    incumbent = opening(instance, Run(Options(threads=1)))
    incumbent.bound = 0
    for steps in (*chains(incumbent, 300), islice(Prover(incumbent).steps(), 1)):
        for _ in steps:
            pass
