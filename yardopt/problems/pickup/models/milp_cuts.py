"""Cuts on how soon a job can start. They remove no plan, so they hold under added constraints too."""

from collections import defaultdict

from yardopt.problems.pickup.models.milp_figures import Figures
from yardopt.solvers.pyomo_writer import ModelBuilder, Rows, weighted_sum

# With every moment, the terms would grow with the cube of the jobs.
_LATEST_MOMENTS = 3


def build(builder: ModelBuilder, figures: Figures) -> None:
    builder.rows("work_before", _work_before(builder, figures))
    builder.rows("way_before", _way_before(builder, figures))


def _work_before(builder: ModelBuilder, figures: Figures) -> Rows:
    model, names, release = builder.model, figures.jobs, figures.earliest_start
    work = [figures.time(end - start) for start, end in zip(release, figures.earliest_end, strict=True)]
    for j, name in enumerate(names):
        rivals = [i for i, other in enumerate(names) if (other, name) in model.before]
        for number, pool in enumerate(_pools(figures, j, rivals), 1):
            moments = sorted({min(release[i], release[j]) for i in pool}, reverse=True)
            for rank, moment in enumerate(moments[:-1][:_LATEST_MOMENTS] + moments[-1:], 1):
                ahead = weighted_sum(
                    (work[i], model.before[names[i], name]) for i in pool if release[i] >= moment
                )
                yield (name, number, rank), model.start[name] >= figures.time(moment) + ahead


def _pools(figures: Figures, job: int, rivals: list[int]) -> list[list[int]]:
    """Sets of its rivals that run one at a time, whatever their cranes."""
    if len(figures.cranes) == 1:
        return [rivals]
    bay, width = figures.bay[job], figures.yard.spacing
    below, above = ([i for i in rivals if 0 <= side * (figures.bay[i] - bay) < width] for side in (-1, 1))
    return [below] if below == above else [below, above]


def _way_before(builder: ModelBuilder, figures: Figures) -> Rows:
    model, release, waits = builder.model, figures.earliest_start, defaultdict(list)
    for (first, second, _), arc in model.crane_next.items():
        builder.checkpoint()
        i, j = figures.number[first], figures.number[second]
        way = figures.yard.travel * abs(figures.bay[i] - figures.bay[j])
        if (wait := figures.earliest_end[i] + way - release[j]) > 0:
            waits[second].append((figures.time(wait), arc))
    for name, terms in waits.items():
        yield name, model.start[name] >= figures.time(release[figures.number[name]]) + weighted_sum(terms)
