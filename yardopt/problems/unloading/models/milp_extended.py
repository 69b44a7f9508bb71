"""Solves a model that a researcher has added to.

The plan keeps the model's own times and trucks, since timing it afresh could break an added constraint.
"""

import math
from typing import Any

from yardopt.core.errors import InputError
from yardopt.core.limits import TOLERANCE
from yardopt.core.run import Run
from yardopt.problems.fleet import trucks_for
from yardopt.problems.unloading.check import check
from yardopt.problems.unloading.instance import UnloadingInstance
from yardopt.problems.unloading.models.milp_figures import Figures
from yardopt.problems.unloading.models.milp_model import Origin, choice_columns, searched_aside, start_vector
from yardopt.problems.unloading.plan import UnloadingPlan
from yardopt.problems.unloading.ticks import to_ticks
from yardopt.solvers.matrix import Floats
from yardopt.solvers.milp import solve_as_stated
from yardopt.solvers.pyomo_reader import Reading, read_model


def solve_model(instance: UnloadingInstance, model: Any, run: Run) -> None:
    origin = getattr(model, "origin", None)
    if not isinstance(origin, Origin) or origin.instance != instance:
        raise InputError(f"the model was not made by build_model from the instance {instance.name!r}")
    shape = {name: getattr(origin.options, name) for name in ("formulation", "big_m", "symmetry_cut")}
    run.options = run.options.replace(**shape)
    figures, reading = Figures(instance, to_ticks(instance)), read_model(model, run.raise_if_stopped)
    start = None
    if run.options.warm_start and (found := searched_aside(instance, run)):
        start = start_vector(model, figures, reading, figures.start_from(found))
    answer = solve_as_stated(run.options.method, reading, run, start)

    if answer.values is not None:
        reading.load(answer.values)
        plan = _plan(model, figures, reading, answer.values)
        verdict = check(instance, plan)
        if verdict.objective is None:
            run.note(f"The model's solution is no plan, as it breaks a rule: {verdict.violations[0]}")
        else:
            run.offer(verdict.objective, lambda: plan)
    objective = math.inf if run.objective is None else run.objective
    if origin.safe_below < objective - TOLERANCE:
        run.note(origin.small_big_m_note())
    elif answer.infeasible:
        run.prove_infeasible(f"No plan that ends by {origin.latest_end:.12g} meets the model's constraints.")

    if answer.bound is None:
        return
    if not reading.minimises(model.cost) or answer.bound > objective + TOLERANCE:
        run.note("The model minimises something other than the plan's objective, so that gets no bound.")
    else:
        ending_later = min(figures.cost(task, origin.latest_end) for task in figures.tasks)
        run.prove(max(0.0, min(answer.bound, origin.safe_below, ending_later)))


def _plan(model: Any, figures: Figures, reading: Reading, values: Floats) -> UnloadingPlan:
    def chosen(assignment: Any) -> list[int]:
        return list(values[choice_columns(assignment, figures, reading)].argmax(axis=1).tolist())

    ends = values[reading.columns(model.end.values())].round(9).tolist()
    trucks: list[Any] = [None] * len(ends)
    if model.component("on_truck") is not None:
        trucks = [number + 1 for number in chosen(model.on_truck)]
    elif figures.instance.trucks is not None:
        trucks = trucks_for(ends, list(figures.trip.values()), figures.instance.trucks)
    rows = zip(figures.tasks, chosen(model.on_crane), ends, trucks, strict=True)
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
