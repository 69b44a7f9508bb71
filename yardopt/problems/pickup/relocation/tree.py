"""Branch and bound by iterative deepening: each pass finds a plan as short as the bound, or raises it."""

from typing import NamedTuple

import numpy as np

from yardopt.core.arrays import Ints
from yardopt.core.jit import inlined, kernel, subroutine
from yardopt.problems.pickup.relocation.bound import bound_work, lower_bound
from yardopt.problems.pickup.relocation.layout import (
    CELL,
    CLEAR,
    NO_CHOICE_LEFT,
    NO_CHOICE_YET,
    STACK_BITS,
    STACK_MASK,
    Layout,
    Records,
    key_of,
    move_of,
    next_choice,
    relocate,
)
from yardopt.problems.pickup.relocation.tally import Tally, keep_path

# No pass this deep would ever end.
DEEPEST = 2000
# An entry of the table is a layout's key, with the relocations that it needs at least in these bits.
_NEED = 2**11 - 1

_LEVEL = np.dtype([("origin", np.int64), ("choice", np.int64), ("key", np.int64)])
_PASS = np.dtype([("limit", np.int64), ("depth", np.int64), ("backwards", np.bool_)], align=True)


class Tree(NamedTuple):
    """The path to the node in hand, with what it takes to step back."""

    current: Records  # one record
    levels: Records
    tops: Ints  # by level and stack, before the level's move
    covered: Records  # by level, the cell that its move overwrote


def new_tree(stacks: int, longest: int, backwards: bool = False) -> Tree:
    """Two trees that share a table and run in opposite directions split each pass between them."""
    depth, current = min(longest, DEEPEST) + 1, np.zeros(1, _PASS)
    current["backwards"] = backwards
    return Tree(current, np.empty(depth, _LEVEL), np.empty((depth, stacks), np.int64), np.empty(depth, CELL))


@inlined
def _need(table: Ints, key: int) -> int:
    slot, need = key & len(table) - 2, 0
    for place in range(slot, slot + 2):
        # Read once, since another thread may write to it.
        entry = table[place]
        if entry | _NEED == key | _NEED:
            need = max(need, entry & _NEED)
    return need


@inlined
def _remember(table: Ints, key: int, need: int) -> None:
    """Of two slots, the first keeps the layout that is furthest from the end and the second the newest."""
    slot = key & len(table) - 2
    table[slot + (table[slot] & _NEED > need)] = key & ~_NEED | need


@subroutine
def _enter(tree: Tree, layout: Layout, depth: int, origin: int) -> None:
    level = tree.levels[depth]
    level["origin"], level["choice"], level["key"] = origin, NO_CHOICE_YET, key_of(layout, origin)
    for stack in range(len(layout.top)):
        tree.tops[depth, stack] = layout.top[stack]


@kernel
def plant(tree: Tree, layout: Layout, origin: int, bound: int) -> None:
    tree.current[0]["limit"], tree.current[0]["depth"] = bound, 0
    _enter(tree, layout, np.int64(0), origin)


@inlined
def _is_detour(tree: Tree, layout: Layout, tally: Tally, depth: int, move: int) -> bool:
    """Whether the box could have gone to this stack when it last moved, and saved a relocation.

    No plan is shorter than the pass's limit, so none within it has a detour, and the table stays true.
    """
    stack = move & STACK_MASK
    since, top = layout.cells[layout.top[move >> STACK_BITS]]["placed"], layout.top[stack]
    if since < 0 or tree.tops[since, stack] != top or layout.cells[top]["placed"] >= since:
        return False
    for step in range(since + 1, depth):
        if tally.path[step] & STACK_MASK == stack and layout.cells[tree.tops[step, stack]]["room"] < 2:
            return False
    return True


@inlined
def _step_back(tree: Tree, layout: Layout, depth: int, move: int) -> None:
    for stack in range(len(layout.top)):
        layout.top[stack] = tree.tops[depth, stack]
    layout.cells[layout.top[move & STACK_MASK] + 1] = tree.covered[depth]


@kernel
def branch(tree: Tree, layout: Layout, scratch: Ints, table: Ints, tally: Tally) -> None:
    """Goes on until the pause, a proof or DEEPEST. The table's length is a power of two."""
    current, counts = tree.current[0], tally.counts[0]
    limit, depth, backwards = current["limit"], current["depth"], current["backwards"]
    # Another tree may have dealt with a part of the path.
    refuted = counts["bound"] > limit
    for step in range(depth + 1):
        refuted = refuted or step + _need(table, tree.levels[step]["key"]) > limit
        if refuted:
            tree.levels[step]["choice"] = NO_CHOICE_LEFT
    while counts["work"] > counts["pause"] and counts["bound"] < min(counts["best"], DEEPEST):
        level = tree.levels[depth]
        level["choice"] = next_choice(layout, level["origin"], level["choice"], backwards)
        if level["choice"] == NO_CHOICE_LEFT:
            _remember(table, level["key"], limit - depth + 1)
            if depth == 0:
                limit = counts["bound"] = max(counts["bound"], limit + 1)
                level["choice"] = NO_CHOICE_YET
            else:
                depth -= 1
                _step_back(tree, layout, depth, tally.path[depth])
            continue
        move, left = move_of(level["choice"], backwards), limit - depth - 1
        counts["work"] -= bound_work(layout, left)
        if _is_detour(tree, layout, tally, depth, move):
            continue
        landing = layout.top[move & STACK_MASK] + 1
        tally.path[depth], tree.covered[depth] = move, layout.cells[landing]
        origin = relocate(layout, move)
        layout.cells[landing]["placed"] = depth
        if origin == CLEAR:
            keep_path(tally, depth + 1)
        elif (
            lower_bound(layout, origin, scratch, left + 1) <= left
            and _need(table, key_of(layout, origin)) <= left
        ):
            depth += 1
            _enter(tree, layout, depth, origin)
            continue
        _step_back(tree, layout, depth, move)
    current["limit"], current["depth"] = limit, depth
