"""A depth-first search for a plan that ends by a target. It can stop after any node and go on later."""

from typing import NamedTuple

from yardopt.core.arrays import Ints, zeros
from yardopt.core.jit import kernel
from yardopt.problems.loading.prover.branching import (
    BORDER,
    CHILDREN,
    CRANE,
    SIDE,
    UNTRIED,
    Goal,
    branch,
    decide,
    is_complete,
)
from yardopt.problems.loading.prover.partial import PLACED, Partial, restore, save
from yardopt.problems.loading.prover.plan_bound import Road, bound_plan
from yardopt.problems.loading.prover.stage_bound import bound_stage
from yardopt.problems.loading.prover.trucking import CAN, CANNOT, Dispatch, dispatch

RUNNING, FOUND, EXHAUSTED = range(3)
# Entries of `Tree.counters`. IN_DOUBT counts complete nodes whose trucks took too long to decide.
_DEPTH, IN_DOUBT = range(2)
# Work counts containers looked at. So much goes to a node's trucks where they may be decided, and elsewhere.
_THOROUGH, _HASTY = 300_000, 2_000


class Tree(NamedTuple):
    """A row for each depth."""

    nodes: Ints
    saved: Ints
    counters: Ints
    trial: Ints  # room to work in


def new_tree(yard: Partial, quay: Partial) -> Tree:
    count, width = len(yard.reach), max(yard.cranes.shape[1], quay.cranes.shape[1])
    depth = 2 * count + 4 * width
    tree = Tree(*zeros((depth, CHILDREN + count + 1), (depth, 2, PLACED + 1, width), 2, (count + 1, 3)))
    tree.counters[_DEPTH] = -1
    return tree


@kernel
def explore(
    sides: tuple[Partial, Partial], road: Road, trucks: Dispatch, tree: Tree, goal: Goal, work: int
) -> int:
    """After FOUND, `sides` and `trucks` hold the plan, and the next call must have a lower target."""
    yard, quay = sides
    count = len(road.trip)
    while work > 0:
        depth = tree.counters[_DEPTH]
        if depth >= 0:
            while tree.nodes[depth, UNTRIED] == 0:
                depth -= 1
                if depth < 0:
                    return EXHAUSTED
            node = tree.nodes[depth]
            node[UNTRIED] -= 1
            for side in range(2):
                restore(sides[side], tree.saved[depth, side])
            decide(sides[node[SIDE]], node[CRANE], node[BORDER], node[CHILDREN + node[UNTRIED]])
        depth = tree.counters[_DEPTH] = depth + 1
        tree.nodes[depth, UNTRIED] = 0
        work -= count * count * (len(yard.tied_end) + len(quay.tied_end))
        if not (bound_stage(yard) and bound_stage(quay)) or bound_plan(yard, quay, road) > goal.target:
            continue
        complete = is_complete(yard) and is_complete(quay)
        patience = count + (_THOROUGH if complete or goal.few else _HASTY) // count
        answer, trips = dispatch(yard, quay, road.trip, trucks, goal.target, patience)
        work -= trips * count
        if answer == CANNOT:
            continue
        if not complete:
            for side in range(2):
                save(sides[side], tree.saved[depth, side])
            branch(sides, road, goal, tree.saved[depth], tree.nodes[depth], tree.trial)
        elif answer == CAN:
            # Come back to this node: the same cranes' plans may do better with the trucks in another order.
            tree.counters[_DEPTH] = depth - 1
            tree.nodes[depth - 1, UNTRIED] += 1
            return FOUND
        else:
            tree.counters[IN_DOUBT] += 1
    return RUNNING
