import csv

import pytest

import yardopt
from tests.support import DATA, ROOT, example, example_result, needs_data
from tests.unloading.brute_force import SHAPES, optimum, tiny_instance
from yardopt.problems.unloading import auto

# Under our rules these two have no plan of the published length.
ABOVE_PUBLISHED = {"k19": 181, "k22": 180}


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize("name", ["6-2-2", "10-2-4", "14-3-1", "14-4-8", "28-3-6"])
def test_it_proves_the_examples(name, threads):
    result = yardopt.solve(example(name), threads=threads, time_limit=120)
    assert result.status == "optimal"
    assert result.objective == pytest.approx(example_result(name)["objective"])


@pytest.mark.parametrize("shape", SHAPES)
def test_it_agrees_with_brute_force(shape):
    for seed in range(10):
        instance = tiny_instance(shape, seed)
        result = yardopt.solve(instance, time_limit=120)
        assert (result.status, result.objective) == ("optimal", pytest.approx(optimum(instance))), seed


def test_cp_sat_proves_what_the_branch_and_bound_declines(monkeypatch):
    monkeypatch.setattr(auto, "can_prove", lambda ticks: False)
    monkeypatch.setattr(auto, "_CP_FROM", 0)
    result = yardopt.solve(example("14-4-8"), time_limit=120)
    assert result.status == "optimal"
    assert "conflicts" in result.details


@needs_data
def test_kim_park_13_to_42_reach_the_published_values():
    with (ROOT / "benchmarks" / "reference" / "qcsp.csv").open() as file:
        published = {row["instance"]: float(row["value"]) for row in csv.DictReader(file)}
    for name in (f"k{number}" for number in range(13, 43)):
        result = yardopt.solve(yardopt.read(DATA / "qcsp" / f"{name}.txt"), time_limit=120)
        assert (result.status, result.objective) == ("optimal", ABOVE_PUBLISHED.get(name, published[name])), (
            name
        )


@needs_data
@pytest.mark.parametrize("port", ["BHKBS", "BHBAH"])
def test_a_real_vessel_gets_a_close_bound(port):
    instance = yardopt.read(DATA / "baplie" / "smdg22-609-containers.edi", port=port, cranes=3, trucks=12)
    assert yardopt.solve(instance, iterations=20_000, threads=1, time_limit=600).gap <= 0.03
