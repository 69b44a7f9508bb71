"""From a schedule to the model's values, and from a solver's values to a schedule or a plan."""

from collections.abc import Iterator
from itertools import combinations, pairwise
from typing import Any

import numpy as np

from yardopt.problems.pickup.bays import new_digs
from yardopt.problems.pickup.construct import merged
from yardopt.problems.pickup.incumbent import Incumbent
from yardopt.problems.pickup.models.milp_cranes import DIRECTIONS, stretches
from yardopt.problems.pickup.models.milp_figures import Figures
from yardopt.problems.pickup.models.milp_terms import ones
from yardopt.problems.pickup.models.sites import Site, Turn, sites_of
from yardopt.problems.pickup.plan import PickupPlan
from yardopt.problems.pickup.schedule import Schedule, schedule_of
from yardopt.solvers.milp_problem import Solution
from yardopt.solvers.routes import Values, route_values


def start_values(model: Any, figures: Figures, schedule: Schedule) -> Values:
    schedule = figures.timed(schedule)
    yield model.cost, float(figures.objective(schedule))
    yield from _time_values(model, figures, schedule)
    for crane in range(len(figures.cranes)):
        yield from _crane_values(model, figures, schedule, crane)
    for site in figures.sites:
        for turn in _in_standard_form(site, schedule):
            yield from _stack_values(model, turn)


def offer(incumbent: Incumbent, solution: Solution) -> None:
    yard, bays = incumbent.yard, incumbent.bays
    turns = list(_turns(sites_of(incumbent.instance, yard, bays), solution))
    digs = new_digs(bays, np.array([turn.target.job for turn in turns]))
    for _, target, _, moves in turns:
        digs.moved[target.job] = len(moves)
        digs.to[target.job, : len(moves)] = [stack - 1 for _, stack in moves]
    order = merged(bays, digs.turns, np.argsort(np.argsort(solution.of("start"))))
    incumbent.keep(schedule_of(yard, order, solution.chosen("on_crane", len(order)), digs))


def plan_as_stated(figures: Figures, solution: Solution) -> PickupPlan:
    start = np.maximum(0, solution.of("start")).round(9).tolist()
    crane = solution.chosen("on_crane", len(start))
    return PickupPlan(
        retrievals=[
            {
                "container": target.name,
                "crane": figures.cranes[crane[target.job]],
                "start": start[target.job],
                "relocations": [{"container": box.name, "to_stack": stack} for box, stack in moves],
            }
            for _, target, _, moves in sorted(
                _turns(figures.sites, solution), key=lambda t: start[t.target.job]
            )
        ]
    )


def _turns(sites: list[Site], solution: Solution) -> Iterator[Turn]:
    def taken(name: str) -> list[Any]:
        values = zip(solution.model.component(name), solution.of(name).tolist(), strict=True)
        return [index for index, value in values if value > 0.5]

    turn_of, to_stack = dict(taken("turn")), {(box, t): stack for box, stack, t in taken("to_stack")}
    for site in sites:
        order = sorted(site.wanted, key=lambda box: turn_of.get(box.name, box.first))
        yield from site.dig(order, lambda turn, box: to_stack.get((box.name, turn.number)))


def _time_values(model: Any, figures: Figures, schedule: Schedule) -> Values:
    start, end, crane = schedule.start.tolist(), schedule.end.tolist(), schedule.crane.tolist()
    for job, (name, delay) in enumerate(zip(figures.jobs, figures.delays(end), strict=True)):
        yield model.start[name], figures.time(start[job])
        yield model.end[name], figures.time(end[job])
        yield model.delay[name], figures.time(delay)
        yield model.relocations[name], int(schedule.digs.moved[job])
    for (first, second), before in model.before.items():
        i, j = figures.number[first], figures.number[second]
        if start[i] < start[j] and figures.clash(i, j, crane[j] - crane[i]):
            yield before, 1


def _crane_values(model: Any, figures: Figures, schedule: Schedule, crane: int) -> Values:
    name, legs = figures.cranes[crane], list(pairwise(figures.way(schedule, crane)))
    yield from route_values(model, "crane", name, [figures.jobs[j] for j in figures.route(schedule, crane)])
    yield model.travel[name], sum(abs(goal - origin) for origin, goal in legs)
    for direction, sign in DIRECTIONS.items():
        for bay, _ in stretches(figures, crane, direction):
            passes = sum(sign * origin <= sign * bay < sign * goal for origin, goal in legs)
            yield model.drives[name, direction, bay], passes


def _in_standard_form(site: Site, schedule: Schedule) -> Iterator[Turn]:
    """With like stacks renamed in the order of their first use, as the symmetry cut wants them."""
    order = sorted(site.wanted, key=lambda box: schedule.start[box.job])
    unused, renamed = {stack: like for like in site.like_stacks() for stack in like}, {}

    def destination(turn: Turn, _: object) -> int:
        stack = int(schedule.digs.to[turn.target.job, len(turn.moves)]) + 1
        if stack not in renamed:
            renamed[stack] = unused[stack].pop(0) if stack in unused else stack
        return renamed[stack]

    return site.dig(order, destination)


def _stack_values(model: Any, turn: Turn) -> Values:
    t, target, piles, moves = turn
    yield from ones(model.turn, [(target.name, t)])
    yield from ones(model.relocated, ((box.name, t) for box, _ in moves))
    yield from ones(model.dug_for, ((box.name, target.name, t) for box, _ in moves))
    yield from ones(model.to_stack, ((box.name, stack, t) for box, stack in moves))
    for stack, pile in piles.items():
        yield from ones(model.in_bay, ((box.name, t) for box in pile))
        yield from ones(model.in_stack, ((box.name, stack, t) for box in pile))
        layers = combinations(reversed(pile), 2)
        yield from ones(model.above, ((upper.name, lower.name, t) for upper, lower in layers))
