from functools import partial

import pandas as pd
import pytest

import yardopt
from tests.appointments.samples import appointments
from tests.bad_input import edited, refusal
from tests.support import shipped, shipped_result
from yardopt import AppointmentsPlan, InputError

DAY = shipped("appointments-3-3")
changed = partial(edited, DAY)

V2, B2 = "vessels, row 2 (id 'V2')", "blocks, row 2 (id 'B2')"
BAD = [
    (
        changed(vessels__1__blocks={"B2": 0.5, "B3": 0.4}),
        f"{V2}: the shares of its blocks sum to 0.9, not to 1",
    ),
    (changed(vessels__1__blocks={}), f"{V2}: the shares of its blocks sum to 0, not to 1"),
    (
        changed(vessels__1__blocks={"B2": 50, "B3": 50}),
        f"{V2}, blocks, B2: 50 is not allowed: should be a sh",
    ),
    (changed(vessels__1__blocks={"B2": -0.5, "B3": 1.5}), f"{V2}, blocks, B2: -0.5 is not allowed"),
    (changed(vessels__1__blocks={"b2": 1}), f"{V2}: no block has id 'b2'; did you mean 'B2'?"),
    (changed(vessels__1__blocks="B2"), f"{V2}, blocks: 'B2' is not allowed: should give each block's share"),
    (changed(vessels__1__blocks=["B2"]), f"{V2}, blocks: ['B2'] is not allowed: should give each block's"),
    (changed(vessels__1__cutoff_hour=31), f"{V2}: cutoff_hour 31 is after departure_hour 30"),
    (changed(vessels__1__cutoff_hour="Mon 08:00"), f"{V2}, cutoff_hour: 'Mon 08:00' is not allowed"),
    (changed(vessels__1__departure_hour=...), f"{V2}: field 'departure_hour' is missing"),
    (changed(vessels__1__cut_off_hour=3), f"{V2}: unknown field 'cut_off_hour'; did you mean 'cutoff_hour'?"),
    (changed(vessels__1__containers=-1), f"{V2}, containers: -1 is not allowed"),
    (changed(vessels__1__id="V1"), "vessels, row 2: id 'V1' is already used in row 1"),
    (changed(vessels__1__open_hour=0), f"{V2}: today's window needs both open_hour and close_hour"),
    (changed(vessels__1__open_hour=9, vessels__1__close_hour=9), f"{V2}: today's window from 9 to 9 must"),
    (changed(vessels__1__open_hour=-1, vessels__1__close_hour=24), "and within one horizon"),
    (changed(vessels__1__arrival_cdf=[0, 0.5]), f"{V2}, arrival_cdf: [0, 0.5] is not allowed"),
    (changed(vessels=[]), "vessels: the list is empty"),
    (changed(arrival_cdf=[0, 50, 100]), "from 0 at first to 1 at last"),
    (changed(arrival_cdf=[]), "from 0 at first to 1 at last"),
    (changed(arrival_cdf=[0, 0.6, 0.5, 1]), "should never fall, but goes from 0.6 to 0.5 at point 3"),
    (changed(blocks__1__id="B1"), "blocks, row 2: id 'B1' is already used in row 1"),
    (changed(blocks__1__cranes=3), f"{B2}: it has 3 cranes, but max_per_block is 2"),
    (changed(blocks__1__cranes=1.5), f"{B2}, cranes: 1.5 is not allowed"),
    (changed(blocks__1__occupied=401), f"{B2}: occupied 401 is above capacity 400"),
    (changed(routes__1__to="B33"), "routes, row 2: no block has id 'B33'; did you mean 'B3'?"),
    (changed(routes__1__to="B2"), "routes, row 2: it leads from block 'B2' to itself"),
    (changed(routes__1__to="B1"), "routes, row 2: 10 minutes, but row 1 gives 25 for the same two blocks"),
    (changed(routes__1__from=...), "routes, row 2: field 'from' is missing"),
    (changed(routes__1__minutes=721), "routes, row 2: 721 minutes is longer than a shift of 720"),
    (changed(routes__1__minutes=-1), "routes, row 2, minutes: -1 is not allowed"),
    (changed(shift_hours=7), "shift_hours 7 does not divide horizon_hours 24"),
    (changed(shift_hours=48), "shift_hours 48 does not divide horizon_hours 24"),
    (changed(period_hours=5), "period_hours 5 does not divide shift_hours 12"),
    (changed(interval_minutes=7), "interval_minutes 7 does not divide period_hours 1"),
    (changed(period_hours=0), "period_hours: 0 is not allowed"),
    (changed(min_window_hours=25), "min_window_hours is 25, but the whole periods within one horizon"),
    (changed(min_window_hours=24, vessels__1__cutoff_hour=23.5), "before its cut-off last 23 hours"),
    (changed(gate__lanes=0), "gate, lanes: 0 is not allowed"),
    (changed(gate__lane=4), "gate: unknown field 'lane'; did you mean 'lanes'?"),
    (changed(crane__moves_per_hour=0), "crane, moves_per_hour: 0 is not allowed"),
    (changed(containers_per_truck=True), "should be a number, not true or false"),
    (changed(interval_minutes=0.001), "the limit is 6,000,000 in all; use longer intervals"),
    (changed(vessels__1__containers=1e9), "the work that may be left after it"),
]


@pytest.mark.parametrize(("document", "message"), BAD, ids=[message for _, message in BAD])
def test_bad_input_gets_one_clear_message(document, message, tmp_path, capsys):
    assert message in refusal(document, tmp_path, capsys)


def test_a_block_too_small_for_its_vessel_says_so():
    result = yardopt.solve(DAY.from_dict(changed(blocks__0__capacity=299)))
    assert (result.status, result.plan) == ("infeasible", None)
    (note,) = result.notes
    assert note.startswith("A block is too small") and "capacity is 299 (300 for vessel 'V1')" in note


@pytest.mark.parametrize(
    "changes",
    [
        {"routes": None},
        {"routes": ...},
        {"vessels__1__blocks": {"B1": 0.3333333, "B2": 0.3333333, "B3": 0.3333333}},
        {"vessels__1__blocks": {"B1": 0, "B2": 1}},
        {"vessels__1__departure_hour": 24},
        {"period_hours": 1 / 3, "interval_minutes": 0.1},
        {"min_window_hours": 24},
        {"routes__1": {"from": "B2", "to": "B1", "minutes": 25}},
    ],
)
def test_odd_but_sound_input_is_read_and_written_back(changes, tmp_path):
    instance = DAY.from_dict(changed(**changes))
    yardopt.write(instance, tmp_path / "day.json")
    assert yardopt.read(tmp_path / "day.json") == instance


def test_the_time_unit_changes_nothing():
    result = shipped_result("appointments-3-3")
    assert yardopt.check(DAY.replace(time_unit="min"), result) == yardopt.check(DAY, result)


def test_tables_may_be_data_frames_with_numbers_as_ids():
    vessels = {"id": [7, 8], "containers": 5, "cutoff_hour": 4, "departure_hour": 6}
    today = {"open_hour": [0, None], "close_hour": [4, None]}
    instance = appointments([(1, "A", 4)]).replace(
        blocks=pd.DataFrame({"id": [1, 2], "cranes": 1, "capacity": 50, "occupied": [None, 9]}),
        routes=pd.DataFrame({"from": [1], "to": [2], "minutes": [5]}),
        vessels=pd.DataFrame(vessels | today | {"blocks": [{1: 1}, {1: 0.4, 2: 0.6}]}),
    )
    assert instance.containers_by_block == {"1": 7, "2": 3} and instance.routes[0].ends == ("1", "2")
    assert [block.occupied for block in instance.blocks] == [0, 9] and not instance.has_todays_windows


def test_a_plan_goes_to_data_frames_and_back():
    plan = AppointmentsPlan(**shipped_result("appointments-3-3")["plan"])
    assert AppointmentsPlan(**plan.to_frames()) == plan
    assert set(plan.replace(moves=None).to_frames()["moves"].columns) == {"shift", "from", "to"}


@pytest.mark.parametrize(
    ("plan", "message"),
    [
        ({"moves": []}, "field 'windows' is missing"),
        ({"windows": [{"vessel": "V1", "open": 0, "close_hour": 6}]}, "did you mean 'open_hour'"),
        ({"windows": [], "moves": [{"shift": 1.5, "from": "B1", "to": "B2"}]}, "moves, row 1, shift: 1.5"),
    ],
)
def test_a_malformed_plan_is_bad_input(plan, message):
    with pytest.raises(InputError, match=message):
        yardopt.check(DAY, plan)
