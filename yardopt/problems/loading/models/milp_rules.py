"""The rows that both formulations state alike."""

from itertools import pairwise, product
from typing import Any

from yardopt.problems.loading.models.facts import MOMENTS
from yardopt.problems.loading.models.milp_figures import CraneFigures, Figures, Start
from yardopt.solvers.pyomo_writer import ModelBuilder, Rows
from yardopt.solvers.routes import Values, add_routes, forbid_loops, rank_values, route_names, route_values


def times_of(model: Any, stage: str) -> tuple[Any, Any]:
    return model.component(f"{stage}_start"), model.component(f"{stage}_end")


def link_stages(builder: ModelBuilder, figures: Figures) -> None:
    model, boxes, trip = builder.model, figures.boxes, figures.trip
    builder.rows("truck_waits_for_yard", ((i, model.truck_start[i] >= model.yard_end[i]) for i in boxes))
    builder.rows("trip", ((i, model.truck_end[i] == model.truck_start[i] + trip[i]) for i in boxes))
    builder.rows("quay_waits_for_truck", ((i, model.quay_start[i] >= model.truck_end[i]) for i in boxes))
    builder.rows("cost_covers_container", ((i, model.cost >= model.quay_end[i]) for i in boxes))


def time_values(model: Any, start: Start) -> Values:
    yield model.cost, float(start.objective)
    for moment in MOMENTS:
        yield from ((model.component(moment)[i], time) for i, time in start.time[moment].items())


def add_crane_routes(builder: ModelBuilder, stage: CraneFigures) -> None:
    """A cycle's length follows from the arc that leads to it."""
    add_routes(builder, stage.kind, stage.cranes, stage.boxes)
    # A loop could also use an arc against a stack's order, which `shortest` leaves out.
    instant = [j for j in stage.boxes if any(not stage.cycle[i][j] for i in stage.boxes if i != j)]
    forbid_loops(builder, stage.kind, f"{stage.name}_rank", stage.cranes, instant)
    start, end = times_of(builder.model, stage.name)
    lengths = ((j, sum(cycle_on(builder.model, stage, j, q) for q in stage.cranes)) for j in stage.boxes)
    builder.rows(f"{stage.name}_cycle", ((j, end[j] == start[j] + length) for j, length in lengths))


def cycle_on(model: Any, stage: CraneFigures, j: str, q: str) -> Any:
    """The time that crane q spends on container j."""
    _, first, following, _, _ = map(model.component, route_names(stage.kind))
    later = sum(stage.cycle[i][j] * following[i, j, q] for i in stage.boxes if i != j)
    return stage.first_cycle[q][j] * first[j, q] + later


def crane_route_values(model: Any, stage: CraneFigures, start: Start) -> Values:
    for crane in stage.cranes:
        yield from route_values(model, stage.kind, crane, start.route(stage.name, crane))
    yield from rank_values(model.component(f"{stage.name}_rank"), start.order[stage.name])


def keep_zones_and_stacks(builder: ModelBuilder, stage: CraneFigures) -> None:
    """Also has each crane wait until it is ready."""
    model, name, cranes = builder.model, stage.name, stage.cranes
    on, (start, end) = model.component(f"on_{stage.kind}"), times_of(model, name)
    neighbours = list(pairwise(sorted(stage.boxes, key=stage.rank.__getitem__)))

    def bay_has_one_crane() -> Rows:
        for (i, j), q in product(neighbours, cranes):
            if stage.rank[i] == stage.rank[j]:
                yield (j, q), on[i, q] == on[j, q]

    def zones_in_order() -> Rows:
        for (i, j), k in product(neighbours, range(1, len(cranes))):
            if stage.rank[i] < stage.rank[j]:
                yield (j, cranes[k]), sum(on[i, q] - on[j, q] for q in cranes[k:]) <= 0

    builder.rows(f"{name}_bay_has_one_crane", bay_has_one_crane())
    builder.rows(f"{name}_zones_in_order", zones_in_order())
    builder.rows(f"{name}_stack_order", (((i, j), start[j] >= end[i]) for i, j in stage.stacked))
    builder.rows(
        f"{name}_crane_is_ready",
        ((i, start[i] >= sum(stage.ready[q] * on[i, q] for q in cranes)) for i in stage.boxes),
    )
