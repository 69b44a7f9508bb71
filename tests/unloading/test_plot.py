import io

import numpy as np
import pytest
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.figure import Figure

from tests.support import unloading
from yardopt import UnloadingInstance, UnloadingPlan, check
from yardopt.problems.unloading.plot import panels, plot_cranes, plot_truck_trips, plot_trucks_in_use


def plan_for(instance, *entries):
    """Entries are (crane, start[, truck]), in the order of the tasks."""
    rows = [dict(zip(("crane", "start", "truck"), entry, strict=False)) for entry in entries]
    plan = UnloadingPlan(tasks=[{"id": t.id, **row} for t, row in zip(instance.tasks, rows, strict=True)])
    assert check(instance, plan).violations == []
    return plan


def drawn(plot, instance, plan):
    figure = Figure(figsize=(11, 4))
    ax = figure.add_subplot()
    plot(instance, plan, ax)
    figure.savefig(io.BytesIO(), format="svg")
    return ax


def bars(ax):
    """(from, to, row) of each."""
    (shapes,) = (c for c in ax.collections if isinstance(c, PolyCollection))
    boxes = [path.get_extents() for path in shapes.get_paths()]
    return [(box.x0, box.x1, round(box.intervaly.mean())) for box in boxes]


def words(texts):
    return [text.get_text() for text in texts]


def long_plan(**settings):
    """One crane lifts 300 in bay 1 and 300 in bay 2; each truck is away for two and a half lifts."""
    tasks = [{"id": n, "bay": 1 + n // 300, "crane_time": 100, "truck_time": 250} for n in range(600)]
    cranes = [{"id": "Q1", "start_bay": 1}]
    instance = UnloadingInstance(tasks=tasks, cranes=cranes, travel_time=0, safety_bays=1, **settings)
    return instance, plan_for(instance, *(("Q1", 100 * n, 1 + n % 3) for n in range(600)))


SMALL = unloading([(1, 10, 20), (3, 10, 5), (8, 30, 7)], cranes=(1, (8, 4)), trucks=2)
SMALL_PLAN = plan_for(SMALL, ("Q1", 0, 1), ("Q1", 20, 1), ("Q2", 4, 2))


def test_cranes_show_each_lift_wait_and_move():
    ax = drawn(plot_cranes, SMALL, SMALL_PLAN)
    assert bars(ax) == [(0, 10, 1), (20, 30, 3), (4, 34, 8)]
    lines = [s.tolist() for c in ax.collections if isinstance(c, LineCollection) for s in c.get_segments()]
    assert lines == [[[18, 1], [20, 3]], [[10, 1], [18, 1]]]
    assert sorted(words(ax.texts)) == ["Q1", "Q2", "a", "b", "c"]


def test_trips_run_from_the_end_of_the_lift():
    ax = drawn(plot_truck_trips, SMALL, SMALL_PLAN)
    assert bars(ax) == [(10, 30, 0), (30, 35, 0), (34, 41, 1)]
    assert ax.get_xlim() == drawn(plot_cranes, SMALL, SMALL_PLAN).get_xlim()


def test_a_truck_that_is_back_just_in_time_counts_once():
    away, moments, _ = drawn(plot_trucks_in_use, SMALL, SMALL_PLAN).patches[0].get_data()
    at = np.array([5, 29, 30, 34.5, 40])
    assert away[np.searchsorted(moments, at, "right") - 1].tolist() == [0, 1, 1, 2, 1]


def test_a_long_plan_shows_stays_and_clock_time():
    ax = drawn(plot_cranes, *long_plan())
    assert bars(ax) == [(0, 30_000, 1), (30_000, 60_000, 2)]
    assert words(ax.texts) == ["300 lifts", "300 lifts", "Q1"]
    assert ax.xaxis.get_major_formatter()(9000) == "2:30"
    assert drawn(plot_cranes, *long_plan(time_unit="min")).xaxis.get_major_formatter()(90) == "1:30"


def test_a_long_plan_shows_the_mean_and_peak_of_trucks():
    ax = drawn(plot_trucks_in_use, *long_plan(trucks=4))
    (peaks, _, _), (means, edges, _) = (patch.get_data() for patch in ax.patches)
    assert set(peaks) == {3}
    assert means @ np.diff(edges) == pytest.approx(600 * 250)
    assert "fleet of 4" in words(ax.get_legend().get_texts())


def test_the_truck_chart_suits_the_instance():
    def titles(instance, plan):
        return [panel.title for panel in panels(instance, plan)[1:]]

    assert titles(SMALL, SMALL_PLAN) == ["Trips of each truck"]
    assert titles(SMALL.replace(trucks=None), SMALL_PLAN) == titles(*long_plan(trucks=3)) == ["Trucks in use"]
    no_trips = unloading([(1, 10)])
    assert titles(no_trips, plan_for(no_trips, ("Q1", 0))) == []


def test_bays_carry_the_vessels_own_numbers():
    slots = ("0010182", "0100182", "0110102")
    tasks = [task.model_dump() | {"slot": slot} for task, slot in zip(SMALL.tasks, slots, strict=True)]
    tasks[2]["bay"] = 3
    instance = SMALL.replace(tasks=tasks, trucks=None)
    ax = drawn(plot_cranes, instance, plan_for(instance, ("Q1", 0), ("Q1", 20), ("Q1", 30)))
    assert [ax.yaxis.get_major_formatter()(bay) for bay in (1, 2, 3)] == ["(01) 1", "2", "(10–11) 3"]


def test_names_are_not_read_as_mathematics_or_hidden():
    instance = UnloadingInstance(
        tasks=[{"id": r"$\nope{$", "bay": 1, "crane_time": 5}],
        cranes=[{"id": "_$^$", "start_bay": 1}],
        travel_time=1,
        safety_bays=0,
    )
    ax = drawn(plot_cranes, instance, plan_for(instance, ("_$^$", 0)))
    assert words(ax.texts) == [r"$\nope{$", "_$^$"]
    assert words(ax.get_legend().get_texts())[0] == "_$^$"
