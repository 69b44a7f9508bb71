"""Input just past each row of the table "Limits" in docs/files.md is refused, within the caps."""

import json

import pytest

import yardopt
from tests.bad_input import edited
from tests.formats.samples import baplie, saved
from tests.formats.spreadsheet import ONE_OF_EACH, workbook_of
from tests.fuzz.mutations import parts_of, zipped
from tests.support import INSTANCES, shipped

UNLOADING, LOADING, RELAY, APPOINTMENTS, PICKUP = ONE_OF_EACH
PAST_100_MB = (100 << 20) + 1


def changed(name, **changes):
    return json.dumps(edited(shipped(name), **changes))


@pytest.mark.parametrize(
    ("name", "field", "limit", "past"),
    [
        (UNLOADING, "trucks", 10**9, 10**9 + 1),
        (LOADING, "trucks", 10**9, 10**9 + 1),
        (PICKUP, "stacks", 128, 129),
        (PICKUP, "tiers", 128, 129),
        (PICKUP, "delay_cost", 10**9, 10**9 + 1),
        (PICKUP, "trucks__0__group", 10**12, 10**12 + 1),
        (PICKUP, "retrieval_time", 1e-5, 0.99e-5),
        (RELAY, "bay_capacity", 10**6, 10**6 + 1),
        (RELAY, "weights__spread", 10**6, 10**6 + 1),
        (UNLOADING, "tasks__0__bay", 100_000, 100_001),
        (LOADING, "containers__0__yard_row", 100_000, 100_001),
        (LOADING, "vessel__tiers", 100_000, 100_001),
        (RELAY, "bays", 100_000, 100_001),
        (PICKUP, "bays", 100_000, 100_001),
        (UNLOADING, "travel_time", 10**9, 10**9 + 1),
        (UNLOADING, "tasks__0__crane_time", 1e-9, 0),
        (LOADING, "containers__0__quay_time", 1e-9, 0),
        (RELAY, "horizon", 10**9, 10**9 + 1),
        (RELAY, "horizon", 1e-6, 0.99e-6),
        (UNLOADING, "truck_weight", 100, 100.01),
        (APPOINTMENTS, "crane__max_per_block", 10, 11),
        (APPOINTMENTS, "gate__lanes", 200, 201),
        (APPOINTMENTS, "crane__service_cv", 10, 10.01),
        (APPOINTMENTS, "vessels__0__departure_hour", 10**6, 10**6 + 1),
        (APPOINTMENTS, "vessels__0__cutoff_hour", -(10**6), -(10**6) - 1),
        (APPOINTMENTS, "gate__trucks_per_hour", 10**6, 10**6 + 1),
        (APPOINTMENTS, "blocks__0__capacity", 10**9, 10**9 + 1),
        (APPOINTMENTS, "routes__0__minutes", 720, 720.01),
    ],
)
def test_a_number_is_taken_at_its_limit_and_refused_past_it(refusal_of, folder, name, field, limit, past):
    yardopt.read(saved(folder, changed(name, **{field: limit})))
    assert field.split("__")[-1] in refusal_of(changed(name, **{field: past}))


def test_a_rate_below_its_limit(refusal_of):
    assert "equal to 0.001" in refusal_of(changed(APPOINTMENTS, crane__moves_per_hour=0.00099))


@pytest.mark.parametrize(
    ("name", "table", "limit"),
    [
        (UNLOADING, "tasks", 50_000),
        (LOADING, "containers", 50_000),
        (RELAY, "inbound", 50_000),
        (APPOINTMENTS, "vessels", 50_000),
        (PICKUP, "trucks", 50_000),
        (PICKUP, "containers", 250_000),
        (UNLOADING, "cranes", 100),
        (LOADING, "yard_cranes", 100),
        (LOADING, "quay_cranes", 100),
        (PICKUP, "cranes", 100),
        (RELAY, "blocks", 1000),
        (APPOINTMENTS, "blocks", 1000),
        (APPOINTMENTS, "arrival_cdf", 10_001),
        (UNLOADING, "precedence", 2_000_000),
    ],
)
def test_a_list_with_one_row_too_many(refusal_of, name, table, limit):
    row = json.dumps(shipped(name).to_dict()[table][0])
    text = changed(name, **{table: "ROWS"}).replace('"ROWS"', f"[{','.join([row] * (limit + 1))}]")
    assert f"more than {limit:,} entries" in refusal_of(text, seconds=15, megabytes=800)


def test_too_many_tasks_of_all_kinds_together(refusal_of):
    inbound = [{"id": n, "arrival": 0} for n in range(50_000)]
    assert "tasks in all, and the limit is 50,000" in refusal_of(changed(RELAY, inbound=inbound))


def test_a_table_with_one_row_too_many(refusal, folder):
    table = "tasks={}".format(saved(folder, "id,bay,crane_time\n" + "a,1,1\n" * 50_001))
    assert "more than 50,000 rows" in refusal("solve", INSTANCES / f"{UNLOADING}.json", "--table", table)


@pytest.mark.parametrize("start", [b"{", b"PK\x03\x04"])
def test_a_file_past_100_mb_is_not_opened(refusal, tmp_path, start):
    with (path := tmp_path / "large").open("wb") as file:
        file.write(start)
        file.truncate(PAST_100_MB)
    assert "the limit is 100 MB" in refusal("solve", path, megabytes=50)
    path.unlink()


def test_a_workbook_that_unpacks_past_100_mb_is_not_unpacked(refusal_of, tmp_path):
    parts = parts_of(workbook_of(UNLOADING, tmp_path).read_bytes())
    parts["xl/styles.xml"] += b" " * (PAST_100_MB - sum(map(len, parts.values())))
    assert f"unpacks to {PAST_100_MB:,} bytes" in refusal_of(zipped(parts), megabytes=50)


@pytest.mark.parametrize("depth", [33, 1_000_000])
def test_json_nested_too_deep(refusal_of, depth):
    assert "more than 32 deep" in refusal_of('{"a":' * depth + "1" + "}" * depth)


def test_a_baplie_with_one_cell_too_many(refusal_of):
    assert "50,001 cells" in refusal_of(baplie(*["0020082"] * 50_001), "--port", "NLRTM", "--cranes", 2)


def test_a_plan_with_fractional_times_that_ends_too_late(capped, refusal, folder):
    capped("solve", INSTANCES / f"{UNLOADING}.json", "--method", "search", "--iterations", 1, seconds=None)
    tasks = [{"id": n, "bay": 1, "crane_time": 2**29 + 0.5} for n in range(4)]
    path = saved(folder, changed(UNLOADING, tasks=tasks, precedence=[], not_together=[]))
    assert "beyond 2,147,483,648" in refusal("solve", path, "--method", "search", "--iterations", 1)


def test_too_many_steps_of_the_queues(refusal_of, folder):
    yardopt.read(saved(folder, changed(APPOINTMENTS, horizon_hours=49_968)))
    assert "the limit is 6,000,000" in refusal_of(changed(APPOINTMENTS, horizon_hours=49_980))


@pytest.mark.parametrize(("count", "limit"), [(3, 10_000), (100, 5000)])
def test_too_many_shifts(refusal_of, folder, count, limit):
    blocks = [{"id": f"B{n + 1}", "cranes": 1, "capacity": 400} for n in range(count)]
    hourly = {"shift_hours": 1, "interval_minutes": 60, "blocks": blocks}
    yardopt.read(saved(folder, changed(APPOINTMENTS, horizon_hours=limit, **hourly)))
    assert f"is {limit:,}; use" in refusal_of(changed(APPOINTMENTS, horizon_hours=limit + 1, **hourly))


def test_too_many_shares_and_periods(refusal_of):
    vessel = {"containers": 1, "cutoff_hour": 12, "departure_hour": 18, "blocks": {"B1": 1}}
    vessels = [vessel | {"id": n} for n in range(1667)]
    assert "the limit is 20,000,000" in refusal_of(
        changed(APPOINTMENTS, horizon_hours=12_000, vessels=vessels)
    )


def test_an_exact_model_is_refused_before_it_is_built(refusal, folder):
    yardopt.write(
        yardopt.generate("unloading", tasks=2000, cranes=4, trucks=8), path := folder / "large.json"
    )
    assert "200,000" in refusal("export", path, "--out", folder / "model.lp", seconds=10)
