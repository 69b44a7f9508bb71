"""What a problem's MILP offers: `highs`, `cpsat`, and a model for export or for a researcher's additions."""

from dataclasses import dataclass
from typing import Any

from yardopt.core.options import Options
from yardopt.core.run import Run
from yardopt.solvers.milp_extended import solve_extended
from yardopt.solvers.milp_method import solve_with_milp
from yardopt.solvers.milp_problem import MilpProblem
from yardopt.solvers.outcome import ignore


@dataclass(frozen=True)
class Milp(MilpProblem):
    def solve_highs(self, instance: Any, run: Run) -> None:
        solve_with_milp(self, "highs", instance, run)

    def solve_cpsat(self, instance: Any, run: Run) -> None:
        solve_with_milp(self, "cpsat", instance, run)

    def build_model(self, instance: Any, options: Options, latest_end: float | None) -> Any:
        """No known plan narrows this model, since added constraints may forbid that plan."""
        self.require_fit(instance, options)
        return self.build(self.open_figures(instance, latest_end), options, None, ignore)

    def solve_model(self, instance: Any, model: Any, run: Run) -> None:
        solve_extended(self, instance, model, run)
