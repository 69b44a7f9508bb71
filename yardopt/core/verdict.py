"""What a checker says of a plan."""

from dataclasses import dataclass, field
from typing import Any

from yardopt.core.limits import TOLERANCE


def slack(objective: float) -> float:
    """How far a figure may lie from the checker's objective and still count as equal."""
    return max(TOLERANCE, 1e-14 * objective)


@dataclass(frozen=True)
class Verdict:
    """`objective` and its `parts` are given for a valid plan only."""

    objective: float | None = None
    violations: list[str] = field(default_factory=list)
    parts: dict[str, float] = field(default_factory=dict)

    @property
    def valid(self) -> bool:
        return not self.violations

    def __bool__(self) -> bool:
        return self.valid

    def to_dict(self) -> dict[str, Any]:
        return {"valid": self.valid, "objective": self.objective, "violations": self.violations}
