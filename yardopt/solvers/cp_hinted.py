"""The base of the native CP-SAT models."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Any

from ortools.sat.python import cp_model

from yardopt.solvers.cp_method import Brief


class HintedModel(ABC):
    """Minimises `cost`. CP-SAT can lose a partial hint, so with a start each variable is hinted as made."""

    def __init__(self, brief: Brief) -> None:
        self.model = cp_model.CpModel()
        self.checkpoint = brief.checkpoint
        self._hinted = brief.hinted
        self.cost = self.integer(brief.floor, brief.known.cost, brief.known.cost)
        self.model.minimize(self.cost)

    @property
    @abstractmethod
    def row_weight(self) -> int:
        """No row's coefficients total more. Presolve may write any range of values as a coefficient."""

    @abstractmethod
    def offer(self, incumbent: Any, values: Sequence[int]) -> None:
        """Pass on the discrete choices of a solution, whose values are by variable index."""

    def integer(self, low: int, high: int, hint: int) -> Any:
        return self._with_hint(self.model.new_int_var(low, high, ""), hint)

    def boolean(self, hint: bool) -> Any:
        return self._with_hint(self.model.new_bool_var(""), int(hint))

    def limit(self, intervals: list[Any], capacity: int) -> None:
        if len(intervals) <= capacity:
            return
        if capacity == 1:
            self.model.add_no_overlap(intervals)
        else:
            self.model.add_cumulative(intervals, [1] * len(intervals), capacity)

    def share_machines(self, starts: Sequence[Any], lengths: Sequence[int], machines: int) -> None:
        """A job of no length needs a machine too, so each has an instant of its own at the head of a tick."""
        instants = {job: k for k, job in enumerate(job for job, length in enumerate(lengths) if not length)}
        scale, jobs = len(instants) + 1, []
        for job, (start, length) in enumerate(zip(starts, lengths, strict=True)):
            offset, size = (len(instants), scale * length - len(instants)) if length else (instants[job], 1)
            jobs.append(self.model.new_fixed_size_interval_var(scale * start + offset, size, ""))
        self.limit(jobs, machines)

    def _with_hint(self, variable: Any, hint: int) -> Any:
        if self._hinted:
            self.model.add_hint(variable, hint)
        return variable
