"""From a feasible plan's times, which may be a solver's, to an order that times no later."""

import numpy as np
from numpy.typing import ArrayLike

from yardopt.core.arrays import Ints


def order_of(start: ArrayLike, end_or_length: ArrayLike) -> Ints:
    """Starts within a solver's tolerance count as equal. The shorter, which may take no time, goes first."""
    starts = np.array(start, float)
    by_start = np.argsort(starts, kind="stable")
    moment = np.empty(len(starts), np.int64)
    moment[by_start] = np.cumsum(np.diff(starts[by_start], prepend=-np.inf) > 1e-6)
    return np.lexsort((np.array(end_or_length, float), moment))
