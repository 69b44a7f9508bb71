"""One variant's objectives against another's, instance by instance, for targets and t-tests."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from statistics import fmean
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import stats

from yardopt.bench.figures import percent_above
from yardopt.bench.job import CRASHED, TIMED_OUT, WRONG

SIGNIFICANCE = 0.05


def side_by_side(runs: pd.DataFrame, variant: str, other: str) -> pd.DataFrame:
    """A line for each instance that both ran on: `own` and `other` are means over the seeds.

    An honest end without a plan counts as infinite. A failed run says nothing about its method, and is NaN.
    """
    failed = runs["status"].isin((CRASHED, TIMED_OUT, WRONG))
    scores = runs.assign(objective=runs["objective"].fillna(math.inf).mask(failed))
    seeds = {key: own.to_numpy() for key, own in scores.groupby(["variant", "instance"])["objective"]}
    lines = []
    for instance, group in runs.groupby("instance", sort=False)["group"].first().items():
        own, theirs = seeds.get((variant, instance)), seeds.get((other, instance))
        if own is not None and theirs is not None:
            lines.append((group, own.mean(), theirs.mean(), own.max(), theirs.min()))
    return pd.DataFrame(lines, columns=["group", "own", "other", "own_worst", "other_best"])


def with_plans(pairs: pd.DataFrame) -> pd.DataFrame:
    return pairs[(pairs["own"] < math.inf) & (pairs["other"] < math.inf)]


class TTest(NamedTuple):
    """`t` is positive where the variant's objectives are above the other's. NaN below two instances."""

    t: float
    p: float

    @property
    def sign(self) -> int:
        """That of `t` if the difference is significant, else 0."""
        return int(np.sign(self.t)) if self.p < SIGNIFICANCE else 0


def t_test(pairs: pd.DataFrame) -> TTest:
    """Student's two-sided paired test."""
    differences = (pairs["own"] - pairs["other"]).round(9).to_numpy()
    if len(differences) < 2:
        return TTest(math.nan, math.nan)
    mean, error = differences.mean(), differences.std(ddof=1) / math.sqrt(len(differences))
    if np.ptp(differences) == 0:
        return TTest(math.copysign(math.inf, mean), 0.0) if mean else TTest(0.0, 1.0)
    return TTest(float(mean / error), float(2 * stats.t.sf(abs(mean / error), len(differences) - 1)))


def percents_above(pairs: pd.DataFrame) -> list[float]:
    return list(map(percent_above, pairs["own"], pairs["other"]))


def _count_above(values: pd.Series, bases: pd.Series) -> int:
    return sum(
        value > base and (value == math.inf or percent_above(value, base) > 0)
        for value, base in zip(values, bases, strict=True)
    )


def _groups_ahead(pairs: pd.DataFrame) -> int:
    return sum(t_test(own).sign < 0 for _, own in pairs.groupby("group"))


@dataclass(frozen=True)
class Comparison:
    """`counts` is what a count is out of; without it the figure is a percentage."""

    label: str
    summarise: Callable[[pd.DataFrame], float]
    counts: str = ""

    def usable(self, pairs: pd.DataFrame) -> pd.DataFrame:
        """To be behind or ahead on an instance takes no plan; all else does."""
        return pairs.dropna() if self.counts == "instances" else with_plans(pairs)


COMPARISONS = {
    "behind": Comparison("Behind", lambda p: _count_above(p["own"], p["other"]), "instances"),
    "behind_at_worst": Comparison(
        "Worst seed behind best seed", lambda p: _count_above(p["own_worst"], p["other_best"]), "instances"
    ),
    "ahead": Comparison("Ahead", lambda p: _count_above(p["other"], p["own"]), "instances"),
    "groups_ahead": Comparison("Ahead by the t-test", _groups_ahead, "groups"),
    "percent_above": Comparison("Mean percent above", lambda p: fmean(percents_above(p))),
    "worst_percent_above": Comparison("Worst percent above", lambda p: max(percents_above(p))),
    "percent_below": Comparison("Mean percent below", lambda p: 0.0 - fmean(percents_above(p))),
}
