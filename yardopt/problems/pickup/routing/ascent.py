"""Subgradient ascent with momentum, for prices that are never negative.

Far-apart times hardly affect each other, so nearly every step worsens some part of a long horizon. Steps
therefore follow a fixed schedule, and the bound comes mostly from a running mean of the prices.
"""

import math
from collections.abc import Generator, Iterator
from typing import NamedTuple, Protocol, TypeVar

import numpy as np

from yardopt.core.arrays import NEVER, Floats

_FIRST_STEP = 0.15
_STEPS_TO_HALVE = 40
_MOMENTUM = 0.7
_RECENCY = 8
_MEAN_EVERY = 8
_FIRST_REVIEW = 16
_WORTHWHILE_GAIN = 5e-4
# Far more than the floats' error in a sum of a million terms.
_ROUNDING = 1e-9

Result = TypeVar("Result")
# Yields every few milliseconds, and returns its result.
Work = Generator[None, None, Result]


class Priced(NamedTuple):
    """A relaxation's optimum at some prices."""

    bound: float
    magnitude: float  # of the terms that were summed for it
    slope: Floats  # a subgradient, scaled to entries of about 1


class Relaxation(Protocol):
    most_steps: int

    def first_prices(self) -> Work[Floats]: ...

    def typical(self, prices: Floats) -> float:
        """The size of a price, which is above 0."""

    def solve(self, prices: Floats) -> Work[Priced | None]:
        """None if it is too large."""


def climb(relaxation: Relaxation, to_beat: int) -> Iterator[int]:
    """Yields the best bound so far, until it is unlikely to get much above itself or `to_beat`."""
    best = -math.inf

    def whole() -> int:
        return math.ceil(min(max(0.0, best), NEVER // 4))

    def steps() -> Work[None]:
        nonlocal best
        prices = yield from relaxation.first_prices()
        mean, drift, reviewed = prices, np.zeros_like(prices), -math.inf
        for step in range(1, relaxation.most_steps + 1):
            for trial in (prices,) if step % _MEAN_EVERY else (mean, prices):
                priced = yield from relaxation.solve(trial)
                if priced is None:
                    return
                best = max(best, priced.bound - _ROUNDING * priced.magnitude)
                slope = priced.slope
                yield
            drift = _MOMENTUM * drift + (1 - _MOMENTUM) * slope
            length = relaxation.typical(mean) * _FIRST_STEP / (1 + step / _STEPS_TO_HALVE)
            prices = np.maximum(0, prices + length * drift)
            mean = mean + (prices - mean) * _RECENCY / (step + _RECENCY - 1)
            if step >= _FIRST_REVIEW and step.bit_count() == 1:
                # Each doubling of the steps gains less than the one before.
                if best + 3 * (best - reviewed) <= max(to_beat, best) * (1 + _WORTHWHILE_GAIN):
                    return
                reviewed = best

    for _ in steps():
        yield whole()
