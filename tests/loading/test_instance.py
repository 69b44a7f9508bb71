from functools import partial

import pandas as pd
import pytest

import yardopt
from tests.bad_input import edited, refusal
from tests.support import shipped, shipped_result
from yardopt import InputError, LoadingInstance

SHIP = shipped("loading-6-3")


changed = partial(edited, SHIP)

C2 = "containers, row 2 (id 'c2')"
BAD = [
    (
        changed(containers__5__yard_bay=6, containers__5__yard_tier=1),
        "containers, row 6 (id 'c6'): yard slot bay 6, row 6, tier 1 already holds container 'c1'",
    ),
    (
        changed(containers__5__vessel_tier=4),
        "containers, row 6 (id 'c6'): vessel slot bay 3, row 3, tier 4 already holds container 'c3'",
    ),
    (changed(containers__1__yard_tier=11), f"{C2}: yard_tier 11 is above the limit; yard.tiers is 10"),
    (changed(containers__1__vessel_tier=6), f"{C2}: vessel_tier 6 is above the limit; vessel.tiers is 5"),
    (changed(trucks=0), "trucks: 0 is not allowed: every container needs a truck"),
    (changed(trucks=None), "trucks: null is not allowed: every container needs a truck"),
    (changed(trucks=...), "field 'trucks' is missing"),
    (changed(trucks=-2), "trucks: -2 is not allowed: should be greater than or equal to 1"),
    (changed(trucks=2.5), "trucks: 2.5 is not allowed: should be a valid integer"),
    (changed(trucks=True), "trucks: True is not allowed: should be a number"),
    (changed(containers__1__yard_row=0), f"{C2}, yard_row: 0 is not allowed: should be greater than or"),
    (changed(containers__1__vessel_bay="aft"), f"{C2}, vessel_bay: 'aft' is not allowed: should be a valid"),
    (changed(containers__1__truck_time=-1), f"{C2}, truck_time: -1 is not allowed: should be greater than"),
    (changed(containers__1__yard_time=0), f"{C2}, yard_time: 0 is not allowed: should be greater than 0"),
    (changed(containers__1__quay_time=2e9), f"{C2}, quay_time: 2000000000.0 is not allowed: should be less"),
    (changed(containers__1__truck_time=...), f"{C2}: field 'truck_time' is missing"),
    (changed(containers__1__quay_tme=5), f"{C2}: unknown field 'quay_tme'; did you mean 'quay_time'?"),
    (changed(containers__1__id="c1"), "containers, row 2: id 'c1' is already used in row 1"),
    (changed(containers=[]), "containers: the list is empty"),
    (changed(yard_cranes=[]), "yard_cranes: the list is empty"),
    (changed(quay_cranes__1__id="QC1"), "quay_cranes, row 2: id 'QC1' is already used in row 1"),
    (changed(yard_cranes__0__start_bay=22), "yard_cranes, row 2 (id 'YC2'): start_bay 21 is below 'YC1'"),
    (changed(quay_cranes__0__ready=-5), "quay_cranes, row 1 (id 'QC1'), ready: -5 is not allowed"),
    (changed(quay_cranes=[{"id": k, "start_bay": 1} for k in range(101)]), "more than 100 entries"),
    (changed(yard__bay_time=float("nan")), "yard, bay_time: NaN is not allowed: should be a finite number"),
    (changed(yard__lift_time=40), "yard: unknown field 'lift_time'"),
    (changed(vessel__lift_time=...), "vessel: field 'lift_time' is missing"),
    (changed(vessel=5), "vessel: 5 is not allowed: should be an object"),
]


@pytest.mark.parametrize(("document", "message"), BAD, ids=[message for _, message in BAD])
def test_bad_input_gets_one_message_with_place_value_and_cause(tmp_path, capsys, document, message):
    assert message in refusal(document, tmp_path, capsys)


def test_a_changed_copy_is_validated_as_a_whole():
    with pytest.raises(InputError, match=r"row 5 \(id 'c5'\): yard_tier 9 is above the limit"):
        SHIP.replace(yard=SHIP.yard.model_dump() | {"tiers": 8})


def test_the_yard_and_the_vessel_share_neither_slots_nor_crane_ids():
    same = {"containers__0__yard_bay": 1, "containers__0__yard_row": 4, "yard_cranes__0__id": "QC1"}
    instance = LoadingInstance(**changed(**same))
    assert instance.containers[0].yard_slot == instance.containers[1].vessel_slot
    assert instance.yard_cranes[0].id == instance.quay_cranes[0].id


@pytest.mark.parametrize("name", ["loading-6-3", "hsu-2021-table7"])
def test_an_instance_survives_writing(tmp_path, name):
    yardopt.write(shipped(name), tmp_path / "copy.json")
    assert yardopt.read(tmp_path / "copy.json") == shipped(name)


def test_tables_may_be_dataframes_with_gaps_and_spare_columns(caplog):
    document = changed(containers__2__quay_time=99.5)
    frames = {name: pd.DataFrame(document[name]) for name in ("containers", "yard_cranes", "quay_cranes")}
    frames["containers"] = frames["containers"].assign(weight=20).set_index("id")
    assert LoadingInstance(**document | frames) == LoadingInstance(**document)
    assert "containers: column 'weight' is not used" in caplog.text


def test_a_plan_goes_to_dataframes_and_back():
    plan = yardopt.LoadingPlan(**shipped_result("loading-6-3")["plan"])
    frames = plan.to_frames()
    assert yardopt.LoadingPlan(**frames) == plan
    frames["containers"]["quay_start"] += 100
    assert yardopt.check(SHIP, frames).objective == 1606.9


def test_the_schema_asks_for_what_a_file_must_have():
    required = {"problem", "trucks", "yard", "vessel", "yard_cranes", "quay_cranes", "containers"}
    assert set(yardopt.schema("loading")["required"]) == required
