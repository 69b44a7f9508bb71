import pytest

import yardopt
from tests.support import example
from yardopt import InputError, ModelTooLargeError, SolverError
from yardopt.problems.unloading import PROBLEM


def test_each_method_gets_a_row_with_the_figures_of_solve():
    options = {"iterations": 10, "threads": 1, "seed": 2}
    table = yardopt.compare(example("6-2-2"), ["search", "cp"], **options)
    assert list(table.columns) == ["method", "status", "objective", "bound", "gap", "seconds", "note"]
    assert list(table.method) == ["search", "cp"]
    assert table.objective[0] == yardopt.solve(example("6-2-2"), "search", **options).objective


@pytest.mark.parametrize(("error", "status"), [(ModelTooLargeError, "too_large"), (SolverError, "failed")])
def test_a_method_that_cannot_run_does_not_end_the_comparison(monkeypatch, error, status):
    def refuse(instance, run):
        raise error("the reason")

    monkeypatch.setitem(PROBLEM.methods, "highs", refuse)
    table = yardopt.compare(example("6-2-2"), "highs, search", iterations=10, threads=1)
    assert (table.status[0], table.note[0]) == (status, "the reason")
    assert list(table.objective.notna()) == [False, True]


def test_a_misspelt_method_is_found_before_any_run(monkeypatch):
    monkeypatch.setitem(PROBLEM.methods, "search", lambda *_: pytest.fail("search ran"))
    with pytest.raises(InputError, match="did you mean 'highs'"):
        yardopt.compare(example("6-2-2"), ["search", "hihgs"])
