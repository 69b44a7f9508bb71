"""The outcome of a solve."""

from dataclasses import dataclass, field
from typing import Any, Literal

from yardopt.core.records import Plan
from yardopt.core.run import Progress, relative_gap
from yardopt.core.version import FORMAT

Status = Literal["optimal", "feasible", "infeasible", "no_solution"]


@dataclass(frozen=True)
class Result:
    """`objective` is the checker's value for `plan`, and `bound` is proved for the problem as specified.

    `bottleneck`, `utilisation` and `findings` are the checker's too, where a problem has them; see `Verdict`.
    """

    problem: str
    instance: str
    method: str
    status: Status
    objective: float | None
    bound: float | None
    seconds: float
    plan: Plan | None = field(repr=False)
    parts: dict[str, float] = field(default_factory=dict, repr=False)
    history: list[Progress] = field(default_factory=list, repr=False)
    seed: int = field(default=0, repr=False)
    options: dict[str, Any] = field(default_factory=dict, repr=False)
    versions: dict[str, str] = field(default_factory=dict, repr=False)
    notes: list[str] = field(default_factory=list, repr=False)
    details: dict[str, Any] = field(default_factory=dict, repr=False)
    interrupted: bool = field(default=False, repr=False)
    bottleneck: str | None = field(default=None, repr=False)
    utilisation: dict[str, dict[str, float]] = field(default_factory=dict, repr=False)
    findings: dict[str, Any] = field(default_factory=dict, repr=False)

    @property
    def gap(self) -> float | None:
        """(objective − bound) / objective."""
        return relative_gap(self.objective, self.bound)

    def to_dict(self) -> dict[str, Any]:
        """Plain values, as written to JSON."""
        return {
            "format": FORMAT,
            "problem": self.problem,
            "instance": self.instance,
            "method": self.method,
            "status": self.status,
            "objective": self.objective,
            "bound": self.bound,
            "gap": self.gap,
            "seconds": self.seconds,
            "parts": self.parts,
            "bottleneck": self.bottleneck,
            "utilisation": self.utilisation,
            "findings": self.findings,
            "notes": self.notes,
            "interrupted": self.interrupted,
            "seed": self.seed,
            "options": self.options,
            "versions": self.versions,
            "details": self.details,
            "plan": None if self.plan is None else self.plan.to_dict(),
            "history": [vars(progress).copy() for progress in self.history],
        }


class Interrupted(KeyboardInterrupt):
    """Ctrl-C ended a solve. It ends the caller's loop too, and carries the best `result` so far."""

    def __init__(self, result: Result) -> None:
        super().__init__()
        self.result = result
