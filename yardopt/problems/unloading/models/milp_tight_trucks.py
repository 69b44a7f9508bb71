"""The trucks of the `tight` model: one for each task, and an order for each pair that shares one."""

from collections.abc import Iterator
from itertools import combinations, product
from typing import Any

from yardopt.problems.unloading.models.milp_figures import Figures, Start
from yardopt.solvers.big_m import BigM
from yardopt.solvers.pyomo_writer import ModelBuilder, Rows
from yardopt.solvers.routes import first_use_values, number_by_first_use


def build(builder: ModelBuilder, figures: Figures, big_m: BigM, symmetry_cut: bool) -> None:
    model, tasks = builder.model, figures.tasks
    trucks = range(1, figures.ticks.quay.trucks + 1)
    rivals = [(i, j) for i, j in combinations(tasks, 2) if _may_compete(figures, i, j)]
    builder.binaries("on_truck", product(tasks, trucks))
    orders = (pair for a, b in rivals for pair in ((a, b), (b, a)))
    builder.binaries("back_before", ((i, j) for i, j in orders if not figures.precedes(j, i)))
    on, back_before = model.on_truck, model.back_before

    def trips_are_ordered() -> Rows:
        for (i, j), k in product(rivals, trucks):
            ordered = sum(back_before[pair] for pair in ((i, j), (j, i)) if pair in back_before)
            yield (i, j, k), ordered >= on[i, k] + on[j, k] - 1

    def truck_is_free() -> Rows:
        for (i, j), chosen in back_before.items():
            room = big_m.between(i, figures.trip[i], j) * (1 - chosen)
            yield (i, j), model.end[j] + room >= model.end[i] + figures.trip[i]

    def lift_outlasts_trip() -> Rows:
        for (i, j), chosen in back_before.items():
            if figures.trip[i] <= figures.work[j]:
                yield (i, j), chosen >= model.before[i, j]

    builder.rows("one_truck", ((i, sum(on[i, k] for k in trucks) == 1) for i in tasks))
    builder.rows("trips_are_ordered", trips_are_ordered())
    builder.rows("truck_is_free", truck_is_free())
    builder.rows("lift_outlasts_trip", lift_outlasts_trip())
    builder.rows("fleet_workload", _fleet_workload(model, figures))
    if symmetry_cut:
        number_by_first_use(builder, "truck", trucks, tasks)


def start_values(model: Any, figures: Figures, start: Start) -> Iterator[tuple[Any, float]]:
    yield from first_use_values(model.on_truck, start.truck, figures.tasks)
    for (i, j), variable in model.back_before.items():
        yield variable, start.end[i] + figures.trip[i] <= start.end[j] + 1e-8


def _may_compete(figures: Figures, a: str, b: str) -> bool:
    """False if one task always ends before the other starts, and its truck is back by the end of that."""
    orders = [(i, j) for i, j in ((a, b), (b, a)) if not figures.precedes(j, i)]
    in_turn = len(orders) == 1 or not figures.facts.free_offsets(abs(figures.bay[a] - figures.bay[b]))
    return not in_turn or any(figures.trip[i] > figures.work[j] for i, j in orders)


def _fleet_workload(model: Any, figures: Figures) -> Rows:
    """A lone truck drives the earlier trips before a loading, and all later ones but the last after it."""
    if figures.ticks.quay.trucks > 1:
        return

    def earlier(i: str, j: str) -> Any:
        if (i, j) in model.back_before:
            return model.back_before[i, j]
        if figures.precedes(i, j) or figures.precedes(j, i):
            return int(figures.precedes(i, j))
        return model.before[i, j]

    tasks, trip = figures.tasks, figures.trip
    opens = min(figures.earliest.values())
    saved = max(figures.end_weight * trip[i] - figures.cost_after[i] for i in tasks)
    for j in tasks:
        yield (j, "before"), model.end[j] >= opens + sum(trip[i] * earlier(i, j) for i in tasks if i != j)
        later = trip[j] + sum(trip[i] * earlier(j, i) for i in tasks if i != j)
        yield (j, "after"), model.cost >= figures.end_weight * (model.end[j] + later) - saved
