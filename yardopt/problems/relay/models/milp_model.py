"""Builds either formulation, and connects a built model with plans."""

import math
from collections.abc import Callable
from fractions import Fraction
from types import ModuleType
from typing import Any

import numpy as np

from yardopt.core.arrays import Ints
from yardopt.core.options import Options
from yardopt.problems.relay.incumbent import Incumbent, Schedule
from yardopt.problems.relay.instance import RelayInstance
from yardopt.problems.relay.models import milp_paper, milp_rules, milp_symmetry, milp_tight
from yardopt.problems.relay.models.milp_figures import KINDS, Figures
from yardopt.problems.relay.plan import RelayPlan
from yardopt.problems.relay.ticks import one_way
from yardopt.solvers.big_m import BigM
from yardopt.solvers.milp_problem import Origin, Solution
from yardopt.solvers.pyomo_writer import ModelBuilder
from yardopt.solvers.routes import Values
from yardopt.solvers.size import require_size

_FORMULATIONS: dict[str, ModuleType] = {"paper": milp_paper, "tight": milp_tight}
_BINARIES = ("slot", "on_block", "before", "drop_first")


def require_fit(instance: RelayInstance, options: Options) -> None:
    name = f"the {options.formulation} model of {instance.job_count:,} tasks"
    require_size(name, *_FORMULATIONS[options.formulation].size(instance))


def build(figures: Figures, options: Options, known: Schedule | None, checkpoint: Callable[[], None]) -> Any:
    """A known plan's objective narrows the windows of `tight`, and a derived big-M."""
    is_tight, horizon = options.formulation == "tight", figures.latest_end
    ceiling, end = None, horizon
    if known is not None:
        objective = figures.standard(known)[1].cost(figures.prices)
        ceiling, end = float(objective), figures.time(figures.most_times(objective)[0])
        if is_tight:
            figures.cost_at_most(objective)
    big_m = BigM(figures.windows, _single_big_m(figures.instance, options, horizon, end))
    builder = ModelBuilder("relay", checkpoint)
    _FORMULATIONS[options.formulation].build(builder, figures, big_m)
    if options.symmetry_cut:
        milp_symmetry.build(builder, figures, before_means_sharing=is_tight)
    builder.model.origin = Origin(
        figures.instance,
        options,
        ceiling,
        latest_end=figures.latest_end,
        cost_of_ending_later=figures.least_cost(Fraction(figures.latest_end) / figures.tick),
        big_m=big_m.single,
        safe_below=big_m.safe_below,
        own_rows=builder.row_names,
        # The standard form moves times and slots alike, and spares only `cost` and `makespan`.
        symmetries=tuple((cut, (*_BINARIES, *builder.ranges)) for cut in milp_symmetry.CUTS),
        interchangeable="tasks or bays",
        ranges=builder.ranges,
        objective_scale=figures.scale,
        rounding=figures.rounding,
    )
    return builder.model


def start_values(model: Any, figures: Figures, schedule: Schedule) -> Values:
    start, parts = figures.standard(schedule)
    yield from milp_rules.start_values(model, figures, start, parts)
    yield from _FORMULATIONS[model.origin.options.formulation].start_values(model, figures, start)


def offer(incumbent: Incumbent, solution: Solution) -> None:
    starts = np.concatenate([solution.of(f"{kind}_start") for kind in KINDS])
    incumbent.offer(*_slots(incumbent.instance, solution), starts / float(incumbent.ticks.tick))


def plan_as_stated(figures: Figures, solution: Solution) -> RelayPlan:
    instance = figures.instance
    inbound, landside, seaside, outbound = (
        np.maximum(0, solution.of(f"{kind}_start")).round(9).tolist() for kind in KINDS
    )
    slots = zip(figures.inbound, *_slots(instance, solution), inbound, strict=True)
    return RelayPlan(
        inbound=[{"id": i, "block": figures.blocks[b], "bay": int(k), "start": t} for i, b, k, t in slots],
        transfers=[
            {"id": task.id, "landside_start": drop, "seaside_start": pick}
            for task, drop, pick in zip(instance.transfers, landside, seaside, strict=True)
        ],
        outbound=[{"id": task.id, "start": t} for task, t in zip(instance.outbound, outbound, strict=True)],
    )


def _slots(instance: RelayInstance, solution: Solution) -> tuple[Ints, Ints]:
    """The inbound's blocks, from 0, and bays, from 1."""
    count = len(instance.inbound)
    slots = solution.chosen("slot", count) if count else np.zeros(0, np.int64)
    return slots // instance.landside_bays, slots % instance.landside_bays + 1


def _single_big_m(instance: RelayInstance, options: Options, horizon: float, end: float) -> float | None:
    if not isinstance(options.big_m, str):
        return options.big_m
    if options.big_m == "derived" and options.formulation == "tight":
        return None
    latest = horizon if options.big_m == "paper" else end
    return math.floor(latest + 2 * one_way(instance) + instance.clearance) + 1
