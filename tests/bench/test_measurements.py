"""The measurements that are not suites judge their figures rightly, and can be taken."""

import pytest

import yardopt
from benchmarks import deadlines, growth, startup
from tests.support import INSTANCES
from yardopt.problems import PROBLEMS


def test_every_problem_is_measured():
    assert list(growth.SIZES) == list(startup.SMALL) == list(startup.LARGE) == list(PROBLEMS)
    assert {problem for problem, _ in deadlines.SHAPES} == set(PROBLEMS)
    for problem in PROBLEMS:
        for name in (startup.SMALL[problem][0], startup.LARGE[problem]):
            assert yardopt.read(INSTANCES / name).problem == problem


def test_a_step_that_grows_with_the_square_misses_and_so_does_too_much_memory():
    measured = [{"linear": n, "square": n * n, "peak memory": 11 * n} for n in growth.FACTORS]
    verdicts = [row[-2:] for row in growth.rows_of("relay", measured)]
    assert verdicts == [["1.00", "met"], ["2.00", "missed"], ["", "missed"]]


def test_each_step_is_timed():
    figures = growth.measure("unloading", {"tasks": 3}, rounds=1)
    assert len(figures) == 7 and min(figures.values()) > 0


@pytest.mark.parametrize(("module", "libraries"), [("numba", ["numba"]), ("numba.core", []), ("json", [])])
def test_libraries_are_told_from_the_import_log(module, libraries):
    assert startup.libraries_in(f"import time:       12 |        345 |     {module}\n") == libraries


@pytest.mark.parametrize(("slowest", "judged"), [(2.1, ["2 of 2", "met"]), (2.2, ["1 of 2", "missed"])])
def test_one_late_method_misses_the_deadline(slowest, judged, monkeypatch):
    monkeypatch.setattr(deadlines, "seconds_by_method", lambda *_: {"auto": 1.0, "ga": slowest})
    assert deadlines.row_of("unloading", {"tasks": 3}, 1)[-2:] == judged


def test_models_that_refuse_a_size_are_not_timed():
    timed = deadlines.seconds_by_method(yardopt.generate("unloading", tasks=2000), 0.01)
    assert list(timed) == ["auto", "search", "pso", "ga"]
