import pytest

from tests.support import shipped
from yardopt import InputError, check, generate


def week(**settings):
    return generate("appointments", **settings)


def test_the_seed_decides_the_instance():
    assert week(seed=3) == week(seed=3)
    assert week(seed=3).vessels != week(seed=4).vessels


@pytest.mark.parametrize("cranes", [20, 35])
def test_the_papers_terminal_is_the_shipped_one(cranes):
    assert week(terminal="paper", cranes=cranes) == shipped(f"ma-2022-40-{cranes}")


@pytest.mark.parametrize(
    ("vessels", "blocks", "cranes"), [(1, 1, 0), (1, 5, 10), (30, 2, 3), (40, 19, 20), (400, 100, 130)]
)
def test_sizes_are_as_asked_and_todays_windows_keep_the_rules(vessels, blocks, cranes, caplog):
    instance = week(vessels=vessels, blocks=blocks, cranes=cranes, bilevel=False, seed=vessels)
    assert (len(instance.vessels), len(instance.blocks)) == (vessels, blocks) and not caplog.text
    assert sum(block.cranes for block in instance.blocks) == cranes
    today = [{"vessel": v.id, "open_hour": v.open_hour, "close_hour": v.close_hour} for v in instance.vessels]
    assert check(instance, {"windows": today}).findings["waiting_saved"] == 0


def test_the_busiest_blocks_get_the_second_cranes():
    instance = week(cranes=24)
    loads = instance.containers_by_block
    by_load = sorted(instance.blocks, key=lambda block: -loads[block.id])
    assert [block.cranes for block in by_load] == [2] * 5 + [1] * 14


@pytest.mark.parametrize("blocks", [2, 13, 101])
def test_a_crane_can_reach_every_block_in_time(blocks):
    instance, reached = week(blocks=blocks), {"B1"}
    for route in instance.routes:
        if route.origin in reached:
            reached.add(route.to)
    assert reached == {block.id for block in instance.blocks}


def test_load_occupancy_and_shifts_leave_the_calls_alone():
    plain, tuned = week(), week(load=2, occupancy=0.25, shift_hours=8)
    assert [(2 * v.containers, v.cutoff_hour, v.blocks) for v in plain.vessels] == [
        (v.containers, v.cutoff_hour, v.blocks) for v in tuned.vessels
    ]
    capacity = plain.blocks[0].capacity
    assert (tuned.blocks[0].capacity, tuned.blocks[0].occupied) == (2 * capacity, capacity / 2)
    assert (plain.shifts, tuned.shifts) == (14, 21)


def test_too_little_room_gets_a_notice(caplog):
    week(terminal="paper", occupancy=0.9)
    assert "This instance has no plan. A block is too small" in caplog.text


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"vessels": 0}, "vessels: 0"),
        ({"blocks": 1001}, "blocks: 1001"),
        ({"cranes": 39}, "cranes is 39, but 19 blocks hold 38"),
        ({"shift_hours": 5}, "shift_hours 5 does not divide horizon_hours 168"),
        ({"occupancy": 40}, "occupancy: 40"),
        ({"load": 0}, "load: 0"),
        ({"terminal": "real"}, "should be 'random' or 'paper'"),
        ({"terminal": "paper", "vessels": 41}, "has 19 blocks and 40 vessels, not 19 and 41"),
        ({"vessel": 2}, "did you mean 'vessels'"),
    ],
)
def test_bad_settings_are_refused(settings, message):
    with pytest.raises(InputError, match=message):
        week(**settings)
