"""A depth-first search for a plan that ends by a target. It can stop after any node and go on later.

A node decides a crane's next container or a zone's border, in the yard or on the quay, whichever leaves the
fewest choices.
"""

from typing import NamedTuple

from yardopt.core.arrays import NEVER, Ints, zeros
from yardopt.core.jit import inlined, kernel, subroutine
from yardopt.problems.loading.prover.partial import CLOCK, CLOSED, HIGH, LAST, LOW, PLACED, Partial, close, is_on_top, may_take, narrow_border, place, restore, save
from yardopt.problems.loading.timing import step_to
from yardopt.problems.loading.prover.plan_bound import Road, bound_plan
from yardopt.problems.loading.prover.stage_bound import bound_stage
from yardopt.problems.loading.prover.trucking import CAN, CANNOT, Dispatch, dispatch

RUNNING, FOUND, EXHAUSTED = range(3)
# Entries of `Tree.counters`. IN_DOUBT counts complete nodes whose trucks took too long to decide.
DEPTH, IN_DOUBT = range(2)
# Columns of `Tree.nodes`.
_SIDE, _CRANE, _BORDER, _UNTRIED = range(4)
_CLOSE = -1
_PATIENCE_AT_A_LEAF = 2_000_000


class Tree(NamedTuple):
    """A row for each depth. A child is a container, `_CLOSE`, or a border's rank; the best comes last."""

    nodes: Ints
    children: Ints
    saved: Ints
    counters: Ints
    trial: Ints  # children and their keys, to work in


def new_tree(yard: Partial, quay: Partial) -> Tree:
    count, width = len(yard.reach), max(yard.cranes.shape[1], quay.cranes.shape[1])
    depth = 2 * count + 4 * width
    tree = Tree(*zeros((depth, 4), (depth, count + 1), (depth, 2, PLACED + 1, width), 2, (2, count + 1)))
    tree.counters[DEPTH] = -1
    return tree


@kernel
def explore(
    sides: tuple[Partial, Partial], road: Road, trucks: Dispatch, tree: Tree, target: int, patience: int, nodes: int, rule: int
) -> int:
    """After FOUND, `sides` and `trucks` hold the plan. `target` may fall from call to call."""
    yard, quay = sides
    for _ in range(nodes):
        depth = tree.counters[DEPTH]
        if depth >= 0:
            while tree.nodes[depth, _UNTRIED] == 0:
                depth -= 1
                if depth < 0:
                    return EXHAUSTED
            node = tree.nodes[depth]
            node[_UNTRIED] -= 1
            for side in range(2):
                restore(sides[side], tree.saved[depth, side])
            _apply(sides[node[_SIDE]], node[_CRANE], node[_BORDER], tree.children[depth, node[_UNTRIED]])
        depth = tree.counters[DEPTH] = depth + 1
        tree.nodes[depth, _UNTRIED] = 0
        if not (bound_stage(yard) and bound_stage(quay)) or bound_plan(yard, quay, road) > target:
            continue
        complete = _next_crane(yard) < 0 and _next_crane(quay) < 0
        answer = dispatch(yard, quay, road.trip, trucks, target, _PATIENCE_AT_A_LEAF // len(road.trip) if complete else patience)
        if answer == CANNOT:
            continue
        if not complete:
            _branch(sides, road, tree, depth, target, rule)
        elif answer == CAN:
            return FOUND
        else:
            tree.counters[IN_DOUBT] += 1
    return RUNNING


@subroutine
def _apply(part: Partial, crane: int, border: int, child: int) -> None:
    if border:
        narrow_border(part, border, child, child)
    elif child == _CLOSE:
        close(part, crane)
    else:
        place(part, crane, child)


@subroutine
def _branch(sides: tuple[Partial, Partial], road: Road, tree: Tree, depth: int, target: int, rule: int) -> None:
    yard, quay = sides
    fewest = 1e18
    for side in range(2):
        save(sides[side], tree.saved[depth, side])
    for side in (1, 0):
        part, other = sides[side], sides[1 - side]
        crane = _next_crane(part)
        if crane < 0:
            continue
        for border in (_open_border(part), 0):
            if border < 0 or fewest == 0:
                continue
            first, last = (part.cranes[LOW, border], part.cranes[HIGH, border]) if border else (_CLOSE, len(part.reach) - 1)
            kept = tried = 0
            weight = 0.0
            for child in range(first, last + 1):
                key = 0
                if not border and child != _CLOSE:
                    if part.crane_of[child] >= 0 or not (may_take(part, crane, child) and is_on_top(part, child)):
                        continue
                    key = step_to(part.stage, crane, part.cranes[LAST, crane], child) - other.reach[child]
                _apply(part, crane, border, child)
                bound = bound_plan(yard, quay, road) if bound_stage(part) else NEVER
                restore(part, tree.saved[depth, side])
                tried += 1
                if bound <= target:
                    _enter(tree.trial, kept, child, bound * 4096 + key)
                    kept += 1
                    weight += target + 1 - bound
            score = weight / tried ** (rule / 10) if kept > 1 else kept * 1e-9
            if score < fewest:
                fewest = score
                node = tree.nodes[depth]
                node[_SIDE], node[_CRANE], node[_BORDER], node[_UNTRIED] = side, crane, border, kept
                for index in range(kept):
                    tree.children[depth, index] = tree.trial[0, index]
        bound_stage(part)


@inlined
def _enter(trial: Ints, count: int, child: int, key: int) -> None:
    while count and trial[1, count - 1] < key:
        trial[0, count], trial[1, count] = trial[0, count - 1], trial[1, count - 1]
        count -= 1
    trial[0, count], trial[1, count] = child, key


@inlined
def _next_crane(part: Partial) -> int:
    """The open crane that has got least far, or -1."""
    chosen = -1
    for crane in range(len(part.tied_end)):
        if not part.cranes[CLOSED, crane] and (chosen < 0 or part.cranes[CLOCK, crane] < part.cranes[CLOCK, chosen]):
            chosen = crane
    return chosen


@inlined
def _open_border(part: Partial) -> int:
    """The first border between open cranes that is still to be decided, or -1."""
    cranes = part.cranes
    for border in range(1, len(part.tied_end)):
        if cranes[LOW, border] < cranes[HIGH, border] and not (cranes[CLOSED, border - 1] or cranes[CLOSED, border]):
            return border
    return -1
