"""A depth-first search for a plan that costs at most a target. Finding none proves a bound.

It walks along the quay, gives each unit to a crane, and decides whether that is the crane's highest.
`judging` times what `pruning` lets through, and a failure there jumps back to the highest unit blamed.
"""

from yardopt.core.arrays import NEVER
from yardopt.core.jit import kernel
from yardopt.problems.unloading.prover.judging import Judge, verdict_on
from yardopt.problems.unloading.prover.pruning import give
from yardopt.problems.unloading.prover.sequencing import IMPOSSIBLE
from yardopt.problems.unloading.prover.tree import DEPTH, UNCHANGED, Tree, has_failed
from yardopt.problems.unloading.prover.units import Units
from yardopt.problems.unloading.ticks import Quay

PAUSED = 3


@kernel
def explore(
    quay: Quay, units: Units, tree: Tree, judge: Judge, target: int, patience: int, pause: int
) -> int:
    """Go on until a verdict of `sequencing` holds for the whole tree, or `judge.search.spent` is `pause`."""
    depth, count, spent = tree.state[DEPTH], len(units.bay), judge.search.spent
    while depth >= 0:
        spent[0] += 1
        if spent[0] > pause:
            tree.state[DEPTH] = depth
            return PAUSED
        if depth == count:
            verdict, low, depth = verdict_on(
                quay, units, judge, tree.crane, tree.state[UNCHANGED], target, patience
            )
            if verdict != IMPOSSIBLE:
                return verdict
            tree.state[UNCHANGED], tree.blamed[depth] = count, min(low, tree.blamed[depth])
        elif tree.tried[depth] == 2 * len(units.home):
            if tree.blamed[depth] >= depth:
                has_failed(tree, depth, True)
            depth -= 1
            if depth >= 0:
                tree.blamed[depth] = min(tree.blamed[depth], tree.blamed[depth + 1])
        else:
            crane, is_highest = divmod(tree.tried[depth], 2)
            tree.tried[depth] += 1
            if give(units, tree, depth, crane, is_highest, target) and not has_failed(tree, depth + 1, False):
                tree.state[UNCHANGED] = min(tree.state[UNCHANGED], depth)
                tree.crane[depth] = crane
                depth += 1
                tree.tried[depth], tree.blamed[depth] = 0, NEVER
    return IMPOSSIBLE
