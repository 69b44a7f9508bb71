"""The step that times are rounded down to, where they have no common one."""

import math
from fractions import Fraction

from yardopt.core.grid import MOST_EXACT_COST, coarse_step

_MOST_JOBS_THAT_COARSEN = 100


def step_beside(job: float, horizon: float, cost_per_step: float = 1) -> Fraction:
    """Small beside the time of one `job`, however long the horizon, as far as costs stay exact.

    The search sees only rounded times, and what it cannot see turns into waiting in the plan.
    """
    finest = Fraction(10) ** math.ceil(math.log10(horizon * cost_per_step / MOST_EXACT_COST))
    return max(finest, coarse_step(min(horizon, _MOST_JOBS_THAT_COARSEN * job) or horizon))
