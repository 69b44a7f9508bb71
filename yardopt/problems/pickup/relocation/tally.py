"""What a search has found, and how much work it has left."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from yardopt.core.jit import subroutine
from yardopt.problems.pickup.relocation.layout import Records

Moves = NDArray[np.int16]

_COUNTS = np.dtype(
    [
        ("best", np.int64),  # the relocations to beat
        ("bound", np.int64),
        ("steps", np.int64),  # the length of `plan`
        ("work", np.int64),  # left, in steps of about two nanoseconds
        ("pause", np.int64),  # a search returns at this much work left; a greedy plan may use the rest
    ]
)


class Tally(NamedTuple):
    """A plan is its moves. Boxes leave when they can, unless a step names a target by its inverted cell."""

    counts: Records  # one record
    path: Moves  # the plan being tried
    plan: Moves  # the last one that lowered `best`


def new_tally(longest: int) -> Tally:
    return Tally(np.zeros(1, _COUNTS), np.empty(longest, np.int16), np.empty(longest, np.int16))


@subroutine
def keep_path(tally: Tally, steps: int, relocations: int) -> None:
    tally.counts[0]["steps"], tally.counts[0]["best"] = steps, relocations
    for step in range(steps):
        tally.plan[step] = tally.path[step]
