"""The state of the branch and bound, and its memory of states that failed."""

from typing import NamedTuple

import numpy as np

from yardopt.core.arrays import NEVER, Ints, zeros
from yardopt.core.jit import inlined
from yardopt.problems.unloading.prover.units import Units

MOST_CRANES = 12
DEPTH, UNCHANGED, _AGE = range(3)
_MEMO_ROWS, _MEMO_CRANES = 2**19, 3


class Tree(NamedTuple):
    """By depth, which is the number of units given out. Sets of cranes are bits."""

    crane: Ints
    tried: Ints  # choices: two for each crane
    unused: Ints
    working: Ints
    up: Ints  # by depth and crane, see `coverage`
    down: Ints
    room: Ints
    shadow: Ints  # the heaviest set of given units that clash with each other and all the crane's later ones
    shadow_from: Ints  # its lowest unit
    blamed: Ints  # the lowest unit that a failure below rests on, loads aside
    need: Ints
    memo: Ints  # states that failed on their loads and later units alone
    row: Ints
    state: Ints


def new_tree(units: Units) -> Tree:
    depths, cranes = len(units.bay) + 1, len(units.home)
    loads, row = (depths, cranes), 2 + 2 * _MEMO_CRANES
    rows = min(_MEMO_ROWS, 2 ** (depths // 2 + 6))
    by_depth = zeros(
        depths - 1, depths, depths, depths, loads, loads, loads, loads, loads, depths, (depths, 2**cranes)
    )
    return Tree._make(by_depth + zeros((rows, row), row, 3))


def restart(tree: Tree, forget: bool) -> None:
    """What failed for one target fails for any lower one; a higher one must `forget`."""
    tree.state[DEPTH] = tree.state[UNCHANGED] = tree.tried[0] = 0
    tree.state[_AGE] += forget
    tree.blamed[0] = NEVER
    tree.unused[0] = tree.need.shape[1] - 1


@inlined
def has_failed(tree: Tree, depth: int, record: bool) -> bool:
    """Whether a state has failed that is the same, or has less load on its last crane. Can `record` one."""
    row, size, last_load = tree.row, 1, 0
    row[0] = ((tree.state[_AGE] * len(tree.tried) + depth) << MOST_CRANES | tree.unused[depth]) << MOST_CRANES
    row[0] |= tree.working[depth]
    for crane in range(tree.up.shape[1]):
        if tree.working[depth] >> crane & 1:
            if size > 2 * _MEMO_CRANES:
                return False
            row[size], row[size + 1] = last_load, tree.down[depth, crane] - tree.up[depth, crane]
            size, last_load = size + 2, tree.up[depth, crane]
    mixed = np.uint64(0)
    for index in range(size):
        mixed = (mixed ^ np.uint64(row[index])) * np.uint64(0x9E3779B97F4A7C15)
        mixed ^= mixed >> np.uint64(29)
    # The few states with one crane at work cut off most, so the many others must not displace them.
    half = len(tree.memo) // 2
    slot = (np.int64(mixed >> np.uint64(32)) & (half - 1)) + half * (size > 3)
    for index in range(size):
        if record:
            tree.memo[slot, index] = row[index]
        elif tree.memo[slot, index] != row[index]:
            return False
    if record:
        tree.memo[slot, size] = last_load
    return tree.memo[slot, size] <= last_load
