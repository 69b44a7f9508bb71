"""Import retrieval: the order, the cranes and the relocations (Zhou et al., 2026)."""

from collections.abc import Callable

from yardopt.core.options import Options
from yardopt.core.problem import DURATION, Problem, deferred, rehearse, unless_infeasible
from yardopt.problems.pickup.check import check
from yardopt.problems.pickup.generate import PickupRecipe, generate
from yardopt.problems.pickup.instance import Container, PickupInstance, Truck
from yardopt.problems.pickup.operations import MACHINES
from yardopt.problems.pickup.plan import PickupPlan, Relocation, Retrieval
from yardopt.problems.pickup.room import lack_of_room
from yardopt.problems.pickup.work_list import WORK_LIST

__all__ = ["PROBLEM", "Container", "PickupInstance", "PickupPlan", "Relocation", "Retrieval", "Truck"]


def _given_room(module: str, name: str) -> Callable[..., None]:
    return unless_infeasible(lack_of_room, deferred(f"{__name__}.{module}", name))


def _warm_up(options: Options) -> None:
    if options.method in ("auto", "search", "replay", "highs", "cpsat"):
        deferred(f"{__name__}.auto", "warm_up")()
    rehearse(PROBLEM, PickupRecipe(trucks=4, bays=2, stacks=3, tiers=3), options)


PROBLEM = Problem(
    name="pickup",
    instance_type=PickupInstance,
    plan_type=PickupPlan,
    check=check,
    methods={
        "auto": _given_room("auto", "solve_auto"),
        "search": _given_room("search.method", "solve_search"),
        "highs": _given_room("models.milp", "solve_highs"),
        "cpsat": _given_room("models.milp", "solve_cpsat"),
        "replay": _given_room("replay.method", "solve_replay"),
        "rchglbpso": _given_room("paper.methods", "solve_rchglbpso"),
        "pso": _given_room("paper.methods", "solve_pso"),
        "ga": _given_room("paper.methods", "solve_ga"),
        "sa": _given_room("paper.methods", "solve_sa"),
        "fcfs": _given_room("paper.methods", "solve_fcfs"),
    },
    recipe_type=PickupRecipe,
    generate=generate,
    build_model=deferred(f"{__name__}.models.milp", "build_model"),
    solve_model=_given_room("models.milp", "solve_model"),
    panels=deferred(f"{__name__}.plot", "panels"),
    work_list=WORK_LIST,
    warm_up=_warm_up,
    machines=MACHINES,
    part_units={"relocations": "move", "travel": "bay", "delay": DURATION},
)
