"""What the population methods share: a box of real keys, a batch cost function, and the run's generations."""

from collections.abc import Callable, Iterator
from itertools import count
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from yardopt.core.run import Run

Floats = NDArray[np.float64]

# Takes a row of keys for each member and returns their costs. It may repair rows in place, within the box,
# and may give `inf` for a row that is infeasible or that the deadline overtook.
BatchCost = Callable[[Floats], Floats]


class Box(NamedTuple):
    """Key k lies between `low[k]` and `high[k]`, both included."""

    low: Floats
    high: Floats


class Best(NamedTuple):
    """`generations` does not count the first, random population."""

    keys: Floats
    cost: float
    generations: int


def first_population(box: Box, size: int, generator: np.random.Generator, start: Floats | None) -> Floats:
    keys = box.low + (box.high - box.low) * generator.random((size, len(box.low)))
    if start is not None:
        keys[0] = start
    return keys


def generations_of(run: Run) -> Iterator[float]:
    """For each generation, the share of the run that is spent: of `iterations` if given, else of the time."""
    limit, seconds = run.options.iterations, run.remaining
    for generation in count(1) if limit is None else range(1, limit + 1):
        if run.should_stop():
            return
        yield 1 - run.remaining / seconds if limit is None else generation / limit
