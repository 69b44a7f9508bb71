"""Recovers the exact fractions behind floats, so that times can be counted in whole steps."""

import math
from collections.abc import Iterable
from fractions import Fraction

from yardopt.core.errors import InputError
from yardopt.core.limits import MAX_FRACTIONAL_END, MAX_START

MAX_DENOMINATOR = 10**7
# Costs stay exact as floats, and sums over cranes or trucks stay within 64 bits.
MOST_EXACT_COST = 2**46
_ROUNDED_HORIZON = 2**27
_FINE_HORIZON = 2**50
# Far enough under the checker's tolerance, which is absolute, however large the value.
_MOST_ERROR = 1e-9


def as_fraction(figure: float) -> Fraction:
    """The fraction that was meant, if there is a simple one, and else the float's own value."""
    return exact_fraction(figure) or Fraction(figure)


def exact_fraction(value: float) -> Fraction | None:
    """The simple fraction that `value` stands for, allowing for a few roundings; None if there is none."""
    if value == int(value):
        return Fraction(int(value))
    decimal = Fraction(f"{value:.13g}")
    for candidate in (decimal, Fraction(value).limit_denominator(10**4)):
        error = abs(float(candidate) - value)
        if candidate.denominator <= MAX_DENOMINATOR and error <= min(1e-13 * abs(value), _MOST_ERROR):
            return candidate
    return None


def common_step(values: Iterable[float]) -> Fraction | None:
    """The largest step of which all values are whole multiples; None if it would be too fine."""
    numerator, denominator = 0, 1
    for value in set(values):
        fraction = exact_fraction(value)
        if fraction is None:
            return None
        numerator = math.gcd(numerator, fraction.numerator)
        denominator = math.lcm(denominator, fraction.denominator)
        if denominator > MAX_DENOMINATOR:
            return None
    return Fraction(numerator or 1, denominator)


def coarse_step(horizon: float, cost_per_step: float = 1) -> Fraction:
    """A step to round times down to, where they have no usable common one."""
    most_steps = min(_ROUNDED_HORIZON, MOST_EXACT_COST / cost_per_step)
    return Fraction(10) ** math.ceil(math.log10(horizon / most_steps))


def fine_step(horizon: float) -> Fraction:
    """A step to round times up to, so fine that a plan loses nothing by it that the checker could see."""
    return Fraction(2) ** math.ceil(math.log2(horizon / _FINE_HORIZON))


def moments(counts: Iterable[int], step: Fraction) -> list[float]:
    """Counts of steps as a plan's times, unless they are too late for the checker to tell apart."""
    numerator, denominator = step.numerator, step.denominator
    times = [count * numerator / denominator for count in counts]
    last = max(times, default=0.0)
    if last > MAX_FRACTIONAL_END and denominator > 1:
        raise InputError(
            f"the plan runs until {last:.6g}, and beyond {MAX_FRACTIONAL_END:,} fractional times lose "
            "the checker's accuracy; use whole numbers or a larger time_unit"
        )
    if last > MAX_START:
        raise InputError(f"the plan runs until {last:.6g}, beyond {MAX_START:g}; use a larger time_unit")
    return times
