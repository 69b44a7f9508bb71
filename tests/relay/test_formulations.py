"""formulations/relay.md says what the code builds."""

import pytest

import yardopt
from tests.formulations import (
    assert_near_size_and_bounded,
    each_kind_of_component,
    names_on_page,
    run_example,
)
from tests.relay.samples import relay
from tests.support import shipped
from yardopt import build_model
from yardopt.problems.relay.models import milp_paper, milp_symmetry, milp_tight
from yardopt.problems.relay.models.milp_figures import KINDS


@pytest.mark.parametrize("formulation", ["paper", "tight"])
@each_kind_of_component
def test_the_page_lists_exactly_the_components_of_the_models(formulation, kind, headings):
    sections = ("Both formulations", f"`{formulation}`")
    listed = {name for title in sections for name in names_on_page("relay", title, headings)}
    built = set(build_model(shipped("relay-2x12"), formulation=formulation).component_map(kind))
    assert {name.replace("*", move) for name in listed for move in KINDS} == built


def test_the_example_on_the_page_runs():
    result = run_example("relay")["result"]
    assert (result.status, result.plan.inbound[0].block) == ("optimal", "B2")


@pytest.mark.parametrize("formulation", ["paper", "tight"])
def test_the_symmetry_cuts_can_be_switched_off(formulation):
    instance = relay([0, 1], outbound=[(6, 0), (6, 1)], blocks=[(0, 5)] * 3)
    cut, uncut = (build_model(instance, formulation=formulation, symmetry_cut=on) for on in (True, False))
    assert all(len(cut.component(name)) and uncut.component(name) is None for name in milp_symmetry.CUTS)


def test_the_papers_big_m_is_the_horizon_and_a_round_trip():
    # A round trip over all 7 places takes 2 * (2 + 1 + 7). The horizon has one for each move after time 3.
    instance = relay(transfers=[(1, 4, 3)], clearance=5)
    assert build_model(instance, big_m="paper").origin.big_m == (3 + 2 * (20 + 5) + 1) + 20 + 5 + 1


@pytest.mark.parametrize(("formulation", "module"), [("paper", milp_paper), ("tight", milp_tight)])
@pytest.mark.parametrize(
    "recipe",
    [{"blocks": 3, "tasks": 40}, {"blocks": 1, "tasks": 20, "inbound": 0, "transfers": 12, "outbound": 8}],
)
def test_the_size_estimate_is_near_and_every_variable_is_bounded(formulation, module, recipe):
    instance = yardopt.generate("relay", **recipe)
    assert_near_size_and_bounded(build_model(instance, formulation=formulation), *module.size(instance))
