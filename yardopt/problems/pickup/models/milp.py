"""The `highs` and `cpsat` methods, and the Pyomo model for export or for a researcher's additions."""

from yardopt.core.grid import as_fraction
from yardopt.problems.pickup.check import check
from yardopt.problems.pickup.instance import PickupInstance
from yardopt.problems.pickup.models import milp_model, milp_plans
from yardopt.problems.pickup.models.heuristics import HEURISTICS
from yardopt.problems.pickup.models.milp_figures import Figures
from yardopt.solvers.milp_entries import Milp


def _open_figures(instance: PickupInstance, latest_end: float | None) -> Figures:
    figures = Figures(instance)
    end = figures.horizon_for_waiting if latest_end is None else as_fraction(latest_end) / figures.tick
    figures.end_by(end)
    return figures


MILP = Milp(
    heuristics=HEURISTICS,
    check=check,
    require_fit=milp_model.require_fit,
    figures=Figures,
    open_figures=_open_figures,
    build=milp_model.build,
    start_values=milp_plans.start_values,
    offer=milp_plans.offer,
    plan_as_stated=milp_plans.plan_as_stated,
)
