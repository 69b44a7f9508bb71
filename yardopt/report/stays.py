"""A checker's findings on costs and trucks' stays, in words. Without them there is nothing to say."""

from collections.abc import Mapping
from typing import Any

from yardopt.core.records import Instance
from yardopt.report.wording import duration, number

Findings = Mapping[str, Any]

IN_TIME_UNITS = ("last_end", "mean_stay", "longest_stay")


def has_stays(findings: Findings) -> bool:
    return "mean_stay" in findings


def cost_of(part: str, findings: Findings) -> float | None:
    """What one of the objective's parts adds to it, where parts have prices."""
    return findings.get(f"cost_of_{part}")


def stay_facts(instance: Instance, findings: Findings) -> list[tuple[str, str]]:
    """Labels and values."""
    if not has_stays(findings):
        return []
    return [
        ("mean stay", duration(findings["mean_stay"], instance.time_unit)),
        ("longest stay", duration(findings["longest_stay"], instance.time_unit)),
        ("delayed trucks", f"{number(findings['delayed_trucks'])} of {number(instance.job_count)}"),
        ("work ends after", duration(findings["last_end"], instance.time_unit)),
    ]


def stays_in_words(findings: Findings, unit: str) -> str:
    mean, longest = (duration(findings[name], unit) for name in ("mean_stay", "longest_stay"))
    return f"Trucks stay {mean} on average and {longest} at most."
