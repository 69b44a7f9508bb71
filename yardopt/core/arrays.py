"""The arrays that kernels work on."""

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]

# Later than any time or cost, yet two of them still add up within 64 bits.
NEVER = 2**61


def zeros(*shapes: int | tuple[int, ...]) -> list[Ints]:
    return [np.zeros(shape, np.int64) for shape in shapes]
