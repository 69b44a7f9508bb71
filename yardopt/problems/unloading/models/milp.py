"""The `highs` and `cpsat` methods, and the Pyomo model for export or for a researcher's additions."""

from yardopt.problems.unloading.check import check
from yardopt.problems.unloading.instance import UnloadingInstance
from yardopt.problems.unloading.models import milp_model
from yardopt.problems.unloading.models.heuristics import HEURISTICS
from yardopt.problems.unloading.models.milp_figures import Figures
from yardopt.problems.unloading.ticks import to_ticks
from yardopt.solvers.milp_entries import Milp


def _open_figures(instance: UnloadingInstance, latest_end: float | None) -> Figures:
    figures = Figures(instance, to_ticks(instance))
    if latest_end is not None:
        figures.latest = dict.fromkeys(figures.tasks, latest_end)
    return figures


MILP = Milp(
    heuristics=HEURISTICS,
    check=check,
    require_fit=milp_model.require_fit,
    figures=lambda instance, bound: Figures(instance, to_ticks(instance), bound),
    open_figures=_open_figures,
    build=milp_model.build,
    start_values=milp_model.start_values,
    offer=milp_model.offer,
    plan_as_stated=milp_model.plan_as_stated,
)
