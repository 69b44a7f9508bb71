"""Paired tests between variants."""

from collections.abc import Iterable

import numpy as np
import pandas as pd
from scipy import stats

from yardopt.bench.figures import SHIFT_SECONDS

MEASURES = {
    "primal_gap": "Final plan",
    "time_to_proof": "Time to proof",
    "primal_integral": "Primal integral",
}

_COLUMNS = ["measure", "first", "second", "wins", "ties", "losses", "p"]


def paired_tests(runs: pd.DataFrame, pairs: Iterable[tuple[str, str]]) -> pd.DataFrame:
    """Wilcoxon's two-sided signed-rank test; a win is an instance where the first variant is lower.

    An instance is one observation, since the seeds of one instance are not independent evidence.
    """
    scores = runs.assign(time_to_proof=np.log(runs["time_to_proof"] + SHIFT_SECONDS))
    means = scores.groupby(["variant", "instance"])[list(MEASURES)].mean()
    lines = []
    for first, second in pairs:
        differences = (means.loc[first] - means.loc[second]).dropna().round(9)
        for measure in MEASURES if len(differences) else ():
            values = differences[measure].to_numpy()
            counts = [int(count.sum()) for count in (values < 0, values == 0, values > 0)]
            lines.append([measure, first, second, *counts, _signed_rank_p(values[values != 0])])
    table = pd.DataFrame(lines, columns=_COLUMNS)
    table["adjusted_p"] = table.groupby("measure")["p"].transform(stats.false_discovery_control)
    return table


def _signed_rank_p(differences: np.ndarray) -> float:
    return float(stats.wilcoxon(differences).pvalue) if len(differences) else 1.0
