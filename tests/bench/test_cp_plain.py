"""The baseline must solve the same problem as the methods that are measured against it."""

import pytest

import yardopt
from tests.support import example, example_result, unloading
from tests.unloading.brute_force import SHAPES, optimum, tiny_instance


def assert_proves(instance, objective):
    result = yardopt.solve(instance, "cp-plain", time_limit=60, threads=1)
    assert (result.status, result.notes) == ("optimal", []), result
    assert result.objective == pytest.approx(objective, abs=1e-6), result


@pytest.mark.parametrize("shape", SHAPES)
def test_agrees_with_brute_force(shape):
    for seed in range(6):
        instance = tiny_instance(shape, seed)
        assert_proves(instance, optimum(instance))


def test_proves_an_example():
    assert_proves(example("10-2-4"), example_result("10-2-4")["objective"])


def test_trips_of_no_length_need_a_truck_but_can_share_it():
    # The one truck could leave with a at 1, but b and c need it at 5; all three then load at 5.
    assert_proves(unloading([(1, 1, 10), (5, 5, 0), (9, 5, 0)], (1, 5, 9), trucks=1, truck_weight=1), 20)


def test_a_model_too_large_is_refused():
    with pytest.raises(yardopt.InputError, match="cp-plain model of 2,000 tasks"):
        yardopt.solve(yardopt.generate("unloading", tasks=2000, cranes=4), "cp-plain")
