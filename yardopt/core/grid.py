"""Recovers the exact fractions behind floats, so that times can be counted in whole steps."""

import math
from collections.abc import Iterable
from fractions import Fraction

MAX_DENOMINATOR = 10**7
# Far enough under the checker's tolerance, which is absolute, however large the value.
_MOST_ERROR = 1e-9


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
