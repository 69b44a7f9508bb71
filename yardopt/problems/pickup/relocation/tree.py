"""Branch and bound by iterative deepening: each pass finds a plan as short as the bound, or raises it.

Real choices are first put on *trial* in an easier problem. There a box either lands where it does not block,
or vanishes at the price of two relocations, and free boxes leave at once. Every real plan has its like there
at no greater cost, so a trial that fails rules out many real choices together:

- all the stacks where a box would block, by letting it vanish;
- all the stacks where it would not, if they are many, by letting it vanish at the price of one;
- all the orders of boxes of one rank.

A trial that clears the bay proves nothing, and the search goes back to make those choices one by one.
"""

from typing import NamedTuple

import numpy as np

from yardopt.core.arrays import Ints
from yardopt.core.jit import inlined, kernel
from yardopt.problems.pickup.relocation.bound import bound_work, lower_bound
from yardopt.problems.pickup.relocation.choices import (
    BACKWARDS,
    FORWARDS,
    KIND_SHIFT,
    NO_CHOICE_LEFT,
    NO_CHOICE_YET,
    blocks_again,
    cell_of,
    move_of,
    next_relocation,
    next_target,
)
from yardopt.problems.pickup.relocation.layout import (
    CELL,
    CLEAR,
    OPEN,
    STACK_BITS,
    STACK_MASK,
    Layout,
    Records,
    key_of,
    next_dig,
    pitch_of,
    settle,
    shift,
    word,
)
from yardopt.problems.pickup.relocation.table import LARGEST_NEED, known_need, remember
from yardopt.problems.pickup.relocation.tally import Tally, keep_path

DEEPEST = LARGEST_NEED - 1
# A box that fits on this many stacks seldom takes a place that another needs, so it is worth a trial.
_MANY_FITS = 4
_NONE = -1
# A step is a move, a target's cell inverted, or one of these.
_TRY_ANY_ORDER, _NO_STEP = ~0, 2**15
# A real layout may need more than it does in a trial, so its key differs.
_REAL = 0x2545F4914F6CDD1D

_LEVEL = np.dtype(
    [
        ("origin", np.int64),
        ("target", np.int64),  # the cell that a real dig ends at
        ("spent", np.int64),  # relocations so far, with the prices of boxes that vanished
        ("trial", np.int64),  # within a trial, the level to go back to from a clear bay
        ("key", np.int64),
        ("choice", np.int64),  # the last one dealt with
        ("kind", np.int64),  # of the choices last put on trial here
        ("before", np.int64),  # the choice before those
        ("price", np.int64),  # of that trial
    ]
)
_PASS = np.dtype([("limit", np.int64), ("depth", np.int64), ("direction", np.int64)])


class Tree(NamedTuple):
    """The path to the node in hand, with what it takes to step back."""

    current: Records  # one record
    levels: Records
    tops: Ints  # by level and stack, before the level's step
    covered: Records  # by level, the cell that its step overwrote


def most_steps(relocations: int, jobs: int) -> int:
    return min(relocations, DEEPEST) + jobs + 2


def new_tree(stacks: int, steps: int, backwards: bool = False) -> Tree:
    """Two trees that share a table and run in opposite directions split each pass between them."""
    current = np.zeros(1, _PASS)
    current["direction"] = BACKWARDS if backwards else FORWARDS
    return Tree(current, np.empty(steps, _LEVEL), np.empty((steps, stacks), np.int64), np.empty(steps, CELL))


@kernel
def plant(tree: Tree, layout: Layout, bound: int) -> None:
    """The layout must be as loaded, since a box that is free to leave may be of use where it is."""
    tree.current[0]["limit"], tree.current[0]["depth"], root = bound, 0, tree.levels[0]
    root["origin"], root["target"] = next_dig(layout)
    root["spent"], root["trial"], root["kind"], root["choice"] = 0, _NONE, _NONE, NO_CHOICE_YET
    root["key"] = _key(layout, root)
    for stack in range(len(layout.top)):
        tree.tops[0, stack] = layout.top[stack]


@kernel
def branch(tree: Tree, layout: Layout, scratch: Ints, table: Ints, tally: Tally) -> None:
    """Goes on until the pause, a proof, or a bound of DEEPEST."""
    current, counts = tree.current[0], tally.counts[0]
    limit, depth = current["limit"], current["depth"]
    goal = _first_refuted(tree, table, counts["bound"])
    while True:
        while depth > goal:
            depth -= 1
            for stack in range(len(layout.top)):
                layout.top[stack] = tree.tops[depth, stack]
            layout.cells[_landing(layout, word(tally.path[depth]))] = tree.covered[depth]
        if counts["work"] <= counts["pause"] or counts["bound"] >= min(counts["best"], DEEPEST):
            break
        level, child = tree.levels[depth], tree.levels[depth + 1]
        step = _next_step(tree, layout, depth)
        if step == _NO_STEP:
            remember(table, level["key"], limit - level["spent"] + 1)
            if depth == 0:
                limit = counts["bound"] = max(counts["bound"], limit + 1)
                level["choice"], level["kind"] = NO_CHOICE_YET, _NONE
            goal = max(depth - 1, 0)
            continue
        tally.path[depth], tree.covered[depth] = step, layout.cells[_landing(layout, step)]
        _take(layout, level, child, step)
        depth, left, real = depth + 1, limit - child["spent"], child["trial"] == _NONE
        counts["work"] -= bound_work(layout, left)
        if lower_bound(layout, OPEN if real else child["origin"], scratch, left + 1) > left:
            continue
        child["key"] = _key(layout, child)
        if child["origin"] == CLEAR and real:
            keep_path(tally, depth, child["spent"])
        elif child["origin"] == CLEAR:
            goal = child["trial"]
            tree.levels[goal]["choice"] = tree.levels[goal]["before"]
        elif known_need(table, child["key"]) <= left:
            goal = depth
            for stack in range(len(layout.top)):
                tree.tops[depth, stack] = layout.top[stack]
    current["limit"], current["depth"] = limit, depth


@inlined
def _next_step(tree: Tree, layout: Layout, depth: int) -> int:
    """Also fills in what the step makes of the next level's `spent` and `trial`."""
    level, child, direction = tree.levels[depth], tree.levels[depth + 1], tree.current[0]["direction"]
    last, trial = level["choice"], level["trial"]
    child["spent"], child["trial"] = level["spent"], trial
    if trial == _NONE and level["origin"] == OPEN:
        if last == NO_CHOICE_YET and level["kind"] == _NONE:
            level["kind"], level["before"], level["choice"], level["price"] = 0, last, NO_CHOICE_LEFT, 0
            child["trial"] = depth
            return _TRY_ANY_ORDER
        choice = level["choice"] = next_target(layout, last, direction)
        return _NO_STEP if choice == NO_CHOICE_LEFT else ~cell_of(choice, direction)
    choice = level["choice"] = next_relocation(layout, level["origin"], last, direction, word(trial != _NONE))
    if choice == NO_CHOICE_LEFT:
        return _NO_STEP
    move, kind, price = move_of(choice, direction), choice >> KIND_SHIFT, 1 + blocks_again(choice, direction)
    source, untried = move >> STACK_BITS, kind != last >> KIND_SHIFT and kind != level["kind"]
    if not (untried and (price == 2 or _fits_many(layout, source))):
        child["spent"] += 1
        return move
    level["kind"], level["before"], level["price"] = kind, last, price
    level["choice"] = choice | (2**KIND_SHIFT - 1)
    child["spent"] += price
    # The first trial at the price of one is undone before any other, and without leaving the easier problem.
    if trial == _NONE or (price == 1 and tree.levels[trial]["price"] != 1):
        child["trial"] = depth
    return source << STACK_BITS | source


@inlined
def _take(layout: Layout, level: np.void, child: np.void, step: int) -> None:
    origin, target = step >> STACK_BITS, level["target"]
    child["choice"], child["kind"] = NO_CHOICE_YET, _NONE
    if step >= 0:
        shift(layout, step)
    if child["trial"] != _NONE:
        bared = layout.cells[layout.top[max(origin, 0)]]
        digging = step >= 0 and bared["rank"] > bared["soonest"]
        settled = origin if digging and level["trial"] != _NONE else settle(layout)
        child["origin"] = origin if digging else settled
        return
    if step < 0:
        origin, target = ~step // pitch_of(layout), ~step
        # Taking a free box changes nothing in the easier problem, so the trial need not be repeated.
        child["kind"] = 0 if layout.top[origin] == target else _NONE
    if layout.top[origin] == target:
        layout.top[origin] -= 1
        origin, target = next_dig(layout)
    child["origin"], child["target"] = origin, target
    if origin != OPEN:
        child["kind"] = _NONE


@inlined
def _key(layout: Layout, level: np.void) -> int:
    key = key_of(layout, level["origin"])
    return key ^ _REAL ^ word(layout.cells[level["target"]]["key"]) if level["trial"] == _NONE else key


@inlined
def _landing(layout: Layout, step: int) -> int:
    """The cell that the step overwrites, or any if none."""
    return 0 if step < 0 or step & STACK_MASK == step >> STACK_BITS else layout.top[step & STACK_MASK] + 1


@inlined
def _first_refuted(tree: Tree, table: Ints, bound: int) -> int:
    """Closes the first level that another tree has dealt with, and returns the level to go on at."""
    limit, depth = tree.current[0]["limit"], tree.current[0]["depth"]
    for step in range(depth + 1):
        level = tree.levels[step]
        if bound > limit or level["spent"] + known_need(table, level["key"]) > limit:
            level["choice"] = NO_CHOICE_LEFT
            return step
    return depth


@inlined
def _fits_many(layout: Layout, source: int) -> bool:
    rank, fits = layout.cells[layout.top[source]]["rank"], 0
    for top in layout.top:
        if layout.cells[top]["soonest"] >= rank and layout.cells[top]["room"] > 0:
            fits += 1
            if fits == _MANY_FITS:
                return True
    return False
