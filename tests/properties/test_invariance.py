"""Changes to an instance whose effect on the optimum is known beforehand."""

from itertools import count, islice, pairwise

import pytest

import yardopt
from tests.properties.corners import PROBLEMS, corner
from tests.properties.disguises import mirrored, relabelled, reordered, scaled
from tests.properties.draws import PLAIN_KINDS, kind_of

SEEDS = list(islice((seed for seed in count() if kind_of(seed) in PLAIN_KINDS), 12))
with_trucks = pytest.mark.parametrize("problem", ["unloading", "loading"])


def proved(instance):
    """The optimum, or None if there is no plan. For `relay`, `auto` searches a while before it proves."""
    result = yardopt.solve(
        instance, "cp" if instance.problem == "relay" else "auto", time_limit=600, threads=1
    )
    assert result.status in ("optimal", "infeasible"), instance.name
    return result.objective


def near(value):
    return None if value is None else pytest.approx(value, rel=1e-7, abs=2e-6)


@pytest.mark.parametrize("disguise", [relabelled, reordered])
@pytest.mark.parametrize("problem", PROBLEMS)
def test_names_and_order_leave_the_optimum(problem, disguise):
    pairs = [(corner(problem, seed), disguise(corner(problem, seed), seed)) for seed in SEEDS]
    assert sum(instance != changed for instance, changed in pairs) > len(SEEDS) / 2
    for instance, changed in pairs:
        assert proved(changed) == near(proved(instance)), instance.name


@pytest.mark.parametrize("problem", ["unloading", "loading", "pickup"])
def test_a_mirror_leaves_the_optimum(problem):
    for seed in SEEDS:
        assert proved(mirrored(corner(problem, seed))) == near(proved(corner(problem, seed))), seed


@with_trucks
@pytest.mark.parametrize("factor", [0.1, 1 / 3, 3600])
def test_scaling_the_times_scales_the_optimum(problem, factor):
    for seed in SEEDS:
        instance = corner(problem, seed)
        assert proved(scaled(instance, factor)) == near(factor * proved(instance)), seed


@with_trucks
def test_more_trucks_never_make_the_optimum_worse(problem):
    fleets, gains = [1, 2, 3, 5, 10**9] + [None] * (problem == "unloading"), 0
    for seed in SEEDS:
        optima = [proved(corner(problem, seed).replace(trucks=trucks)) for trucks in fleets]
        assert all(more <= fewer + 1e-6 for fewer, more in pairwise(optima)), seed
        # No instance has more than five jobs.
        assert optima[-1] == near(optima[fleets.index(5)]), seed
        gains += optima[-1] < optima[0] - 1e-6
    assert gains >= 3
