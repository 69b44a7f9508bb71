"""The `highs` and `cpsat` methods, and the Pyomo model for export or for a researcher's additions."""

from yardopt.core.grid import as_fraction
from yardopt.problems.loading.check import check
from yardopt.problems.loading.instance import LoadingInstance
from yardopt.problems.loading.models import milp_model
from yardopt.problems.loading.models.heuristics import HEURISTICS
from yardopt.problems.loading.models.milp_figures import Figures
from yardopt.solvers.milp_entries import Milp


def _open_figures(instance: LoadingInstance, latest_end: float | None) -> Figures:
    figures = Figures(instance)
    if latest_end is not None:
        figures.end_by(as_fraction(latest_end))
    return figures


MILP = Milp(
    heuristics=HEURISTICS,
    check=check,
    require_fit=milp_model.require_fit,
    figures=Figures,
    open_figures=_open_figures,
    build=milp_model.build,
    start_values=milp_model.start_values,
    offer=milp_model.offer,
    plan_as_stated=milp_model.plan_as_stated,
)
