"""Puts the model together: stacks, cranes and the objective."""

import math
from collections.abc import Callable
from typing import Any

from yardopt.core.errors import InputError
from yardopt.core.options import Options
from yardopt.problems.pickup.instance import PickupInstance
from yardopt.problems.pickup.models import milp_cranes, milp_cuts, milp_stacks
from yardopt.problems.pickup.models.milp_figures import Figures
from yardopt.problems.pickup.schedule import Schedule
from yardopt.solvers.big_m import BigM
from yardopt.solvers.milp_problem import Origin
from yardopt.solvers.pyomo_writer import ModelBuilder
from yardopt.solvers.size import require_size

_TIMES = ("start", "end", "delay")


def require_fit(instance: PickupInstance, options: Options) -> None:
    if options.formulation == "paper":
        raise InputError(
            "pickup has no formulation 'paper': the printed model is nonlinear and never updates the stacks; "
            "use the formulation tight"
        )
    jobs, name = instance.job_count, f"the model of {instance.job_count:,} trucks"
    # Nearly every pair of jobs has an arc on each crane, and beyond this the full count takes too long.
    require_size(name, len(instance.cranes) * jobs * (jobs - 1) // 2)
    require_size(name, *size(Figures(instance)))


def size(figures: Figures) -> tuple[int, int]:
    """About how many variables and rows, if no known plan narrows the windows."""
    variables, rows = zip(milp_cranes.size(figures), *map(milp_stacks.size, figures.sites), strict=True)
    return sum(variables), sum(rows)


def build(figures: Figures, options: Options, known: Schedule | None, checkpoint: Callable[[], None]) -> Any:
    """A known plan's objective narrows the windows."""
    single = _single_big_m(figures, options)
    if known is not None:
        figures.cost_at_most(figures.objective(figures.timed(known)))
    big_m, builder = BigM(figures.windows(), single), ModelBuilder("pickup", checkpoint)
    builder.minimise("cost", 0, float(figures.ceiling))
    milp_stacks.build(builder, figures)
    milp_cranes.build(builder, figures, big_m)
    milp_cuts.build(builder, figures)
    _add_objective(builder, figures)
    if options.symmetry_cut:
        milp_stacks.add_symmetry_cut(builder, figures)
    builder.model.origin = Origin(
        figures.instance,
        options,
        ceiling=None if known is None else float(figures.ceiling),
        latest_end=figures.time(figures.end),
        cost_of_ending_later=figures.cost_of_ending_later,
        big_m=single,
        safe_below=big_m.safe_below,
        own_rows=builder.row_names,
        symmetries=((milp_stacks.SYMMETRY_CUT, ("to_stack", "in_stack")),),
        interchangeable="stacks",
        ranges=builder.ranges,
        objective_scale=figures.scale,
        rounding=figures.rounding,
        times=_TIMES if figures.end >= figures.horizon else (),
    )
    return builder.model


def _add_objective(builder: ModelBuilder, figures: Figures) -> None:
    model, scale = builder.model, figures.scale
    parts = zip(figures.prices, (model.relocations, model.travel, model.delay), strict=True)
    total = sum(float(scale * price) * sum(part.values()) for price, part in parts)
    builder.rows("cost_covers_parts", iter([("all", float(scale) * model.cost >= total)]))
    builder.rows("known_bound", iter([("all", model.cost >= float(figures.floor))]))


def _single_big_m(figures: Figures, options: Options) -> float | None:
    if not isinstance(options.big_m, str):
        return options.big_m
    if options.big_m == "derived":
        return None
    yard = figures.yard
    longest_gap = yard.travel * (figures.widest_way + yard.spacing * len(figures.cranes))
    return math.floor(figures.time(max(figures.end, *figures.earliest_end) + longest_gap)) + 1
