"""The measurements that are not suites judge their figures rightly, and can be taken."""

import pytest

import yardopt
from benchmarks import growth, startup
from tests.support import INSTANCES
from yardopt.problems import PROBLEMS


def test_every_problem_is_measured():
    assert list(growth.SIZES) == list(startup.SMALL) == list(startup.LARGE) == list(PROBLEMS)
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
