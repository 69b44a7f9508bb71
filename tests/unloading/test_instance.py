import pandas as pd
import pytest

from tests.support import unloading
from yardopt import InputError, UnloadingInstance

TASK = {"id": "a", "bay": 1, "crane_time": 5}
FIELDS = {
    "travel_time": 1,
    "safety_bays": 1,
    "cranes": [{"id": "Q1", "start_bay": 1}],
    "tasks": [TASK, TASK | {"id": "b"}],
}


def test_defaults():
    instance = UnloadingInstance(**FIELDS)
    assert (instance.trucks, instance.truck_weight, instance.one_crane_per_bay) == (None, 0.4, True)
    assert (instance.time_unit, instance.cranes[0].ready, instance.tasks[0].truck_time) == ("s", 0, 0)


def test_null_stands_for_no_pairs():
    assert UnloadingInstance(**FIELDS, precedence=None, not_together=None) == UnloadingInstance(**FIELDS)


def test_numbers_are_read_as_ids_and_slots():
    tasks = [TASK | {"id": 7, "slot": 110382}, TASK | {"id": 8.0}]
    instance = UnloadingInstance(**FIELDS | {"tasks": tasks, "precedence": [["7", 8]]})
    assert (instance.precedence, instance.tasks[0].slot) == ((("7", "8"),), "0110382")


def test_dataframes_give_the_same_instance_and_empty_cells_take_defaults():
    rows = [TASK | {"truck_time": 3, "slot": 110382}, TASK | {"id": "b"}]
    plain = FIELDS | {"tasks": rows, "precedence": [("a", "b")]}
    frames = {name: pd.DataFrame(plain[name]) for name in ("tasks", "cranes", "precedence")}
    assert UnloadingInstance(**plain | frames) == UnloadingInstance(**plain)


def test_a_dataframe_may_be_indexed_by_id_and_an_unused_column_gets_a_notice(caplog):
    tasks = pd.DataFrame(FIELDS["tasks"]).set_index("id").assign(truck_tme=3)
    assert UnloadingInstance(**FIELDS | {"tasks": tasks}) == UnloadingInstance(**FIELDS)
    assert caplog.messages == ["tasks: column 'truck_tme' is not used; did you mean 'truck_time'?"]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"truks": 2}, "unknown field 'truks'; did you mean 'trucks'"),
        ({"trucks": 0}, "trucks: 0 is not allowed"),
        ({"trucks": 1.5}, "trucks: 1.5 is not allowed"),
        ({"trucks": True}, "not true or false"),
        ({"travel_time": float("nan")}, "travel_time: nan"),
        ({"time_unit": "sec"}, "'sec' is not allowed.*'min'"),
        ({"tasks": []}, "tasks: the list is empty"),
        ({"tasks": pd.DataFrame([TASK | {"bay": 0}])}, r"row 1 \(id 'a'\), bay: 0"),
        ({"tasks": pd.DataFrame([[1, 2]], columns=["bay", "bay"])}, "column 'bay' is given twice"),
        ({"tasks": pd.Series([1])}, "row 1: 1 is not allowed"),
        ({"tasks": "a"}, "should be a list"),
        ({"tasks": [TASK, TASK]}, "row 2: id 'a' is already used in row 1"),
        ({"tasks": [TASK | {"bay": 0}]}, r"tasks, row 1 \(id 'a'\), bay: 0 is not allowed"),
        ({"tasks": [TASK | {"crane_time": 0}]}, "crane_time: 0 .*greater than 0"),
        ({"tasks": [TASK | {"crane_time": "5,5"}]}, "crane_time: '5,5'"),
        ({"tasks": [TASK | {"id": None}]}, "id: null .*should be text"),
        ({"tasks": [TASK | {"slot": "12A"}]}, "seven digits"),
        ({"tasks": [TASK | {"slot": 10**400}]}, "seven digits"),
        ({"tasks": [{"id": "a", "bay": 1}]}, "field 'crane_time' is missing"),
        ({"tasks": [{"id": "a", "bay": 1, "cranetime": 5}]}, "row 1.*did you mean 'crane_time'"),
        ({"tasks": [TASK] * 50_001}, "more than 50,000"),
        ({"cranes": [{"id": 1, "start_bay": 5}, {"id": 2, "start_bay": 1}]}, "row 2.*low bays first"),
        ({"precedence": [("a", "bb")]}, "row 1: no task has id 'bb'; did you mean 'b'"),
        ({"precedence": [("a",)]}, "should have two entries"),
        ({"precedence": [("a", "b", "a")]}, "should have two entries"),
        ({"not_together": [("a", "a")]}, "not_together, row 1: task 'a' is paired with itself"),
        ({"precedence": [("a", "b"), ("b", "a")]}, "cycle .*'a' before 'b'"),
    ],
    ids=lambda value: str(value)[:30] if isinstance(value, str) else "",
)
def test_a_fault_names_the_place_the_value_and_the_cause(changes, message):
    with pytest.raises(InputError, match=message):
        UnloadingInstance(**FIELDS | changes)


def test_a_changed_copy_is_validated():
    instance = unloading([(1, 5)])
    assert (instance.replace(trucks=3).trucks, instance.trucks) == (3, None)
    with pytest.raises(InputError, match="trucks: -1"):
        instance.replace(trucks=-1)
