"""formulations/pickup.md says what the code builds."""

import pytest

import yardopt
from tests.formulations import (
    assert_near_size_and_bounded,
    each_kind_of_component,
    names_on_page,
    run_example,
)
from tests.pickup.samples import pickup
from tests.support import shipped
from yardopt import build_model
from yardopt.problems.pickup.models import milp_model
from yardopt.problems.pickup.models.milp_figures import Figures


@each_kind_of_component
def test_the_page_lists_exactly_the_components_of_the_model(kind, headings):
    sections = ("Objective", "Stacks", "Cranes")
    listed = {name for title in sections for name in names_on_page("pickup", title, headings)}
    assert listed == set(build_model(shipped("pickup-6-4-2")).component_map(kind))


def test_the_example_on_the_page_runs():
    names = run_example("pickup")
    cranes = {entry.container: entry.crane for entry in names["result"].plan.retrievals}
    assert (names["result"].status, cranes[names["first"]]) == ("optimal", "YC2")


def test_the_symmetry_cut_can_be_switched_off():
    # Stacks 2 and 4 are alike, and so are 3 and 5. Stack 6 is as high as 2, but holds a wanted box.
    instance = pickup({1: "ab,c,,d,,e"}, [("a", 0, 1), ("e", 0, 2)])
    assert set(build_model(instance).like_stacks_in_turn) == {(1, 4, 1), (1, 5, 1)}
    assert build_model(instance, symmetry_cut=False).component("like_stacks_in_turn") is None


def test_only_boxes_that_can_move_before_a_bays_last_turn_get_destinations():
    # x lies under all that is wanted, c leaves before b is dug out, and z moves only in its bay's last turn.
    model = build_model(pickup({1: "xay,bc,", 2: "dz,,"}, [("c", 0, 1), ("a", 0, 2), ("b", 0, 3), "d"]))
    assert set(model.relocated) == {("y", 2), ("y", 3), ("z", 1)}
    assert {(box, turn) for box, _, turn in model.to_stack} == {("y", 2)}
    assert not model.turn


def test_windows_that_settle_an_order_leave_one_arc_and_no_choice():
    model = build_model(pickup({1: "a", 2: "b", 3: "c"}, [("a", 0), ("b", 3), ("c", 50)], max_stay=20))
    assert set(model.before) == {("a", "b"), ("b", "a")}
    assert {(i, j) for i, j, _ in model.crane_next} == {("a", "b"), ("b", "a"), ("a", "c"), ("b", "c")}


@pytest.mark.parametrize(
    "recipe",
    [
        {"trucks": 30, "bays": 10},
        {"trucks": 20, "bays": 8, "cranes": 3, "group_size": 3, "max_stay": 900},
        {"trucks": 12, "containers": 12, "bays": 1, "cranes": 1, "stacks": 4, "group_size": 1, "max_stay": 0},
        {"trucks": 8, "bays": 1},
    ],
)
def test_the_size_estimate_is_near_and_every_variable_is_bounded(recipe):
    instance = yardopt.generate("pickup", **recipe)
    assert_near_size_and_bounded(build_model(instance), *milp_model.size(Figures(instance)))
