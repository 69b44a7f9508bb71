"""The paper's `pso` and `ga`, with its parameters."""

from collections.abc import Callable
from typing import Any

import numpy as np

from yardopt.core.run import Run
from yardopt.metaheuristics.ga import GeneticSettings, genetic_algorithm
from yardopt.metaheuristics.population import Best, Box, evolve
from yardopt.metaheuristics.pso import SwarmSettings, particle_swarm
from yardopt.problems.unloading.incumbent import Incumbent
from yardopt.problems.unloading.instance import UnloadingInstance
from yardopt.problems.unloading.paper.encoding import KeyCost, keys_of

# Random plans send each crane all over the vessel, so the checker compares it with every other.
_CHECKING_SECONDS_A_TASK_AND_CRANE = 1e-6
# The paper gives all but `top_speed` and `pressure`; docs/paper-methods.md has their tuning.
SWARM = SwarmSettings(
    particles=20,
    own_pull=1.0,
    swarm_pull=1.0,
    first_inertia=1.2,
    last_inertia=0.7,
    restart_chance=0.01,
    top_speed=0.3,
)


def genetic_settings(tasks: int) -> GeneticSettings:
    return GeneticSettings(members=20, crossover_chance=0.4, mutation_chance=1 / (2 * tasks), pressure=2.0)


def solve_pso(instance: UnloadingInstance, run: Run) -> None:
    _solve(instance, run, particle_swarm, SWARM)


def solve_ga(instance: UnloadingInstance, run: Run) -> None:
    _solve(instance, run, genetic_algorithm, genetic_settings(len(instance.tasks)))


def _solve(instance: UnloadingInstance, run: Run, method: Callable[..., Best], settings: Any) -> None:
    incumbent = Incumbent(instance, run)
    tasks, cranes = len(instance.tasks), len(instance.cranes)
    run.reserve(_CHECKING_SECONDS_A_TASK_AND_CRANE * tasks * cranes)
    box = Box(np.zeros(2 * tasks), np.repeat([float(cranes), float(tasks)], tasks))
    start = None if incumbent.best is None else keys_of(incumbent.best)
    evolve(run, method, KeyCost(incumbent), box, settings, start)
