"""Random numbers inside kernels. The state is passed in, so a chain repeats whichever thread runs it."""

import math

import numpy as np
from numpy.typing import NDArray

from yardopt.core.jit import inlined

RandomState = NDArray[np.uint64]


def random_state(generator: np.random.Generator) -> RandomState:
    return generator.integers(1, 2**63, size=1, dtype=np.uint64)


@inlined
def _next_bits(state: RandomState) -> np.uint64:
    """Marsaglia's xorshift with Vigna's multiplier."""
    bits = state[0]
    bits ^= bits >> np.uint64(12)
    bits ^= bits << np.uint64(25)
    bits ^= bits >> np.uint64(27)
    state[0] = bits
    return bits * np.uint64(0x2545F4914F6CDD1D)


@inlined
def below(state: RandomState, limit: int) -> int:
    """A whole number in [0, limit), for a limit under 2^32."""
    return int(np.int64(((_next_bits(state) >> np.uint64(32)) * np.uint64(limit)) >> np.uint64(32)))


@inlined
def uniform(state: RandomState) -> float:
    """A number in (0, 1]."""
    return (float(np.int64(_next_bits(state) >> np.uint64(11))) + 1.0) / 2.0**53


@inlined
def short_distance(state: RandomState, most: int) -> int:
    """From 1 to `most`, with each doubling about as likely."""
    return min(most, int(math.exp(math.log(most + 1.0) * uniform(state))))
