"""A few lines that ask for a huge yard, fleet or horizon are planned within the caps, or refused at once."""

import pytest

import yardopt
from tests.formats.samples import saved
from tests.formats.spreadsheet import ONE_OF_EACH
from tests.fuzz.test_limits import changed
from tests.support import INSTANCES

UNLOADING, LOADING, RELAY, APPOINTMENTS, PICKUP = ONE_OF_EACH
BRIEFLY = ("--method", "search", "--threads", 1, "--time-limit", 0.2)
CAPS = {"seconds": 40, "megabytes": 1000}
FAR = 100_000

HUGE = {
    "vessel and fleet": (UNLOADING, {"trucks": 10**9, "tasks__5__bay": FAR, "safety_bays": FAR}),
    "yard, vessel and fleet": (
        LOADING,
        {"trucks": 10**9, "yard__tiers": FAR, "vessel__tiers": FAR}
        | {
            f"containers__0__{area}_{axis}": FAR
            for area in ("yard", "vessel")
            for axis in ("bay", "row", "tier")
        },
    ),
    "block and shift": (
        RELAY,
        {"bays": FAR, "bay_capacity": 10**6, "horizon": 10**9, "outbound__0__bay": FAR},
    ),
    "horizon": (APPOINTMENTS, {"horizon_hours": 49_968}),
    "shifts": (APPOINTMENTS, {"horizon_hours": 10_000, "shift_hours": 1, "interval_minutes": 60}),
    "stay in the yard": (APPOINTMENTS, {"vessels__2__departure_hour": 10**6, "blocks__2__capacity": 10**9}),
    "block and day": (
        PICKUP,
        {"bays": FAR, "stacks": 128, "tiers": 128, "cranes__1__start_bay": FAR}
        | {"trucks__0__arrival": 10**9, "max_stay": None},
    ),
}


@pytest.mark.parametrize("case", HUGE)
def test_what_is_accepted_is_solved_checked_and_reported(capped, tmp_path, case):
    name, changes = HUGE[case]
    result, page = tmp_path / "result.json", tmp_path / "plan.html"
    # Compiling is not under the caps.
    capped("solve", INSTANCES / f"{name}.json", *BRIEFLY, "--report", page, seconds=None)
    path = saved(tmp_path, changed(name, **changes))
    code, errors = capped("solve", path, *BRIEFLY, "--out", result, "--report", page, **CAPS)
    assert code == 0, errors[-1000:]
    assert capped("check", path, result, **CAPS).code == 0
    assert page.stat().st_size < 5_000_000


@pytest.mark.parametrize(
    ("name", "changes", "cause"),
    [
        (APPOINTMENTS, {"horizon_hours": 999_996}, "use longer intervals"),
        (APPOINTMENTS, {"interval_minutes": 0.001}, "use longer intervals"),
        (APPOINTMENTS, {"vessels__0__containers": 10**9}, "use longer intervals"),
        (APPOINTMENTS, {"horizon_hours": 10**6, "shift_hours": 1, "interval_minutes": 60}, "longer shifts"),
        (RELAY, {"bays": FAR, "landside_bays": 99_000}, "but landside_bays is 99000"),
    ],
)
def test_what_would_not_fit_is_refused(refusal_of, name, changes, cause):
    assert cause in refusal_of(changed(name, **changes))


@pytest.mark.parametrize(
    ("problem", "size"),
    [
        *(("unloading", size) for size in ("tasks", "cranes", "trucks", "bays")),
        *(("loading", size) for size in ("containers", "quay-cranes", "yard-bays", "vessel-tiers")),
        *(("relay", size) for size in ("blocks", "tasks", "inbound", "horizon")),
        *(("appointments", size) for size in ("vessels", "blocks", "cranes", "load")),
        *(("pickup", size) for size in ("trucks", "bays", "stacks", "containers")),
    ],
)
def test_generate_refuses_a_huge_size(refusal, folder, problem, size):
    error = refusal("generate", problem, f"--{size}", 10**12, "--out", folder / "out.json")
    assert size.replace("-", "_") in error.replace("-", "_")


@pytest.mark.parametrize(
    ("problem", "sizes"),
    [
        ("unloading", {"bays": FAR, "trucks": 10**9}),
        (
            "loading",
            {f"{area}-{axis}": FAR for area in ("yard", "vessel") for axis in ("bays", "rows", "tiers")},
        ),
        ("relay", {"horizon": 10**9}),
        ("appointments", {"blocks": 500}),
        ("pickup", {"bays": FAR, "stacks": 128, "tiers": 128, "containers": 300}),
    ],
)
def test_generate_makes_a_huge_yard_with_few_tasks(capped, tmp_path, problem, sizes):
    flags = [word for size, value in sizes.items() for word in (f"--{size}", value)]
    assert capped("generate", problem, *flags, "--out", tmp_path / "out.json").code == 0
    assert yardopt.read(tmp_path / "out.json").problem == problem
