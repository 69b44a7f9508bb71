"""The `auto` method: the search on every core, which on the last takes turns with the exact methods."""

from itertools import count, islice, takewhile

from yardopt.core import clock
from yardopt.core.options import Options
from yardopt.core.run import Run
from yardopt.core.workers import Steps, in_parallel, taking_turns
from yardopt.problems.unloading.generate import UnloadingRecipe, generate
from yardopt.problems.unloading.incumbent import Incumbent
from yardopt.problems.unloading.instance import UnloadingInstance
from yardopt.problems.unloading.models.cp import CP
from yardopt.problems.unloading.prover.method import Prover, can_prove
from yardopt.problems.unloading.search.method import chains, opening

# The branch and bound's share of the last core, before and after CP-SAT's turn.
_EARLY_SHARE, _LATE_SHARE = 0.8, 0.6
# CP-SAT's turn, in shares of the time limit. It does better on a crowded quay, but only with few tasks.
_CP_FROM, _CP_UNTIL = 0.1, 0.4
_MOST_TASKS_FOR_CP = 40
_LEAST_SECONDS_FOR_CP = 0.5


def solve_auto(instance: UnloadingInstance, run: Run) -> None:
    incumbent = opening(instance, run)
    workers = chains(incumbent, run.options.iterations)
    workers[-1] = _with_exact_methods(workers[-1], incumbent)
    in_parallel(workers, incumbent.settled)


def _with_exact_methods(search: Steps, incumbent: Incumbent) -> Steps:
    run, options = incumbent.run, incumbent.run.options
    proving = Prover(incumbent).steps() if can_prove(incumbent.ticks) else iter(())
    if options.iterations is not None:
        # Such a run must not depend on the clock, so it counts steps.
        yield from taking_turns(search, proving, 0.5, count().__next__)
        return
    scale = 1 if options.threads > 1 else 0.6
    started, seconds = run.elapsed, run.remaining
    early = taking_turns(search, proving, scale * _EARLY_SHARE, clock.now)
    yield from takewhile(lambda _: run.elapsed < started + _CP_FROM * seconds, early)
    has_time = (_CP_UNTIL - _CP_FROM) * seconds >= _LEAST_SECONDS_FOR_CP
    if has_time and len(incumbent.ticks.order) <= _MOST_TASKS_FOR_CP:
        CP.improve(incumbent, lambda: run.elapsed > started + _CP_UNTIL * seconds)
    yield from taking_turns(search, proving, scale * _LATE_SHARE, clock.now)


def warm_up() -> None:
    """Load every kernel, and CP-SAT."""
    instance = generate(UnloadingRecipe(tasks=5, cranes=2, trucks=1))
    incumbent = opening(instance, Run(Options(threads=1, time_limit=60)))
    incumbent.bound = 0
    CP.improve(incumbent)
    incumbent.bound = 0
    for steps in (*chains(incumbent, 1000), islice(Prover(incumbent).steps(), 1)):
        for _ in steps:
            pass
