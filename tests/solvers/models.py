"""Small Pyomo models that belong to no problem of ours, and a way to solve them."""

import random
import re
from dataclasses import dataclass
from itertools import combinations, takewhile

import pyomo.core as pyo

from yardopt.core.options import Options
from yardopt.core.run import Run
from yardopt.solvers.milp import solve_milp
from yardopt.solvers.pyomo_reader import read_model

BACK_ENDS = ("highs", "cpsat")
_START_ACCEPTED = re.compile(
    "Assessing feasibility of MIP solution .*: feasible|The solution hint is complete and is feasible"
)


@dataclass
class Solved:
    ending: str
    iterations: int
    objectives: list
    bounds: list
    log: list
    run: Run


def accepted_a_start(log):
    """Read before presolve ends: CP-SAT calls the hint of a model with no variables left complete."""
    opening = takewhile(lambda line: not line.startswith("Presolve summary"), log)
    return any(map(_START_ACCEPTED.search, opening))


def new_run(log=None, **options):
    return Run(Options(**{"threads": 1, "time_limit": 60} | options), solver_log=log)


def solved(back_end, model, start=None, step=None, **options):
    log, solutions, bounds = [], [], []
    run, reading = new_run(log.append, **options), read_model(model)
    outcome = solve_milp(
        back_end,
        reading,
        run,
        start=None if start is None else reading.vector(start),
        on_solution=solutions.append,
        on_bound=bounds.append,
        objective_step=step,
    )
    objectives = [reading.matrix.objective(values) for values in solutions]
    return Solved(outcome.ending, outcome.iterations, objectives, bounds, log, run)


def one_machine(durations, big_m=100):
    """Jobs in any order, one at a time: the least makespan is the sum of the durations."""
    model, jobs = pyo.ConcreteModel(), range(len(durations))
    model.end = pyo.Var(jobs, bounds=lambda _, j: (durations[j], 50))
    model.first = pyo.Var(list(combinations(jobs, 2)), domain=pyo.Binary)
    model.makespan = pyo.Var(bounds=(0, 50))
    model.objective = pyo.Objective(expr=model.makespan)
    model.rows = pyo.ConstraintList()
    for j in jobs:
        model.rows.add(model.makespan >= model.end[j])
    for (i, j), first in model.first.items():
        model.rows.add(model.end[j] >= model.end[i] + durations[j] - big_m * (1 - first))
        model.rows.add(model.end[i] >= model.end[j] + durations[i] - big_m * first)
    return model


def market_split(rows=6, columns=50):
    """Cornuéjols and Dawande's model: solutions come at once, and a proof takes hours."""
    draw, model = random.Random(1), pyo.ConcreteModel()
    model.take = pyo.Var(range(columns), domain=pyo.Binary)
    model.miss = pyo.Var(range(rows), bounds=(0, 5000))
    model.objective = pyo.Objective(expr=sum(model.miss.values()))
    model.rows = pyo.ConstraintList()
    for miss in model.miss.values():
        weights = [draw.randrange(100) for _ in range(columns)]
        surplus = sum(w * model.take[j] for j, w in enumerate(weights)) - sum(weights) // 2
        model.rows.add(miss >= surplus)
        model.rows.add(miss >= -surplus)
    return model


def cheapest_cover(weights, costs, need, offset=0):
    model = pyo.ConcreteModel()
    model.take = pyo.Var(range(len(weights)), domain=pyo.Binary)
    model.objective = pyo.Objective(expr=offset + sum(c * model.take[j] for j, c in enumerate(costs)))
    model.covers = pyo.Constraint(expr=sum(w * model.take[j] for j, w in enumerate(weights)) >= need)
    return model


def cheapest_cover_by_enumeration(weights, costs, need):
    choices = [(0, 0)]
    for weight, cost in zip(weights, costs, strict=True):
        choices += [(w + weight, c + cost) for w, c in choices]
    return min(cost for weight, cost in choices if weight >= need)
