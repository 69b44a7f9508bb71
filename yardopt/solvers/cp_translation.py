"""Solves a `Matrix` in CP-SAT, which knows only whole numbers.

Where `exact_grid` finds steps, the translation is exact. Elsewhere the rows are widened by all that rounding
can cost, so that no solution is lost; a solution may then miss a row by that much, and no bound is claimed.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np
from ortools.sat.python import cp_model

from yardopt.core.arrays import Floats
from yardopt.core.errors import InputError
from yardopt.core.run import Run
from yardopt.solvers.cp_runner import run_cp_sat
from yardopt.solvers.exact_grid import Grid, exact_grid
from yardopt.solvers.matrix import Matrix
from yardopt.solvers.outcome import Outcome, ignore

# Sums stay exact as floats, and far from the end of CP-SAT's 64 bits.
_LARGEST_SUM = 2**52
_ROUNDED_STEPS_PER_RANGE = 10**7


@dataclass(frozen=True)
class _Row:
    columns: list[int]
    weights: list[int]
    low: float
    high: float


@dataclass(frozen=True)
class _Translation:
    """Variable j counts `steps[j]`. The objective counts `objective_unit`, which is None if it is rounded."""

    model: cp_model.CpModel
    steps: Floats
    row_weight: int
    objective_unit: Fraction | None


class _TooLargeError(Exception):
    """A sum would not fit CP-SAT's integers."""


def run_translated(
    matrix: Matrix,
    run: Run,
    *,
    start: Floats | None = None,
    on_solution: Callable[[Floats], None],
    on_bound: Callable[[float], None] = ignore,
) -> Outcome:
    """Minimise until the gap is closed or the run stops. Every variable needs finite bounds."""
    translation = _translate(matrix, start, run.raise_if_stopped)
    unit = translation.objective_unit
    if unit is None:
        run.note(
            "The model has no exact form in whole numbers; CP-SAT solved a rounded one and proves no bound."
        )

    def report_solution(counts: Sequence[int]) -> None:
        on_solution(np.array(counts) * translation.steps)

    def report_bound(count: int) -> None:
        if unit is not None:
            on_bound(float(count * unit) + matrix.offset)

    outcome = run_cp_sat(
        translation.model,
        run,
        workers=run.options.threads,
        row_weight=translation.row_weight,
        on_solution=report_solution,
        on_bound=report_bound,
    )
    return Outcome("stopped", outcome.iterations) if unit is None and outcome.ending == "optimal" else outcome


def _translate(matrix: Matrix, start: Floats | None, checkpoint: Callable[[], None]) -> _Translation:
    grid = exact_grid(matrix, start, checkpoint)
    with suppress(_TooLargeError):
        if grid is not None:
            return _exactly(matrix, grid, start, checkpoint)
    try:
        return _rounded(matrix, start, checkpoint)
    except _TooLargeError:
        raise InputError("the model's numbers are too large for CP-SAT; use the method highs") from None


def _exactly(
    matrix: Matrix, grid: Grid, start: Floats | None, checkpoint: Callable[[], None]
) -> _Translation:
    parts = math.lcm(*{step.denominator for step in grid.steps})
    units = [step.numerator * (parts // step.denominator) for step in grid.steps]

    def reduced(columns: list[int], numbers: Floats) -> tuple[list[int], int]:
        weights = [grid.whole[number] * units[j] for j, number in zip(columns, numbers.tolist(), strict=True)]
        divisor = math.gcd(*weights) or 1
        return [weight // divisor for weight in weights], divisor

    def rows() -> Iterator[_Row]:
        for span, low, high in zip(matrix.spans(), matrix.row_lower, matrix.row_upper, strict=True):
            columns = matrix.column[span].tolist()
            weights, divisor = reduced(columns, matrix.coefficient[span])
            least = low if math.isinf(low) else -(-grid.whole[low] * parts // divisor)
            most = high if math.isinf(high) else grid.whole[high] * parts // divisor
            yield _Row(columns, weights, least, most)

    steps = np.array(grid.steps, float)
    # The allowance keeps a bound that is on the grid from being rounded off it.
    allowance = 1e-6 + 1e-15 * np.maximum(np.abs(matrix.lower), np.abs(matrix.upper)) / steps
    lower, upper = np.ceil(matrix.lower / steps - allowance), np.floor(matrix.upper / steps + allowance)
    costly = np.flatnonzero(matrix.cost).tolist()
    costs, divisor = reduced(costly, matrix.cost[costly])
    hints = None if start is None else start / steps
    model, row_weight = _assemble(lower, upper, rows(), _Row(costly, costs, 0, 0), hints, checkpoint)
    return _Translation(model, steps, row_weight, Fraction(divisor, parts * grid.denominator))


def _rounded(matrix: Matrix, start: Floats | None, checkpoint: Callable[[], None]) -> _Translation:
    magnitude = np.maximum(np.abs(matrix.lower), np.abs(matrix.upper))
    decade = np.ceil(np.log10(np.where(magnitude > 0, magnitude, 1) / _ROUNDED_STEPS_PER_RANGE))
    steps = np.where(matrix.integer, 1, 10.0**decade)
    lower = np.where(matrix.integer, np.ceil(matrix.lower), np.rint(matrix.lower / steps))
    upper = np.where(matrix.integer, np.floor(matrix.upper), np.rint(matrix.upper / steps))
    reach = np.maximum(1, np.maximum(np.abs(lower), np.abs(upper)))

    def widened(columns: Any, numbers: Floats, low: float, high: float) -> _Row:
        per_count, off_grid = numbers * steps[columns], ~matrix.integer[columns]
        scale = 1.0
        if off_grid.any() or (per_count != np.rint(per_count)).any():
            scale = 2.0 ** math.floor(math.log2(_LARGEST_SUM / 4 / (np.abs(per_count) @ reach[columns])))
        scaled = scale * per_count
        weights = np.rint(scaled)
        slack = (
            np.abs(weights - scaled) @ reach[columns] + 0.501 * np.abs(scaled[off_grid]).sum() + 1e-9 * scale
        )
        least, most = np.ceil(scale * low - slack), np.floor(scale * high + slack)
        return _Row(columns.tolist(), [int(weight) for weight in weights], least, most)

    rows = (
        widened(matrix.column[span], matrix.coefficient[span], low, high)
        for span, low, high in zip(matrix.spans(), matrix.row_lower, matrix.row_upper, strict=True)
    )
    costly = np.flatnonzero(matrix.cost)
    objective = widened(costly, matrix.cost[costly], 0, 0)
    hints = None if start is None else start / steps
    model, row_weight = _assemble(lower, upper, rows, objective, hints, checkpoint)
    return _Translation(model, steps, row_weight, None)


def _assemble(
    lower: Floats,
    upper: Floats,
    rows: Iterator[_Row],
    objective: _Row,
    hints: Floats | None,
    checkpoint: Callable[[], None],
) -> tuple[cp_model.CpModel, int]:
    """The model, and the largest total of a row's coefficients."""
    model = cp_model.CpModel()
    proto = model.proto
    magnitudes = np.maximum(1, np.maximum(np.abs(lower), np.abs(upper)))
    if magnitudes.max(initial=0) > _LARGEST_SUM or magnitudes.sum() > 256 * _LARGEST_SUM:
        raise _TooLargeError
    reach = magnitudes.astype(np.int64).tolist()

    def largest_sum(row: _Row) -> int:
        total = sum(abs(weight) * reach[j] for j, weight in zip(row.columns, row.weights, strict=True))
        if total > _LARGEST_SUM:
            raise _TooLargeError
        return total

    for low, high in zip(lower.tolist(), upper.tolist(), strict=True):
        checkpoint()
        proto.variables.add().domain.extend([int(low), int(max(low, high))])
    # CP-SAT takes an empty range for a faulty model, and an empty clause for an infeasible one.
    if (lower > upper).any():
        model.add_bool_or([])
    row_weight = 0
    for row in rows:
        checkpoint()
        extreme = largest_sum(row)
        least, most = max(row.low, -extreme), min(row.high, extreme)
        if least > most:
            model.add_bool_or([])
            continue
        linear = proto.constraints.add().linear
        linear.vars.extend(row.columns)
        linear.coeffs.extend(row.weights)
        linear.domain.extend([int(least), int(most)])
        row_weight = max(row_weight, sum(map(abs, row.weights)))
    largest_sum(objective)
    proto.objective.vars.extend(objective.columns)
    proto.objective.coeffs.extend(objective.weights)
    if hints is not None:
        proto.solution_hint.vars.extend(list(range(len(hints))))
        proto.solution_hint.values.extend(np.clip(np.rint(hints), lower, upper).astype(np.int64).tolist())
    return model, row_weight
