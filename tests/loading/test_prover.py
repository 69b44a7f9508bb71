import pytest

import yardopt
from tests.loading.brute_force import optimum
from tests.loading.samples import loading, tiny
from yardopt.core.options import Options
from yardopt.core.run import Run
from yardopt.problems.loading.bounds import simple_bound
from yardopt.problems.loading.prover import method
from yardopt.problems.loading.search.method import opening
from yardopt.problems.loading.ticks import to_ticks


def proved_alone(instance):
    """With no search beside it, the branch and bound has to find the best plan itself."""
    incumbent = opening(instance, Run(Options(time_limit=600)))
    for _ in method.proving(incumbent):
        pass
    return yardopt.check(instance, incumbent.run.make_plan()).objective, incumbent.run.bound


def bound_of(instance):
    ticks = to_ticks(instance)
    return float(simple_bound(ticks) * ticks.tick)


@pytest.mark.parametrize(("few", "seeds"), [(14, range(100, 250)), (0, range(250, 400))])
def test_either_branching_rule_agrees_with_brute_force(few, seeds, monkeypatch):
    monkeypatch.setattr(method, "_FEW_CONTAINERS", few)
    for seed in seeds:
        best = pytest.approx(optimum(tiny(seed)))
        assert proved_alone(tiny(seed)) == (best, best), seed


@pytest.mark.parametrize("settings", [{}, {"truck_spread": 0.4}, {"trucks": 8, "truck_time": 100}])
def test_it_agrees_with_cp_sat_beyond_the_reach_of_brute_force(settings):
    instance = yardopt.generate("loading", containers=8, **{"trucks": 3} | settings)
    other = yardopt.solve(instance, "cp", time_limit=120, warm_start=False, threads=1)
    assert other.status == "optimal"
    assert proved_alone(instance) == (other.objective, other.objective)


def test_a_truck_may_wait_for_a_container_that_the_yard_could_have_had_out_later():
    # b comes out at 24 and a at 40, so that the quay ends with a at 40 + 3 + 17. The other way round, b would
    # end at 40 + 4 + 19. At first sight a can be delivered by 19, but not while b is the first to leave.
    instance = loading([(1, 1, 1, 1, 1, 1, 3, 16, 17), (1, 2, 1, 2, 1, 1, 4, 24, 19)], (1,), (1, 2), trucks=2)
    assert proved_alone(instance) == (60, 60)


def test_the_simple_bound_counts_whole_rounds_of_trips():
    # One of two trucks makes three of the five trips, between a yard cycle and a quay cycle.
    assert bound_of(loading([(k, 1, 1, k, 1, 1, 100, 2, 3) for k in range(1, 6)], trucks=2)) == 2 + 300 + 3


def test_the_simple_bound_keeps_bays_whole():
    # Two quay cranes cannot share the three containers of bay 1.
    boxes = [(k, 1, 1, 1 + (k == 4), k, 1, 5, 1, 50) for k in range(1, 5)]
    assert bound_of(loading(boxes, quay_cranes=(1, 2), trucks=4)) == 1 + 5 + 150


def test_the_simple_bound_counts_travel_between_far_bays():
    # Each yard cycle hoists for 8 and crosses one row twice, but for the one that travels 100 bays instead.
    boxes = [(bay, 1, tier, bay, tier, 1, 5, None, 1) for bay in (1, 101) for tier in (2, 3)]
    instance = loading(boxes, trucks=4)
    assert bound_of(instance) == optimum(instance) == 2 * (10 + 12) + 99 + 5 + 1
