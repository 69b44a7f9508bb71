"""Our MILP: an order for each pair of containers that share a machine, and cuts on the work around each.

formulations/loading.md argues each row.
"""

from collections.abc import Callable, Sequence
from itertools import combinations, permutations, product
from typing import Any

from yardopt.problems.loading.instance import LoadingInstance
from yardopt.problems.loading.models import milp_rules, milp_turns
from yardopt.problems.loading.models.facts import MOMENTS
from yardopt.problems.loading.models.milp_figures import CraneFigures, Figures, Start
from yardopt.solvers import routes
from yardopt.solvers.big_m import BigM
from yardopt.solvers.pyomo_writer import ModelBuilder, Rows

# Rows for all triples speed up a proof, but would swamp a model that is too large for one anyway.
_MOST_BOXES_FOR_TRIPLES = 12


def size(instance: LoadingInstance, symmetry_cut: bool) -> tuple[int, int]:
    """About how many variables and rows."""
    boxes = instance.containers
    count, variables, rows = len(boxes), 0, 0
    triples = (count - 1) * (count - 2) if count <= _MOST_BOXES_FOR_TRIPLES else 0
    in_yard = len(instance.yard_cranes), all(box.yard_time for box in boxes)
    on_quay = len(instance.quay_cranes), all(box.quay_time for box in boxes)
    for cranes, measured in (in_yard, on_quay):
        variables += count + cranes + (0 if measured else (count + 1) * cranes)
        rows += count * (cranes + (1 if measured else 2)) + triples
    if instance.trucks < count:
        by_turn = symmetry_cut and len({box.truck_time for box in boxes}) == 1
        variables += count + (1 if by_turn else instance.trucks)
        rows += 2 * count if by_turn else count * (instance.trucks + 1) + triples
    return count * (variables + 6), count * (rows + 16)


def build(builder: ModelBuilder, figures: Figures, big_m: BigM, symmetry_cut: bool) -> None:
    for moment in MOMENTS:
        builder.reals(moment, ((i, figures.windows[moment, i][:2]) for i in figures.boxes))
    builder.minimise("cost", figures.floor, figures.latest_end)
    milp_rules.link_stages(builder, figures)
    for stage in (figures.yard, figures.quay):
        _add_cranes(builder, figures, stage, big_m)
    if not figures.facts.trucks_can_bind:
        return
    if symmetry_cut and figures.facts.equal_trips:
        milp_turns.build(builder, figures, big_m)
    else:
        _add_trucks(builder, figures, big_m, symmetry_cut)


def start_values(model: Any, figures: Figures, start: Start) -> routes.Values:
    """The variables that are not zero in this plan."""
    yield from milp_rules.time_values(model, start)
    for stage in (figures.yard, figures.quay):
        on = model.component(f"on_{stage.kind}")
        yield from ((on[pair], 1) for pair in start.machine[stage.name].items())
        yield from _order_values(model, stage.name, start)
        if stage.facts.cycles_vary:
            yield from milp_rules.crane_route_values(model, stage, start)
    if model.component("turn") is not None:
        yield from milp_turns.start_values(model, start)
    elif figures.facts.trucks_can_bind:
        yield from routes.first_use_values(model.on_truck, start.machine["truck"], figures.boxes)
        yield from _order_values(model, "truck", start)


def _order_values(model: Any, stage: str, start: Start) -> routes.Values:
    before, machine = model.component(f"{stage}_before"), start.machine[stage]
    return ((before[i, j], 1) for i, j in combinations(start.order[stage], 2) if machine[i] == machine[j])


def _assign(builder: ModelBuilder, kind: str, machines: Sequence[Any], boxes: list[str]) -> None:
    builder.binaries(f"on_{kind}", product(boxes, machines))
    on = builder.model.component(f"on_{kind}")
    builder.rows(f"one_{kind}", ((i, sum(on[i, k] for k in machines) == 1) for i in boxes))


def _add_cranes(builder: ModelBuilder, figures: Figures, stage: CraneFigures, big_m: BigM) -> None:
    model, name, boxes, cranes = builder.model, stage.name, stage.boxes, stage.cranes
    start, end = milp_rules.times_of(model, name)
    if stage.facts.cycles_vary:
        milp_rules.add_crane_routes(builder, stage)
    else:
        _assign(builder, stage.kind, cranes, boxes)
        builder.rows(f"{name}_cycle", ((i, end[i] == start[i] + stage.shortest[i]) for i in boxes))
    on = model.component(f"on_{stage.kind}")
    milp_rules.keep_zones_and_stacks(builder, stage)
    builder.binaries(
        f"{name}_before", ((i, j) for i, j in permutations(boxes, 2) if not stage.precedes(j, i))
    )
    before = model.component(f"{name}_before")

    def beyond(i: str, k: int) -> Any:
        return sum(on[i, q] for q in cranes[k:])

    def sharing_is_ordered() -> Rows:
        for i, j in combinations(sorted(boxes, key=stage.rank.__getitem__), 2):
            ordered = sum(before[pair] for pair in ((i, j), (j, i)) if pair in before)
            if stage.rank[i] == stage.rank[j] or len(cranes) == 1:
                yield (i, j), ordered == 1
                continue
            for k, q in enumerate(cranes):
                yield (i, j, q, "shared"), ordered >= beyond(i, k) - beyond(j, k + 1)
                if k:
                    yield (i, j, q, "apart"), ordered <= 1 - beyond(j, k) + beyond(i, k)

    builder.rows(f"{name}_sharing_is_ordered", sharing_is_ordered())
    _keep_order(builder, figures, big_m, name, stage.kind, stage.shortest)
    if stage.facts.cycles_vary:
        _tie_routes(builder, figures, stage)
    else:
        _bound_workloads(builder, figures, name, stage.kind, cranes, stage.shortest)


def _tie_routes(builder: ModelBuilder, figures: Figures, stage: CraneFigures) -> None:
    model, name, boxes, windows = builder.model, stage.name, stage.boxes, figures.windows
    _, first, following, last, _ = map(model.component, routes.route_names(stage.kind))
    before = model.component(f"{name}_before")

    def route_keeps_order() -> Rows:
        for i, j in permutations(boxes, 2):
            allowed = before[i, j] if stage.may_follow(i, j) else 0
            yield (i, j), sum(following[i, j, q] for q in stage.cranes) <= allowed

    def workload() -> Rows:
        for q in stage.cranes:
            head = sum(max(stage.ready[q], windows[f"{name}_start", i].earliest) * first[i, q] for i in boxes)
            tail = sum(windows[f"{name}_end", i].cost_after * last[i, q] for i in boxes)
            yield q, model.cost >= head + sum(milp_rules.cycle_on(model, stage, i, q) for i in boxes) + tail

    builder.rows(f"{name}_route_keeps_order", route_keeps_order())
    builder.rows(f"{stage.kind}_workload", workload())


def _add_trucks(builder: ModelBuilder, figures: Figures, big_m: BigM, symmetry_cut: bool) -> None:
    model, boxes, trucks = builder.model, figures.boxes, figures.trucks
    _assign(builder, "truck", trucks, boxes)
    builder.binaries("truck_before", permutations(boxes, 2))
    on, before = model.on_truck, model.truck_before

    def sharing_is_ordered() -> Rows:
        for (i, j), k in product(combinations(boxes, 2), trucks):
            yield (i, j, k, "shared"), before[i, j] + before[j, i] >= on[i, k] + on[j, k] - 1
            yield (i, j, k, "apart"), before[i, j] + before[j, i] <= 1 + on[i, k] - on[j, k]

    builder.rows("truck_sharing_is_ordered", sharing_is_ordered())
    _keep_order(builder, figures, big_m, "truck", "truck", figures.trip)
    _bound_workloads(builder, figures, "truck", "truck", trucks, figures.trip)
    if symmetry_cut:
        routes.number_by_first_use(builder, "truck", trucks, boxes)


def _keep_order(
    builder: ModelBuilder, figures: Figures, big_m: BigM, stage: str, kind: str, work: dict[str, float]
) -> None:
    """The work before a container on its machine delays its start, and the work after it adds to the cost."""
    model, boxes = builder.model, figures.boxes
    (start, end), before = milp_rules.times_of(model, stage), model.component(f"{stage}_before")
    opens, closes = _margins(figures, stage)

    def is_free() -> Rows:
        for (i, j), chosen in before.items():
            room = big_m.between((f"{stage}_end", i), 0, (f"{stage}_start", j)) * (1 - chosen)
            yield (i, j), start[j] + room >= end[i]

    def work_in(pair: Callable[[str], tuple[str, str]]) -> Any:
        return sum(work[i] * before[pair(i)] for i in boxes if pair(i) in before)

    def work_before(j: str) -> Any:
        return start[j] >= opens + work_in(lambda i: (i, j))

    def work_after(j: str) -> Any:
        return model.cost >= end[j] + work_in(lambda i: (j, i)) + closes

    def is_transitive() -> Rows:
        for i, j, k in permutations(boxes if len(boxes) <= _MOST_BOXES_FOR_TRIPLES else (), 3):
            if (i, j) in before and (j, k) in before and (i, k) in before:
                yield (i, j, k), before[i, j] + before[j, k] <= 1 + before[i, k]

    builder.rows(f"{kind}_is_free", is_free())
    builder.rows(f"{stage}_order_is_transitive", is_transitive())
    builder.rows(f"{stage}_work_before", ((j, work_before(j)) for j in boxes))
    builder.rows(f"{stage}_work_after", ((j, work_after(j)) for j in boxes))


def _bound_workloads(
    builder: ModelBuilder, figures: Figures, stage: str, kind: str, machines: Any, work: dict[str, float]
) -> None:
    model, margins = builder.model, sum(_margins(figures, stage))
    on = model.component(f"on_{kind}")
    loads = ((k, sum(work[i] * on[i, k] for i in figures.boxes)) for k in machines)
    builder.rows(f"{kind}_workload", ((k, model.cost >= margins + load) for k, load in loads))


def _margins(figures: Figures, stage: str) -> tuple[float, float]:
    """The least time before a stage's first start, and after its last end."""
    return (
        min(figures.windows[f"{stage}_start", i].earliest for i in figures.boxes),
        min(figures.windows[f"{stage}_end", i].cost_after for i in figures.boxes),
    )
