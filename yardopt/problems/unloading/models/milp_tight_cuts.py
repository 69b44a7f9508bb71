"""The cuts of the `tight` model. Every plan meets them, so they stay valid under a researcher's additions."""

from collections.abc import Iterator
from itertools import pairwise, product
from typing import Any

from yardopt.problems.unloading.models.cliques import clique_steps
from yardopt.problems.unloading.models.milp_figures import Figures, Start
from yardopt.solvers.pyomo_writer import ModelBuilder, Rows

# A group's head and a crane.
_Node = tuple[str, str]


def build(builder: ModelBuilder, figures: Figures) -> None:
    model, cranes = builder.model, figures.cranes
    closing = [i for i in figures.tasks if figures.facts.may_be_last(figures.index[i])]
    builder.binaries("crane_last", product(closing, cranes))
    builder.reals("reaches", (((bay, q), (0, 1)) for q in cranes for _, bay in _legs(figures, q)))
    on, last, reaches = model.on_crane, model.crane_last, model.reaches
    used = {q: sum(last[i, q] for i in closing) for q in cranes}

    def last_is_own() -> Rows:
        for (g, group), q in product(figures.groups.items(), cranes):
            yield (g, q), sum(last[i, q] for i in group if (i, q) in last) <= on[g, q]

    def crane_reaches_task() -> Rows:
        for g, q in product(figures.groups, cranes):
            if figures.bay[g] != figures.home[q]:
                yield (g, q), reaches[figures.bay[g], q] >= on[g, q]

    def crane_passes_bay() -> Rows:
        for q in cranes:
            for near, far in _legs(figures, q):
                if near != figures.home[q]:
                    yield (near, q), reaches[near, q] >= reaches[far, q]

    def crane_reaches_last() -> Rows:
        for q in cranes:
            for near, far in _legs(figures, q):
                beyond = [last[i, q] for i in closing if (figures.bay[i] - far) * (far - near) >= 0]
                yield (far, q), reaches[far, q] >= sum(beyond)

    def crane_workload() -> Rows:
        for q in cranes:
            lifting = sum(figures.work[i] * on[i, q] for i in figures.tasks)
            out_and_back = sum(2 * abs(far - near) * reaches[far, q] for near, far in _legs(figures, q))
            way_back = sum(abs(figures.bay[i] - figures.home[q]) * last[i, q] for i in closing)
            finish = figures.ready[q] * used[q] + lifting + figures.travel * (out_and_back - way_back)
            after = sum(figures.cost_after[i] * last[i, q] for i in closing)
            yield q, model.cost >= figures.end_weight * finish + after

    builder.rows("one_last_task", ((q, used[q] <= 1) for q in cranes))
    builder.rows(
        "busy_crane_finishes", (((g, q), used[q] >= on[g, q]) for g, q in product(figures.groups, cranes))
    )
    builder.rows("last_is_own", last_is_own())
    builder.rows("crane_reaches_task", crane_reaches_task())
    builder.rows("crane_passes_bay", crane_passes_bay())
    builder.rows("crane_reaches_last", crane_reaches_last())
    builder.rows("crane_workload", crane_workload())
    builder.rows("stretch_work_before", _stretch_work_before(model, figures))
    builder.rows("stretch_work_after", _stretch_work_after(model, figures))
    _add_cliques(builder, figures)


def start_values(model: Any, figures: Figures, start: Start) -> Iterator[tuple[Any, float]]:
    for q in figures.cranes:
        if lifts := start.lifts(q):
            yield model.crane_last[lifts[-1], q], 1
            bays = [figures.home[q], *(figures.bay[i] for i in lifts)]
            for _, bay in _legs(figures, q):
                yield model.reaches[bay, q], min(bays) <= bay <= max(bays)
    longest: dict[_Node, float] = {}
    for node, work, height, sources in _clique_steps(figures):
        longest[node] = max((longest[source] for source in sources), default=0)
        if start.crane[node[0]] == node[1]:
            longest[node] = max(longest[node], height) + work
        yield model.clique[node], longest[node]


def _legs(figures: Figures, crane: str) -> list[tuple[int, int]]:
    """The steps from the crane's start outwards, to either side, from one bay with work to the next."""
    home, bays = figures.home[crane], sorted(set(figures.bay.values()))
    up, down = [bay for bay in bays if bay > home], [bay for bay in reversed(bays) if bay < home]
    return [*pairwise([home, *up]), *pairwise([home, *down])]


def _stretches(figures: Figures) -> Iterator[tuple[int, list[str]]]:
    """Runs of bays within the safety margin, where tasks run one at a time, each by its lowest bay."""
    for stretch in figures.facts.stretches(figures.spacing):
        if len(stretch) > 1:
            yield min(figures.facts.bay[i] for i in stretch), [figures.tasks[i] for i in stretch]


def _stretch_work_before(model: Any, figures: Figures) -> Rows:
    for bay, stretch in _stretches(figures):
        opens = min(figures.arrival(i, q) for i in stretch for q in figures.cranes)
        for j in stretch:
            earlier = sum(figures.work[i] * model.before[i, j] for i in stretch if (i, j) in model.before)
            yield (bay, j), model.end[j] >= opens + earlier + figures.work[j]


def _stretch_work_after(model: Any, figures: Figures) -> Rows:
    for bay, stretch in _stretches(figures):
        closes = min(figures.cost_after[i] for i in stretch)
        for i in stretch:
            later = sum(figures.work[j] * model.before[i, j] for j in stretch if (i, j) in model.before)
            yield (bay, i), model.cost >= figures.end_weight * (model.end[i] + later) + closes


def _add_cliques(builder: ModelBuilder, figures: Figures) -> None:
    model, steps = builder.model, list(_clique_steps(figures))
    top = max((height for _, _, height, _ in steps), default=0)
    longest = top + sum(figures.work.values())
    builder.reals("clique", ((node, (0, longest)) for node, *_ in steps))
    clique, on = model.clique, model.on_crane
    opens = min(figures.earliest[i] - figures.work[i] for i in figures.tasks)
    closes = min(figures.cost_after.values())

    def clique_begins() -> Rows:
        for node, work, height, _ in steps:
            yield node, clique[node] >= (height + work) * on[node]

    def clique_grows() -> Rows:
        for node, work, _, sources in steps:
            for source in sources:
                yield (*node, *source), clique[node] >= clique[source] + work * on[node]

    def clique_workload() -> Rows:
        for node, _, height, _ in steps:
            length = clique[node] - top + (top - height) * on[node]
            yield node, model.cost >= figures.end_weight * (opens + length) + closes

    builder.rows("clique_begins", clique_begins())
    builder.rows("clique_grows", clique_grows())
    builder.rows("clique_workload", clique_workload())


def _clique_steps(figures: Figures) -> Iterator[tuple[_Node, float, float, list[_Node]]]:
    """Each step's node, its work, the travel up to its place, and its sources."""
    heads, cranes = list(figures.groups), figures.cranes
    for step in clique_steps(figures.facts):
        head, sources = heads[step.group], [(heads[g], cranes[q]) for g, q in step.sources]
        work = sum(figures.work[i] for i in figures.groups[head])
        yield (head, cranes[step.crane]), work, figures.travel * step.place, sources
