"""formulations/loading.md says what the code builds."""

import pytest

import yardopt
from tests.formulations import (
    assert_near_size_and_bounded,
    each_kind_of_component,
    names_on_page,
    run_example,
)
from tests.loading.samples import loading
from tests.support import shipped
from yardopt import build_model
from yardopt.problems.loading.models import milp_paper, milp_tight

# Between them they have every component: measured cycles and equal trips, and neither.
SHAPES = (shipped("hsu-2021-table7"), yardopt.generate("loading", containers=12, truck_spread=0.3))


@pytest.mark.parametrize("formulation", ["paper", "tight"])
@each_kind_of_component
def test_the_page_lists_exactly_the_components_of_the_models(formulation, kind, headings):
    sections = ("Both formulations", f"`{formulation}`")
    listed = {name for title in sections for name in names_on_page("loading", title, headings)}
    built = {
        name for shape in SHAPES for name in build_model(shape, formulation=formulation).component_map(kind)
    }
    assert {name.replace("*", stage) for name in listed for stage in ("yard", "quay")} == built


def test_the_example_on_the_page_runs():
    assert run_example("loading")["result"].plan.containers[0].yard_start >= 900 - 1e-6


@pytest.mark.parametrize("formulation", ["paper", "tight"])
def test_the_symmetry_cut_can_be_switched_off(formulation):
    assert len(build_model(SHAPES[1], formulation=formulation).truck_symmetry) > 0
    assert not hasattr(build_model(SHAPES[1], formulation=formulation, symmetry_cut=False), "truck_symmetry")


def test_the_papers_big_m_is_the_horizon():
    # Ready at 3, then all cycles and trips one after another, and the next whole number.
    instance = loading([(1, 1, 1, 1, 1, 1, 20, 4, 5), (1, 2, 1, 1, 2, 1, 7, 6, 2)], [(1, 3)])
    assert build_model(instance, big_m="paper").origin.big_m == 3 + (4 + 6) + (20 + 7) + (5 + 2) + 1


@pytest.mark.parametrize(("formulation", "module"), [("paper", milp_paper), ("tight", milp_tight)])
@pytest.mark.parametrize("symmetry_cut", [True, False])
@pytest.mark.parametrize("instance", SHAPES, ids=["measured", "unequal"])
def test_the_size_estimate_is_near_and_every_variable_is_bounded(formulation, module, symmetry_cut, instance):
    model = build_model(instance, formulation=formulation, symmetry_cut=symmetry_cut)
    assert_near_size_and_bounded(model, *module.size(instance, symmetry_cut))
