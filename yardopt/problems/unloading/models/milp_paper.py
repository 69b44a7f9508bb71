"""The model of Zhen, Yu, Wang and Sun, equations 1 to 30, with the repairs that formulations/ lists."""

from collections.abc import Iterator
from itertools import combinations, permutations, product
from typing import Any

from yardopt.problems.rail import clearance
from yardopt.problems.unloading.instance import UnloadingInstance
from yardopt.problems.unloading.models.milp_figures import Figures, Start
from yardopt.solvers.big_m import BigM
from yardopt.solvers.pyomo_writer import ModelBuilder, Rows
from yardopt.solvers.routes import (
    add_routes,
    forbid_loops,
    number_by_first_job,
    numbered_route_values,
    rank_values,
    route_values,
)


def size(instance: UnloadingInstance) -> tuple[int, int]:
    """About how many variables and rows."""
    tasks, cranes = len(instance.tasks), len(instance.cranes)
    machines = cranes + _fleet(instance)
    return tasks * (tasks + 2) * (machines + 1), tasks * tasks * (
        machines + 2 + 3 * cranes * (cranes - 1) // 4
    )


def build(builder: ModelBuilder, figures: Figures, big_m: BigM, symmetry_cut: bool) -> None:
    model, tasks, instance = builder.model, figures.tasks, figures.instance
    builder.reals("end", ((i, (0, figures.latest[i])) for i in tasks))
    builder.reals("truck_back", ((i, (0, figures.latest[i] + figures.trip[i])) for i in tasks))
    builder.minimise("cost", 0, max(figures.cost(i, figures.latest[i]) for i in tasks))
    builder.binaries("before", permutations(tasks, 2))
    end, before, work = model.end, model.before, figures.work
    builder.rows(
        "cost_covers_task",
        ((i, model.cost >= end[i] + instance.truck_weight * model.truck_back[i]) for i in tasks),
    )
    builder.rows("round_trip", ((i, model.truck_back[i] == end[i] + figures.trip[i]) for i in tasks))
    builder.rows("precedence", (((i, j), end[i] <= end[j] - work[j]) for i, j in instance.precedence))
    apart = instance.precedence + instance.not_together
    builder.rows("not_together", (((i, j), before[i, j] + before[j, i] == 1) for i, j in apart))
    builder.rows("before_means_ended", _before_means_ended(model, figures, big_m))
    builder.rows("ended_means_before", _ended_means_before(model, figures, big_m))
    _add_cranes(builder, figures, big_m)
    if instance.trucks is not None:
        _add_trucks(builder, figures, big_m, symmetry_cut)


def start_values(model: Any, figures: Figures, start: Start) -> Iterator[tuple[Any, float]]:
    """The variables that are not zero in this plan."""
    yield model.cost, start.objective
    for i in figures.tasks:
        yield model.end[i], start.end[i]
        yield model.truck_back[i], start.end[i] + figures.trip[i]
    for i, j in permutations(figures.tasks, 2):
        yield model.before[i, j], start.end[i] <= start.end[j] - figures.work[j] + 1e-8
    for crane in figures.cranes:
        yield from route_values(model, "crane", crane, start.lifts(crane))
    if figures.instance.trucks is None:
        return
    by_loading = sorted(figures.tasks, key=lambda i: (start.end[i], figures.trip[i]))
    trucks = range(1, _fleet(figures.instance) + 1)
    routes = [[i for i in by_loading if start.truck[i] == truck] for truck in trucks]
    yield from numbered_route_values(model, "truck", routes, figures.tasks)
    yield from rank_values(model.load_rank, by_loading)


def _fleet(instance: UnloadingInstance) -> int:
    return min(instance.trucks or 0, len(instance.tasks))


def _before_means_ended(model: Any, figures: Figures, big_m: BigM) -> Rows:
    for i, j in permutations(figures.tasks, 2):
        room = big_m.between(i, figures.work[j], j) * (1 - model.before[i, j])
        yield (i, j), model.end[i] + figures.work[j] - model.end[j] <= room


def _ended_means_before(model: Any, figures: Figures, big_m: BigM) -> Rows:
    for i, j in permutations(figures.tasks, 2):
        room = big_m.between(j, -figures.work[j], i) * model.before[i, j]
        yield (i, j), model.end[j] - figures.work[j] - model.end[i] <= room


def _add_cranes(builder: ModelBuilder, figures: Figures, big_m: BigM) -> None:
    model, tasks, cranes, work = builder.model, figures.tasks, figures.cranes, figures.work
    add_routes(builder, "crane", cranes, tasks)
    end, before, on = model.end, model.before, model.on_crane

    def crane_arrives() -> Rows:
        for j, q in product(tasks, cranes):
            first_end = figures.arrival(j, q) + work[j]
            yield (j, q), first_end - end[j] <= big_m.after(first_end, j) * (1 - model.crane_first[j, q])

    def crane_travels() -> Rows:
        for (i, j), q in product(permutations(tasks, 2), cranes):
            lead = figures.travel * abs(figures.bay[i] - figures.bay[j]) + work[j]
            room = big_m.between(i, lead, j) * (1 - model.crane_next[i, j, q])
            yield (i, j, q), end[i] + lead - end[j] <= room

    def clashes_are_ordered() -> Rows:
        for i, j, v, w, _ in _clashes(figures):
            yield (i, j, v, w), on[i, v] + on[j, w] <= 1 + before[i, j] + before[j, i]

    def rail_rule() -> Rows:
        for a, b, on_a, on_b, bays in _clashes(figures):
            for i, j, v, w in ((a, b, on_a, on_b), (b, a, on_b, on_a)):
                lead = figures.travel * bays + work[j]
                room = big_m.between(i, lead, j) * (3 - before[i, j] - on[i, v] - on[j, w])
                yield (i, j, v, w), end[i] + lead - end[j] <= room

    builder.rows("crane_arrives", crane_arrives())
    builder.rows("crane_travels", crane_travels())
    builder.rows("clashes_are_ordered", clashes_are_ordered())
    builder.rows("rail_rule", rail_rule())
    sharing = ((i, head) for i, head in figures.head.items() if i != head)
    builder.rows("one_crane_per_bay", (((i, q), on[i, q] == on[h, q]) for i, h in sharing for q in cranes))


def _clashes(figures: Figures) -> Iterator[tuple[str, str, str, str, int]]:
    """The paper's Θ: two tasks, their two cranes, and the overlap in bays."""
    for i, j in combinations(figures.tasks, 2):
        for (v, on_i), (w, on_j) in permutations(enumerate(figures.cranes), 2):
            if overlap := clearance(figures.bay[i], v, figures.bay[j], w, figures.spacing):
                yield i, j, on_i, on_j, overlap


def _add_trucks(builder: ModelBuilder, figures: Figures, big_m: BigM, symmetry_cut: bool) -> None:
    model, tasks = builder.model, figures.tasks
    trucks = list(range(1, _fleet(figures.instance) + 1))
    add_routes(builder, "truck", trucks, tasks)

    def truck_is_free() -> Rows:
        for (i, j), k in product(permutations(tasks, 2), trucks):
            room = big_m.between(i, figures.trip[i], j) * (1 - model.truck_next[i, j, k])
            yield (i, j, k), model.end[j] + room >= model.truck_back[i]

    builder.rows("truck_is_free", truck_is_free())
    forbid_loops(builder, "truck", "load_rank", trucks, [i for i in tasks if not figures.trip[i]])
    if symmetry_cut:
        number_by_first_job(builder, "truck", trucks, tasks)
