"""What a checker says of a plan."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import islice
from typing import Any

from yardopt.core.limits import TOLERANCE

MOST_REPORTED_PER_RULE = 100
# Busy shares. Below the first no machine is called a bottleneck; from the second its waits matter little.
MOSTLY_IDLE, FULLY_BUSY = 0.5, 0.75


def slack(objective: float) -> float:
    """How far a figure may lie from the checker's objective and still count as equal."""
    return max(TOLERANCE, 1e-14 * objective)


def meets(bound: float | None, objective: float | None) -> bool:
    """Whether a bound proves the objective optimal. Below 1 the slack shrinks, down to the rounding."""
    if bound is None or objective is None:
        return False
    return bound >= objective - slack(objective) * min(1.0, max(objective, 0.002))


@dataclass(frozen=True)
class Verdict:
    """`objective` and its `parts` are given for a valid plan only.

    So are each machine's busy share of the plan's length, by stage, and a key for what holds the plan up.
    `findings` are a problem's further figures, as plain values; those behind the key are under "bottleneck".
    """

    objective: float | None = None
    violations: list[str] = field(default_factory=list)
    parts: dict[str, float] = field(default_factory=dict)
    utilisation: dict[str, dict[str, float]] = field(default_factory=dict)
    bottleneck: str | None = None
    findings: dict[str, Any] = field(default_factory=dict)

    @property
    def valid(self) -> bool:
        """Whether the plan keeps every rule."""
        return not self.violations

    def __bool__(self) -> bool:
        return self.valid

    def to_dict(self) -> dict[str, Any]:
        """What `yardopt check --json` prints."""
        return {"valid": self.valid, "objective": self.objective, "violations": self.violations}


def held_up_by(cause: str, **figures: Any) -> dict[str, Any]:
    """A verdict's `findings["bottleneck"]`. docs/bottlenecks.md lists the causes and their figures."""
    rounded = {name: round(value, 6) for name, value in figures.items() if isinstance(value, float)}
    return {"cause": cause, **figures, **rounded}


def share_of(part: float, whole: float) -> float:
    return round(part / whole, 6) if whole else 0.0


def reported(rule: str, breaches: Iterator[str]) -> list[str]:
    """The first breaches, each after the name of its rule."""
    texts = [f"{rule}: {text}" for text in islice(breaches, MOST_REPORTED_PER_RULE)]
    if next(breaches, None) is not None:
        texts.append(f"{rule}: further breaches are not listed")
    return texts


def violations_of(rules: Mapping[str, Iterator[str]]) -> list[str]:
    """From each rule's breaches, by its name."""
    return [text for rule, breaches in rules.items() for text in reported(rule, breaches)]


def unmatched(kind: str, wanted: Iterable[str], planned: Iterable[str]) -> Iterator[str]:
    """The jobs that a plan leaves out, repeats or makes up."""
    times_planned = Counter(planned)
    for name in wanted:
        count = times_planned.pop(name, 0)
        if count != 1:
            yield f"{kind} {name!r} is " + (f"planned {count} times" if count else "missing from the plan")
    for name in times_planned:
        yield f"{kind} {name!r} is not in the instance"
