import io
import json

import numpy as np
import pytest

from tests.drawing import drawn, words
from tests.pickup.plans import BLOCK, PLAN, planned
from tests.pickup.samples import pickup, tiny
from tests.support import shipped, shipped_result
from yardopt import InputError, PickupInstance, PickupPlan, solve
from yardopt.problems.pickup.plot import panels, plot_bay, plot_costs, plot_paths, plot_stays
from yardopt.report.figure import figure_of

pytestmark = pytest.mark.filterwarnings("error")


def legs(ax):
    found = {lines.get_label(): [leg.tolist() for leg in lines.get_segments()] for lines in ax.collections}
    return {name: own for name, own in found.items() if own}


def steps(ax):
    return {patch.get_label(): patch.get_data().values.tolist() for patch in ax.patches}


def keys(ax):
    return words(ax.get_legend().get_texts())


def frames(ax):
    """Each frame's caption, and its labelled cells as stacks from the left, each from the ground up."""
    found, cells = [], []
    for text in ax.texts:
        if text.get_weight() == "bold":
            piles = {}
            for (x, _), name in sorted(cells):
                piles[x] = piles.get(x, "") + name
            found.append((text.get_text(), ",".join(piles.values())))
            cells = []
        else:
            cells.append((text.get_position(), text.get_text()))
    return found


def renamed(names):
    """The small block and its plan, with other ids."""
    text = json.dumps([BLOCK.to_dict(), PLAN.to_dict()])
    for old, new in names.items():
        text = text.replace(f'"{old}"', json.dumps(new))
    instance, plan = json.loads(text)
    return PickupInstance(**instance), PickupPlan(**plan)


def in_a_row(count, cranes=1):
    """Each crane has a bay of one-high stacks, and a truck every 10 s."""
    spots = [(1 + 2 * (k % cranes), k // cranes) for k in range(count)]
    instance = pickup({1: "a"}, ["a"], cranes=range(1, 2 * cranes, 2)).replace(
        bays=2 * cranes,
        stacks=100,
        tiers=100,
        containers=[
            {"id": k, "bay": bay, "stack": 1 + n % 100, "tier": 1 + n // 100}
            for k, (bay, n) in enumerate(spots)
        ],
        trucks=[{"container": count - 1 - k, "arrival": 10 * k, "group": 1} for k in range(count)],
    )
    return instance, planned(*((k, 1 + k % cranes, 10 * (count - 1 - k)) for k in range(count)))


def test_costs_are_amounts_times_prices():
    ax = drawn(plot_costs, BLOCK, PLAN)
    assert [bar.get_width() for bar in ax.patches] == [300, 2, 12.5]
    assert words(ax.texts) == [
        "3 moves × 100 = 300 (95.4%)",
        "2 bays × 1 = 2 (0.6%)",
        "25 s × 0.5 = 12.5 (4.0%)",
    ]


def test_paths_tell_relocating_loading_travel_and_idling_apart():
    ax = drawn(plot_paths, BLOCK, PLAN)
    assert legs(ax) == {
        "Y1 relocating": [[[0, 1], [20, 1]]],
        "Y1 loading": [[[20, 1], [25, 1]], [[25, 1], [30, 1]], [[35, 2], [40, 2]]],
        "Y1 travel": [[[34, 1], [35, 2]]],
        "Y1 idle": [[[30, 1], [34, 1]]],
        "Y2 relocating": [[[3, 5], [13, 5]]],
        "Y2 loading": [[[13, 5], [18, 5]]],
        "Y2 travel": [[[2, 6], [3, 5]]],
        "Y2 idle": [[[18, 5], [40, 5]]],
    }
    assert words(ax.texts) == ["a", "b", "f", "g", "Y1", "Y2"]


def test_a_crane_that_gives_way_is_drawn_standing():
    ax = drawn(plot_paths, pickup({4: "a"}, ["a"], cranes=[1, 3]), planned(("a", 1, 3)))
    assert [name for name in legs(ax) if name.startswith("Y2")] == ["Y2 idle"]


def test_a_window_cuts_the_paths():
    ax = drawn(plot_paths, BLOCK, PLAN, window=(31, 34.5))
    assert ax.get_xlim()[0] == 31 and legs(ax)["Y1 travel"] == [[[34, 1], [34.5, 1.5]]]
    assert set(legs(ax)) == {"Y1 idle", "Y1 travel", "Y2 idle"}


@pytest.mark.parametrize(("cranes", "what", "top"), [(2, "The range", 3.5), (9, "The middle", 3)])
def test_dense_paths_are_drawn_by_period(cranes, what, top):
    ax = drawn(plot_paths, *in_a_row(260 * cranes, cranes))
    assert not ax.collections and keys(ax)[0].startswith(what)
    assert set(ax.patches[1].get_data().values) == {top}


def test_stays_are_stacked_in_order_of_arrival_against_both_limits():
    ax = drawn(plot_stays, BLOCK, PLAN)
    assert words(ax.get_xticklabels()) == ["a", "g", "f", "b"]
    assert steps(ax) == {"Waiting": [0, 0, 25, 5], "Relocating": [20, 10, 25, 5], "Loading": [25, 15, 30, 10]}
    assert [line.get_ydata()[0] for line in ax.lines] == [15, 40] and ax.get_ylim()[1] > 40


def test_a_far_limit_does_not_flatten_the_stays():
    ax = drawn(plot_stays, BLOCK.replace(time_unit="min", max_stay=600), PLAN)
    assert keys(ax)[3:] == ["Free stay: 15 min", "Limit: 600 min, off the chart"] and ax.get_ylim()[1] < 35


def test_many_trucks_share_a_bar_and_their_longest_stay_shows():
    instance, plan = in_a_row(450)
    plan = plan.replace(
        retrievals=[plan.retrievals[0].model_copy(update={"start": 4520}), *plan.retrievals[1:]]
    )
    ax = drawn(plot_stays, instance, plan)
    assert steps(ax)["Loading"] == [5] * 149 + [15] and steps(ax)["Longest"][-1] == 35
    assert ax.get_xlabel().endswith("a bar is the mean of 3")


def test_the_bay_with_most_relocations_is_drawn_move_by_move():
    # A relocated container shows twice: where it stands, and in its new slot.
    assert frames(drawn(plot_bay, BLOCK, PLAN)) == [
        ("Retrieval 1", "abc,dec"),
        ("Retrieval 1", "ab,dec,b"),
        ("Retrieval 1", "a,dec,b"),
        ("Retrieval 2", "dec,b"),
    ]


def test_the_caller_may_choose_the_bay_and_the_first_retrieval():
    assert [cells for _, cells in frames(drawn(plot_bay, BLOCK, PLAN, bay=5))] == ["gh,h", "g,h"]
    ax = drawn(plot_bay, BLOCK, PLAN, first=2)
    assert frames(ax) == [("Retrieval 2", "dec,b")] and ax.get_xlabel().endswith("left out: the first 1.")


def test_long_ids_give_way_to_turns():
    ax = drawn(plot_bay, *renamed({"a": "MSKU1234567"}))
    assert frames(ax)[0] == ("1: MSKU1234567", "12a,a") and "turn to leave" in ax.get_xlabel()


def test_a_long_sequence_says_what_is_left_out():
    # Ten stacks of nine leave top first, but in eight of them the fourth goes before the three above it.
    piles = [[f"{stack}{tier}" for tier in range(9, 0, -1)] for stack in range(10)]
    retrievals = []
    for stack, pile in enumerate(piles):
        moves = [{"container": name, "to_stack": stack} for name in pile[:3] if stack > 1]
        order = [pile[3], *pile[2::-1], *pile[4:]] if moves else pile
        retrievals += [{"container": name, "relocations": moves * (name == pile[3])} for name in order]
    instance = pickup({1: "a"}, ["a"], stacks=14, tiers=10).replace(
        containers=[
            {"id": f"{s}{t}", "bay": 1, "stack": s + 1, "tier": t} for s in range(10) for t in range(1, 10)
        ],
        trucks=[{"container": name, "arrival": 0, "group": 1} for pile in piles for name in pile],
    )
    plan = PickupPlan(retrievals=[row | {"crane": "Y1", "start": 50 * k} for k, row in enumerate(retrievals)])

    def told(**choice):
        ax = drawn(plot_bay, instance, plan, **choice)
        return [int(caption.split()[1]) for caption, _ in frames(ax)], ax.get_xlabel().split("left out: ")[1]

    assert told() == ([19, 28, 37, 46, 55, 64], "58 without a relocation, the 26 after retrieval 64.")
    assert told(first=65) == ([73, 82], "the first 64, 24 without a relocation.")
    assert told(first=83) == ([83, 84, 85, 86, 87, 88], "the first 82, the 2 after retrieval 88.")


def test_a_bay_too_large_for_labels_still_fits_the_axes():
    ax = drawn(plot_bay, *in_a_row(5000))
    corners = np.concatenate([path.vertices for path in ax.collections[0].get_paths()])
    assert frames(ax) == [("1: 4999", "")] and len(corners) == 5 * 5000
    assert corners[:, 0].max() <= ax.get_xlim()[1] + 1e-6 and corners[:, 1].min() >= ax.get_ylim()[0]


@pytest.mark.parametrize(
    ("plot", "choice", "message"),
    [
        (plot_bay, {"bay": 3}, "bay 3 has no retrievals; try bay 1"),
        (plot_bay, {"first": 3}, "first is 3, but bay 1 has retrievals 1 to 2"),
        (plot_paths, {"window": (5, 5)}, r"window \(5, 5\) should be two times"),
    ],
)
def test_a_bad_choice_is_explained(plot, choice, message):
    with pytest.raises(InputError, match=message):
        drawn(plot, BLOCK, PLAN, **choice)


def test_a_long_plan_gets_a_close_up_of_its_longest_stay():
    plan = PickupPlan(**shipped_result("pickup-260-100-2")["plan"])
    _, _, close_up, _, stacks = panels(shipped("pickup-260-100-2"), plan)
    assert close_up.title.endswith("c551 in bay 46") and "bay 97" in stacks.title
    assert "c551" in words(figure_of([close_up]).axes[0].texts)


def test_a_bay_with_only_relocations_to_pay_gets_only_its_stacks():
    instance = pickup({1: "ab,"}, ["a"], travel_cost=0)
    assert [panel.title for panel in panels(instance, planned(("a", 1, 0, "b2")))] == ["The stacks of bay 1"]


@pytest.mark.parametrize("plot", [plot_paths, plot_stays, plot_bay])
@pytest.mark.parametrize("name", ["$\\x{$", "$\\nonsense{$"])
def test_names_are_not_mathematics(plot, name):
    ax = drawn(plot, *renamed({"a": name, "Y1": name}))
    ax.figure.savefig(io.BytesIO(), format="svg")
    assert any(name in text for text in words([*ax.texts, *ax.get_xticklabels()]))


@pytest.mark.parametrize("seed", range(6))
def test_odd_instances_can_be_drawn(seed):
    instance = tiny(seed).replace(max_stay=None, tiers=9)
    chosen = panels(instance, solve(instance, "search", iterations=1, threads=1).plan)
    assert "left out" not in figure_of(chosen).axes[-1].get_xlabel()
