import io
from dataclasses import replace

import pytest
from matplotlib import pyplot
from matplotlib.figure import Figure

import yardopt
from tests.drawing import words
from tests.support import INSTANCES, shipped
from yardopt import InputError, Progress
from yardopt.problems import PROBLEMS

SAMPLES = {
    "unloading": "unloading-6-2-2",
    "loading": "loading-6-3",
    "relay": "relay-2x12",
    "appointments": "ma-2022-40-20",
    "pickup": "pickup-6-4-2",
}


@pytest.fixture(autouse=True)
def no_windows():
    pyplot.switch_backend("agg")
    yield
    pyplot.close("all")


def solved(problem):
    result = yardopt.read_result(INSTANCES / f"{SAMPLES[problem]}.result.json")
    history = [Progress(0.1, 2 * result.objective, None), Progress(0.5, result.objective, 0.5)]
    return shipped(SAMPLES[problem]), replace(result, history=history)


def pixels(ax):
    buffer = io.BytesIO()
    ax.figure.savefig(buffer, format="raw", dpi=30)
    return buffer.getvalue()


@pytest.mark.parametrize("problem", PROBLEMS)
def test_each_listed_chart_is_a_picture_of_its_own_and_the_first_is_the_default(problem):
    instance, result = solved(problem)
    listed = yardopt.charts(problem)
    assert listed == yardopt.charts(instance) and all(listed.values())
    pictures = [pixels(yardopt.plot(instance, result, chart)) for chart in listed]
    assert len(set(pictures)) == len(listed) == len(pyplot.get_fignums()) >= 3
    assert pixels(yardopt.plot(instance, result.plan.to_frames())) == pictures[0]
    assert yardopt.plot(instance, yardopt.work_list(instance, result)).get_xlabel()


def test_given_axes_are_drawn_on_and_pyplot_is_left_alone():
    ax = Figure().add_subplot()
    assert yardopt.plot(*solved("relay"), ax=ax, block="B2", window=(2, 5)) is ax
    assert ax.get_xlim() == (2, 5) and "Landside crane B2" in words(ax.get_legend().get_texts())
    assert pyplot.get_fignums() == []


def test_a_new_figure_is_as_high_as_its_rows_need():
    week = solved("appointments")
    forty_vessels, one_line = (yardopt.plot(*week, chart).bbox.height for chart in ("windows", "queues"))
    assert forty_vessels > 2 * one_line


def test_the_list_names_a_charts_options():
    assert yardopt.charts("pickup")["bay"].endswith("Takes bay, first.")


def test_progress_shows_the_bound_of_a_run_without_a_plan():
    instance, result = solved("unloading")
    fruitless = replace(result, plan=None, objective=None, history=[Progress(0.1, None, 700)])
    ax = yardopt.plot(instance, fruitless, "progress")
    assert list(ax.lines[0].get_ydata()) == [700]
    with pytest.raises(InputError, match="the result holds no plan"):
        yardopt.plot(instance, fruitless)
    with pytest.raises(InputError, match="neither a plan nor a bound"):
        yardopt.plot(instance, replace(fruitless, history=[Progress(0.1, None, None)]), "progress")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"chart": "stay"}, "pickup has no chart 'stay'; did you mean 'stays'"),
        ({"chart": "gantt"}, "expected one of paths, bay, costs"),
        ({"chart": Figure().add_subplot()}, "pass the axes as ax="),
        ({"ax": Figure().subplots(2)}, "expected one matplotlib axes"),
        ({"chart": "bay", "bays": 1}, "no option 'bays'; did you mean 'bay'"),
        ({"chart": "progress", "bay": 1}, "it takes none"),
        ({"chart": "bay", "bay": 99}, "bay 99 has no retrievals"),
    ],
)
def test_a_bad_request_is_refused_and_leaves_no_figure(arguments, cause):
    with pytest.raises(InputError, match=cause):
        yardopt.plot(*solved("pickup"), **arguments)
    assert pyplot.get_fignums() == []


def test_what_does_not_fit_the_instance_is_not_drawn():
    instance, result = solved("unloading")
    with pytest.raises(
        InputError, match=r"breaks a rule \(yardopt.check lists all\): coverage: task 'c\d' is missing"
    ):
        yardopt.plot(instance, result.plan.replace(tasks=result.plan.tasks[1:]))
    with pytest.raises(InputError, match="needs a result with a history"):
        yardopt.plot(instance, result.plan, "progress")
    with pytest.raises(InputError, match="made for instance 'unloading-6-2-2'"):
        yardopt.plot(instance.replace(name="other"), result, "progress")
