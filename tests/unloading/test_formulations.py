"""formulations/unloading.md says what the code builds."""

import pytest

from tests.formulations import (
    assert_near_size_and_bounded,
    each_kind_of_component,
    names_on_page,
    run_example,
)
from tests.solvers.models import solved
from tests.support import example, unloading
from yardopt.api.modelling import build_model
from yardopt.problems.unloading.models import milp_paper, milp_tight


@pytest.mark.parametrize("formulation", ["paper", "tight"])
@each_kind_of_component
def test_the_page_lists_exactly_the_components_of_the_model(formulation, kind, headings):
    model = build_model(example("14-3-1"), formulation=formulation)
    assert names_on_page("unloading", f"`{formulation}`", headings) == set(model.component_map(kind))


def test_the_example_on_the_page_runs():
    names = run_example("unloading")
    assert names["result"].plan.tasks[0].start + names["instance"].tasks[0].crane_time >= 600 - 1e-6


@pytest.mark.parametrize("formulation", ["paper", "tight"])
def test_the_symmetry_cut_can_be_switched_off(formulation):
    instance = unloading([(1, 2, 9), (4, 2, 9), (7, 2, 9)], (1, 4), trucks=2)
    assert len(build_model(instance, formulation=formulation).truck_symmetry) > 0
    assert not hasattr(build_model(instance, formulation=formulation, symmetry_cut=False), "truck_symmetry")


def test_cranes_that_would_cross_are_bounded_without_any_order():
    # The lifts clash, and their places are 5 and 0. In all, 10 + 10 and five bays of travel.
    model = build_model(unloading([(5, 10), (2, 10)], (5, 7)))
    model.on_crane["a", "Q1"].fix(1)
    model.on_crane["b", "Q2"].fix(1)
    model.rail_rule.deactivate()
    assert max(solved("cpsat", model).bounds) == 25


def test_proposition_2():
    # Ready at 3, one bay and a lift of 5; a trip of 20 outlasts the next move and lift; then a trip of 7.
    instance = unloading([(2, 5, 20), (4, 6, 7)], [(1, 3)], trucks=1)
    assert build_model(instance, formulation="paper", big_m="paper").origin.big_m == 3 + 1 + 5 + 20 + 7


@pytest.mark.parametrize(("formulation", "module"), [("paper", milp_paper), ("tight", milp_tight)])
@pytest.mark.parametrize("name", ["14-3-1", "28-3-6"])
def test_the_size_estimate_is_near_and_every_variable_is_bounded(formulation, module, name):
    model = build_model(example(name), formulation=formulation)
    assert_near_size_and_bounded(model, *module.size(example(name)))
