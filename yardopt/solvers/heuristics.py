"""What an exact method borrows from its problem's quick methods: a bound, a start and a spare plan."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from yardopt.core import clock
from yardopt.core.incumbent import BestKnown
from yardopt.core.run import Run
from yardopt.solvers.outcome import ignore


@dataclass(frozen=True)
class Heuristics:
    """`incumbent` takes an instance and a run. The others take what it returns."""

    incumbent: Callable[[Any, Run], BestKnown[Any]]
    # In cost units, or NEVER if there is no plan.
    simple_bound: Callable[[Any], int]
    # None if it breaks a rule.
    first_schedule: Callable[[Any], Any]
    warm_start: Callable[[Any], None]
    # Called last, also when there is a plan.
    explain_lack_of_plan: Callable[[Any], None] = ignore

    def prepare(self, incumbent: BestKnown[Any]) -> None:
        incumbent.prove(self.simple_bound(incumbent))
        if incumbent.run.options.warm_start:
            self.warm_start(incumbent)

    def leave_nothing_to_solve(self, incumbent: BestKnown[Any]) -> bool:
        """The warm start has met the bound. Whoever asks for the solver's log still wants it to run."""
        return incumbent.run.gap_closed and incumbent.run.solver_log is None

    def known_schedule(self, incumbent: BestKnown[Any]) -> Any:
        """A model need hold no plan that is worse than this. None if no plan is known."""
        return incumbent.best or self.first_schedule(incumbent)

    def searched_aside(self, instance: Any, run: Run) -> Any:
        """A schedule from the search, without the bounds that it proves on the way."""
        incumbent = self.incumbent(instance, SideRun(run))
        self.warm_start(incumbent)
        return incumbent.best

    def fall_back_on_first_plan(self, incumbent: BestKnown[Any]) -> None:
        """A model without a warm start holds only plans as good as this one, which can be hard to find."""
        if incumbent.best is None and (first := self.first_schedule(incumbent)) is not None:
            incumbent.keep(first)
            incumbent.run.note("The solver found no plan; this one was built without it.")


class SideRun(Run):
    """Shares a run's settings, deadline and Ctrl-C, but keeps its plans and bounds to itself."""

    def __init__(self, main: Run) -> None:
        super().__init__(main.options, start=main.start, started=clock.now() - main.elapsed)
        self._main = main

    def should_stop(self) -> bool:
        return self._main.should_stop() or super().should_stop()
