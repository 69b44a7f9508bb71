"""Quay cranes and yard trucks discharging a vessel (Zhen, Yu, Wang and Sun)."""

from yardopt.core.options import Options
from yardopt.core.problem import MOMENT, Problem, deferred, rehearse
from yardopt.problems.rail import Crane
from yardopt.problems.unloading.check import check
from yardopt.problems.unloading.generate import UnloadingRecipe, generate
from yardopt.problems.unloading.instance import Task, UnloadingInstance
from yardopt.problems.unloading.operations import MACHINES
from yardopt.problems.unloading.plan import PlannedTask, UnloadingPlan
from yardopt.problems.unloading.work_list import WORK_LIST

__all__ = ["PROBLEM", "Crane", "PlannedTask", "Task", "UnloadingInstance", "UnloadingPlan"]


def _warm_up(options: Options) -> None:
    if options.method in ("auto", "search") or options.warm_start:
        deferred(f"{__name__}.auto", "warm_up")()
    rehearse(PROBLEM, UnloadingRecipe(tasks=3, cranes=2, trucks=1, bays=6), options)


PROBLEM = Problem(
    name="unloading",
    instance_type=UnloadingInstance,
    plan_type=UnloadingPlan,
    check=check,
    methods={
        "auto": deferred(f"{__name__}.auto", "solve_auto"),
        "search": deferred(f"{__name__}.search.method", "solve_search"),
        "highs": deferred(f"{__name__}.models.milp", "solve_highs"),
        "cpsat": deferred(f"{__name__}.models.milp", "solve_cpsat"),
        "cp": deferred(f"{__name__}.models.cp", "solve_cp"),
        "cp-plain": deferred(f"{__name__}.models.cp_plain", "solve_cp_plain"),
        "pso": deferred(f"{__name__}.encoding", "solve_pso"),
        "ga": deferred(f"{__name__}.encoding", "solve_ga"),
    },
    recipe_type=UnloadingRecipe,
    generate=generate,
    build_model=deferred(f"{__name__}.models.milp", "build_model"),
    solve_model=deferred(f"{__name__}.models.milp", "solve_model"),
    panels=deferred(f"{__name__}.plot", "panels"),
    work_list=WORK_LIST,
    warm_up=_warm_up,
    finishing_seconds_per_job=38e-6,
    machines=MACHINES,
    part_units=dict.fromkeys(("last_lift", "last_truck_back"), MOMENT),
)
