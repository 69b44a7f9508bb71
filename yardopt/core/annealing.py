"""What the searches' rounds share: their random choices, and a falling temperature."""

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import ArrayLike

from yardopt.core.random import random_state


class Dice:
    """One chain's randomness: `generator` for Python, and `state` for its kernels."""

    def __init__(self, seed: int, chain: int) -> None:
        self.generator = np.random.default_rng([seed, chain])
        self.state = random_state(self.generator)

    def chance(self, probability: float) -> bool:
        return self.generator.random() < probability

    def between(self, low: float, high: float) -> float:
        """With each doubling as likely."""
        return float(low * (high / low) ** self.generator.random())

    def varied(self, values: Sequence[float], lowest: ArrayLike, highest: ArrayLike) -> list[float]:
        """About half of the values, each changed by a factor of about e."""
        changes = self.generator.normal(size=len(values)) * self.generator.integers(2, size=len(values))
        return list(np.clip(np.exp(changes) * values, lowest, highest).tolist())


def cooled(hot: float, cold: float, progress: float) -> float:
    """The temperature of a geometric fall, for a `progress` from 0 to 1."""
    return float(hot * (cold / hot) ** progress)


def cooling(
    moves: int, a_call: float, hot: float, cold: float, least_calls: int = 10
) -> Iterator[tuple[int, float]]:
    """The moves and the temperature for each call of a kernel, which takes about `a_call` moves."""
    calls = min(moves, max(least_calls, int(moves / a_call)))
    for call in range(calls):
        yield (moves + call) // calls, cooled(hot, cold, call / max(1, calls - 1))
