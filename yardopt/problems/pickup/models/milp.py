"""The `highs` and `cpsat` methods, and the Pyomo model for export or for a researcher's additions."""

from typing import Any

from yardopt.core.options import Options
from yardopt.core.run import Run
from yardopt.problems.pickup.check import check
from yardopt.problems.pickup.instance import PickupInstance
from yardopt.problems.pickup.models import milp_model, milp_plans
from yardopt.problems.pickup.models.heuristics import HEURISTICS
from yardopt.problems.pickup.models.milp_figures import Figures, as_fraction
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
    start_values=milp_plans.start_values,
    offer=milp_plans.offer,
    plan_as_stated=milp_plans.plan_as_stated,
)


def solve_highs(instance: PickupInstance, run: Run) -> None:
    solve_with_milp(_PROBLEM, "highs", instance, run)


def solve_cpsat(instance: PickupInstance, run: Run) -> None:
    solve_with_milp(_PROBLEM, "cpsat", instance, run)


def build_model(instance: PickupInstance, options: Options, latest_end: float | None) -> Any:
    """No known plan narrows this model, since added constraints may forbid that plan."""
    milp_model.require_fit(instance, options)
    figures = Figures(instance)
    end = figures.horizon_for_waiting if latest_end is None else as_fraction(latest_end) / figures.tick
    figures.end_by(end)
    return milp_model.build(figures, options, None, ignore)


def solve_model(instance: PickupInstance, model: Any, run: Run) -> None:
    solve_extended(_PROBLEM, instance, model, run)
