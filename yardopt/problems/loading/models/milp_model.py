"""Builds either formulation, and connects a built model with plans."""

import math
from collections.abc import Callable
from types import ModuleType
from typing import Any

import numpy as np

from yardopt.core.options import Options
from yardopt.problems.fleet import trucks_for
from yardopt.problems.loading.incumbent import Incumbent, Schedule
from yardopt.problems.loading.instance import LoadingInstance
from yardopt.problems.loading.models import milp_paper, milp_tight
from yardopt.problems.loading.models.facts import STAGES
from yardopt.problems.loading.models.milp_figures import Figures, Start
from yardopt.problems.loading.plan import LoadingPlan
from yardopt.problems.loading.timing import Choices
from yardopt.problems.ordering import order_of
from yardopt.solvers.big_m import BigM
from yardopt.solvers.milp_problem import Origin, Solution
from yardopt.solvers.pyomo_writer import ModelBuilder
from yardopt.solvers.routes import route_names
from yardopt.solvers.size import require_size

_FORMULATIONS: dict[str, ModuleType] = {"paper": milp_paper, "tight": milp_tight}


def require_fit(instance: LoadingInstance, options: Options) -> None:
    name = f"the {options.formulation} model of {len(instance.containers):,} containers"
    require_size(name, *_FORMULATIONS[options.formulation].size(instance, options.symmetry_cut))


def build(figures: Figures, options: Options, known: Schedule | None, checkpoint: Callable[[], None]) -> Any:
    """A known plan's objective narrows the windows of `tight`, and a derived big-M."""
    horizon, ceiling = figures.latest_end, None
    if known is not None:
        objective = Start(figures, known).objective
        ceiling = float(objective)
        if options.formulation == "tight":
            figures.end_by(objective)
    big_m = BigM(figures.windows, _single_big_m(options, horizon, ceiling))
    builder = ModelBuilder("loading", checkpoint)
    _FORMULATIONS[options.formulation].build(builder, figures, big_m, options.symmetry_cut)
    builder.model.origin = Origin(
        figures.instance,
        options,
        ceiling,
        latest_end=figures.latest_end,
        cost_of_ending_later=figures.latest_end,
        big_m=big_m.single,
        safe_below=big_m.safe_below,
        own_rows=builder.row_names,
        symmetries=(("truck_symmetry", route_names("truck")),),
        rounding=figures.rounding,
    )
    return builder.model


def start_values(model: Any, figures: Figures, schedule: Schedule) -> Any:
    formulation = _FORMULATIONS[model.origin.options.formulation]
    return formulation.start_values(model, figures, Start(figures, schedule))


def offer(incumbent: Incumbent, solution: Solution) -> None:
    count = len(incumbent.instance.containers)
    orders = [order_of(solution.of(f"{stage}_start"), solution.of(f"{stage}_end")) for stage in STAGES]
    cranes = [solution.chosen(name, count) for name in ("on_yard_crane", "on_quay_crane")]
    incumbent.offer(Choices(*orders, *cranes))


def plan_as_stated(figures: Figures, solution: Solution) -> LoadingPlan:
    count = len(figures.boxes)
    columns: dict[str, list[Any]] = {"id": figures.boxes}
    for stage in STAGES:
        columns[f"{stage}_start"] = np.maximum(0, solution.of(f"{stage}_start")).round(9).tolist()
    for cranes in (figures.yard, figures.quay):
        columns[cranes.kind] = [cranes.cranes[q] for q in solution.chosen(f"on_{cranes.kind}", count)]
    if solution.model.component("on_truck") is None:
        columns["truck"] = trucks_for(
            columns["truck_start"], list(figures.trip.values()), len(figures.trucks)
        )
    else:
        columns["truck"] = (solution.chosen("on_truck", count) + 1).tolist()
    rows = zip(*columns.values(), strict=True)
    return LoadingPlan(containers=[dict(zip(columns, row, strict=True)) for row in rows])


def _single_big_m(options: Options, horizon: float, ceiling: float | None) -> float | None:
    if options.big_m == "paper":
        return horizon
    if options.big_m != "derived":
        return options.big_m
    if options.formulation == "tight":
        return None
    return horizon if ceiling is None else max(1, math.ceil(ceiling))
