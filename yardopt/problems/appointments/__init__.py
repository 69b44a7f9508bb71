"""Delivery windows for vessels, and gantry cranes for blocks and shifts (Ma et al., 2022)."""

from collections.abc import Callable

from yardopt.core.options import Options
from yardopt.core.problem import Problem, deferred, rehearse, unless_infeasible
from yardopt.problems.appointments.generate import AppointmentsRecipe, generate
from yardopt.problems.appointments.instance import AppointmentsInstance, Block, Crane, Gate, Route, Vessel
from yardopt.problems.appointments.plan import AppointmentsPlan, Move, Window
from yardopt.problems.appointments.work_list import WORK_LIST

__all__ = [
    "PROBLEM",
    "AppointmentsInstance",
    "AppointmentsPlan",
    "Block",
    "Crane",
    "Gate",
    "Move",
    "Route",
    "Vessel",
    "Window",
]


def _ours(module: str, name: str) -> Callable[..., None]:
    return deferred(f"{__name__}.{module}", name)


def _given_room(module: str, name: str) -> Callable[..., None]:
    """Lack of room is the one way to have no plan, so no method need deal with that."""
    return unless_infeasible(deferred(f"{__name__}.room", "lack_of_room"), _ours(module, name))


def _warm_up(options: Options) -> None:
    if options.method not in ("hga-cdo", "ga", "today"):
        _ours("auto", "warm_up")()
    if options.method in ("highs", "cpsat"):
        _ours("models.milp", "warm_up")(options)
    else:
        rehearse(PROBLEM, AppointmentsRecipe(vessels=1, blocks=2, shift_hours=84, bilevel=False), options)


PROBLEM: Problem = Problem(
    name="appointments",
    instance_type=AppointmentsInstance,
    plan_type=AppointmentsPlan,
    check=deferred(f"{__name__}.check", "check"),
    methods={
        "auto": _given_room("auto", "solve_auto"),
        "search": _given_room("search.method", "solve_search"),
        "highs": _given_room("models.milp", "solve_highs"),
        "cpsat": _given_room("models.milp", "solve_cpsat"),
        "hga-cdo": _given_room("paper.methods", "solve_hga_cdo"),
        "ga": _given_room("paper.methods", "solve_ga"),
        "today": _given_room("paper.strategies", "solve_today"),
        "windows-only": _given_room("paper.strategies", "solve_windows_only"),
        "cranes-only": _given_room("paper.strategies", "solve_cranes_only"),
        "in-turn": _given_room("paper.strategies", "solve_in_turn"),
    },
    recipe_type=AppointmentsRecipe,
    generate=generate,
    build_model=_ours("models.milp", "build_model"),
    solve_model=_given_room("models.milp", "solve_model"),
    panels=deferred(f"{__name__}.plot", "panels"),
    work_list=WORK_LIST,
    warm_up=_warm_up,
    part_units={"gate_waiting": "truck-hour", "yard_waiting": "truck-hour"},
    finishing_seconds_per_job=150e-6,
)
