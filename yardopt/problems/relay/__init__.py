"""Slots, and twin yard cranes that relay containers through a transfer zone (Li et al., 2026)."""

from collections.abc import Callable

from yardopt.core.options import Options
from yardopt.core.problem import DURATION, MOMENT, Problem, deferred, rehearse, unless_infeasible
from yardopt.problems.relay.check import check
from yardopt.problems.relay.generate import RelayRecipe, generate
from yardopt.problems.relay.instance import Block, Inbound, Outbound, RelayInstance, Transfer, Weights
from yardopt.problems.relay.operations import MACHINES
from yardopt.problems.relay.plan import PlannedInbound, PlannedOutbound, PlannedTransfer, RelayPlan
from yardopt.problems.relay.work_list import WORK_LIST

__all__ = [
    "PROBLEM",
    "Block",
    "Inbound",
    "Outbound",
    "PlannedInbound",
    "PlannedOutbound",
    "PlannedTransfer",
    "RelayInstance",
    "RelayPlan",
    "Transfer",
    "Weights",
]


def _lack_of_room(instance: RelayInstance) -> str | None:
    if len(instance.inbound) <= instance.room:
        return None
    places = len(instance.blocks) * instance.landside_bays * instance.bay_capacity
    count, taken = len(instance.inbound), places - instance.room
    inbound = "There is 1 inbound container" if count == 1 else f"There are {count:,} inbound containers"
    return (
        f"{inbound}, but room for {instance.room:,}: "
        f"the landside bays hold {places:,}, and {taken:,} {'is' if taken == 1 else 'are'} there already."
    )


def _given_room(module: str, name: str) -> Callable[..., None]:
    """Lack of room is the one way to have no plan, so no method need deal with that."""
    return unless_infeasible(_lack_of_room, deferred(f"{__name__}.{module}", name))


def _warm_up(options: Options) -> None:
    if options.method in ("auto", "search") or options.warm_start:
        deferred(f"{__name__}.auto", "warm_up")()
    rehearse(PROBLEM, RelayRecipe(blocks=1, tasks=4, horizon=2), options)


PROBLEM = Problem(
    name="relay",
    instance_type=RelayInstance,
    plan_type=RelayPlan,
    check=check,
    methods={
        "auto": _given_room("auto", "solve_auto"),
        "search": _given_room("search.method", "solve_search"),
        "highs": _given_room("models.milp", "solve_highs"),
        "cpsat": _given_room("models.milp", "solve_cpsat"),
        "cp": _given_room("models.cp", "solve_cp"),
        "ooa": _given_room("paper.methods", "solve_ooa"),
        "iooa": _given_room("paper.methods", "solve_iooa"),
        "ga": _given_room("paper.methods", "solve_ga"),
    },
    recipe_type=RelayRecipe,
    generate=generate,
    build_model=deferred(f"{__name__}.models.milp", "build_model"),
    solve_model=_given_room("models.milp", "solve_model"),
    panels=deferred(f"{__name__}.plot", "panels"),
    work_list=WORK_LIST,
    warm_up=_warm_up,
    finishing_seconds_per_job=38e-6,
    machines=MACHINES,
    part_units={"makespan": MOMENT, "waiting": DURATION, "spread": "container"},
)
