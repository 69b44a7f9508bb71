"""Our MILP: a crane for each task, an order for each pair that clashes, and cuts on the workloads.

A group is named after its first task, its head. formulations/unloading.md argues each row.
"""

from collections.abc import Iterator
from itertools import combinations, permutations, product
from typing import Any

from yardopt.problems.rail import clearance
from yardopt.problems.unloading.instance import UnloadingInstance
from yardopt.problems.unloading.models import milp_tight_cuts, milp_tight_trucks
from yardopt.problems.unloading.models.milp_figures import Figures, Start
from yardopt.problems.unloading.ticks import trucks_can_bind
from yardopt.solvers.big_m import BigM
from yardopt.solvers.pyomo_writer import ModelBuilder, Rows


def size(instance: UnloadingInstance) -> tuple[int, int]:
    """About how many variables and rows."""
    tasks, cranes = len(instance.tasks), len(instance.cranes)
    groups = len({task.bay for task in instance.tasks}) if instance.one_crane_per_bay else tasks
    fleet = (instance.trucks or 0) if trucks_can_bind(instance) else 0
    variables = tasks * (tasks * (2 if fleet else 1) + 2 * cranes + fleet) + groups * (groups + 2 * cranes)
    rows_by_group = groups * (cranes + 1) + 8 * cranes
    return variables, tasks * (tasks * (5 + fleet) // 2 + cranes) + groups * rows_by_group


def build(builder: ModelBuilder, figures: Figures, big_m: BigM, symmetry_cut: bool) -> None:
    model, tasks, cranes, work = builder.model, figures.tasks, figures.cranes, figures.work
    builder.reals("end", ((i, (figures.earliest[i], figures.latest[i])) for i in tasks))
    builder.minimise("cost", figures.floor, max(figures.cost(i, figures.latest[i]) for i in tasks))
    builder.binaries("on_crane", product(tasks, cranes))
    builder.binaries("before", ((i, j) for i, j in permutations(tasks, 2) if not figures.precedes(j, i)))
    builder.binaries("clash", ((g, h) for g, h in combinations(figures.groups, 2) if _free(figures, g, h)))
    builder.reals("bays_between", _varying_clearances(figures))
    end, on = model.end, model.on_crane

    def cost_covers_task() -> Rows:
        for i in tasks:
            yield (
                i,
                model.cost >= figures.end_weight * end[i] + max(figures.cost_after[i], figures.cost(i, 0)),
            )

    def crane_arrives() -> Rows:
        for i in tasks:
            first_ends = (
                max(figures.earliest[i], figures.arrival(i, q) + work[i]) * on[i, q] for q in cranes
            )
            yield i, end[i] >= sum(first_ends)

    builder.rows("cost_covers_task", cost_covers_task())
    builder.rows("one_crane", ((i, sum(on[i, q] for q in cranes) == 1) for i in tasks))
    sharing = ((i, head) for i, head in figures.head.items() if i != head)
    builder.rows("one_crane_per_bay", (((i, q), on[i, q] == on[h, q]) for i, h in sharing for q in cranes))
    builder.rows("crane_arrives", crane_arrives())
    builder.rows("precedence", (((i, j), end[i] <= end[j] - work[j]) for i, j in figures.instance.precedence))
    builder.rows("cranes_clash", _cranes_clash(model, figures))
    builder.rows("places_differ", _places_differ(model, figures))
    builder.rows("clashes_are_ordered", _clashes_are_ordered(model, figures))
    builder.rows("rail_rule", _rail_rule(model, figures, big_m))
    _add_not_together(builder, figures, big_m)
    milp_tight_cuts.build(builder, figures)
    if figures.ticks.quay.trucks:
        milp_tight_trucks.build(builder, figures, big_m, symmetry_cut)


def start_values(model: Any, figures: Figures, start: Start) -> Iterator[tuple[Any, float]]:
    """The variables that are not zero in this plan."""
    number = {i: figures.cranes.index(crane) for i, crane in start.crane.items()}

    def clashes(i: str, j: str) -> bool:
        return clearance(figures.bay[i], number[i], figures.bay[j], number[j], figures.spacing) is not None

    yield model.cost, start.objective
    for i in figures.tasks:
        yield model.end[i], start.end[i]
        yield model.on_crane[i, start.crane[i]], 1
    for (i, j), variable in model.before.items():
        yield variable, clashes(i, j) and start.end[i] < start.end[j]
    for (i, j), variable in model.leads.items():
        yield variable, start.end[i] < start.end[j]
    for (g, h), variable in model.clash.items():
        yield variable, clashes(g, h)
    for (g, h), variable in model.bays_between.items():
        apart = abs(figures.bay[h] - figures.bay[g] - figures.spacing * (number[h] - number[g]))
        yield variable, max(apart, variable.lb)
    yield from milp_tight_cuts.start_values(model, figures, start)
    if figures.ticks.quay.trucks:
        yield from milp_tight_trucks.start_values(model, figures, start)


def _free(figures: Figures, i: str, j: str) -> range:
    return figures.facts.free_offsets(abs(figures.bay[i] - figures.bay[j]))


def _heads(figures: Figures, i: str, j: str) -> tuple[str, str]:
    """The two tasks' groups, in the order that indexes a pair of groups."""
    low, high = sorted((i, j), key=lambda task: figures.facts.group_of[figures.index[task]])
    return figures.head[low], figures.head[high]


def _varying_clearances(figures: Figures) -> Iterator[tuple[tuple[str, str], tuple[float, float]]]:
    if figures.travel and len(figures.cranes) > 1:
        for g, h in combinations(figures.groups, 2):
            options = figures.facts.clearances(figures.bay[h] - figures.bay[g])
            yield (g, h), (min(options), max(options))


def _cranes_clash(model: Any, figures: Figures) -> Rows:
    """The higher group's crane is not further along the rail, or too far along for the bays between them."""
    cranes, on = figures.cranes, model.on_crane
    for g, h in model.clash:
        most = _free(figures, g, h)[-1]
        for k, crane in enumerate(cranes):
            crossed = sum(on[g, q] for q in cranes[k:]) - sum(on[h, q] for q in cranes[k + 1 :])
            yield (g, h, crane, "crossed"), model.clash[g, h] >= crossed
            if k + most + 1 < len(cranes):
                crowded = sum(on[g, q] for q in cranes[: k + 1]) - sum(
                    on[h, q] for q in cranes[: k + most + 1]
                )
                yield (g, h, crane, "crowded"), model.clash[g, h] >= crowded


def _places_differ(model: Any, figures: Figures) -> Rows:
    def place(i: str) -> Any:
        number = sum(k * model.on_crane[i, q] for k, q in enumerate(figures.cranes))
        return figures.bay[i] - figures.spacing * number

    for (g, h), bays in model.bays_between.items():
        yield (g, h), bays >= place(h) - place(g)
        yield (h, g), bays >= place(g) - place(h)


def _clashes_are_ordered(model: Any, figures: Figures) -> Rows:
    for i, j in combinations(figures.tasks, 2):
        orders = sum(model.before[pair] for pair in ((i, j), (j, i)) if pair in model.before)
        yield (i, j), orders == (model.clash[_heads(figures, i, j)] if _free(figures, i, j) else 1)


def _rail_rule(model: Any, figures: Figures, big_m: BigM) -> Rows:
    """On one crane the same row is its travel from one task to the other."""
    for (i, j), before in model.before.items():
        heads = _heads(figures, i, j)
        bays = most_bays = abs(figures.bay[i] - figures.bay[j])
        if heads in model.bays_between:
            bays = model.bays_between[heads]
            most_bays = bays.ub
        room = big_m.between(i, figures.travel * most_bays + figures.work[j], j) * (1 - before)
        yield (i, j), model.end[j] + room >= model.end[i] + figures.travel * bays + figures.work[j]


def _add_not_together(builder: ModelBuilder, figures: Figures, big_m: BigM) -> None:
    """Only for pairs that neither the rail nor precedence keeps apart anyway."""
    model, named = (
        builder.model,
        ((figures.tasks[a], figures.tasks[b]) for a, b in figures.ticks.not_together),
    )
    pairs = [
        (i, j)
        for i, j in named
        if _free(figures, i, j) and not (figures.precedes(i, j) or figures.precedes(j, i))
    ]
    builder.binaries("leads", pairs)

    def rows() -> Rows:
        for a, b in pairs:
            for i, j, off in ((a, b, 1 - model.leads[a, b]), (b, a, model.leads[a, b])):
                room = big_m.between(i, figures.work[j], j) * off
                yield (i, j), model.end[j] + room >= model.end[i] + figures.work[j]

    builder.rows("not_together", rows())
