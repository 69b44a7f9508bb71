"""Judging a suite's targets by its own runs."""

import math
from dataclasses import dataclass

import pandas as pd

from yardopt.bench.figures import FIGURES, number
from yardopt.bench.suite import Target


@dataclass(frozen=True)
class Judgement:
    """`met` is None for a figure that has no limit."""

    subject: str
    wanted: str
    measured: str
    value: float
    met: bool | None


def judge(target: Target, runs: pd.DataFrame) -> Judgement:
    figure = FIGURES[target.figure]
    own = runs[runs["variant"] == target.variant]
    if target.groups:
        own = own[own["group"].isin(target.groups)]
    value, used = figure.of(own), own
    variants, unit, measured = target.variant, figure.unit, figure.text(value)
    if target.divided_by:
        other = runs[(runs["variant"] == target.divided_by) & runs["instance"].isin(own["instance"])]
        divisor, used = figure.of(other), pd.concat([own, other])
        value = value / divisor if divisor else math.inf if value > 0 else math.nan
        variants, unit = f"{target.variant} ÷ {target.divided_by}", "×"
        measured = f"{number(value)}× ({measured} ÷ {figure.text(divisor)})"
    elif figure.summarise is sum:
        measured += f" of {len(own)}"
    # A mean over the runs that happened to succeed meets nothing.
    if lacking := int(used[figure.column].isna().sum()):
        measured += f"; no value for {lacking} of {len(used)} runs"
    if figure.column == "time_to_proof" and (capped := int((~used["proved"]).sum())):
        measured += f"; {capped} of {len(used)} runs have no proof and count as the limit"

    limits = [
        (f"{sign} {limit:g}{unit}", direction * round(value - limit, 9) >= 0)
        for sign, direction, limit in (("≥", 1, target.at_least), ("≤", -1, target.at_most))
        if limit is not None
    ]
    where = f" on {', '.join(target.groups)}" if target.groups else ""
    return Judgement(
        subject=f"{figure.label}: {variants}{where}" + (f" ({target.note})" if target.note else ""),
        wanted=" and ".join(text for text, _ in limits) or "–",
        measured=measured,
        value=value,
        met=not lacking and all(kept for _, kept in limits) if limits else None,
    )
