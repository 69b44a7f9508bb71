"""Builds either formulation, and connects a built model with plans."""

import math
from collections.abc import Callable
from itertools import product
from types import ModuleType
from typing import Any

from yardopt.core.options import Options
from yardopt.problems.fleet import trucks_for
from yardopt.problems.unloading.incumbent import Incumbent, Schedule
from yardopt.problems.unloading.instance import UnloadingInstance
from yardopt.problems.unloading.models import milp_paper, milp_tight
from yardopt.problems.unloading.models.milp_figures import Figures
from yardopt.problems.unloading.plan import UnloadingPlan
from yardopt.solvers.big_m import BigM
from yardopt.solvers.milp_problem import Origin, Solution
from yardopt.solvers.pyomo_writer import ModelBuilder
from yardopt.solvers.routes import route_names
from yardopt.solvers.size import require_size

_FORMULATIONS: dict[str, ModuleType] = {"paper": milp_paper, "tight": milp_tight}


def require_fit(instance: UnloadingInstance, options: Options) -> None:
    name = f"the {options.formulation} model of {len(instance.tasks):,} tasks"
    require_size(name, *_FORMULATIONS[options.formulation].size(instance))


def build(figures: Figures, options: Options, known: Schedule | None, checkpoint: Callable[[], None]) -> Any:
    """A known plan's objective narrows the windows of `tight`, and a derived big-M."""
    ceiling = None if known is None else figures.start_from(known).objective
    latest = figures.latest if ceiling is None else figures.latest_within(ceiling)
    if options.formulation == "tight":
        figures.latest = latest
    latest_end = max(latest.values())
    big_m = BigM(figures.windows(), _single_big_m(figures, options, latest_end))
    builder = ModelBuilder("unloading", checkpoint)
    _FORMULATIONS[options.formulation].build(builder, figures, big_m, options.symmetry_cut)
    ending_later = min(figures.cost(task, latest_end) for task in figures.tasks)
    builder.model.origin = Origin(
        figures.instance,
        options,
        ceiling,
        latest_end,
        ending_later,
        big_m.single,
        big_m.safe_below,
        own_rows=builder.row_names,
        symmetries=(("truck_symmetry", route_names("truck")),),
    )
    return builder.model


def start_values(model: Any, figures: Figures, schedule: Schedule) -> Any:
    formulation = _FORMULATIONS[model.origin.options.formulation]
    return formulation.start_values(model, figures, figures.start_from(schedule))


def offer(incumbent: Incumbent, solution: Solution) -> None:
    ends = solution.of("end")
    incumbent.offer_ends(ends, solution.chosen("on_crane", len(ends)))


def plan_as_stated(figures: Figures, solution: Solution) -> UnloadingPlan:
    ends = solution.of("end").round(9).tolist()
    trucks: list[Any] = [None] * len(ends)
    if solution.model.component("on_truck") is not None:
        trucks = (solution.chosen("on_truck", len(ends)) + 1).tolist()
    elif figures.instance.trucks is not None:
        trucks = trucks_for(ends, list(figures.trip.values()), figures.instance.trucks)
    rows = zip(figures.tasks, solution.chosen("on_crane", len(ends)).tolist(), ends, trucks, strict=True)
    return UnloadingPlan(
        tasks=[
            {
                "id": i,
                "crane": figures.cranes[q],
                "start": max(0.0, round(end - figures.work[i], 9)),
                "truck": k,
            }
            for i, q, end, k in rows
        ]
    )


def _single_big_m(figures: Figures, options: Options, latest_end: float) -> float | None:
    if options.big_m == "paper":
        return figures.proposition_2()
    if options.big_m != "derived":
        return options.big_m
    if options.formulation == "tight":
        return None
    first_ends = (figures.arrival(i, q) + figures.work[i] for i, q in product(figures.tasks, figures.cranes))
    longest_wait = max(figures.longest_move, *figures.trip.values())
    # Two ticks cover the rounding of the latest and of the earliest ends.
    return math.ceil(max(latest_end + longest_wait + 2 * figures.ticks.tick, *first_ends))
