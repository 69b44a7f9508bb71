"""Convergence and performance profiles."""

import math
from collections import defaultdict
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter, NullFormatter

from yardopt.bench.figures import SHIFT_SECONDS
from yardopt.bench.findings import Findings
from yardopt.bench.measures import primal_gap
from yardopt.core.problem import Panel

_COLOURS = ("#0b5cad", "#d55e00", "#009e73", "#cc79a7", "#222222", "#e69f00", "#56b4e9", "#7a4fb5")
_DASHES = ("-", "--", "-.")
_FIRST_SECONDS = 1e-3
_LINEAR_BELOW_PERCENT = 0.01
_HEIGHT = 3.0
_PLAIN = FuncFormatter(lambda value, _: f"{value:,.10g}")


def panels(findings: Findings) -> list[Panel]:
    """Curves share a chart only if they cover the same instances."""
    runs, parts = findings.runs, defaultdict(list)
    for group, own in runs.groupby("group", sort=False):
        parts[frozenset(own["variant"])].append(group)
    charts = []
    for groups in parts.values():
        own = runs[runs["group"].isin(groups)]
        names = set(own["instance"])
        part = replace(findings, runs=own, rows=[row for row in findings.rows if row.instance in names])
        charts += _panels_of(part, f" ({', '.join(groups)})" if len(parts) > 1 else "")
    return charts


def _panels_of(findings: Findings, where: str) -> list[Panel]:
    charts = [Panel(f"Convergence{where}", _HEIGHT, partial(plot_convergence, findings))]
    runs = findings.runs
    for title, column, solved in (
        ("time to proof", "time_to_proof", runs["proved"]),
        ("primal integral", "primal_integral", runs["has_plan"]),
    ):
        if solved.any():
            ratios = performance_ratios(runs, column, solved)
            draw = partial(plot_profile, ratios, findings.variants)
            charts.append(Panel(f"Performance profile: {title}{where}", _HEIGHT, draw))
    return charts


def mean_gaps(findings: Findings, moments: np.ndarray) -> dict[str, np.ndarray]:
    """Each variant's mean primal gap at each moment."""
    best = findings.runs.groupby("instance")["best_known"].first().to_dict()
    curves = defaultdict(list)
    for row in findings.rows:
        gaps = np.array([1.0, *(primal_gap(point[1], best[row.instance]) for point in row.history)])
        passed = np.searchsorted([point[0] for point in row.history], moments, side="right")
        curves[row.variant].append(gaps[passed])
    return {variant: np.mean(own, axis=0) for variant, own in curves.items()}


def performance_ratios(runs: pd.DataFrame, column: str, solved: pd.Series) -> dict[str, np.ndarray]:
    """Each run's cost over the least on its instance and seed (Dolan and Moré); infinite if unsolved."""
    cost = (runs[column] + SHIFT_SECONDS).where(solved)
    ratio = (cost / cost.groupby([runs["instance"], runs["seed"]]).transform("min")).fillna(math.inf)
    return {variant: np.sort(own.to_numpy()) for variant, own in ratio.groupby(runs["variant"], sort=False)}


def plot_convergence(findings: Findings, ax: Axes) -> None:
    runs = findings.runs
    last = np.nanmax([runs["time_limit"].max(), runs["seconds"].max(), 10 * _FIRST_SECONDS])
    moments = np.geomspace(_FIRST_SECONDS, last, 250)
    for variant, gaps in mean_gaps(findings, moments).items():
        ax.step(moments, 100 * gaps, where="post", **_style(variant, findings.variants))
    ax.set_yscale("symlog", linthresh=_LINEAR_BELOW_PERCENT, linscale=0.5)
    ax.set(ylim=(-_LINEAR_BELOW_PERCENT / 4, 150), xlim=(_FIRST_SECONDS, last))
    ax.set_yticks([0, 0.01, 0.1, 1, 10, 100])
    _finish(ax, "Time (s)", "Mean primal gap (%; 100 without a plan)")


def plot_profile(ratios: dict[str, np.ndarray], variants: list[str], ax: Axes) -> None:
    widest = 1.5 * max(own[np.isfinite(own)].max(initial=7.0) for own in ratios.values())
    for variant, own in ratios.items():
        factors = np.unique([1.0, *own[np.isfinite(own)], widest])
        shares = 100 * np.searchsorted(own, factors, side="right") / len(own)
        ax.step(factors, shares, where="post", **_style(variant, variants))
    ax.set(xlim=(1, widest), ylim=(-3, 103))
    _finish(ax, "Factor above the best variant on the same instance", "Runs within the factor (%)")


def _style(variant: str, variants: list[str]) -> dict[str, Any]:
    index = variants.index(variant)
    colour, dashes = _COLOURS[index % len(_COLOURS)], _DASHES[index % len(_DASHES)]
    return {"label": variant, "color": colour, "linestyle": dashes, "linewidth": 1.8}


def _finish(ax: Axes, across: str, upward: str) -> None:
    ax.set(xscale="log", xlabel=across, ylabel=upward)
    for axis in (ax.xaxis, ax.yaxis):
        axis.set_major_formatter(_PLAIN)
        axis.set_minor_formatter(NullFormatter())
    ax.tick_params(labelsize=9)
    ax.grid(color="#e6e8eb")
    ax.spines[["top", "right"]].set_visible(False)
    # The legend stands beside the chart, where any number of variants fits.
    box = ax.get_position()
    ax.set_position((box.x0, box.y0, 0.8 * box.width, box.height))
    lines = ax.get_lines()
    legend = ax.legend(
        lines, ["variant"] * len(lines), loc="upper left", bbox_to_anchor=(1.01, 1), frameon=False, fontsize=9
    )
    # Set afterwards, since matplotlib hides a label that starts with an underscore.
    for text, line in zip(legend.get_texts(), lines, strict=True):
        text.set(text=line.get_label(), parse_math=False)
