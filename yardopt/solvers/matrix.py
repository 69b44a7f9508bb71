"""A mixed-integer linear model as arrays: what both back ends start from."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from yardopt.core.arrays import Floats


@dataclass(frozen=True)
class Matrix:
    """Minimise `cost @ x + offset`. Row r has the entries from `row_from[r]` up to `row_from[r + 1]`."""

    cost: Floats
    offset: float
    lower: Floats
    upper: Floats
    integer: NDArray[np.bool_]
    row_lower: Floats
    row_upper: Floats
    row_from: NDArray[np.int32]
    column: NDArray[np.int32]
    coefficient: Floats

    def objective(self, values: Floats) -> float:
        return float(self.cost @ values) + self.offset

    def spans(self) -> Iterator[slice]:
        """Each row's entries."""
        return map(slice, self.row_from[:-1].tolist(), self.row_from[1:].tolist())

    def rounded(self, values: Floats) -> Floats:
        return np.where(self.integer, np.rint(values), values)

    def violation(self, values: Floats) -> float:
        """The most by which the values miss a bound, a row or a whole number."""
        rows = np.repeat(np.arange(len(self.row_lower)), np.diff(self.row_from))
        activity = np.bincount(rows, self.coefficient * values[self.column], len(self.row_lower))
        misses = (
            self.lower - values,
            values - self.upper,
            self.row_lower - activity,
            activity - self.row_upper,
            np.abs(values - self.rounded(values)),
        )
        return max(float(miss.max(initial=0)) for miss in misses)

    def with_row(self, columns: list[int], most: float) -> "Matrix":
        """With a limit on the sum of these variables."""
        return replace(
            self,
            row_lower=np.append(self.row_lower, -np.inf),
            row_upper=np.append(self.row_upper, most),
            row_from=np.append(self.row_from, len(self.column) + len(columns)).astype(np.int32),
            column=np.append(self.column, columns).astype(np.int32),
            coefficient=np.append(self.coefficient, np.ones(len(columns))),
        )

    def with_choices_fixed(self, values: Floats) -> "Matrix":
        """The linear program that is left once the integer variables take these values."""
        return replace(
            self,
            lower=np.where(self.integer, np.rint(values), self.lower),
            upper=np.where(self.integer, np.rint(values), self.upper),
            integer=np.zeros_like(self.integer),
        )
