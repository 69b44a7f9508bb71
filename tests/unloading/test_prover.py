"""The branch and bound alone, from a poor plan and no bound, against methods that share none of its ideas."""

import random

import numpy as np
import pytest

import yardopt
from tests.support import unloading
from tests.unloading.brute_force import SHAPES, optimum, tiny_instance
from yardopt.core.options import Options
from yardopt.core.run import Run
from yardopt.problems.unloading.construct import first_schedule
from yardopt.problems.unloading.incumbent import Incumbent
from yardopt.problems.unloading.prover import method as prover
from yardopt.problems.unloading.prover.coverage import find_needs
from yardopt.problems.unloading.prover.units import units_of
from yardopt.problems.unloading.ticks import to_ticks


def prove_alone(instance):
    run = Run(Options(threads=1, time_limit=600))
    incumbent = Incumbent(instance, run)
    first = first_schedule(incumbent.ticks)
    incumbent.offer(first.order, first.crane)
    for _ in prover.Prover(incumbent).steps():
        pass
    assert yardopt.check(instance, run.make_plan()).objective == pytest.approx(run.objective)
    return run


def spread_out(seed, tasks=11):
    """Enough cranes and bays for teams, jumps and the memo to matter, with start bays anywhere."""
    draw = random.Random(seed)
    cranes = draw.randint(2, 5)
    bays = draw.randint(3 * cranes, 5 * cranes)
    jobs = [(draw.randint(1, bays), draw.randint(5, 40), draw.randint(0, 40)) for _ in range(tasks)]
    names = [chr(97 + i) for i in range(tasks)]
    pairs = [(i, j) for j in range(tasks) for i in range(j)]
    return unloading(
        jobs,
        sorted((draw.randint(1, bays), draw.choice([0, 0, 0, 25])) for _ in range(cranes)),
        travel_time=draw.choice([1, 2, 6]),
        safety_bays=draw.choice([0, 1, 1, 2]),
        trucks=draw.choice([None, None, cranes]),
        truck_weight=draw.choice([0, 0.4, 2]),
        one_crane_per_bay=draw.random() < 0.4,
        precedence=[
            (names[i], names[j])
            for i, j in pairs
            if draw.random() < (0.8 if jobs[i][0] == jobs[j][0] else 0.02)
        ],
        not_together=[(names[i], names[j]) for i, j in pairs if draw.random() < 0.02],
    )


@pytest.mark.parametrize("shape", SHAPES)
def test_it_agrees_with_brute_force(shape):
    for seed in range(25):
        instance = tiny_instance(shape, seed)
        run = prove_alone(instance)
        assert (run.objective, run.bound) == pytest.approx((optimum(instance),) * 2), seed


@pytest.mark.parametrize("seed", range(24))
def test_it_agrees_with_plain_cp_sat_on_several_cranes(seed):
    instance = spread_out(seed, tasks=9)
    other = yardopt.solve(instance, "cp-plain", threads=1, time_limit=600)
    run = prove_alone(instance)
    assert other.status == "optimal"
    assert (run.objective, run.bound) == pytest.approx((other.objective,) * 2)


def test_an_assignment_too_hard_to_time_proves_nothing(monkeypatch):
    monkeypatch.setattr(prover, "_FIRST_PATIENCE", 1)
    monkeypatch.setattr(prover, "_MOST_PATIENCE", 1)
    instance = tiny_instance("few trucks", 0)
    run = prove_alone(instance)
    assert 0 < run.bound <= optimum(instance)
    assert not run.gap_closed


@pytest.mark.parametrize(("target", "covered"), [(14, False), (15, True)])
def test_coverage_counts_a_crane_that_sweeps_down(target, covered):
    # From bay 5 it comes down four bays and lifts for 11. Going up would take 19.
    units = units_of(to_ticks(unloading([(1, 5), (5, 5), (3, 1)], [5], travel_time=1)))
    need = np.zeros((4, 2), np.int64)
    find_needs(units, need, target)
    assert (need[0, 1] == 0) == covered


def test_it_declines_more_cranes_than_its_tables_hold():
    assert prover.can_prove(to_ticks(unloading([(1, 5)], range(1, 13))))
    assert not prover.can_prove(to_ticks(unloading([(1, 5)], range(1, 14))))
