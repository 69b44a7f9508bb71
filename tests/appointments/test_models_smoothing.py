"""The paper's smoothing LP, and its reference value."""

import numpy as np
import pytest

import yardopt
from tests.appointments.samples import appointments, plan
from tests.solvers.models import solved
from yardopt.problems.appointments.models.smoothing import reference_value, smoothed_arrivals, smoothing_model

# Its containers stay for 2 hours after the cut-off, beside those for its next call.
LINGERING = (80, "A", 8, 10)


def test_with_ample_room_it_is_the_waiting_of_an_even_flow_at_fully_manned_blocks():
    vessels = [(80, {"A": 0.25, "B": 0.75}, 3), (40, "A", 8)]
    even = yardopt.check(appointments(vessels, cranes=(2, 2)), plan((-5, 3), (0, 8)))
    assert reference_value(appointments(vessels, cranes=(1, 0))) == pytest.approx(even.objective, rel=1e-6)


def test_a_full_block_holds_trucks_back():
    # There is room for 6 of the next call's containers in the first 2 hours, against the mean of 20.
    arrivals = smoothed_arrivals(appointments([LINGERING], capacity=86))[:, 0]
    assert (arrivals[:2].sum(), arrivals.sum()) == pytest.approx((6, 80))
    assert np.abs(arrivals - 10).sum() == pytest.approx(2 * (20 - 6))


@pytest.mark.parametrize("back_end", ["highs", "cpsat"])
def test_both_solvers_find_the_least_deviation(back_end):
    # The gate deviates as much as the block does.
    model = smoothing_model(appointments([LINGERING], capacity=86))
    assert min(solved(back_end, model, iterations=20).objectives) == pytest.approx(2 * 2 * (20 - 6), abs=0.01)


def test_a_block_without_room_is_refused():
    with pytest.raises(yardopt.InputError, match="no room"):
        reference_value(appointments([LINGERING], capacity=79))


def test_without_containers_nothing_waits():
    assert reference_value(appointments([(0, "A", 8)])) == 0


def test_it_is_no_bound():
    # The cranes do 160 by the horizon's end either way, and the rest wait less if they come late.
    instance = appointments([(400, "A", 8)], cranes=(2,), arrival_cdf=[0, 0.25, 1])
    assert yardopt.check(instance, plan((0, 8))).objective < 0.9 * reference_value(instance)
