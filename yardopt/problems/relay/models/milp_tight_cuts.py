"""Valid inequalities of `tight`. They count a crane's work in round trips: see `Facts.shift`."""

from collections.abc import Iterable
from typing import Any

from yardopt.problems.relay.models.milp_figures import Figures
from yardopt.problems.relay.models.milp_rules import spread_of
from yardopt.solvers.pyomo_writer import ModelBuilder, Rows

# Each is a row as long as the move has rivals, and those further back seldom bind.
_HEADS_PER_MOVE = 4


def build(builder: ModelBuilder, figures: Figures, pairs: Iterable[tuple[int, int]]) -> None:
    """`pairs` are the moves that have an order."""
    model, facts, time = builder.model, figures.facts, figures.time
    rivals: list[list[int]] = [[] for _ in facts.moves]
    for i, j in pairs:
        rivals[i].append(j)
        rivals[j].append(i)
    trip = [facts.round_trip(m) for m in facts.moves]
    # The earliest beginning of each round trip, and the least time from its end to the plan's.
    head = [facts.earliest[m] + facts.shift(m) for m in facts.moves]
    tail = [facts.after[m] - facts.shift(m) - trip[m] for m in facts.moves]

    def work(move: int, first: int, second: int) -> Any:
        return time(trip[move]) * model.before[figures.pair(first, second)]

    def work_before() -> Rows:
        for j in facts.moves:
            heads = sorted({head[m] for m in (j, *rivals[j]) if head[m] <= head[j]}, reverse=True)
            for number, begin in enumerate(heads[:_HEADS_PER_MOVE], 1):
                if ahead := [work(i, i, j) for i in rivals[j] if head[i] >= begin]:
                    start = time(begin - facts.shift(j)) + sum(ahead)
                    yield (*figures.names[j], number), figures.start(model, j) >= start

    def work_after() -> Rows:
        for i in filter(rivals.__getitem__, facts.moves):
            own = facts.shift(i) + trip[i] + min(tail[m] for m in (i, *rivals[i]))
            end = figures.start(model, i) + time(own) + sum(work(j, i, j) for j in rivals[i])
            yield figures.names[i], model.makespan >= end

    def known_bound() -> Rows:
        yield "cost", float(figures.scale) * model.cost >= float(figures.scale * figures.floor)
        yield "spread", spread_of(model) >= figures.least.spread

    for rows in (work_before, work_after, known_bound):
        builder.rows(rows.__name__, rows())
