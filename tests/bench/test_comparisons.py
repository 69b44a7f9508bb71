"""Targets that set one variant against another, and the t-test."""

import math
from types import SimpleNamespace

import pandas as pd
import pytest

from yardopt.bench import tables
from yardopt.bench.comparisons import side_by_side, t_test
from yardopt.bench.suite import Target
from yardopt.bench.targets import judge

# Hsu et al., Table 8, 10 containers.
PUBLISHED = {
    "sbb": [2050.5, 2079.6, 2129.8, 2138.3, 2058.2, 2128.8, 2058.4, 2011.1, 2160.3, 2234.5],
    "ga": [2152.9, 1921.6, 2132.2, 2118.2, 1957.3, 2051.4, 2093.5, 2083.3, 2060.3, 2041.1],
    "pso": [2079.3, 1964.8, 2175.4, 2108.6, 2000.5, 2071.3, 2036.7, 2166.6, 2080.0, 2084.3],
    "mgpso": [1622.8, 1616.9, 1751.6, 1645.4, 1614.4, 1617.1, 1628.9, 1604.8, 1626.7, 1710.3],
}


def runs_of(group="all", **variants):
    """For each instance an objective, the status of a run without one, or a tuple of these by seed."""
    return pd.DataFrame(
        {"group": group, "instance": f"{group} {instance}", "variant": variant}
        | ({"status": run} if isinstance(run, str) else {"status": "feasible", "objective": float(run)})
        for variant, instances in variants.items()
        for instance, seeds in enumerate(instances)
        for run in (seeds if isinstance(seeds, tuple) else [seeds])
    )


def judged(figure, runs, **limits):
    return judge(Target(figure=figure, variant="a", against="b", **limits), runs)


@pytest.mark.parametrize(("variant", "p"), [("sbb", 5.20695e-10), ("ga", 2.51553e-08), ("pso", 2.90149e-09)])
def test_the_t_test_gives_the_published_p_values(variant, p):
    test = t_test(side_by_side(runs_of(**PUBLISHED), variant, "mgpso"))
    # The table is rounded. An unpaired test would be 100 times lower.
    assert test.p == pytest.approx(p, rel=2e-3)
    assert test.sign == 1


@pytest.mark.parametrize(
    ("a", "t", "p", "sign"),
    [
        # Differences of −1 and −3; with one degree of freedom, t is Cauchy's distribution.
        ([(8, 10), (7, 7)], -2, 1 - 2 * math.atan(2) / math.pi, 0),
        ([10, 10], 0, 1, 0),
        ([9, 9], -math.inf, 0, -1),
        ([(1, 2, 3)], math.nan, math.nan, 0),
    ],
)
def test_the_t_test_counts_instances_and_not_seeds(a, t, p, sign):
    test = t_test(side_by_side(runs_of(a=a, b=[10, 10]), "a", "b"))
    assert (*test, test.sign) == pytest.approx((t, p, sign), nan_ok=True)


@pytest.mark.parametrize(
    ("figure", "value"),
    [
        ("behind", 1),
        ("behind_at_worst", 2),
        ("ahead", 2),
        ("percent_above", (10 - 50 + 0 - 10) / 4),
        ("percent_below", 12.5),
        ("worst_percent_above", 10),
    ],
)
def test_figures(figure, value):
    runs = runs_of(a=[110, 100, 100 + 1e-8, (75, 105)], b=[100, 200, 100, (100, 100), 7])
    assert judged(figure, runs).value == pytest.approx(value)


@pytest.mark.parametrize(
    ("a", "b", "met", "measured"),
    [
        (5, 5, True, "0 of 2 instances"),
        (6, 5, False, "1 of 2 instances"),
        (5, "no_solution", True, "0 of 2 instances"),
        ("refused", "no_solution", True, "0 of 2 instances"),
        ((1, "no_solution"), 5, False, "1 of 2 instances"),
        (5, (9, "crashed"), False, "0 of 2 instances; no value for 1 of 2 instances"),
    ],
)
def test_never_behind_takes_no_plan_for_the_worst_and_a_crash_for_no_evidence(a, b, met, measured):
    judgement = judged("behind", runs_of(a=[1, a], b=[2, b]), at_most=0)
    assert (judgement.met, judgement.measured) == (met, measured)


def test_a_percentage_needs_both_plans():
    assert not judged("percent_below", runs_of(a=[1, 1], b=[2, "no_solution"]), at_least=10).met
    assert judged("percent_below", runs_of(a=[1], b=["no_solution"])).measured.startswith("–; no value")


def test_each_group_has_its_own_t_test():
    low, high = [10, 20, 30], [15, 26, 34]
    parts = {"won": (low, high), "lost": (high, low), "even": ([9, 22, 30], low)}
    runs = pd.concat([*(runs_of(group, a=a, b=b) for group, (a, b) in parts.items()), runs_of("lone", a=low)])
    assert judged("groups_ahead", runs).measured == "1 of 3 groups"
    assert judged("behind", runs, groups=("lost",)).measured == "3 of 3 instances"
    experiment = SimpleNamespace(suite=SimpleNamespace(t_tests_against="b"))
    frame = tables._t_tests(SimpleNamespace(runs=runs, variants=["a", "b"], experiment=experiment)).frame
    assert frame.iloc[1].tolist() == ["lost", "a", "3", "25", "20", "31.1%", "8.66", "0.0131", "+"]
    assert frame["Sign"].tolist() == ["−", "+", "N"]
