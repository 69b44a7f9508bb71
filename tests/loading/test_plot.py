import io
from functools import partial

import numpy as np
import pytest
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.patches import StepPatch

from tests.drawing import drawn, words
from tests.loading.samples import conveyor, loading, planned
from yardopt import InputError
from yardopt.problems.loading.plot import panels, plot_stages, plot_utilisation

pytestmark = pytest.mark.filterwarnings("error")

SMALL = loading(
    [(2, 1, 1, 4, 1, 1, 30, 10, 5), (7, 1, 1, 6, 1, 1, 40, 20, 10)],
    yard_cranes=(1, 9),
    quay_cranes=(1, 5),
    trucks=1,
)
SMALL_PLAN = planned(SMALL, ("Y1", 0, 1, 10, "Q1", 45), ("Y1", 10, 1, 40, "Q2", 90))


def machine_at(ax, row):
    return words(ax.get_yticklabels())[np.abs(ax.get_yticks() - row).argmin()]


def bars(ax):
    """(machine, from, to) of each, by colour."""
    found = {}
    for shapes in (c for c in ax.collections if isinstance(c, PolyCollection)):
        for path, colour in zip(shapes.get_paths(), shapes.get_facecolor(), strict=True):
            box = path.get_extents()
            found.setdefault(tuple(colour), []).append((machine_at(ax, box.intervaly.mean()), box.x0, box.x1))
    return list(found.values())


def segments(ax):
    return [line for c in ax.collections if isinstance(c, LineCollection) for line in c.get_segments()]


def filled(ax):
    """For each lane that is drawn period by period, how high it is filled in each."""
    steps = [patch.get_data() for patch in ax.patches if isinstance(patch, StepPatch)]
    return [floor - tops for tops, _, floor in steps]


def test_a_container_keeps_its_colour_and_name_through_the_stages():
    ax = drawn(plot_stages, SMALL, SMALL_PLAN)
    assert words(ax.get_yticklabels()) == ["Y1", "Y2", "1", "Q1", "Q2"] and ax.yaxis_inverted()
    assert bars(ax) == [
        [("Y1", 0, 10), ("1", 10, 40), ("Q1", 45, 50)],
        [("Y1", 10, 30), ("1", 40, 80), ("Q2", 90, 100)],
    ]
    assert [line[:, 0].tolist() for line in segments(ax)] == [[10, 10], [40, 45], [30, 40], [80, 90]]
    assert words(ax.texts).count("a") == words(ax.texts).count("b") == 3


def test_each_crane_has_its_zone_and_the_bottleneck_its_heading():
    ax = drawn(plot_stages, SMALL, SMALL_PLAN)
    notes = {machine_at(ax, text.xy[1]): text.get_text() for text in ax.texts if text.xy[0] == 100}
    assert notes == {"Y1": "bays 2–7", "Y2": "idle", "1": "2 trips", "Q1": "bay 4", "Q2": "bay 6"}
    headings = [text.get_text() for text in ax.texts if text.xy[0] == 0]
    assert headings == ["Yard cranes", "Trucks: the bottleneck", "Quay cranes"]


def test_a_larger_plan_follows_a_few_containers_from_first_to_last():
    ax = drawn(plot_stages, *conveyor(41))
    assert words(ax.get_legend().get_texts())[:5] == ["c0", "c10", "c20", "c30", "c40"]
    assert sum(map(len, bars(ax))) == 3 * 41


def test_long_names_leave_room_in_the_legend_for_fewer_containers():
    instance, plan = conveyor(41)
    instance, plan = (
        item.replace(containers=[row.model_dump() | {"id": f"MSCU{row.id:0>7}"} for row in item.containers])
        for item in (instance, plan)
    )
    ax = drawn(plot_stages, instance, plan)
    assert words(ax.get_legend().get_texts())[:3] == ["MSCU00000c0", "MSCU0000c20", "MSCU0000c40"]


def test_the_caller_may_choose_whom_to_follow():
    ax = drawn(partial(plot_stages, follow=["c7"]), *conveyor(20))
    assert bars(ax)[-1] == [("Y1", 70, 80), ("2", 80, 105), ("Q1", 105, 113)]
    with pytest.raises(InputError, match="container 'c99' is not in the plan"):
        drawn(partial(plot_stages, follow=["c99"]), *conveyor(20))


def test_a_long_plan_shows_how_busy_each_machine_is_and_not_each_cycle():
    ax = drawn(plot_stages, *conveyor(2000, quay=4))
    yard, *trucks, quay = (np.median(heights) for heights in filled(ax))
    # In every 10 the yard crane works 10 and the quay crane 4; in every 30 each truck works 25.
    assert [share / yard for share in (*trucks, quay)] == pytest.approx([25 / 30] * 3 + [0.4], abs=0.02)
    assert sum(map(len, bars(ax))) == 3 * 5
    assert ax.xaxis.get_major_formatter()(9000) == "2:30"


def test_a_large_fleet_shares_one_lane():
    instance, plan = conveyor(200, trucks=10**9, trip=400)
    ax = drawn(plot_stages, instance, plan)
    assert words(ax.get_yticklabels()) == ["Y1", "200 trucks", "Q1"]
    assert {"peak 40", "Trucks (200 of 1,000,000,000 used)"} <= set(words(ax.texts))
    assert panels(instance, plan)[0].height < 7
    assert len(drawn(plot_utilisation, instance, plan).patches) == 1 + 100 + 1


def test_a_hundred_cranes_each_get_a_row_high_enough_for_its_name():
    instance, plan = conveyor(3, yard_cranes=range(1, 101))
    assert words(drawn(plot_stages, instance, plan).texts).count("idle") == 99
    assert panels(instance, plan)[0].height * 72 / 104 > 10


def test_cycles_of_no_length_are_marked():
    steps = {"tiers": 1, "bay_time": 0, "row_time": 0, "tier_time": 0}
    instance = loading([(1, 1, 1, 1, 1, 1, 0)], yard=steps, vessel=steps | {"lift_time": 0})
    plan = planned(instance, ("Y1", 0, 1, 0, "Q1", 0))
    ax = drawn(plot_stages, instance, plan)
    assert [machine_at(ax, line[:, 1].mean()) for line in segments(ax)[:3]] == ["Y1", "1", "Q1"]
    assert [bar.get_height() for bar in drawn(plot_utilisation, instance, plan).patches] == [0, 0, 0]


def test_utilisation_has_a_bar_for_each_machine_and_marks_the_bottleneck():
    ax = drawn(plot_utilisation, SMALL, SMALL_PLAN)
    assert words(ax.get_xticklabels()) == ["Y1", "Y2", "1", "Q1", "Q2"]
    assert [bar.get_height() for bar in ax.patches] == [0.3, 0, 0.7, 0.05, 0.1]
    colours = [bar.get_facecolor() for bar in ax.patches]
    assert colours.count(colours[2]) == 1
    assert {"70%", "Trucks: the bottleneck"} <= set(words(ax.texts))


@pytest.mark.parametrize("plot", [plot_stages, plot_utilisation])
def test_names_are_not_read_as_mathematics(plot):
    name = "_$\\nope{$\n"
    cranes = [{"id": name, "start_bay": 1}]
    box = SMALL.containers[0].model_dump() | {"id": name}
    instance = SMALL.replace(containers=[box], yard_cranes=cranes, quay_cranes=cranes)
    ax = drawn(plot, instance, planned(instance, (name, 0, 1, 10, name, 40)))
    ax.figure.savefig(io.BytesIO(), format="svg")
    assert words(ax.get_xticklabels() + ax.get_yticklabels()).count("_$\\nope{$\ufffd") == 2
