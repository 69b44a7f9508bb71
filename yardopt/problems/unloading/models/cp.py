"""The `cp` method: the native CP-SAT model, alone or as a stage of `auto`."""

import numpy as np

from yardopt.core.problem import deferred
from yardopt.problems.unloading.incumbent import Incumbent
from yardopt.problems.unloading.models.heuristics import HEURISTICS
from yardopt.solvers.cp_method import CpProblem


def _variable_count(incumbent: Incumbent) -> int:
    ticks = incumbent.ticks
    tasks, cranes = len(ticks.quay.bay), len(ticks.quay.ready)
    groups = len(np.unique(ticks.quay.bay)) if ticks.one_crane_per_bay else tasks
    return tasks * tasks + groups * groups + (tasks + groups) * cranes


CP = CpProblem(
    HEURISTICS, _variable_count, deferred(f"{__package__}.cp_model", "IntervalModel"), uses_relaxation=True
)
