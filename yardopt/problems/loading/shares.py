"""The least time that each container costs its crane, whatever the order.

Bounds read both stages outwards: the yard from time 0 on, the quay from the end back. In both, a stack is
then worked from the top, and the step to a container includes that container's own swing.
"""

from typing import NamedTuple

import numpy as np

from yardopt.core.arrays import Ints
from yardopt.problems.loading.ticks import Stage


class Shares(NamedTuple):
    """Any run of steps after a crane's first takes at least the sum of `share`.

    It also takes the sum of `plain`, and the difference in `crossing` between the bays that it reaches.
    """

    plain: Ints
    share: Ints  # `plain`, with travel from the nearest other container
    crossing: Ints  # by rank: running total of the travel that no swing can hide
    rebate: Ints  # taken off a measured container's share, for the next step's swing that it saves
    sure_swing: Ints  # what no measured cycle can save
    sure_bay_time: int
    least_swing: int
    by_share: Ints


def shares_of(stage: Stage) -> Shares:
    measured = int(stage.measured.sum())
    swing, rebate = stage.swing, np.zeros_like(stage.swing)
    if measured and stage.is_quay:
        # Each measured cycle saves one swing, at best one of the longest.
        longest = min(np.sort(swing)[-measured], stage.own[stage.measured == 1].min())
        swing, rebate = np.minimum(swing, longest), longest * stage.measured
    sure_swing = np.zeros_like(swing) if measured and stage.is_quay else swing
    bay_time = 0 if measured else stage.bay_time
    gaps = np.diff(stage.bays)
    nearest = np.zeros_like(stage.bays)
    if len(gaps):
        alone = np.bincount(stage.rank) == 1
        nearest = alone * np.minimum(np.append(gaps[0], gaps), np.append(gaps, gaps[-1]))
    share = stage.own + np.maximum(swing, bay_time * nearest[stage.rank]) - rebate
    return Shares(
        plain=stage.own + swing - rebate,
        share=share,
        crossing=np.append(0, np.maximum(0, bay_time * gaps - swing.max()).cumsum()),
        rebate=rebate,
        sure_swing=sure_swing,
        sure_bay_time=bay_time,
        least_swing=int(sure_swing.min()) if stage.is_quay else 0,
        by_share=np.argsort(share, kind="stable"),
    )
