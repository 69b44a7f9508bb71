"""The paper's `sbb`, `ga`, `pso` and `mgpso`. They differ only in how they order the yard cranes' work."""

from collections.abc import Callable
from typing import Any

import numpy as np

from yardopt.core.run import Run
from yardopt.metaheuristics.ga import GeneticSettings, genetic_algorithm
from yardopt.metaheuristics.keys import order_keys
from yardopt.metaheuristics.mgpso import GroupSettings, grouped_swarm
from yardopt.metaheuristics.population import Best, Box, evolve
from yardopt.metaheuristics.pso import SwarmSettings, particle_swarm
from yardopt.problems.loading.incumbent import Incumbent
from yardopt.problems.loading.instance import LoadingInstance
from yardopt.problems.loading.paper.simulation import Simulation

# Table 3 and section 4.3.1 give all but `pressure` and the keys' range; see docs/paper-methods.md.
SWARM = SwarmSettings(
    particles=120,
    own_pull=2.0,
    swarm_pull=2.0,
    first_inertia=0.5,
    last_inertia=0.5,
    restart_chance=0.0,
    top_speed=2.0,
)
GROUPS = GroupSettings(particles=120, local_searches=2, mutation_chance=0.3)


def genetic_settings(containers: int) -> GeneticSettings:
    """The paper's mutation rate of 0.3 is read as keys changed in a child, on average."""
    return GeneticSettings(members=120, crossover_chance=0.4, mutation_chance=0.3 / containers, pressure=4.0)


def solve_sbb(instance: LoadingInstance, run: Run) -> None:
    """Each yard crane works from its lowest bay up. Within a bay, what lies lower on board goes first."""
    order = np.lexsort(np.array([(box.vessel_tier, box.yard_bay) for box in instance.containers]).T)
    Simulation(Incumbent(instance, run)).cost_of_orders(order[None])


def solve_ga(instance: LoadingInstance, run: Run) -> None:
    _solve_by_keys(instance, run, genetic_algorithm, genetic_settings(len(instance.containers)))


def solve_pso(instance: LoadingInstance, run: Run) -> None:
    _solve_by_keys(instance, run, particle_swarm, SWARM)


def solve_mgpso(instance: LoadingInstance, run: Run) -> None:
    incumbent = Incumbent(instance, run)
    start = None if incumbent.best is None else incumbent.best.choices.yard_order
    evolve(run, grouped_swarm, Simulation(incumbent).cost_of_orders, len(instance.containers), GROUPS, start)


def _solve_by_keys(instance: LoadingInstance, run: Run, method: Callable[..., Best], settings: Any) -> None:
    incumbent, count = Incumbent(instance, run), len(instance.containers)
    box = Box(np.zeros(count), np.full(count, float(count)))
    start = None if incumbent.best is None else order_keys(incumbent.best.choices.yard_order)
    evolve(run, method, Simulation(incumbent).cost_of_keys, box, settings, start)
