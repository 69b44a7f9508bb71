import pytest

from yardopt import InputError, generate


def counts(**settings):
    instance = generate("relay", **settings)
    return len(instance.inbound), len(instance.transfers), len(instance.outbound)


def values(rows, field):
    return {getattr(row, field) for row in rows}


def test_the_seed_decides_the_instance():
    assert generate("relay", seed=3) == generate("relay", seed=3)
    assert generate("relay", seed=3).transfers != generate("relay", seed=4).transfers


def test_the_defaults_are_the_papers_shift(caplog):
    instance = generate("relay")
    assert (len(instance.blocks), instance.bays, instance.landside_bays) == (8, 50, 24)
    assert (instance.horizon, instance.time_unit, counts()) == (480, "min", (143, 158, 152))
    assert not caplog.text


def test_every_block_bay_and_inventory_can_be_drawn():
    instance = generate("relay", tasks=1500, horizon=60)
    assert values(instance.transfers, "from_bay") == set(range(1, 25))
    assert values(instance.transfers, "to_bay") == values(instance.outbound, "bay") == set(range(29, 51))
    assert values(instance.outbound, "block") == values(instance.blocks, "id")
    assert {stock for block in instance.blocks for stock in block.inventory} == set(range(4, 21))
    arrivals = [task.arrival for task in instance.inbound]
    assert arrivals == sorted(arrivals) and arrivals[0] < 2 and 58 < arrivals[-1] <= 60


@pytest.mark.parametrize(
    ("settings", "expected"),
    [
        ({"blocks": 16}, (286, 316, 304)),
        ({"tasks": 1359}, (429, 474, 456)),
        ({"tasks": 1}, (0, 1, 0)),
        ({"inbound": 0}, (0, 158, 152)),
        ({"tasks": 12, "inbound": 2}, (2, 5, 5)),
        ({"tasks": 12, "inbound": 2, "transfers": 0}, (2, 0, 10)),
        ({"tasks": 6, "inbound": 1, "transfers": 2, "outbound": 3}, (1, 2, 3)),
    ],
)
def test_sizes_are_as_asked(settings, expected):
    assert counts(**settings) == expected


def test_weights_and_clearance_leave_the_tasks_alone():
    plain, tuned = generate("relay"), generate("relay", clearance=0.4, waiting_weight=5, spread_weight=0)
    assert tuned == plain.replace(clearance=0.4, weights={"waiting": 5, "spread": 0})


def test_too_little_room_gets_a_notice(caplog):
    instance = generate("relay", blocks=1, inbound=500)
    assert f"no plan: 500 inbound containers, but room for {instance.room}" in caplog.text


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"blocks": 0}, "blocks: 0"),
        ({"blocks": 1001}, "blocks: 1001"),
        ({"tasks": 50_001}, "50000"),
        ({"horizon": 0}, "horizon: 0"),
        ({"waiting_weight": -1}, "waiting_weight: -1"),
        ({"transfer": 2}, "did you mean 'transfers'"),
        ({"tasks": 5, "inbound": 6}, "tasks is 5, but the kinds add up to 6"),
        ({"tasks": 5, "inbound": 1, "transfers": 1, "outbound": 1}, "tasks is 5, but the kinds add up to 3"),
        ({"inbound": 0, "transfers": 0, "outbound": 0}, "nothing to plan"),
    ],
)
def test_bad_settings_are_refused(settings, message):
    with pytest.raises(InputError, match=message):
        generate("relay", **settings)
