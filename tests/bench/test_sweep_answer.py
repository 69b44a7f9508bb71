"""From rows to points, sentences, plots and files, without a solver."""

import json
import math

import openpyxl
import pytest
from matplotlib.figure import Figure

import yardopt
from yardopt.bench.sweep import Point, Sweep
from yardopt.bench.sweep.points import points_of
from yardopt.bench.sweep.settings import setting_named
from yardopt.bench.sweep.study import prepare

# Two lifts of 10 and trips of 50. The second lift can end at 20 with two trucks, and at 60 with one.
INSTANCE = yardopt.UnloadingInstance(
    travel_time=0,
    safety_bays=0,
    trucks=2,
    truck_weight=0,
    cranes=[{"id": "Q", "start_bay": 1}],
    tasks=[{"id": name, "bay": 1, "crane_time": 10, "truck_time": 50} for name in "ab"],
)
IMPOSSIBLE, UNKNOWN = "infeasible", "no_solution"


def swept(*runs):
    """A run for 1, 2, ... trucks: a status, or the objective, the second lift's truck and the bound."""
    study, rows = prepare(INSTANCE, f"trucks=1..{len(runs)}"), []
    for job, run in zip(study.jobs, runs, strict=True):
        if isinstance(run, str):
            rows.append(job.row(run))
            continue
        end, truck, bound = run
        lifts = [("a", 0, 1), ("b", end - 10, truck)]
        plan = {"tasks": [{"id": n, "crane": "Q", "start": start, "truck": t} for n, start, t in lifts]}
        rows.append(job.row("optimal" if bound == end else "feasible", objective=end, bound=bound, plan=plan))
    return Sweep(INSTANCE, study.setting, points_of(study, rows[::-1]), study.options)


def stated(figures, name="trucks", instance=INSTANCE):
    """By value: a status, or an objective and its bound. No plan is checked."""
    points = [
        Point(value, own, instance)
        if isinstance(own, str)
        else Point(value, "optimal" if own[0] == own[1] else "feasible", instance, *own, plan=object())
        for value, own in figures.items()
    ]
    return Sweep(instance, setting_named(instance, name), points, {})


def test_a_better_plan_is_handed_to_every_value_that_it_suits():
    sweep = swept((60, 1, 0), (20, 2, 0), (25, 3, 20), UNKNOWN)
    assert [(p.objective, p.plan_from, p.status) for p in sweep.points] == [
        (60, None, "feasible"),
        (20, None, "feasible"),
        (20, 2, "optimal"),
        (20, 2, "feasible"),
    ]
    assert all(yardopt.check(p.instance, p.plan).objective == p.objective for p in sweep.points)
    assert len(sweep.notes) == 1 and "With 3 or 4 trucks, a plan found at another value" in sweep.notes[0]
    assert [p.plan_from for p in swept((70, 1, 0), (30, 2, 0), (20, 2, 0)).points] == [None, 3, None]


@pytest.mark.parametrize("claim", [(30, 2, 30), IMPOSSIBLE, (20, 4, 0)])
def test_a_refuted_run_spoils_the_answer(claim):
    sweep = swept((60, 1, 0), (20, 2, 0), claim)
    assert sweep.points[2].status == "wrong" and sweep.points[2].objective is None
    assert sweep.answer.startswith("The checks refute the run with 3 trucks") and sweep.enough is None


@pytest.mark.parametrize(
    ("figures", "enough", "answer"),
    [
        (
            {1: (120, 120), 2: (100, 90), 3: (99.5, 99.1)},
            2,
            "From 2 trucks on, more gain under 1%. That is proved for the values tried, up to 3. "
            "With 1 truck the best possible plan is 20% worse.",
        ),
        (
            {1: (100, 90), 2: (100, 95)},
            1,
            "From 1 truck on, more gained under 1% in the plans found. "
            "That is not proved: the bounds leave room for a gain of 5%.",
        ),
        (
            {1: (100, 0), 2: (100, 50), math.inf: (100, 100)},
            1,
            "From 1 truck on, more gained under 1% in the plans found. The bounds prove that only from 2 on.",
        ),
        (
            {1: (100, 100), 2: (100, 100), 3: UNKNOWN},
            1,
            "From 1 truck on, more gained under 1% in the plans found. No bound proves that. "
            "No plan was found with 3 trucks, though one may exist.",
        ),
        (
            {4: (0, 0), math.inf: (0, 0)},
            4,
            "From 4 trucks on, more gain under 1%. That is proved even without a limit. "
            "Smaller values were not tried, and may do as well.",
        ),
        (
            {1: IMPOSSIBLE, 2: (100, 0), 3: (100, 0), 4: (90, 0)},
            None,
            "The last step, from 3 trucks to 4, still gains 10% in the plans found. "
            "No plan exists with 1 truck.",
        ),
        ({1: IMPOSSIBLE, 2: IMPOSSIBLE}, None, "No plan exists at any of these values."),
        ({1: IMPOSSIBLE, 2: UNKNOWN}, None, "No value gave a plan."),
    ],
)
def test_the_answer_claims_what_plans_and_bounds_support(figures, enough, answer):
    assert (stated(figures).enough, stated(figures).answer) == (enough, answer)


def test_small_steps_that_add_up_are_not_enough():
    assert stated({n: (100 - 0.6 * n, 0) for n in range(1, 6)}).enough == 4


def test_a_setting_that_is_no_means_gets_its_trend():
    sweep = stated({1: (100, 100), 2: (100.1, 100.1)}, "travel_time")
    assert sweep.answer == "From travel_time 1 to 2, the optimum goes from 100 to 100.1."
    assert sweep.enough is None and not sweep.notes


def test_more_is_never_worse_without_a_word():
    notes = stated({1: (100, 90), 2: (105, 99), 3: (110, 101)}, "cranes").notes
    assert "With 2 cranes the plan is worse than with 1" in notes[0] and "longer search" in notes[0]
    assert notes[1] == "With 3 cranes every plan is worse than that for 1; the bounds prove it."


def test_the_plot_marks_missing_plans_and_counts_in_whole_numbers():
    ax = Figure().subplots()
    assert stated({1: IMPOSSIBLE, 2: UNKNOWN, 3: (9, 7), math.inf: (8, 8)}).plot(ax) is ax
    lines = {line.get_label(): line for line in ax.get_lines()}
    assert lines["Best plan found"].get_xydata()[2].tolist() == [3, 9]
    assert lines["Proved lower bound"].get_xydata()[2].tolist() == [3, 7]
    assert [list(lines[f"No plan {how}"].get_xdata()) for how in ("exists", "found")] == [[1], [2]]
    assert lines["Best plan found with no limit"].get_ydata()[0] == 8
    assert all(tick % 1 == 0 for tick in ax.get_xticks())


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "figures", [{1: UNKNOWN}, {math.inf: (5, 5)}, {1: (0, 0), 2: (0, None)}, {1: (5000, 2), 2: (1, 1)}]
)
def test_odd_sweeps_can_be_drawn(figures):
    stated(figures).plot(Figure().subplots()).figure.draw_without_rendering()


def test_names_stay_text_in_every_file(tmp_path):
    name = "=1+1 $\\frac$ <script>\x07"
    instance = INSTANCE.replace(name=name)
    study = prepare(instance, "trucks=1,none")
    rows = [job.row("refused", error=name) for job in study.jobs]
    sweep = Sweep(instance, study.setting, points_of(study, rows), study.options)
    for ending in ("csv", "xlsx", "png", "svg", "html", "json"):
        sweep.write(tmp_path / f"a.{ending}")
    assert "\nno limit,refused," in (table := (tmp_path / "a.csv").read_text()) and ",'=1+1" in table
    cells = [cell for sheet in openpyxl.load_workbook(tmp_path / "a.xlsx") for row in sheet for cell in row]
    assert [cell.data_type for cell in cells if str(cell.value).startswith("=1+1")] == ["s"] * 3
    for ending in ("svg", "html"):
        text = (tmp_path / f"a.{ending}").read_text()
        assert "$\\frac$ &lt;script&gt;" in text and "<script>\x07" not in text
    assert [row["trucks"] for row in json.loads((tmp_path / "a.json").read_text())["rows"]] == [1, None]
    with pytest.raises(yardopt.InputError, match="should end in"):
        sweep.write(tmp_path / "a.pdf")
