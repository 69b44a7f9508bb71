"""Quay cranes and yard trucks discharging a vessel (Zhen, Yu, Wang and Sun)."""

from yardopt.core.problem import Problem, deferred
from yardopt.problems.rail import Crane
from yardopt.problems.unloading.check import check
from yardopt.problems.unloading.generate import UnloadingRecipe, generate
from yardopt.problems.unloading.instance import Task, UnloadingInstance
from yardopt.problems.unloading.plan import PlannedTask, UnloadingPlan, work_list

__all__ = ["PROBLEM", "Crane", "PlannedTask", "Task", "UnloadingInstance", "UnloadingPlan"]

PROBLEM = Problem(
    name="unloading",
    instance_type=UnloadingInstance,
    plan_type=UnloadingPlan,
    check=check,
    methods={
        "auto": deferred(f"{__name__}.auto", "solve_auto"),
        "search": deferred(f"{__name__}.search", "solve_search"),
        "highs": deferred(f"{__name__}.milp", "solve_highs"),
        "cpsat": deferred(f"{__name__}.milp", "solve_cpsat"),
        "cp": deferred(f"{__name__}.cp", "solve_cp"),
        "pso": deferred(f"{__name__}.encoding", "solve_pso"),
        "ga": deferred(f"{__name__}.encoding", "solve_ga"),
    },
    recipe_type=UnloadingRecipe,
    generate=generate,
    build_model=deferred(f"{__name__}.milp", "build_model"),
    solve_model=deferred(f"{__name__}.milp", "solve_model"),
    panels=deferred(f"{__name__}.plot", "panels"),
    work_list=work_list,
)
