import io

import numpy as np
import pytest

from tests.drawing import drawn, words
from tests.relay.plans import one_at_a_time, planned
from tests.relay.samples import relay, tiny
from yardopt import InputError
from yardopt.problems.relay.plot import panels, plot_activity, plot_allocation, plot_paths, plot_stock
from yardopt.report.figure import figure_of

pytestmark = pytest.mark.filterwarnings("error")

SMALL = relay([0, 0], [(1, 5, 0, "B")], [(4, 0, "B")], blocks=[(3, 1), (0, 5), (2, 2)])
SMALL_PLAN = planned(SMALL, [("A", 2, 0), ("B", 2, 0)], [(12, 20)], [1])


def legs(ax):
    found = {lines.get_label(): [leg.tolist() for leg in lines.get_segments()] for lines in ax.collections}
    return {name: own for name, own in found.items() if own}


def cells(ax):
    return ax.collections[0].get_array().tolist()


def totals(ax):
    return [text.get_text() for text in ax.texts if text.get_weight() == "bold"]


def titles(instance, plan):
    return [panel.title for panel in panels(instance, plan)]


def test_paths_are_those_of_the_block_that_ends_last_and_no_crane_waits_in_the_zone():
    ax = drawn(plot_paths, SMALL, SMALL_PLAN)
    assert legs(ax) == {
        "landside loaded": [[[0, 0], [3, 0], [5, 2], [7, 2]], [[12, 1], [15, 1], [17, 3], [19, 3]]],
        "landside empty": [[[7, 2], [8, 2], [9, 1]]],
        "landside waiting": [[[9, 1], [12, 1]]],
        "seaside loaded": [[[1, 4], [4, 4], [7, 7], [9, 7]], [[20, 3], [23, 3], [25, 5], [27, 5]]],
        "seaside empty": [[[15, 7], [16, 7], [20, 3]]],
        "seaside waiting": [[[9, 7], [15, 7]]],
    }
    assert len({str(lines.get_linestyle()) for lines in ax.collections[:3]}) == 3
    assert words(ax.texts) == ["i2", "t1", "o1", "t1"]
    assert words(ax.get_legend().get_texts())[:2] == ["Landside crane B", "Seaside crane B"]
    (zone,) = ax.patches
    assert (zone.get_y(), zone.get_height()) == (2.5, 1)


def test_the_caller_may_choose_the_block_and_the_window():
    assert list(legs(drawn(plot_paths, SMALL, SMALL_PLAN, block="A"))) == ["landside loaded"]
    ax = drawn(plot_paths, SMALL, SMALL_PLAN, window=np.array([19.5, 30]))
    assert ax.get_xlim() == (19.5, 30) and list(legs(ax)) == ["seaside loaded", "seaside empty"]


@pytest.mark.parametrize("choice", [{"block": "C"}, {"window": (40, 50)}])
def test_an_idle_block_or_time_says_so(choice):
    assert words(drawn(plot_paths, SMALL, SMALL_PLAN, **choice).texts) == ["No loaded moves"]


@pytest.mark.parametrize(
    ("choice", "message"),
    [
        ({"block": "b"}, "no block has id 'b'; did you mean 'B'"),
        ({"window": (5, 5)}, r"window \(5, 5\) should be two times"),
        ({"window": 5}, "window 5 should be two times"),
        ({"window": ("a", "b")}, "should be two times"),
        ({"window": (None, 100)}, "should be two times"),
    ],
)
def test_a_bad_choice_is_refused(choice, message):
    with pytest.raises(InputError, match=message):
        drawn(plot_paths, SMALL, SMALL_PLAN, **choice)


def test_activity_shares_out_each_cranes_time():
    ax = drawn(plot_activity, SMALL, SMALL_PLAN)
    areas = {}
    for patch in ax.patches:
        tops, edges, floor = patch.get_data()
        areas[patch.get_label()] = (tops - floor) @ np.diff(edges)
    times = [14 * area / areas["landside loaded"] for area in areas.values()]
    assert times == pytest.approx([14, 2, 3, 15, 5, 6], abs=1e-4)


def test_a_long_shift_gets_a_framed_close_up_of_its_busiest_stretch():
    instance = relay(outbound=[(6, ready) for ready in (0, 5000, 5020, 5040, 9000)])
    overview, close_up, _ = figure_of(panels(instance, one_at_a_time(instance))).axes
    assert words(close_up.texts) == ["o2", "o3", "o4"] and len(legs(overview)["seaside loaded"]) == 5
    frame = overview.patches[-1].get_bbox()
    assert (frame.x0, frame.x1) == pytest.approx(close_up.get_xlim())


def test_a_late_window_is_labelled_in_hours_and_minutes():
    ax = drawn(plot_paths, SMALL.replace(time_unit="min"), SMALL_PLAN, window=(120, 150))
    assert words(ax.get_xticklabels())[1:4] == ["2:00", "2:05", "2:10"]


def test_a_dense_shift_is_shown_by_period_and_not_by_move():
    instance = relay(outbound=[(6, 0)] * 500)
    overview, close_up, _ = figure_of(panels(instance, one_at_a_time(instance))).axes
    assert not legs(overview) and words(overview.get_yticklabels()) == ["Landside", "Seaside"]
    assert 5 < len(legs(close_up)["seaside loaded"]) < 30


def test_moves_too_narrow_to_read_are_not_named():
    instance = relay(outbound=[(6, 0)] * 50)
    assert not drawn(plot_paths, instance, one_at_a_time(instance)).texts


def test_heat_maps_hold_the_allocation_and_the_final_stock():
    allocation, stock = (drawn(plot, SMALL, SMALL_PLAN) for plot in (plot_allocation, plot_stock))
    assert (cells(allocation), totals(allocation)) == ([[0, 1], [0, 1], [0, 0]], ["1", "1", "0"])
    assert (cells(stock), totals(stock)) == ([[3, 2], [0, 6], [2, 2]], ["1", "6", "0"])
    assert words(stock.get_yticklabels()) == ["A", "B", "C"] and stock.yaxis_inverted()
    assert {text.xy: text.get_text() for text in stock.texts}[2, 1] == "6"


def test_a_thousand_blocks_are_one_image_with_few_labels():
    blocks = [{"id": b, "inventory": [b % 9, 0, 1]} for b in range(1000)]
    instance = relay([0]).replace(landside_bays=3, blocks=blocks)
    plan = one_at_a_time(instance)
    ax = drawn(plot_stock, instance, plan)
    pixels = ax.images[0].get_array()
    assert (len(pixels), pixels[998, 0], pixels[998, -1]) == (1000, 8, 1) and len(ax.get_yticks()) < 40
    assert max(panel.height for panel in panels(instance, plan)) < 5


def test_without_inbound_containers_there_is_no_allocation():
    instance = relay(outbound=[(4, 0)])
    assert titles(instance, one_at_a_time(instance)) == [
        "The cranes of block A",
        "Final stock on the landside",
    ]
    assert titles(SMALL, SMALL_PLAN)[:2] == [
        "The cranes of block B, which ends last",
        "Where the inbound containers go",
    ]


@pytest.mark.parametrize("seed", range(6))
def test_each_loaded_move_of_an_odd_instance_is_drawn(seed):
    instance = tiny(seed)
    plan = one_at_a_time(instance)
    found = [legs(drawn(plot_paths, instance, plan, block=block.id)) for block in instance.blocks]
    loaded = sum(len(own) for block in found for name, own in block.items() if name.endswith("loaded"))
    assert loaded == instance.job_count + len(instance.transfers)


@pytest.mark.parametrize("plot", [plot_paths, plot_activity, plot_stock])
def test_names_are_not_read_as_mathematics(plot):
    name = "_$\\nope{$\n"
    instance = relay([0]).replace(
        blocks=[{"id": name, "inventory": [0, 0]}], inbound=[{"id": name, "arrival": 0}]
    )
    ax = drawn(plot, instance, one_at_a_time(instance))
    ax.figure.savefig(io.BytesIO(), format="svg")
    assert "_$\\nope{$\ufffd" in " ".join(words(ax.get_yticklabels() + ax.get_legend().get_texts()))
