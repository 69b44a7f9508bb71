"""The paper's Algorithm 1: zones that hold about as many containers each."""

import numpy as np

from yardopt.core.arrays import Ints
from yardopt.problems.loading.ticks import Stage


def balanced_cranes(stage: Stage) -> Ints:
    """Each container's crane. A crane takes whole bays until it has its share; the last takes the rest."""
    cranes = len(stage.ready)
    share = int(len(stage.bay) / cranes + 0.5)
    owners, crane, load = [], 0, 0
    for containers in np.bincount(stage.rank).tolist():
        owners.append(crane)
        load += containers
        if load >= share and crane + 1 < cranes:
            crane, load = crane + 1, 0
    return np.array(owners, np.int64)[stage.rank]
