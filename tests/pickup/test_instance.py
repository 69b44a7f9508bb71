from functools import partial

import pandas as pd
import pytest

import yardopt
from tests.bad_input import edited, refusal
from tests.pickup.plans import BLOCK
from tests.support import shipped
from yardopt import PickupInstance

YARD = shipped("pickup-6-4-2")
changed = partial(edited, YARD)

C2 = "containers, row 2 (id 'c2')"
BAD = [
    (changed(containers__1__tier=3), f"{C2}: it floats at tier 3 of bay 1, stack 3: tier 2 is empty"),
    (changed(containers__2=...), "row 4 (id 'c5'): it floats at tier 3 of bay 1, stack 1: tier 2 is empty"),
    (changed(containers__1__stack=1), f"{C2}: bay 1, stack 1, tier 1 already holds 'c1' of row 1"),
    (changed(containers__1__bay=5), f"{C2}: bay 5 is outside the block: bays is 4"),
    (changed(containers__1__stack=4), f"{C2}: stack 4 is outside the block: stacks is 3"),
    (changed(tiers=3), "row 21 (id 'c21'): tier 4 is outside the block: tiers is 3"),
    (changed(containers__1__tier=0), f"{C2}, tier: 0 is not allowed: should be greater than or equal to 1"),
    (changed(containers__1__bay=1.5), f"{C2}, bay: 1.5 is not allowed: should be a valid integer"),
    (changed(containers__1__teir=1), f"{C2}: unknown field 'teir'; did you mean 'tier'?"),
    (changed(containers__1__id="c1"), "containers, row 2: id 'c1' is already used in row 1"),
    (changed(trucks__1__container="C21"), "row 2: container 'C21' is not in the block; did you mean 'c21'?"),
    (changed(trucks__1__container="c1"), "trucks, row 2: container 'c1' already has the truck of row 1"),
    (changed(trucks__1__arrival=-1), "trucks, row 2, arrival: -1 is not allowed: should be greater than"),
    (changed(trucks__1__arrival="8:30"), "trucks, row 2, arrival: '8:30' is not allowed: should be a valid"),
    (changed(trucks__1__group="A"), "trucks, row 2, group: 'A' is not allowed: should be a valid integer"),
    (changed(trucks__1__group=...), "trucks, row 2: field 'group' is missing"),
    (changed(trucks=[]), "trucks: the list is empty"),
    (changed(cranes=[]), "cranes: the list is empty"),
    (changed(cranes__1__id="YC1"), "cranes, row 2: id 'YC1' is already used in row 1"),
    (changed(cranes__0__start_bay=4), "cranes, row 2 (id 'YC2'): start_bay 3 is below 'YC1' at bay 4"),
    (changed(retrieval_time=0), "retrieval_time: 0 is too short to put retrievals in order"),
    (changed(relocation_cost=-20), "relocation_cost: -20 is not allowed: should be greater than or equal"),
    (changed(max_stay=True), "max_stay: True is not allowed: should be a number, not true or false"),
    (changed(stacks=129), "stacks: 129 is not allowed: should be less than or equal to 128"),
    (changed(maxstay=60), "unknown field 'maxstay'; did you mean 'max_stay'?"),
]


@pytest.mark.parametrize(("document", "message"), BAD, ids=[message for _, message in BAD])
def test_bad_input_gets_one_message_with_place_value_and_cause(tmp_path, capsys, document, message):
    assert message in refusal(document, tmp_path, capsys)


def test_containers_may_be_listed_top_first():
    upended = YARD.replace(containers=YARD.containers[::-1])
    plan = yardopt.solve(upended, "search", iterations=10, threads=1).plan
    assert yardopt.check(YARD, plan).valid


def test_both_stays_may_be_null_or_left_out():
    for value in (None, ...):
        instance = PickupInstance(**changed(free_stay=value, max_stay=value))
        assert (instance.free_stay, instance.max_stay) == (0, None)


def test_an_instance_survives_writing(tmp_path):
    instance = YARD.replace(max_stay=None, time_unit="min", relocation_time=1.75)
    yardopt.write(instance, tmp_path / "copy.json")
    assert yardopt.read(tmp_path / "copy.json") == instance


def test_tables_may_be_dataframes(caplog):
    document = YARD.to_dict()
    frames = {name: pd.DataFrame(document[name]) for name in ("cranes", "containers", "trucks")}
    frames["containers"] = frames["containers"].set_index("id").astype(float)
    frames["trucks"]["haulier"] = "ACME"
    assert PickupInstance(**document | frames) == YARD
    assert "trucks: column 'haulier' is not used" in caplog.text


def test_the_objective_is_told_without_the_parts_that_are_free():
    assert BLOCK.replace(travel_cost=0, time_unit="min").objective_in_words == (
        "The objective is a cost: 100 for each relocation; "
        "0.5 for each minute that a truck stays beyond 15 min."
    )


def test_the_schema_asks_for_what_a_file_must_have():
    optional = {"format", "name", "time_unit", "free_stay", "max_stay"}
    assert set(yardopt.schema("pickup")["required"]) == set(YARD.to_dict()) - optional
