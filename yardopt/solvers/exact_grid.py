"""Finds steps for the continuous variables at which a model provably keeps its optimum.

Write each row as "at least". Suppose that no row has more than one continuous variable with a positive
coefficient, its head, and that no continuous variable has a negative cost. Fix the integer variables, start
the others at their lower bounds, and keep raising a head until its row holds. This never passes a feasible
point, so it ends at the least one, which is optimal. If each head's step divides all that its rows can ask of
it, every value on the way is a multiple of its step. Schedules with big-M rows are of this kind.
"""

import math
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from yardopt.core.arrays import Floats
from yardopt.core.grid import exact_fraction
from yardopt.solvers.matrix import Matrix
from yardopt.solvers.outcome import ignore

_FINEST_DENOMINATOR = 10**9


@dataclass(frozen=True)
class Grid:
    """Some optimal solution has each variable at a multiple of its step."""

    steps: list[Fraction]
    # Each finite coefficient, cost and row limit of the matrix, counted in parts of 1 / `denominator`.
    whole: dict[float, int]
    denominator: int

    def objective_step(self, matrix: Matrix) -> Fraction:
        step = Fraction(abs(self.whole[matrix.offset]))
        for column in np.flatnonzero(matrix.cost).tolist():
            step = _common_divisor(step, self.whole[matrix.cost[column]] * self.steps[column])
        return step / self.denominator or Fraction(1)


def exact_grid(
    matrix: Matrix, start: Floats | None = None, checkpoint: Callable[[], None] = ignore
) -> Grid | None:
    """None when the argument does not apply. The grid holds `start` too, if that is in simple fractions."""
    continuous = ~matrix.integer
    if (matrix.cost[continuous] < 0).any() or not np.isfinite(matrix.lower[continuous]).all():
        return None
    numbers = np.concatenate(
        (matrix.coefficient, matrix.cost, matrix.row_lower, matrix.row_upper, matrix.lower[continuous])
    )
    fractions, denominator = {}, 1
    for number in [matrix.offset, *np.unique(numbers[np.isfinite(numbers)]).tolist()]:
        checkpoint()
        fraction = _simple_fraction(number)
        if (
            fraction is None
            or (denominator := math.lcm(denominator, fraction.denominator)) > _FINEST_DENOMINATOR
        ):
            return None
        fractions[number] = fraction
    whole = {number: int(fraction * denominator) for number, fraction in fractions.items()}

    steps = {}
    for column in np.flatnonzero(continuous).tolist():
        checkpoint()
        at_start = None if start is None else _simple_fraction(float(start[column]))
        steps[column] = _common_divisor(fractions[matrix.lower[column]], at_start or Fraction(0))
    if not _refine(steps, matrix, whole, checkpoint):
        return None
    return Grid([steps.get(column) or Fraction(1) for column in range(len(matrix.cost))], whole, denominator)


def _refine(
    steps: dict[int, Fraction], matrix: Matrix, whole: dict[float, int], checkpoint: Callable[[], None]
) -> bool:
    """Divide the steps until every row keeps its head on the grid; False if that cannot be."""
    demands: dict[tuple[int, int], int] = defaultdict(int)
    pushes: dict[int, set[tuple[int, int, int]]] = defaultdict(set)
    for span, low, high in zip(matrix.spans(), matrix.row_lower, matrix.row_upper, strict=True):
        checkpoint()
        entries = zip(matrix.column[span].tolist(), matrix.coefficient[span].tolist(), strict=True)
        terms = [(column, whole[number]) for column, number in entries]
        reals = [(column, weight) for column, weight in terms if column in steps]
        for sign, limit in ((1, low), (-1, high)):
            heads = [(column, abs(weight)) for column, weight in reals if sign * weight > 0]
            if not heads or math.isinf(limit):
                continue
            if len(heads) > 1:
                return False
            head = heads[0]
            demands[head] = math.gcd(demands[head], whole[limit], *(w for c, w in terms if c not in steps))
            for column, weight in reals:
                if column != head[0]:
                    pushes[column].add((*head, abs(weight)))
    for (column, weight), demand in demands.items():
        steps[column] = _common_divisor(steps[column], Fraction(demand, weight))

    changed = set(steps)
    while changed:
        checkpoint()
        source = changed.pop()
        if steps[source].denominator > _FINEST_DENOMINATOR:
            return False
        for column, own_weight, weight in pushes[source]:
            finer = _common_divisor(steps[column], steps[source] * weight / own_weight)
            if finer != steps[column]:
                steps[column] = finer
                changed.add(column)
    return True


def _common_divisor(a: Fraction, b: Fraction) -> Fraction:
    return Fraction(math.gcd(a.numerator, b.numerator), math.lcm(a.denominator, b.denominator))


def _simple_fraction(number: float) -> Fraction | None:
    """A difference of large terms keeps their rounding, so a small number may be off by more than its own."""
    nearest = Fraction(number).limit_denominator(1000)
    return nearest if math.isclose(nearest, number, rel_tol=1e-14, abs_tol=1e-10) else exact_fraction(number)
