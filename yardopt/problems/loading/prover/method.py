"""Raises the bound by refuting one target after another, and lowers the target on finding a plan."""

from collections.abc import Generator

from yardopt.core.workers import Steps
from yardopt.problems.loading.incumbent import Incumbent
from yardopt.problems.loading.prover.branching import Goal
from yardopt.problems.loading.prover.partial import new_partial
from yardopt.problems.loading.prover.plan_bound import new_road
from yardopt.problems.loading.prover.tree import EXHAUSTED, FOUND, IN_DOUBT, explore, new_tree
from yardopt.problems.loading.prover.trucking import new_dispatch
from yardopt.problems.loading.ticks import Terminal
from yardopt.problems.loading.timing import Choices

_MOST_CONTAINERS, _MOST_CRANES = 300, 12
_FEW_CONTAINERS = 14
# The work of one call of the kernel: a few milliseconds.
_SLICE = 100_000
# A refutation is quick if it takes at most so many calls, or twice as many as the one before.
_QUICK = 5


def can_prove(terminal: Terminal) -> bool:
    cranes = max(len(terminal.yard.ready), len(terminal.quay.ready))
    return len(terminal.trip) <= _MOST_CONTAINERS and cranes <= _MOST_CRANES


def proving(incumbent: Incumbent) -> Steps:
    """The stride from the bound to the next target grows while refutations are quick."""
    stride, former_calls = max(1, (incumbent.cost - incumbent.bound) // 16), _QUICK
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
    yard, quay = sides = new_partial(terminal.yard), new_partial(terminal.quay)
    road, trucks, tree = new_road(terminal), new_dispatch(terminal), new_tree(yard, quay)
    calls, outcome = 0, None
    while outcome != EXHAUSTED:
        target = min(target, incumbent.cost - 1)
        outcome = explore(sides, road, trucks, tree, Goal(target, len(road.trip) <= _FEW_CONTAINERS), _SLICE)
        if outcome == FOUND:
            incumbent.offer(
                Choices(yard.placed, trucks.order, quay.placed[::-1], yard.crane_of, quay.crane_of)
            )
        calls += 1
        yield
    if tree.counters[IN_DOUBT]:
        return None
    incumbent.prove(target + 1)
    return calls
