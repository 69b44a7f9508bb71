"""A depth-first search for a plan that costs at most a target. Finding none proves a bound.

It walks along the quay, gives each unit to a crane, and decides whether that is the crane's highest. Loads
and `coverage` prune the way; `judging` times what is left. A failure jumps back to the highest unit blamed.
"""

from typing import NamedTuple

import numpy as np

from yardopt.core.jit import inlined, kernel
from yardopt.problems.unloading.coverage import capacity
from yardopt.problems.unloading.judging import Judge, verdict_on
from yardopt.problems.unloading.sequencing import IMPOSSIBLE
from yardopt.problems.unloading.ticks import NEVER, Ints, Quay, zeros
from yardopt.problems.unloading.units import Units

PAUSED = 3
MOST_CRANES = 12
_MEMO_ROWS, _MEMO_CRANES = 2**18, 3
_DEPTH, _UNCHANGED, _AGE = range(3)


class Tree(NamedTuple):
    """By depth, which is the number of units given out. Sets of cranes are bits."""

    crane: Ints
    tried: Ints  # choices: two for each crane
    unused: Ints
    working: Ints
    up: Ints  # by depth and crane, see `coverage`
    down: Ints
    blamed: Ints  # the lowest unit that a failure below rests on, loads aside
    need: Ints
    memo: Ints  # states that failed on their loads and later units alone
    row: Ints
    state: Ints


def new_tree(units: Units) -> Tree:
    depths, cranes = len(units.bay) + 1, len(units.home)
    loads, row = (depths, cranes), 2 + 2 * _MEMO_CRANES
    rows = min(_MEMO_ROWS, 2 ** (depths // 2 + 6))
    by_depth = zeros(depths - 1, depths, depths, depths, loads, loads, depths, (depths, 2**cranes))
    return Tree._make(by_depth + zeros((rows, row), row, 3))


def restart(tree: Tree, forget: bool) -> None:
    """What failed for one target fails for any lower one; a higher one must `forget`."""
    tree.state[_DEPTH] = tree.state[_UNCHANGED] = tree.tried[0] = 0
    tree.state[_AGE] += forget
    tree.unused[0] = tree.need.shape[1] - 1


@kernel
def explore(
    quay: Quay, units: Units, tree: Tree, judge: Judge, target: int, patience: int, pause: int
) -> int:
    """Go on until a verdict of `sequencing` holds for the whole tree, or `judge.search.spent` is `pause`."""
    depth, count, spent = tree.state[_DEPTH], len(units.bay), judge.search.spent
    while depth >= 0:
        spent[0] += 1
        if spent[0] > pause:
            tree.state[_DEPTH] = depth
            return PAUSED
        if depth == count:
            verdict, low, depth = verdict_on(
                quay, units, judge, tree.crane, tree.state[_UNCHANGED], target, patience
            )
            if verdict != IMPOSSIBLE:
                return verdict
            tree.state[_UNCHANGED], tree.blamed[depth] = count, min(low, tree.blamed[depth])
        elif tree.tried[depth] == 2 * len(units.home):
            if tree.blamed[depth] >= depth:
                _has_failed(tree, depth, True)
            depth -= 1
            if depth >= 0:
                tree.blamed[depth] = min(tree.blamed[depth], tree.blamed[depth + 1])
        else:
            crane, is_highest = divmod(tree.tried[depth], 2)
            tree.tried[depth] += 1
            if _give(units, tree, depth, crane, is_highest, target) and not _has_failed(
                tree, depth + 1, False
            ):
                tree.state[_UNCHANGED] = min(tree.state[_UNCHANGED], depth)
                tree.crane[depth] = crane
                depth += 1
                tree.tried[depth], tree.blamed[depth] = 0, NEVER
    return IMPOSSIBLE


@inlined
def _give(units: Units, tree: Tree, unit: int, crane: int, is_highest: int, target: int) -> bool:
    """Fill in the next depth, unless the loads rule it out."""
    bit, bay, onwards = 1 << crane, units.bay[unit], unit + 1
    approach = units.step * abs(bay - units.home[crane])
    if tree.working[unit] & bit:
        up, down = tree.up[unit, crane], tree.down[unit, crane]
    elif tree.unused[unit] & bit:
        up, down = units.ready[crane] + approach, units.ready[crane] + units.bottom_tail[unit]
    else:
        return False
    up, down = up + units.work[unit], down + units.work[unit]
    if is_highest and min(up + units.top_tail[unit], down + approach) > target:
        return False
    unused = tree.unused[onwards] = tree.unused[unit] & ~bit
    working = tree.working[onwards] = tree.working[unit] & ~bit if is_highest else tree.working[unit] | bit
    if onwards == len(units.bay):
        return working == 0
    travel, pool = units.step * (units.bay[onwards] - bay), 0
    for other in range(len(units.home)):
        if working >> other & 1:
            other_up = (up if other == crane else tree.up[unit, other]) + travel
            other_down = (down if other == crane else tree.down[unit, other]) + travel
            # Beyond this, going down can never be the better way; capping it makes more states alike.
            past_home = units.step * max(0, units.bay[onwards] - units.home[other])
            other_down = min(other_down, other_up + units.most_tail - past_home)
            room = capacity(units, other, onwards, other_up, other_down, target)
            if room < units.least_work[onwards]:
                return False
            tree.up[onwards, other], tree.down[onwards, other] = other_up, other_down
            pool += room
    return pool >= tree.need[onwards, unused]


@inlined
def _has_failed(tree: Tree, depth: int, record: bool) -> bool:
    """Whether a state has failed that is the same, or has less load on its last crane."""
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
    slot = np.int64(mixed >> np.uint64(32)) & (len(tree.memo) - 1)
    for index in range(size):
        if record:
            tree.memo[slot, index] = row[index]
        elif tree.memo[slot, index] != row[index]:
            return False
    if record:
        tree.memo[slot, size] = last_load
    return tree.memo[slot, size] <= last_load
