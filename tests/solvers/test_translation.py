"""From Pyomo to a matrix, and from there to whole numbers."""

from fractions import Fraction

import pyomo.environ as pyo
import pytest

from tests.solvers.models import BACK_ENDS, market_split, new_run, one_machine, solved
from yardopt import InputError
from yardopt.core.run import StoppedError
from yardopt.solvers.exact_grid import exact_grid
from yardopt.solvers.milp import solve_milp
from yardopt.solvers.pyomo_reader import read_model


def two_reals(objective, *rows):
    model = pyo.ConcreteModel()
    model.x, model.y = pyo.Var(bounds=(0, 10)), pyo.Var(bounds=(0, 10))
    model.objective = pyo.Objective(expr=objective(model.x, model.y))
    model.rows = pyo.ConstraintList()
    for row in rows:
        model.rows.add(row(model.x, model.y))
    return model


def test_a_step_follows_from_the_rows_that_push_a_variable():
    model = two_reals(lambda x, y: y, lambda x, y: 3 * x >= 1, lambda x, y: y >= 1.4 * x + 2)
    matrix = read_model(model).matrix
    grid = exact_grid(matrix)
    assert grid.steps == [Fraction(1, 3), Fraction(1, 15)]
    assert grid.objective_step(matrix) == Fraction(1, 15)
    assert max(solved("cpsat", model).bounds) == pytest.approx(37 / 15, abs=1e-12)


@pytest.mark.parametrize(
    ("objective", "rows", "optimum"),
    [
        # All numbers are whole, yet no optimum is.
        (lambda x, y: x + y, [lambda x, y: 2 * x + y >= 1, lambda x, y: x + 2 * y >= 1], 2 / 3),
        (lambda x, y: -x, [lambda x, y: 3 * x <= 1], -1 / 3),
        (lambda x, y: x, [lambda x, y: 4 * x >= y + 1, lambda x, y: y >= x], 1 / 3),
    ],
)
def test_no_bound_is_claimed_where_the_grid_is_not_proved(objective, rows, optimum):
    result = solved("cpsat", two_reals(objective, *rows))
    assert (result.ending, result.bounds) == ("stopped", [])
    assert min(result.objectives) == pytest.approx(optimum, abs=1e-4)


@pytest.mark.parametrize("back_end", BACK_ENDS)
def test_fixed_variables_and_inactive_rows_are_respected(back_end):
    model = one_machine([2, 3])
    model.end[0].fix(4)
    model.late = pyo.Constraint(expr=model.makespan >= 40)
    model.late.deactivate()
    # The longer job no longer fits before the fixed one.
    assert min(solved(back_end, model).objectives) == pytest.approx(7)
    model.end[0].fix(1, skip_validation=True)
    assert solved(back_end, model).ending == "infeasible"


@pytest.mark.parametrize("back_end", BACK_ENDS)
def test_iterations_end_a_run_repeatably(back_end):
    first, second = (solved(back_end, market_split(), iterations=20) for _ in range(2))
    assert first.ending == "stopped"
    assert first.run.remaining > 0
    assert first.iterations >= 20
    assert first.objectives == second.objectives


@pytest.mark.parametrize("back_end", BACK_ENDS)
def test_an_error_in_a_listener_reaches_the_caller(back_end):
    with pytest.raises(ZeroDivisionError):
        solve_milp(back_end, read_model(market_split()), new_run(), on_solution=lambda _: 1 / 0)


def test_what_cannot_be_translated_is_named():
    with pytest.raises(InputError, match=r"rows\[1\] is not linear"):
        read_model(two_reals(lambda x, y: x, lambda x, y: x * y >= 1))
    model = one_machine([1, 2])
    model.makespan.setub(None)
    with pytest.raises(InputError, match="makespan needs a lower and an upper bound"):
        solved("cpsat", model)
    model.second = pyo.Objective(expr=model.end[0])
    with pytest.raises(InputError, match="2 active objectives"):
        read_model(model)
    model.choice = pyo.SOSConstraint(var=model.end, sos=1)
    with pytest.raises(InputError, match="SOSConstraint"):
        read_model(model)


def test_reading_gives_up_once_the_run_is_over():
    run = new_run()
    run.finish()
    with pytest.raises(StoppedError):
        read_model(one_machine([1, 2]), run.raise_if_stopped)
