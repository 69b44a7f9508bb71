import csv
import subprocess
import sys

import pytest

import yardopt
from tests.support import DATA, ROOT, example, example_result, needs_data, unloading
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


@pytest.mark.parametrize(
    ("tasks", "ready", "objective"),
    [
        ([(1, 10)], 385911237.43700147, 385911247.43700147),
        ([(1, 99999999.999995), (1, 1)], 0, 100000000.999995),
    ],
)
def test_large_times_keep_their_small_digits(tasks, ready, objective):
    result = yardopt.solve(unloading(tasks, [(1, ready)]), iterations=100)
    assert result.objective == pytest.approx(objective, abs=1e-6)


def test_a_plan_too_long_for_its_fractions_is_refused_by_cause():
    with pytest.raises(yardopt.InputError, match="larger time_unit"):
        yardopt.solve(unloading([(1, 999_999_999.37)] * 12), iterations=100)


def test_a_crane_out_of_service_does_not_blur_the_other_times():
    tasks = [(1 + n % 6, 1 + n * 0.318309, 2.718281) for n in range(8)]
    working = yardopt.solve(unloading(tasks, [1, 5], truck_weight=0.4), time_limit=120)
    with_idle = yardopt.solve(unloading(tasks, [1, 5, (9, 1e9)], truck_weight=0.4), time_limit=120)
    assert with_idle.objective == pytest.approx(working.objective)
    assert with_idle.gap < 1e-4
    assert "rounded down" in with_idle.notes[0]


def test_warm_up_leaves_no_kernel_to_load():
    code = (
        "from yardopt.problems.unloading import auto; auto.warm_up();"
        "from yardopt.problems.unloading.prover import assignment;"
        "from yardopt.problems.unloading.search import dispatch, reorder, sweep;"
        "kernels = assignment.explore, dispatch.dispatch, reorder.anneal_list, sweep.anneal_sweep;"
        "print([len(kernel.signatures) for kernel in kernels])"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[1, 1, 1, 1]"
