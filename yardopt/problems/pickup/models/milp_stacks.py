"""The model's stacks: each bay's turns, and where its containers lie before each turn.

Tiers need no variables. It is enough to know a box's stack, and which wanted boxes it lies above.
"""

from collections import Counter
from collections.abc import Iterator
from itertools import pairwise, product
from typing import Any

import numpy as np

from yardopt.problems.pickup.bays import STAYS
from yardopt.problems.pickup.models.milp_figures import Figures
from yardopt.problems.pickup.models.milp_terms import add_rows
from yardopt.problems.pickup.models.sites import Box, Site, digging_turns, turns_in_doubt
from yardopt.solvers.pyomo_writer import ModelBuilder, Rows

SYMMETRY_CUT = "like_stacks_in_turn"


class Stacks:
    """Each method gives a variable, or the number that stands for it where the data settle it."""

    def __init__(self, model: Any) -> None:
        self._model = model

    def turn(self, box: Box, t: int) -> Any:
        if not box.first <= t <= box.last:
            return 0
        return 1 if box.first == box.last else self._model.turn[box.name, t]

    def in_bay(self, box: Box, t: int) -> Any:
        return self._model.in_bay[box.name, t] if box.first < t <= box.last else int(t <= box.first)

    def relocated(self, box: Box, t: int) -> Any:
        return self._model.relocated[box.name, t] if t in box.moves else 0

    def in_stack(self, box: Box, s: int, t: int) -> Any:
        if box.stacks_in_doubt(t) and t <= box.last:
            return self._model.in_stack[box.name, s, t]
        return self.in_bay(box, t) if s == box.stack else 0

    def above(self, box: Box, target: Box, t: int) -> Any:
        if t in turns_in_doubt(box, target):
            return self._model.above[box.name, target.name, t]
        return int(box.starts_above(target))

    def dug_for(self, box: Box, target: Box, t: int) -> Any:
        if _needs_product(box, target, t):
            return self._model.dug_for[box.name, target.name, t]
        return self.above(box, target, t) * self.turn(target, t)


def size(site: Site) -> tuple[int, int]:
    """About how many variables and rows."""
    steps = len(site.stacks) * sum(len(site.steered(box)) for box in site.movable)
    moves = sum(len(box.moves) for box in site.movable)
    turns = sum(box.last - box.first + 1 for box in site.wanted if box.first < box.last)
    # As `digging_turns` and `turns_in_doubt`, by target and for all boxes of a kind at once: a bay can
    # hold millions of pairs.
    kinds = Counter((box.moves.start, box.last) for box in site.movable)
    (dug, last), boxes = np.array(list(kinds), int).reshape(-1, 2).T, np.array(list(kinds.values()), int)
    variables, rows = 2 * steps + moves + 2 * turns, 3 * steps + 3 * moves + 2 * turns + site.turns
    for target in site.wanted:
        until = np.minimum(last, target.last + 1)
        digs = np.maximum(0, until - np.maximum(dug + 1, target.first))
        states = int(boxes @ ((until - dug - 1) * (digs > 0)))
        products = int(boxes @ digs) * (target.first < target.last)
        variables += states + products
        rows += states * (3 + 2 * (len(site.stacks) if target.moves else 1)) + 4 * products
    return variables, rows


def build(builder: ModelBuilder, figures: Figures) -> None:
    stacks = Stacks(builder.model)
    _add_turns(builder, stacks, figures.sites)
    _add_places(builder, stacks, figures.sites)
    pairs = [(site, *pair) for site in figures.sites for pair in site.pairs()]
    _add_layers(builder, stacks, pairs)
    _add_digging(builder, stacks, figures, [(box, target) for _, box, target in pairs])


def add_symmetry_cut(builder: ModelBuilder, figures: Figures) -> None:
    def arrivals(site: Site, s: int, turns: range) -> Any:
        steps = product(site.movable, turns)
        return sum(builder.model.to_stack[box.name, s, t] for box, t in steps if t in site.steered(box))

    def rows() -> Rows:
        for site in figures.sites:
            most = min(site.tiers - 1, len(site.movable))
            for earlier, s in (pair for stacks in site.like_stacks() for pair in pairwise(stacks)):
                for t in range(1, site.turns):
                    opened = arrivals(site, earlier, range(1, t + 1))
                    yield (site.bay, s, t), arrivals(site, s, range(t, t + 1)) <= most * opened

    add_rows(builder, SYMMETRY_CUT, rows())


def _needs_product(box: Box, target: Box, t: int) -> bool:
    return target.first < target.last and t in turns_in_doubt(box, target)


def _add_turns(builder: ModelBuilder, stacks: Stacks, sites: list[Site]) -> None:
    turn, in_bay = stacks.turn, stacks.in_bay
    free = [box for site in sites for box in site.wanted if box.first < box.last]
    turns = [(box, t) for box in free for t in range(box.first, box.last + 1)]
    builder.binaries("turn", ((box.name, t) for box, t in turns))
    builder.binaries("in_bay", ((box.name, t) for box, t in turns if t > box.first))
    leaves = (((b.name, t), in_bay(b, t + 1) == in_bay(b, t) - turn(b, t)) for b, t in turns)
    add_rows(builder, "leaves_once", leaves)
    served = (
        ((site.bay, t), sum(turn(box, t) for box in site.wanted) == 1)
        for site in sites
        for t in range(1, site.turns + 1)
    )
    add_rows(builder, "one_truck_a_turn", served)


def _add_places(builder: ModelBuilder, stacks: Stacks, sites: list[Site]) -> None:
    model, in_stack = builder.model, stacks.in_stack
    moves = [(site, box, t) for site in sites for box in site.movable for t in site.steered(box)]
    steps = {(box.name, s, t): (box, s, t) for site, box, t in moves for s in site.stacks}
    builder.binaries(
        "relocated", ((box.name, t) for site in sites for box in site.movable for t in box.moves)
    )
    builder.binaries("to_stack", steps)
    builder.binaries("in_stack", ((name, s, t + 1) for name, s, t in steps))

    def each_step() -> Iterator[tuple[Any, Any, Any, Any]]:
        for index, (box, s, t) in steps.items():
            yield index, in_stack(box, s, t), model.to_stack[index], in_stack(box, s, t + 1)

    def one_destination() -> Rows:
        for site, box, t in moves:
            chosen = sum(model.to_stack[box.name, s, t] for s in site.stacks)
            yield (box.name, t), chosen == stacks.relocated(box, t)

    def one_stack() -> Rows:
        for site, box, t in moves:
            places = sum(in_stack(box, s, t + 1) for s in site.stacks)
            yield (box.name, t + 1), places == stacks.in_bay(box, t + 1)

    def height_limit() -> Rows:
        for site in sites:
            active = [box for box in site.boxes if box.moves or box.job != STAYS]
            base = Counter(box.stack for box in site.boxes) - Counter(box.stack for box in active)
            for s, t in product(site.stacks, range(2, site.turns + 1)):
                able = [box for box in active if t <= box.last and (box.stack == s or box.stacks_in_doubt(t))]
                if base[s] + len(able) > site.tiers:
                    yield (site.bay, s, t), sum(in_stack(box, s, t) for box in able) <= site.tiers - base[s]

    add_rows(builder, "one_destination", one_destination())
    add_rows(builder, "one_stack", one_stack())
    add_rows(builder, "goes_elsewhere", ((index, was + to <= 1) for index, was, to, _ in each_step()))
    add_rows(builder, "lands_in_stack", ((index, now >= to) for index, _, to, now in each_step()))
    add_rows(builder, "keeps_its_stack", ((index, now <= was + to) for index, was, to, now in each_step()))
    add_rows(builder, "height_limit", height_limit())


def _add_layers(builder: ModelBuilder, stacks: Stacks, pairs: list[tuple[Site, Box, Box]]) -> None:
    """Each row leads from before turn t − 1 to before turn t."""
    model, in_stack = builder.model, stacks.in_stack
    states = {(b.name, j.name, t): (site, b, j, t) for site, b, j in pairs for t in turns_in_doubt(b, j)}
    builder.binaries("above", states)

    def each_change() -> Iterator[tuple[Any, Any, Any, Any, Any]]:
        for index, (_, b, j, t) in states.items():
            moved, left = stacks.relocated(b, t - 1), stacks.turn(b, t - 1)
            yield index, stacks.above(b, j, t - 1), model.above[index], moved, left

    def each_stack() -> Iterator[tuple[Any, Box, Box, int, int]]:
        for index, (site, b, j, t) in states.items():
            yield from ((index, b, j, s, t) for s in (site.stacks if j.stacks_in_doubt(t) else [j.stack]))

    def above_shares_stack() -> Rows:
        for index, b, j, s, t in each_stack():
            yield (
                (*index, s),
                model.above[index] + in_stack(j, s, t) <= in_stack(b, s, t) + stacks.in_bay(j, t),
            )

    def lands_on_top() -> Rows:
        for index, b, j, s, t in each_stack():
            if t - 1 in b.moves:
                joins = model.to_stack[b.name, s, t - 1] + in_stack(j, s, t) - 1
                yield (*index, s), model.above[index] + stacks.above(b, j, t - 1) >= joins

    waiting = (
        (i, model.above[i] <= stacks.in_bay(j, t)) for i, (_, _, j, t) in states.items() if t > j.first
    )
    add_rows(builder, "above_waiting_only", waiting)
    add_rows(builder, "above_shares_stack", above_shares_stack())
    add_rows(builder, "lands_on_top", lands_on_top())
    add_rows(
        builder, "stays_above", ((i, now >= was - moved - left) for i, was, now, moved, left in each_change())
    )
    add_rows(
        builder, "rests_unless_moved", ((i, now <= was + moved) for i, was, now, moved, _ in each_change())
    )
    add_rows(
        builder, "top_goes_first", ((i, was + now + moved <= 2) for i, was, now, moved, _ in each_change())
    )


def _add_digging(
    builder: ModelBuilder, stacks: Stacks, figures: Figures, pairs: list[tuple[Box, Box]]
) -> None:
    model = builder.model
    digs = [(b, j, t) for b, j in pairs for t in digging_turns(b, j)]
    products = {(b.name, j.name, t): (b, j, t) for b, j, t in digs if _needs_product(b, j, t)}
    builder.binaries("dug_for", products)
    builder.integers(
        "relocations", zip(figures.jobs, ((0, most) for most in figures.most_moved), strict=True)
    )

    def dug_if_in_the_way() -> Rows:
        for index, (_, j, t) in products.items():
            yield index, model.dug_for[index] >= model.above[index] - stacks.in_bay(j, t + 1)

    def dug_only_in_the_way() -> Rows:
        for index, (_, j, t) in products.items():
            yield (*index, "above"), model.dug_for[index] <= model.above[index]
            yield (*index, "turn"), model.dug_for[index] <= stacks.turn(j, t)

    by_move: dict[Any, list[Any]] = {index: [] for index in model.relocated}
    by_job: dict[str, list[Any]] = {job: [] for job in figures.jobs}
    for b, j, t in digs:
        builder.checkpoint()
        by_move[b.name, t].append(dug := stacks.dug_for(b, j, t))
        by_job[j.name].append(dug)
    add_rows(builder, "dug_if_in_the_way", dug_if_in_the_way())
    add_rows(builder, "dug_only_in_the_way", dug_only_in_the_way())
    add_rows(builder, "relocated_to_dig", ((i, model.relocated[i] == sum(dug)) for i, dug in by_move.items()))
    add_rows(
        builder, "counts_relocations", ((j, model.relocations[j] == sum(dug)) for j, dug in by_job.items())
    )
