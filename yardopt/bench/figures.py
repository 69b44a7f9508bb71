"""The figures that tables show and targets name. Each sums up one column of the runs."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from statistics import fmean, geometric_mean
from typing import Any

from yardopt.core.verdict import slack

# The usual shifts of 1 or 10 s would let a solver's few slow runs outweigh all proofs in milliseconds.
SHIFT_SECONDS = 0.01


def shifted_geometric_mean(values: Sequence[float], shift: float = SHIFT_SECONDS) -> float:
    return geometric_mean([value + shift for value in values]) - shift


def percent_above(value: float | None, base: float | None) -> float:
    if value is None or base is None:
        return math.nan
    if abs(value - base) <= slack(base):
        return 0.0
    return 100 * (value - base) / base if base else math.inf


@dataclass(frozen=True)
class Figure:
    label: str
    column: str
    summarise: Callable[[Sequence[float]], float]
    unit: str = ""

    def of(self, runs: Any) -> float:
        """Over the runs that have a value; NaN if none has."""
        values = runs[self.column].dropna().tolist()
        return self.summarise(values) if values else math.nan

    def text(self, value: float) -> str:
        return number(value) + ("" if math.isnan(value) else self.unit)


FIGURES = {
    "plans": Figure("Plans", "has_plan", sum),
    "proved": Figure("Proved", "proved", sum),
    "reached": Figure("Reached", "reached", sum),
    "objective": Figure("Mean objective", "objective", fmean),
    "gap_to_reference": Figure("Gap to reference", "gap_to_reference", fmean, "%"),
    "gap_to_best": Figure("Gap to best known", "gap_to_best", fmean, "%"),
    "gap_to_bound": Figure("Gap to own bound", "gap_to_bound", fmean, "%"),
    "worst_gap_to_bound": Figure("Worst gap to own bound", "gap_to_bound", max, "%"),
    "gap_to_best_bound": Figure("Gap to best bound", "gap_to_best_bound", fmean, "%"),
    "time_to_proof": Figure("Time to proof", "time_to_proof", shifted_geometric_mean, " s"),
    "mean_time_to_proof": Figure("Arithmetic mean time to proof", "time_to_proof", fmean, " s"),
    "seconds": Figure("Mean time", "seconds", fmean, " s"),
    "primal_integral": Figure("Primal integral", "primal_integral", fmean, " s"),
    "peak_memory": Figure("Peak memory", "peak_memory_mb", max, " MB"),
}


def number(value: float) -> str:
    """Three significant digits, but never fewer than the whole part has."""
    if math.isnan(value):
        return "–"
    return f"{value:,.0f}" if abs(value) >= 999.5 else f"{value:.3g}"
