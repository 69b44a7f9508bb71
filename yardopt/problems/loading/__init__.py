"""Yard cranes, trucks and quay cranes that load a vessel to its stowage plan (Hsu et al., 2021)."""

from yardopt.core.options import Options
from yardopt.core.problem import MOMENT, Problem, deferred, rehearse
from yardopt.problems.loading.check import check
from yardopt.problems.loading.generate import LoadingRecipe, generate
from yardopt.problems.loading.instance import Container, LoadingInstance, Vessel, Yard
from yardopt.problems.loading.operations import MACHINES
from yardopt.problems.loading.plan import LoadingPlan, PlannedContainer
from yardopt.problems.loading.work_list import WORK_LIST
from yardopt.problems.rail import Crane

__all__ = [
    "PROBLEM",
    "Container",
    "Crane",
    "LoadingInstance",
    "LoadingPlan",
    "PlannedContainer",
    "Vessel",
    "Yard",
]


def _warm_up(options: Options) -> None:
    if options.method in ("auto", "search") or options.warm_start:
        deferred(f"{__name__}.auto", "warm_up")()
    rehearse(PROBLEM, LoadingRecipe(containers=3, trucks=1), options)


PROBLEM = Problem(
    name="loading",
    instance_type=LoadingInstance,
    plan_type=LoadingPlan,
    check=check,
    methods={
        "auto": deferred(f"{__name__}.auto", "solve_auto"),
        "search": deferred(f"{__name__}.search.method", "solve_search"),
        "highs": deferred(f"{__name__}.models.milp", "solve_highs"),
        "cpsat": deferred(f"{__name__}.models.milp", "solve_cpsat"),
        "cp": deferred(f"{__name__}.models.cp", "solve_cp"),
        "sbb": deferred(f"{__name__}.paper.methods", "solve_sbb"),
        "ga": deferred(f"{__name__}.paper.methods", "solve_ga"),
        "pso": deferred(f"{__name__}.paper.methods", "solve_pso"),
        "mgpso": deferred(f"{__name__}.paper.methods", "solve_mgpso"),
    },
    recipe_type=LoadingRecipe,
    generate=generate,
    build_model=deferred(f"{__name__}.models.milp", "build_model"),
    solve_model=deferred(f"{__name__}.models.milp", "solve_model"),
    panels=deferred(f"{__name__}.plot", "panels"),
    work_list=WORK_LIST,
    warm_up=_warm_up,
    part_units=dict.fromkeys(("last_yard_cycle", "last_trip", "last_quay_cycle"), MOMENT),
    finishing_seconds_per_job=45e-6,
    machines=MACHINES,
)
