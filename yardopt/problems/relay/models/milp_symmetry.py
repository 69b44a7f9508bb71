"""The symmetry cuts of both formulations: rows that hold a plan to the standard form of `Symmetry`."""

from itertools import combinations, pairwise
from typing import Any

from yardopt.problems.relay.models.milp_figures import Figures
from yardopt.solvers.pyomo_writer import ModelBuilder, Rows
from yardopt.solvers.routes import first_use_rows

CUTS = ("inbound_in_turn", "like_moves_in_turn", "block_symmetry", "needless_bays")


def build(builder: ModelBuilder, figures: Figures, before_means_sharing: bool) -> None:
    model, facts, symmetry = builder.model, figures.facts, figures.symmetry

    def follows(first: int, lead: int, second: int) -> Any:
        return figures.start(model, second) >= figures.start(model, first) + figures.time(lead)

    def never_reversed(moves: list[int]) -> Rows:
        for first, second in combinations(moves, 2) if before_means_sharing else ():
            if (reverse := figures.pair(second, first)) in model.before:
                yield ("order", *reverse), model.before[reverse] <= 0

    def inbound_in_turn() -> Rows:
        turns = facts.by_arrival
        yield from ((("next", figures.inbound[j]), follows(i, 0, j)) for i, j in pairwise(turns))
        # Of one more trucks than there are blocks, two share a crane.
        for i, j in zip(turns, turns[len(facts.blocks) :], strict=False):
            yield ("round", figures.inbound[j]), follows(i, facts.round_trip(i), j)
        yield from never_reversed(turns)

    def like_moves_in_turn() -> Rows:
        for moves in symmetry.like_moves:
            yield from (
                (("next", *figures.names[j]), follows(i, facts.lead(i, j), j)) for i, j in pairwise(moves)
            )
            yield from never_reversed(moves)

    def block_symmetry() -> Rows:
        turns = [figures.inbound[i] for i in facts.by_arrival]
        for blocks in symmetry.like_blocks:
            yield from first_use_rows(model.on_block, [figures.blocks[b] for b in blocks], turns)

    def needless_bays() -> Rows:
        for block, useful in zip(figures.blocks, symmetry.useful_bays, strict=True):
            for bay in sorted(set(facts.bays) - set(useful)) if figures.inbound else ():
                yield (block, bay), sum(model.slot[i, block, bay] for i in figures.inbound) <= 0

    for name, rows in zip(
        CUTS, (inbound_in_turn, like_moves_in_turn, block_symmetry, needless_bays), strict=True
    ):
        builder.rows(name, rows())
