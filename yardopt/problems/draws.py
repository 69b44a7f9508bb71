"""Random draws for the generators, which give the same instance on every version of Python."""

import random
from typing import Annotated

from pydantic import Field

from yardopt.core.records import NUMERIC

Seed = Annotated[int, Field(ge=0), NUMERIC]


class Draws:
    def __init__(self, seed: int) -> None:
        # `random()` is the one method whose sequence Python keeps from version to version.
        self.share = random.Random(seed).random

    def between(self, low: int, high: int) -> int:
        """Both ends included."""
        return low + int(self.share() * (high - low + 1))

    def distinct(self, count: int, limit: int) -> list[int]:
        """Different numbers in [0, limit): the start of a shuffle that holds only the entries it moved."""
        moved: dict[int, int] = {}
        drawn = []
        for place in range(count):
            other = self.between(place, limit - 1)
            drawn.append(moved.get(other, other))
            moved[other] = moved.get(place, place)
        return drawn
