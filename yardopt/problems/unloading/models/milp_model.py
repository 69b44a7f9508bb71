"""Builds either formulation, and connects a built model with plans."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from itertools import product
from types import ModuleType
from typing import Any

import numpy as np

from yardopt.core.arrays import Ints
from yardopt.core.options import Options
from yardopt.core.run import Run
from yardopt.problems.unloading.incumbent import Incumbent, Schedule
from yardopt.problems.unloading.instance import UnloadingInstance
from yardopt.problems.unloading.models import milp_paper, milp_tight
from yardopt.problems.unloading.models.milp_figures import BigM, Figures, Start
from yardopt.problems.unloading.search.method import warm_start
from yardopt.solvers.matrix import Floats
from yardopt.solvers.milp import SideRun
from yardopt.solvers.pyomo_reader import Reading
from yardopt.solvers.pyomo_writer import ModelBuilder
from yardopt.solvers.size import require_size

_FORMULATIONS: dict[str, ModuleType] = {"paper": milp_paper, "tight": milp_tight}


@dataclass(frozen=True)
class Origin:
    """What a model was built from. As `model.origin` it travels with the model, and with its clones."""

    instance: UnloadingInstance
    options: Options
    latest_end: float
    big_m: float | None
    # No plan with a smaller objective is cut off by a single big-M.
    safe_below: float

    def small_big_m_note(self) -> str:
        return (
            f"A big-M of {self.big_m:.12g} may cut off plans with an objective above "
            f"{max(0.0, self.safe_below):.12g}, so no higher bound is claimed; the big-M 'derived' is safe."
        )


def require_fit(instance: UnloadingInstance, options: Options) -> None:
    name = f"the {options.formulation} model of {len(instance.tasks):,} tasks"
    require_size(name, *_FORMULATIONS[options.formulation].size(instance))


def build(figures: Figures, options: Options, ceiling: float | None, checkpoint: Callable[[], None]) -> Any:
    """`ceiling` is the objective of a known plan. It narrows the windows of `tight`, and a derived big-M."""
    latest = figures.latest if ceiling is None else figures.latest_within(ceiling)
    if options.formulation == "tight":
        figures.latest = latest
    big_m = BigM(figures, _single_big_m(figures, options, max(latest.values())))
    builder = ModelBuilder("unloading", checkpoint)
    _FORMULATIONS[options.formulation].build(builder, figures, big_m, options.symmetry_cut)
    builder.model.origin = Origin(
        figures.instance, options, max(latest.values()), big_m.single, big_m.safe_below
    )
    return builder.model


def start_vector(model: Any, figures: Figures, reading: Reading, start: Start) -> Floats:
    return reading.vector(_FORMULATIONS[model.origin.options.formulation].start_values(model, figures, start))


def choice_columns(variables: Any, figures: Figures, reading: Reading) -> Ints:
    """The columns of an assignment such as `on_crane`, with a row for each task."""
    return np.array(reading.columns(variables.values())).reshape(len(figures.tasks), -1)


def searched_aside(instance: UnloadingInstance, run: Run) -> Schedule | None:
    """A plan from the search, without the bounds that it proves on the way."""
    incumbent = Incumbent(instance, SideRun(run))
    warm_start(incumbent)
    return incumbent.best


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
