from functools import partial

import numpy as np
import pandas as pd
import pytest

import yardopt
from tests.bad_input import edited, refusal
from tests.relay.samples import relay
from tests.support import shipped
from yardopt import InputError, RelayInstance
from yardopt.problems.relay import PROBLEM

YARD = shipped("relay-2x12")
changed = partial(edited, YARD)

B2, I2 = "blocks, row 2 (id 'B2')", "inbound, row 2 (id 'i2')"
T2, O2 = "transfers, row 2 (id 't2')", "outbound, row 2 (id 'o2')"
LANDSIDE = "but must be on the landside, which has bays 1 to 24"
SEASIDE = "but must be on the seaside, which has bays 29 to 50"
BAD = [
    (changed(transfers__1__from_bay=25), f"{T2}: from_bay 25 is in the transfer zone, {LANDSIDE}"),
    (changed(transfers__1__from_bay=29), f"{T2}: from_bay 29 is on the seaside, {LANDSIDE}"),
    (changed(transfers__1__to_bay=24), f"{T2}: to_bay 24 is on the landside, {SEASIDE}"),
    (changed(transfers__1__to_bay=28), f"{T2}: to_bay 28 is in the transfer zone, {SEASIDE}"),
    (changed(outbound__1__bay=3), f"{O2}: bay 3 is on the landside, {SEASIDE}"),
    (changed(outbound__1__bay=26), f"{O2}: bay 26 is in the transfer zone, {SEASIDE}"),
    (changed(outbound__1__bay=51), f"{O2}: bay 51 is beyond the block's 50 bays, {SEASIDE}"),
    (
        changed(transfer_bays=26),
        "to_bay 36 is in the transfer zone, but must be on the seaside, which has no",
    ),
    (changed(transfers__1__from_bay=0), f"{T2}, from_bay: 0 is not allowed: should be greater than or"),
    (changed(outbound__1__bay=30.5), f"{O2}, bay: 30.5 is not allowed: should be a valid integer"),
    (changed(transfers__1__block="b1"), f"{T2}: no block has id 'b1'; did you mean 'B1'?"),
    (changed(outbound__1__block="north"), f"{O2}: no block has id 'north'; expected one of B1, B2"),
    (changed(outbound__1__ready=...), f"{O2}: field 'ready' is missing"),
    (changed(inbound__1__arrival=-1), f"{I2}, arrival: -1 is not allowed: should be greater than or"),
    (changed(inbound__1__arrival="8:30"), f"{I2}, arrival: '8:30' is not allowed: should be a valid number"),
    (changed(inbound__1__arival=1), f"{I2}: unknown field 'arival'; did you mean 'arrival'?"),
    (changed(inbound__1__id="i1"), "inbound, row 2: id 'i1' is already used in row 1"),
    (changed(transfers__3__id="t2"), "transfers, row 4: id 't2' is already used in row 2"),
    (changed(outbound__1__id="o1"), "outbound, row 2: id 'o1' is already used in row 1"),
    (changed(blocks__1__id="B1"), "blocks, row 2: id 'B1' is already used in row 1"),
    (changed(blocks__1__inventory=[1, 2]), f"{B2}, inventory: 2 entries, but landside_bays is 24"),
    (changed(blocks__1__inventory=[]), f"{B2}, inventory: 0 entries, but landside_bays is 24"),
    (changed(blocks__1__inventory=7), f"{B2}, inventory: 7 is not allowed: should be a list"),
    (
        changed(blocks__1__inventory__2=25),
        f"{B2}, inventory: bay 3 holds 25 containers, but bay_capacity is 24",
    ),
    (changed(blocks__1__inventory__2=-1), f"{B2}, inventory, entry 3: -1 is not allowed: should be greater"),
    (changed(blocks__1__inventory__2=True), f"{B2}, inventory, entry 3: True is not allowed"),
    (changed(blocks=[]), "blocks: the list is empty"),
    (changed(blocks=[{"id": b, "inventory": []} for b in range(1001)]), "more than 1,000 entries"),
    (changed(inbound=[], transfers=None, outbound=...), "there is nothing to plan"),
    (changed(bays=27), "landside_bays 24 and transfer_bays 4 are more than the block's 27 bays"),
    (changed(transfer_bays=0), "transfer_bays: 0 is not allowed"),
    (changed(handling_time=0, setup_time=0, travel_time=0), "a move must take time"),
    (changed(handling_time=0, setup_time=1e-6, travel_time=0), "setup_time 1e-06"),
    (changed(horizon=0), "horizon: 0 is not allowed: should be greater than 0"),
    (changed(horizon=1e-300), "horizon: 1e-300 is too short to divide by"),
    (changed(clearance=-0.5), "clearance: -0.5 is not allowed: should be greater than or equal to 0"),
    (changed(weights__waiting=-1), "weights, waiting: -1 is not allowed: should be greater than or"),
    (changed(weights__wating=2), "weights: unknown field 'wating'; did you mean 'waiting'?"),
    (changed(weights=[1, 2, 3]), "weights: [1, 2, 3] is not allowed: should be an object"),
]


@pytest.mark.parametrize(("document", "message"), BAD, ids=[message for _, message in BAD])
def test_bad_input_gets_one_message_with_place_value_and_cause(tmp_path, capsys, document, message):
    assert message in refusal(document, tmp_path, capsys)


def test_the_bays_next_to_the_zone_and_at_the_ends_are_allowed():
    instance = relay(transfers=[(1, 6, 0), (2, 4, 0)], outbound=[(4, 0), (6, 0)])
    assert (instance.job_count, instance.transfer_point, YARD.transfer_point) == (4, 3, 26.5)


def test_the_limit_on_tasks_counts_all_kinds(monkeypatch):
    monkeypatch.setattr("yardopt.problems.relay.instance.MAX_JOBS", 11)
    with pytest.raises(InputError, match="there are 12 tasks in all, and the limit is 11"):
        YARD.replace()


@pytest.mark.parametrize("method", PROBLEM.methods)
def test_every_method_says_that_there_is_too_little_room(method):
    # The transfer frees no room.
    instance = relay([0] * 4, [(1, 4, 0)], blocks=[(9, 8), (7, 9)])
    result = yardopt.solve(instance, method)
    assert (result.status, result.plan, result.objective, result.bound) == ("infeasible", None, None, None)
    assert result.notes == [
        "There are 4 inbound containers, but room for 3: the landside bays hold 36, and 33 are there already."
    ]


def test_a_yard_may_be_filled_to_the_last_slot():
    result = yardopt.solve(relay([0] * 3, blocks=[(9, 8), (7, 9)]), "search", iterations=10, threads=1)
    assert sorted((entry.block, entry.bay) for entry in result.plan.inbound) == [("A", 2), ("B", 1), ("B", 1)]


def test_an_instance_survives_writing(tmp_path):
    instance = YARD.replace(weights={"spread": 0.5}, clearance=0.3, outbound=[])
    yardopt.write(instance, tmp_path / "copy.json")
    assert yardopt.read(tmp_path / "copy.json") == instance


@pytest.mark.parametrize("sequence", [list, tuple, np.array, lambda stock: np.array(stock, float)])
def test_tables_may_be_dataframes_with_a_column_of_lists(sequence):
    document = YARD.to_dict()
    frames = {name: pd.DataFrame(document[name]) for name in ("blocks", "inbound", "transfers", "outbound")}
    frames["blocks"]["inventory"] = frames["blocks"]["inventory"].map(sequence)
    assert RelayInstance(**document | frames) == YARD
    assert YARD.replace(outbound=pd.DataFrame(), inbound=frames["inbound"][:0]).job_count == 4


def test_the_schema_asks_for_what_a_file_must_have():
    optional = {"format", "name", "time_unit", "clearance", "weights", "inbound", "transfers", "outbound"}
    assert set(yardopt.schema("relay")["required"]) == set(YARD.to_dict()) - optional
