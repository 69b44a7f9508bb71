"""The method `cp` for any problem: a native CP-SAT model, alone or as a stage of `auto`."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from yardopt.core.errors import SolverError
from yardopt.core.incumbent import BestKnown
from yardopt.core.run import Run, StoppedError
from yardopt.solvers.heuristics import Heuristics


@dataclass(frozen=True)
class CpProblem:
    """OR-Tools takes a second to load, so `build` should be the first to import it."""

    heuristics: Heuristics
    # Raises if the incumbent's model would be too large.
    require_fit: Callable[[Any], None]
    # From an incumbent and the `Brief`: a `HintedModel`.
    build: Callable[[Any, "Brief"], Any]
    # Changes the solver's parameters.
    tune: Callable[[Any], None]


@dataclass(frozen=True)
class Brief:
    """The model need hold nothing worse than the `known` schedule, which is its start if `hinted`.

    `floor` is a proved bound. `checkpoint` is to be called often, and may raise to abandon the building.
    """

    floor: int
    known: Any
    hinted: bool
    checkpoint: Callable[[], None]


def solve_with_cp(problem: CpProblem, instance: Any, run: Run) -> None:
    incumbent = problem.heuristics.incumbent(instance, run)
    problem.require_fit(incumbent)
    problem.heuristics.prepare(incumbent)
    if problem.heuristics.leave_nothing_to_solve(incumbent):
        return
    try:
        with suppress(StoppedError):
            _solve(problem, incumbent, run.options.threads, run.should_stop)
    finally:  # also if the solver broke down
        problem.heuristics.fall_back_on_first_plan(incumbent)


def improve(
    problem: CpProblem, incumbent: BestKnown[Any], workers: int, stop_when: Callable[[], bool] | None
) -> None:
    """As a stage of `auto`, whose other stages go on if this one breaks down."""

    def is_over() -> bool:
        return incumbent.settled() or (stop_when is not None and stop_when())

    try:
        with suppress(StoppedError):
            _solve(problem, incumbent, workers, is_over)
    except SolverError as error:
        incumbent.run.note(f"{error}; the run went on without it")


def _solve(
    problem: CpProblem, incumbent: BestKnown[Any], workers: int, stop_when: Callable[[], bool]
) -> None:
    def checkpoint() -> None:
        if stop_when():
            raise StoppedError

    checkpoint()
    # A refusal, or a run that is already over, need not wait for OR-Tools to load.
    from yardopt.solvers.cp_runner import run_cp_sat

    # Read once, since other threads may improve it.
    start = incumbent.best
    known = start or problem.heuristics.first_schedule(incumbent)
    built = problem.build(
        incumbent, Brief(min(incumbent.bound, known.cost), known, start is not None, checkpoint)
    )

    costs: list[int] = []

    def offer(values: Sequence[int]) -> None:
        costs.append(values[built.cost.index])
        built.offer(incumbent, values)

    outcome = run_cp_sat(
        built.model,
        incumbent.run,
        workers=workers,
        row_weight=built.row_weight,
        on_solution=offer,
        on_bound=lambda bound: incumbent.prove(min(bound, known.cost)),
        stop_when=stop_when,
        tune=problem.tune,
    )
    incumbent.run.details["conflicts"] = outcome.iterations
    if outcome.ending == "optimal" and costs:
        # Bounds come as floats, which fall short of a large cost.
        incumbent.prove(min(costs))
    if outcome.ending == "infeasible":
        raise SolverError("CP-SAT called a model infeasible that holds a known plan")
