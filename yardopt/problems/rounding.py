"""Steps for times that have no common one, and a unit in which prices are whole."""

import math
from collections.abc import Sequence
from fractions import Fraction

from yardopt.core.grid import MOST_EXACT_COST, coarse_step

_MOST_JOBS_THAT_COARSEN = 100
_MOST_COST = 2**59


def step_beside(job: float, horizon: float, cost_per_step: float = 1) -> Fraction:
    """Small beside the time of one `job`, however long the horizon, as far as costs stay exact.

    The search sees only rounded times, and what it cannot see turns into waiting in the plan.
    """
    finest = Fraction(10) ** math.ceil(math.log10(horizon * cost_per_step / MOST_EXACT_COST))
    return max(finest, coarse_step(min(horizon, _MOST_JOBS_THAT_COARSEN * job) or horizon))


def whole_prices(prices: Sequence[Fraction], most: Sequence[int]) -> tuple[list[int], Fraction, bool]:
    """The prices in a common unit, that unit, and whether they are exact or else rounded down.

    `most` is the largest amount that each is paid for. The cost of all those must stay within 64 bits.
    """
    unit = Fraction(math.gcd(*(p.numerator for p in prices)) or 1, math.lcm(*(p.denominator for p in prices)))
    worst = Fraction(sum(price * amount for price, amount in zip(prices, most, strict=True)))
    exact = worst / unit <= _MOST_COST
    if not exact:
        unit = worst / _MOST_COST
    return [price // unit for price in prices], unit, exact
