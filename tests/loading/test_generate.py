import pytest

from yardopt import InputError, generate


def values(instance, field):
    return {getattr(container, field) for container in instance.containers}


def test_the_seed_decides_the_instance():
    assert generate("loading", seed=3) == generate("loading", seed=3)
    assert generate("loading", seed=3).containers != generate("loading", seed=4).containers


def test_the_defaults_are_the_papers_terminal():
    instance = generate("loading", containers=80)
    assert (len(instance.containers), instance.trucks, values(instance, "truck_time")) == (80, 5, {600})
    assert [crane.start_bay for crane in instance.yard_cranes + instance.quay_cranes] == [1, 21, 1, 3]
    for field in ("vessel_bay", "vessel_row", "vessel_tier"):
        assert values(instance, field) == set(range(1, 6))
    assert values(instance, "yard_row") == values(instance, "yard_tier") == set(range(1, 11))
    assert 30 < max(values(instance, "yard_bay")) <= 40


def test_sizes_are_as_asked_and_every_slot_can_be_drawn():
    yard, vessel = {"yard_bays": 2, "yard_rows": 3, "yard_tiers": 4}, {"vessel_rows": 2, "vessel_tiers": 3}
    instance = generate(
        "loading", containers=24, yard_cranes=3, quay_cranes=1, vessel_bays=4, **yard, **vessel
    )
    assert (len(instance.yard_cranes), len(instance.quay_cranes)) == (3, 1)
    assert (instance.yard.tiers, instance.vessel.tiers) == (4, 3)
    assert (max(values(instance, "yard_slot")), max(values(instance, "vessel_slot"))) == (
        (2, 3, 4),
        (4, 2, 3),
    )


def test_the_vessel_grows_with_the_load():
    # A bay of 25 slots takes 16 containers at 64%.
    assert max(values(generate("loading", containers=800), "vessel_bay")) == 50


def test_a_spread_varies_the_trips_and_leaves_the_slots():
    even, uneven = (generate("loading", containers=300, truck_time=20, truck_spread=s) for s in (0, 0.25))
    assert values(uneven, "truck_time") == set(range(15, 26))
    assert [box.yard_slot for box in even.containers] == [box.yard_slot for box in uneven.containers]


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"containers": 0}, "containers: 0"),
        ({"containers": 50_001}, "50000"),
        ({"trucks": 0}, "trucks: 0"),
        ({"quay_cranes": 101}, "quay_cranes: 101"),
        ({"truck_spread": 1.5}, "truck_spread: 1.5"),
        ({"yard_crane": 2}, "did you mean 'yard_cranes'"),
        ({"containers": 26, "vessel_bays": 1}, "26 containers do not fit the vessel: .* 25 slots"),
        ({"containers": 101, "yard_bays": 1}, "101 containers do not fit the yard: .* 100 slots"),
    ],
)
def test_bad_settings_are_refused(settings, message):
    with pytest.raises(InputError, match=message):
        generate("loading", **settings)
