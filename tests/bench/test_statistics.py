"""Measures, targets and reports, against values worked by hand."""

import math
import re
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure

from tests.support import unloading
from yardopt.bench import plots, reports
from yardopt.bench.audit import audit
from yardopt.bench.experiment import Experiment
from yardopt.bench.figures import FIGURES, shifted_geometric_mean
from yardopt.bench.findings import findings_of
from yardopt.bench.job import Job, Row
from yardopt.bench.measures import primal_integral
from yardopt.bench.paired import paired_tests
from yardopt.bench.suite import Suite, Target
from yardopt.bench.tables import summary_tables
from yardopt.bench.targets import judge
from yardopt.bench.workload import Case, Reference

# One task of 100, so a plan that starts late by x is worth 100 + x.
INSTANCE = unloading([(1, 100)])
REFERENCES = {"equal": Reference(100), "beaten": Reference(125, "a <b>|doubt"), "too low": Reference(80)}
CASES = {name: Case(INSTANCE, "all", reference) for name, reference in REFERENCES.items()}


def row(instance, variant, objective, bound, seconds, limit):
    plan = {"tasks": [{"id": "a", "crane": "Q1", "start": objective - 100}]}
    status = "optimal" if bound == objective else "feasible"
    history = [[seconds / 2, objective, bound], [seconds, objective, bound]]
    return Row(instance, variant, 0, status, limit, 1, objective, bound, seconds, plan=plan, history=history)


@pytest.fixture(scope="module")
def findings():
    rows = [
        row("equal", "fast", 100, 100, 0.09, 4),
        row("beaten", "fast", 100, 80, 4, 4),
        row("too low", "fast", 100, 100, 0.99, 4),
        row("equal", "slow", 125, 50, 8, 9.99),
        row("beaten", "slow", 200, None, 8, 9.99),
        Row("too low", "slow", 0, "crashed", 9.99, 1, error="it fell over"),
    ]
    suite = Suite(
        title="By hand",
        instances=[{"generate": "unloading"}],
        variants=[{"method": "fast"}, {"method": "slow"}],
        targets=[{"figure": "time_to_proof", "variant": "slow", "divided_by": "fast", "at_least": 10}],
    )
    jobs = [Job(row.instance, row.variant, {}, {"seed": 0}, {}) for row in rows]
    return findings_of(Experiment(CASES, jobs, {"source": "abc123"}, "hand", suite), rows[::-1])


def test_parts_are_averaged_over_the_plans_that_stand_if_the_suite_asks(findings):
    parts = [{"truck_wait": 1}, {"truck_wait": 4}, {"truck_wait": 99}, {}, {}, {}]
    rows = [replace(row, parts=own) for row, own in zip(findings.rows, parts, strict=True)]
    rows[2] = replace(rows[2], objective=1)  # refuted
    assert "Parts" not in reports.summary(findings_of(findings.experiment, rows))
    asking = replace(findings.experiment, suite=findings.experiment.suite.replace(show_parts=True))
    summary = reports.summary(findings_of(asking, rows))
    assert "| Plans | Objective | Truck wait |" in summary
    assert "| all | fast | 2 | 100 | 2.5 |\n| all | slow | 2 | 162.5 | – |" in summary


def test_the_spread_is_over_the_seeds_with_a_plan_if_the_suite_asks(findings):
    rows = [
        replace(row("equal", "fast", 100 + late, None, 1, 4), seed=seed, parts={"truck_wait": 10 - late / 10})
        for seed, late in enumerate([0, 30, 60])
    ]
    rows.append(Row("equal", "fast", 3, "no_solution", 4, 1))
    jobs = [Job("equal", "fast", {}, {"seed": seed}, {}) for seed in range(4)]
    suite = findings.experiment.suite.replace(show_spread=True, targets=[])
    summary = reports.summary(findings_of(replace(findings.experiment, suite=suite, jobs=jobs), rows))
    assert "| equal | fast | 3 | Objective | 130 | 100 | 160 | 30 |" in summary
    assert "| equal | fast | 3 | Truck wait | 7 | 4 | 10 | 3 |" in summary
    assert "Spread" not in reports.summary(findings)


def test_the_shifted_geometric_mean_keeps_large_ratios():
    assert shifted_geometric_mean([1, 7], shift=1) == pytest.approx(3)  # √(2·8) − 1
    assert shifted_geometric_mean([60, 60]) / shifted_geometric_mean([0.02, 0.02]) == pytest.approx(3000)
    assert shifted_geometric_mean([60] * 5) / shifted_geometric_mean([0.02] * 4 + [60]) > 100


@pytest.mark.parametrize(
    ("history", "area"),
    [
        ([], 10),
        ([[1, None, 5], [2, 200, 5], [6, 125, 5], [8, 100, 100]], 2 + 4 * 0.5 + 2 * 0.2),
        ([[1, 125, None]], 1 + 9 * 0.2),
        ([[11, 100, None]], 10),
    ],
)
def test_primal_integral(history, area):
    assert primal_integral(history, best=100, horizon=10) == pytest.approx(area)


@pytest.mark.parametrize(
    ("figure", "fast", "slow"),
    [
        ("plans", 3, 2),
        ("proved", 2, 0),
        ("reached", 2, 0),
        ("gap_to_reference", (0 - 20 + 25) / 3, (25 + 60) / 2),
        # The reference of 80 lies below a proved bound, so 100 is the best known everywhere.
        ("gap_to_best", 0, (25 + 100) / 2),
        ("gap_to_bound", 25 / 3, 150),
        ("worst_gap_to_bound", 25, 150),
        ("gap_to_best_bound", 25 / 3, (25 + 150) / 2),
        # The unproved run of fast counts as slow's limit: the cube root of 0.1 · 10 · 1, less the shift.
        ("time_to_proof", 0.99, 9.99),
        ("primal_integral", (0.045 + 2 + 0.495) / 3, (4 + 5.99 * 0.2 + 4 + 5.99 * 0.5 + 9.99) / 3),
    ],
)
def test_figures(findings, figure, fast, slow):
    measured = [FIGURES[figure].of(own) for _, own in findings.runs.groupby("variant")]
    assert measured == pytest.approx([fast, slow])


@pytest.mark.parametrize(
    ("target", "met"),
    [
        ({"figure": "proved", "variant": "fast", "at_least": 2}, True),
        ({"figure": "proved", "variant": "fast", "at_least": 3}, False),
        ({"figure": "worst_gap_to_bound", "variant": "fast", "at_most": 25}, True),
        ({"figure": "worst_gap_to_bound", "variant": "fast", "at_most": 24.9}, False),
        ({"figure": "time_to_proof", "variant": "slow", "divided_by": "fast", "at_least": 10}, True),
        ({"figure": "time_to_proof", "variant": "slow", "divided_by": "fast", "at_least": 10.1}, False),
        ({"figure": "gap_to_best", "variant": "slow", "at_most": 1000}, False),  # one run crashed
        ({"figure": "proved", "variant": "fast"}, None),
    ],
)
def test_targets(findings, target, met):
    assert judge(Target(**target), findings.runs).met is met


def test_a_target_keeps_to_its_groups(findings):
    runs = findings.runs.assign(group=findings.runs["instance"])
    target = Target(figure="objective", variant="slow", divided_by="fast", groups=("equal",))
    assert judge(target, runs).value == 1.25


def test_differences_from_the_reference_are_listed(findings):
    (table,) = [table for table in summary_tables(findings) if "reference" in table.title]
    assert table.frame[["Instance", "Finding"]].to_numpy().tolist() == [
        ["beaten", "beaten"],
        ["too low", "optimum proved above it"],
    ]


def test_a_variant_that_proves_nothing_has_no_time_to_proof(findings):
    (table,) = [table for table in summary_tables(findings) if table.title == "Results"]
    assert table.frame["Time to proof"].tolist() == ["0.99 s", "–"]


def test_only_a_variant_that_ran_on_every_group_has_a_total(findings):
    runs = findings.runs.assign(group=findings.runs["instance"]).query("status != 'crashed'")
    (table,) = [table for table in summary_tables(replace(findings, runs=runs)) if table.title == "Results"]
    assert table.frame.query("Group == '(all)'")["Variant"].tolist() == ["fast"]


def test_groups_with_other_variants_get_charts_of_their_own(findings):
    runs = findings.runs.assign(group=findings.runs["instance"]).query("status != 'crashed'")
    titles = [panel.title for panel in plots.panels(replace(findings, runs=runs))]
    assert titles[::3] == ["Convergence (equal, beaten)", "Convergence (too low)"]


def test_notes_are_counted_for_each_variant(findings):
    rows = [replace(row, notes=["HiGHS gave up"] * (row.variant == "slow")) for row in findings.rows]
    assert "| slow | 3 | HiGHS gave up |" in reports.summary(replace(findings, rows=rows))


def test_paired_tests_count_instances_and_not_seeds():
    lines = [
        {"instance": i, "seed": seed, "variant": variant, "primal_gap": 0.0, "time_to_proof": 1.0}
        | {"primal_integral": 1.0 + i * (variant == "b")}
        for i in range(7)
        for seed in range(3)
        for variant in "ab"
    ]
    tests = paired_tests(pd.DataFrame(lines), [("a", "b")]).set_index("measure")
    # Six differences of one sign: two of the 64 ways to give signs are as extreme.
    assert tests.loc["primal_integral", ["wins", "ties", "losses", "p"]].tolist() == [6, 1, 0, 2 / 64]
    assert tests.loc["primal_gap", ["wins", "ties", "losses", "p"]].tolist() == [0, 7, 0, 1]


def test_the_curves(findings):
    runs = findings.runs
    gaps = plots.mean_gaps(findings, np.array([0.01, 1, 5]))
    assert gaps["fast"] == pytest.approx([1, 1 / 3, 0])
    assert gaps["slow"] == pytest.approx([1, 1, (0.2 + 0.5 + 1) / 3])
    ratios = plots.performance_ratios(runs, "seconds", runs["has_plan"])
    assert ratios["fast"].tolist() == [1, 1, 1]
    assert ratios["slow"] == pytest.approx([8.01 / 4.01, 8.01 / 0.1, math.inf])


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"objective": 110, "bound": None}, "claims 110 for a plan worth 120"),
        ({"plan": None}, "holds none"),
        ({"plan": {"jobs": []}}, "cannot be read"),
        ({"status": "optimal"}, "claims an optimum"),
        ({"bound": 100.001}, "exceeds the checked plan of other"),
        ({"status": "infeasible", "plan": None, "objective": None}, "no plan exists"),
    ],
)
def test_the_audit_refutes_false_claims(changes, cause):
    honest = [row("equal", "one", 120, 100, 1, 1), row("equal", "other", 100, 90, 1, 1)]
    assert audit(honest, CASES) == honest
    refuted, other = audit([replace(honest[0], **changes), honest[1]], CASES)
    assert (refuted.status, refuted.objective, refuted.bound, other) == ("wrong", None, None, honest[1])
    assert cause in refuted.error


def test_the_reports(findings, tmp_path):
    reports.write_reports(findings, tmp_path)
    assert pd.read_csv(tmp_path / "runs.csv")["gap_to_best"].tolist()[:2] == [0, 25]
    summary = (tmp_path / "summary.md").read_text()
    assert (
        "| ≥ 10× | 10.1× (9.99 s ÷ 0.99 s); 4 of 6 runs have no proof and count as the limit | met |"
        in summary
    )
    for text in ("shifted by 0.01 s", "it fell over", "source abc123", r"a \<b>\|doubt", "0–1–2"):
        assert text in summary
    page = (tmp_path / "report.html").read_text()
    assert page.count("<svg") == 3
    assert "a &lt;b&gt;|doubt" in page
    assert not re.search(r'<script|<link|src=|href="(?!#)', page)


def test_names_stay_text_in_every_report(findings, tmp_path):
    names = {"fast": "_$\\frac$ <i>[a](b)", "slow": "Instance", "equal": "=1+1"}
    rows = [
        replace(row, instance=names.get(row.instance, row.instance), variant=names[row.variant])
        for row in findings.rows
    ]
    variants = [{"method": method, "name": names[method]} for method in ("fast", "slow")]
    suite = findings.experiment.suite.replace(
        title="<img src=x>", variants=variants, targets=[], show_instances=True, t_tests_against=names["fast"]
    )
    cases = {names.get(name, name): case for name, case in CASES.items()}
    jobs = [Job(row.instance, row.variant, {}, {"seed": 0}, {}) for row in rows]
    experiment = replace(findings.experiment, suite=suite, cases=cases, jobs=jobs)
    reports.write_reports(findings_of(experiment, rows), tmp_path)
    assert ",'=1+1," in (tmp_path / "runs.csv").read_text()
    summary = (tmp_path / "summary.md").read_text()
    assert not re.search(r"(?<!\\)[<\[$]", summary)
    assert r"| \_\$\\frac\$ \<i>\[a](b) | Variant Instance |" in summary
    page = (tmp_path / "report.html").read_text()
    assert "<i>" not in page and "<img" not in page
    ax = Figure().subplots()
    plots.plot_convergence(findings_of(experiment, rows), ax)
    ax.figure.draw_without_rendering()
    assert [text.get_text() for text in ax.get_legend().get_texts()] == [names["fast"], "Instance"]


def test_a_divisor_may_come_from_other_groups(findings):
    runs = findings.runs.assign(group=findings.runs["instance"])
    groups = {"groups": ("beaten",), "divisor_groups": ("equal",)}
    own, other = (
        judge(Target(figure="objective", variant="slow", divided_by=divisor, **groups), runs)
        for divisor in ("slow", "fast")
    )
    assert (own.value, other.value) == (200 / 125, 200 / 100)
    assert other.subject == "Mean objective: slow on beaten ÷ fast on equal"


def test_a_reference_that_is_no_plan_is_only_a_yardstick(findings):
    cases = dict.fromkeys(CASES, Case(INSTANCE, "all", Reference(90, is_plan=False)))
    suite = findings.experiment.suite.replace(show_instances=True)
    found = findings_of(replace(findings.experiment, suite=suite, cases=cases), findings.rows)
    fast = found.runs.query("variant == 'fast'")
    assert fast["best_known"].tolist() == [100] * 3
    assert fast["reached"].all()
    assert fast["gap_to_reference"].tolist() == pytest.approx([100 / 9] * 3)
    summary = reports.summary(found)
    assert "differ from the reference" not in summary
    assert "| Best bound | Reference | fast | slow |" in summary
    assert "| beaten | 100 | 80 | 90 | 100 (4 s) | 200 (8 s) |" in summary
    assert "By instance" not in reports.summary(findings)
