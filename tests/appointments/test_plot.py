import numpy as np
import pytest
from matplotlib.patches import FancyArrowPatch, StepPatch

from tests.appointments.samples import appointments, plan
from tests.drawing import drawn, words
from tests.support import shipped, shipped_result
from yardopt import AppointmentsPlan, InputError, check, generate
from yardopt.problems.appointments.plot import (
    panels,
    plot_arrivals,
    plot_cranes,
    plot_queues,
    plot_saving,
    plot_waiting,
    plot_windows,
    plot_work,
)
from yardopt.report.figure import as_svg, figure_of

pytestmark = pytest.mark.filterwarnings("error")

NO_TODAY = appointments([(100, "A", 8, 11), (20, "C", 2, 3)], (1, 1, 1), [("AB", 30)], containers_per_truck=2)
DAY = NO_TODAY.replace(
    vessels=[
        v.model_dump() | {"open_hour": v.cutoff_hour - 1, "close_hour": v.cutoff_hour}
        for v in NO_TODAY.vessels
    ]
)
PLAN = plan((4, 8), (-2, 2), moves=[(2, "BA")])


def spans(ax):
    return {lines.get_label(): [leg.tolist() for leg in lines.get_segments()] for lines in ax.collections}


def steps(ax):
    return {p.get_label(): p.get_data() for p in ax.patches if isinstance(p, StepPatch) and p.get_label()}


def area(step):
    return (step.values - (0 if step.baseline is None else step.baseline)) @ np.diff(step.edges)


def cells(ax):
    return ax.collections[0].get_array().tolist()


def totals(ax):
    return [text.get_text() for text in ax.texts if text.get_weight() == "bold"]


def keys(ax):
    return words(ax.get_legend().get_texts())


def test_windows_are_drawn_beside_todays_in_the_order_of_the_cut_offs():
    ax = drawn(plot_windows, DAY, PLAN)
    assert words(ax.get_yticklabels()) == ["V2", "V1"] and ax.yaxis_inverted()
    assert spans(ax) == {
        "Planned window": [[[-2, 0], [2, 0]], [[4, 1], [8, 1]]],
        "Today's window": [[[1, 0], [2, 0]], [[7, 1], [8, 1]]],
        "Until departure": [[[2, 0], [3, 0]], [[8, 1], [11, 1]]],
    }
    assert ax.get_xlim()[0] < -2 and keys(ax)[-1].startswith("Outside the horizon")


def test_arrivals_are_trucks_an_hour_wrapped_into_the_horizon():
    ax = drawn(plot_arrivals, DAY, PLAN)
    assert steps(ax)["Plan"].values.tolist() == [2.5, 2.5, 0, 0, 12.5, 12.5, 15, 15]
    assert keys(ax) == ["Plan: at most 15", "Today: at most 50"]


def test_the_gates_rate_is_drawn_where_arrivals_come_near_it():
    ax = drawn(plot_arrivals, DAY.replace(gate={"lanes": 2, "trucks_per_hour": 40}), PLAN)
    assert keys(ax)[-1] == "The gate's 80" and ax.get_ylim()[1] > 80


def test_the_areas_under_the_queues_are_the_objectives_parts():
    ax, parts = drawn(plot_queues, DAY, PLAN), check(DAY, PLAN).parts
    areas = area(steps(ax)["At the gate"]), area(steps(ax)["In the yard"])
    assert areas == pytest.approx((parts["gate_waiting"], parts["yard_waiting"]), rel=0.01)
    assert 9 < ax.get_xlim()[1] < 11 and keys(ax)[-1] == "After the horizon"


def test_the_area_between_todays_queue_and_the_plans_is_the_saving():
    week, planned = shipped("ma-2022-40-20"), AppointmentsPlan(**shipped_result("ma-2022-40-20")["plan"])
    drawn_steps = steps(drawn(plot_saving, week, planned))
    saved = check(week, planned).findings["waiting_saved"]
    assert area(drawn_steps["Today"]) - area(drawn_steps["Plan"]) == pytest.approx(saved, rel=0.001)
    assert len(drawn_steps["Today"].values) <= 1000


def test_without_todays_windows_nothing_is_compared():
    assert not [panel for panel in panels(NO_TODAY, PLAN) if "today" in panel.title]
    assert list(steps(drawn(plot_arrivals, NO_TODAY, PLAN))) == ["Plan"]
    with pytest.raises(InputError, match="nothing to compare with"):
        drawn(plot_saving, NO_TODAY, PLAN)


def test_cranes_are_counted_after_each_shifts_moves():
    ax = drawn(plot_cranes, DAY, PLAN)
    assert (cells(ax), totals(ax)) == ([[1, 2], [1, 0], [1, 1]], ["1", "1", "1"])
    (arrow,) = (patch for patch in ax.patches if isinstance(patch, FancyArrowPatch))
    (across, origin), *_, (_, to) = arrow.get_path().vertices[:3]
    assert 1.5 < across < 2 and (origin, to) == pytest.approx((1, 0), abs=0.05)


def test_a_cell_that_leaves_overflow_is_framed():
    ax = drawn(plot_work, DAY, PLAN)
    assert (cells(ax), totals(ax)) == ([[0, 100], [0, 0], [10, 10]], ["100", "0", "20"])
    (frame,) = ax.collections[1].get_paths()
    assert frame.vertices[:4].mean(axis=0).tolist() == [2, 0]


def test_waiting_by_station_adds_up_to_the_objective():
    ax = drawn(plot_waiting, DAY, PLAN)
    assert words(ax.get_yticklabels()) == ["Gate", "A", "B", "C"] and keys(ax)[-1].endswith("truck-minutes")
    assert np.sum(cells(ax)) == pytest.approx(60 * check(DAY, PLAN).objective, abs=4)


def test_a_large_terminal_gets_charts_of_bounded_size():
    instance = generate("appointments", vessels=400, blocks=100, bilevel=False).replace(interval_minutes=30)
    planned = plan(*((v.open_hour, v.close_hour) for v in instance.vessels))
    figure = figure_of(panels(instance, planned))
    assert figure.get_figheight() < 36 and max(len(ax.get_yticks()) for ax in figure.axes) < 60
    assert len(spans(figure.axes[0])["Planned window"]) == 400


def test_an_empty_terminal_with_odd_names_is_drawn():
    name = "_$\\nope{$\n"
    vessel = {"id": name, "containers": 0, "cutoff_hour": 9000, "departure_hour": 1e6, "blocks": {name: 1}}
    blocks = [{"id": name, "cranes": 0, "capacity": 0}]
    instance = DAY.replace(shift_hours=8, blocks=blocks, routes=[], vessels=[vessel])
    planned = AppointmentsPlan(windows=[{"vessel": name, "open_hour": 8999, "close_hour": 9000}])
    figure = figure_of(panels(instance, planned))
    assert as_svg(figure).count("_$\\nope{$\ufffd") == 4
    assert figure.axes[0].get_xlim() == pytest.approx((8999, 9000), abs=0.5)
