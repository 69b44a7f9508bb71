"""Our own exact method: raises the bound by refuting ever higher targets, and offers the plans it meets."""

from collections.abc import Generator

import numpy as np

from yardopt.core.workers import Steps
from yardopt.problems.unloading.incumbent import Incumbent
from yardopt.problems.unloading.prover.assignment import PAUSED, explore
from yardopt.problems.unloading.prover.clashes import new_cliques
from yardopt.problems.unloading.prover.coverage import find_needs
from yardopt.problems.unloading.prover.judging import Judge, new_cleared
from yardopt.problems.unloading.prover.sequencing import IMPOSSIBLE, POSSIBLE, UNDECIDED, new_sequence
from yardopt.problems.unloading.prover.tree import MOST_CRANES, new_tree, restart
from yardopt.problems.unloading.prover.units import units_of
from yardopt.problems.unloading.ticks import Ticks
from yardopt.problems.unloading.timing import new_timeline

_MOST_UNITS = 600
# Effort counts choices and tasks looked at, each some tens of nanoseconds.
_SLICE = 100_000
_FIRST_PATIENCE, _MOST_PATIENCE = 200_000, 5_000_000
_FINEST_STEP_SHARE = 2e-4


def can_prove(ticks: Ticks) -> bool:
    """The order of ends tells nothing about a task that rounding has left no work."""
    quay = ticks.quay
    units = len(np.unique(quay.bay)) if ticks.one_crane_per_bay else len(quay.bay)
    return units <= _MOST_UNITS and len(quay.ready) <= MOST_CRANES and bool(quay.work.all())


class Prover:
    def __init__(self, incumbent: Incumbent) -> None:
        ticks = incumbent.ticks
        self._incumbent, self._quay = incumbent, ticks.quay
        self._units = units_of(ticks)
        self._tree = new_tree(self._units)
        self._judge = Judge(
            new_cliques(len(self._units.bay)),
            new_sequence(ticks),
            new_timeline(ticks.quay),
            new_cleared(len(ticks.quay.ready)),
        )
        self._patience = _FIRST_PATIENCE

    def steps(self) -> Steps:
        """Effort grows steeply with the target, so the step adapts to make each attempt a few times the last.

        Ends when the bound is met, or when an assignment is too hard to time.
        """
        incumbent = self._incumbent
        step = (incumbent.cost - incumbent.bound) // 4 + 1
        while incumbent.bound < incumbent.cost:
            finest = int(incumbent.cost * _FINEST_STEP_SHARE) + 1
            step = min(max(step, finest), incumbent.cost - incumbent.bound)
            before = self._spent
            allowance = 3 * before + 4 * _SLICE
            verdict = yield from self._attempt(
                incumbent.bound + step - 1, allowance if step > finest else None
            )
            if verdict == IMPOSSIBLE:
                step *= 2 if self._spent - before < allowance // 6 else 1
            elif step > finest:
                step //= 3
            elif self._patience < _MOST_PATIENCE:
                self._patience *= 5
            else:
                return
            yield

    @property
    def _spent(self) -> int:
        return int(self._judge.search.spent[0])

    def _attempt(self, target: int, allowance: int | None) -> Generator[None, None, int]:
        incumbent, tree, search = self._incumbent, self._tree, self._judge.search
        before, forget = self._spent, True
        while True:
            target = min(target, incumbent.cost - 1)
            find_needs(self._units, tree.need, target)
            restart(tree, forget)
            verdict, forget = PAUSED, False
            while verdict == PAUSED and target < incumbent.cost:
                if allowance is not None and self._spent > before + allowance:
                    return UNDECIDED
                pause = self._spent + _SLICE
                verdict = explore(self._quay, self._units, tree, self._judge, target, self._patience, pause)
                if verdict == PAUSED:
                    yield
            if verdict == POSSIBLE:
                incumbent.offer(search.listed, search.crane)
                yield
            elif verdict != PAUSED:
                if verdict == IMPOSSIBLE:
                    incumbent.prove(target + 1)
                return verdict
