"""Raises the bound by refuting one target after another, until a target turns out to have a plan."""

import os
from collections.abc import Generator

from yardopt.core.workers import Steps
from yardopt.problems.loading.incumbent import Incumbent
from yardopt.problems.loading.prover.partial import new_partial
from yardopt.problems.loading.prover.plan_bound import new_road
from yardopt.problems.loading.prover.tree import EXHAUSTED, FOUND, IN_DOUBT, explore, new_tree
from yardopt.problems.loading.prover.trucking import new_dispatch
from yardopt.problems.loading.ticks import Terminal
from yardopt.problems.loading.timing import Choices

_MOST_CONTAINERS = 300
_MOST_CRANES = 12
# Nodes times containers squared in one call of the kernel: a few milliseconds.
_SLICE = 10_000
_PATIENCE = 20
_RULE = 0
_QUICK = 5
exec(os.environ.get("TUNE", ""))


def can_prove(terminal: Terminal) -> bool:
    cranes = max(len(terminal.yard.ready), len(terminal.quay.ready))
    return len(terminal.trip) <= _MOST_CONTAINERS and cranes <= _MOST_CRANES


def proving(incumbent: Incumbent) -> Steps:
    """The stride from the bound to the next target grows while refutations are quick."""
    stride, former_calls = max(1, (incumbent.cost - incumbent.bound) // 8), _QUICK
    while incumbent.bound < incumbent.cost:
        calls = yield from _refute(incumbent, incumbent.bound + stride - 1)
        if calls is None:
            return
        if calls <= max(_QUICK, 2 * former_calls):
            stride *= 2
        elif calls > 8 * former_calls:
            stride = max(1, stride // 2)
        former_calls = calls


def _refute(incumbent: Incumbent, target: int) -> Generator[None, None, int | None]:
    """Prove that no plan better than the best ends by `target`. Returns the calls taken, or None in doubt."""
    terminal = incumbent.terminal
    count = len(terminal.trip)
    yard, quay = sides = new_partial(terminal.yard), new_partial(terminal.quay)
    road, trucks, tree = new_road(terminal), new_dispatch(terminal), new_tree(yard, quay)
    calls, outcome = 0, None
    while outcome != EXHAUSTED:
        target = min(target, incumbent.cost - 1)
        outcome = explore(sides, road, trucks, tree, target, 30000 if count < 15 else _PATIENCE * count, max(1, _SLICE // count**2), _RULE)
        if outcome == FOUND:
            incumbent.offer(Choices(yard.placed, trucks.order, quay.placed[::-1], yard.crane_of, quay.crane_of))
            # The same cranes' plans may do better still with the trucks in another order.
            tree.counters[0] -= 1
            tree.nodes[tree.counters[0], 3] += 1
        calls += 1
        yield
    if tree.counters[IN_DOUBT]:
        return None
    incumbent.prove(target + 1)
    return calls
