"""The `highs` and `cpsat` methods, and the Pyomo model for export or for a researcher's additions."""

from fractions import Fraction
from typing import Any

from yardopt.core.grid import exact_fraction
from yardopt.core.options import Options
from yardopt.core.run import Run
from yardopt.problems.relay.check import check
from yardopt.problems.relay.instance import RelayInstance
from yardopt.problems.relay.models import milp_model
from yardopt.problems.relay.models.heuristics import HEURISTICS
from yardopt.problems.relay.models.milp_figures import Figures
from yardopt.solvers.milp_extended import solve_extended
from yardopt.solvers.milp_method import solve_with_milp
from yardopt.solvers.milp_problem import MilpProblem
from yardopt.solvers.outcome import ignore

_PROBLEM = MilpProblem(
    heuristics=HEURISTICS,
    check=check,
    require_fit=milp_model.require_fit,
    figures=Figures,
    build=milp_model.build,
    start_values=milp_model.start_values,
    offer=milp_model.offer,
    plan_as_stated=milp_model.plan_as_stated,
)


def solve_highs(instance: RelayInstance, run: Run) -> None:
    solve_with_milp(_PROBLEM, "highs", instance, run)


def solve_cpsat(instance: RelayInstance, run: Run) -> None:
    solve_with_milp(_PROBLEM, "cpsat", instance, run)


def build_model(instance: RelayInstance, options: Options, latest_end: float | None) -> Any:
    """No known plan narrows this model, since added constraints may forbid that plan."""
    milp_model.require_fit(instance, options)
    figures = Figures(instance)
    if latest_end is not None:
        figures.end_by(exact_fraction(latest_end) or Fraction(latest_end))
    return milp_model.build(figures, options, None, ignore)


def solve_model(instance: RelayInstance, model: Any, run: Run) -> None:
    solve_extended(_PROBLEM, instance, model, run)
