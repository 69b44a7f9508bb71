"""The model of Hsu et al., equations 10 to 29, with the repairs that formulations/ lists."""

from collections.abc import Sequence
from itertools import permutations, product
from typing import Any

from yardopt.problems.loading.instance import LoadingInstance
from yardopt.problems.loading.models import milp_rules
from yardopt.problems.loading.models.facts import MOMENTS
from yardopt.problems.loading.models.milp_figures import Figures, Start
from yardopt.solvers import routes
from yardopt.solvers.big_m import BigM
from yardopt.solvers.pyomo_writer import ModelBuilder, Rows


def size(instance: LoadingInstance, symmetry_cut: bool) -> tuple[int, int]:
    """About how many variables and rows."""
    count = len(instance.containers)
    machines = len(instance.yard_cranes) + min(instance.trucks, count) + len(instance.quay_cranes)
    return count * ((count + 2) * machines + 6), count * ((count + 2) * machines + 10)


def build(builder: ModelBuilder, figures: Figures, big_m: BigM, symmetry_cut: bool) -> None:
    boxes, trucks = figures.boxes, figures.trucks
    for moment in MOMENTS:
        builder.reals(moment, ((i, (0, figures.latest_end)) for i in boxes))
    builder.minimise("cost", 0, figures.latest_end)
    milp_rules.link_stages(builder, figures)
    for stage in (figures.yard, figures.quay):
        milp_rules.add_crane_routes(builder, stage)
        milp_rules.keep_zones_and_stacks(builder, stage)
        _wait_for_the_machine(builder, big_m, stage.name, stage.kind, stage.cranes, boxes)
    routes.add_routes(builder, "truck", trucks, boxes)
    routes.forbid_loops(builder, "truck", "truck_rank", trucks, [i for i in boxes if not figures.trip[i]])
    _wait_for_the_machine(builder, big_m, "truck", "truck", trucks, boxes)
    if symmetry_cut:
        routes.number_by_first_job(builder, "truck", trucks, boxes)


def start_values(model: Any, figures: Figures, start: Start) -> routes.Values:
    """The variables that are not zero in this plan."""
    yield from milp_rules.time_values(model, start)
    for stage in (figures.yard, figures.quay):
        yield from milp_rules.crane_route_values(model, stage, start)
    trips = [start.route("truck", truck) for truck in figures.trucks]
    yield from routes.numbered_route_values(model, "truck", trips, figures.boxes)
    yield from routes.rank_values(model.truck_rank, start.order["truck"])


def _wait_for_the_machine(
    builder: ModelBuilder, big_m: BigM, stage: str, kind: str, machines: Sequence[Any], boxes: list[str]
) -> None:
    (start, end), following = (
        milp_rules.times_of(builder.model, stage),
        builder.model.component(f"{kind}_next"),
    )

    def rows() -> Rows:
        for (i, j), k in product(permutations(boxes, 2), machines):
            room = big_m.between((f"{stage}_end", i), 0, (f"{stage}_start", j)) * (1 - following[i, j, k])
            yield (i, j, k), start[j] + room >= end[i]

    builder.rows(f"{kind}_is_free", rows())
