"""A checker's findings on the bottleneck, in words. Without a valid plan there is nothing to say."""

from collections.abc import Mapping
from string import Formatter
from typing import Any

from yardopt.core.records import Instance
from yardopt.report.bottleneck_phrases import PHRASES
from yardopt.report.wording import counted, duration, wait


def bottleneck_in_words(instance: Instance, findings: Mapping[str, Any]) -> str | None:
    """One or two sentences."""
    if "bottleneck" not in findings:
        return None
    subject, evidence, advice = _filled(instance, findings["bottleneck"])
    opening = f"The bottleneck is {subject}" if subject else "There is no bottleneck"
    return f"{opening}: {evidence}. {advice}".rstrip()


def bottleneck_in_brief(instance: Instance, findings: Mapping[str, Any]) -> str | None:
    """Such as "trucks: the fleet of 3 is busy 80% of the time"."""
    if "bottleneck" not in findings:
        return None
    subject, evidence, _ = _filled(instance, findings["bottleneck"])
    return f"{subject.removeprefix('the ') or 'none'}: {evidence}"


class _Figures(Formatter):
    def __init__(self, time_unit: str) -> None:
        self.time_unit = time_unit

    def format_field(self, value: Any, format_spec: str) -> str:
        if format_spec == "time":
            return duration(value, self.time_unit)
        if format_spec == "wait":
            return wait(value)
        if format_spec == "share":
            return f"{value:.0%}"
        return counted(value, format_spec) if format_spec.isalpha() else format(value, format_spec)


def _filled(instance: Instance, holdup: Mapping[str, Any]) -> list[str]:
    following = [f"block {name} ({share:.0%})" for name, share in holdup.get("next_blocks", {}).items()]
    overrun = holdup.get("overrun")
    fields = {
        **holdup,
        "station": "the gate" if holdup.get("block") is None else f"block {holdup['block']}",
        "sooner": f"more than {duration(overrun, instance.time_unit)} sooner" if overrun else "sooner",
        "next_blocks": f"After it: {' and '.join(following)}." if following else "",
    }
    figures = _Figures(instance.time_unit)
    return [figures.vformat(text or "", (), fields) for text in PHRASES[instance.problem][holdup["cause"]]]
