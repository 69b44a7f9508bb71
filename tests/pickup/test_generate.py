from collections import Counter
from itertools import pairwise

import pytest

from yardopt import InputError, generate
from yardopt.problems.pickup.room import earliest_turns


def test_the_seed_decides_the_instance():
    assert generate("pickup", seed=3) == generate("pickup", seed=3)
    assert generate("pickup", seed=3).trucks != generate("pickup", seed=4).trucks


def test_the_defaults_are_the_papers():
    instance = generate("pickup")
    assert (instance.job_count, instance.bays, instance.free_stay, instance.max_stay) == (
        260,
        100,
        1800,
        3600,
    )
    assert (instance.relocation_time, instance.travel_time, instance.retrieval_time) == (120, 3, 120)
    assert (instance.relocation_cost, instance.travel_cost, 60 * instance.delay_cost) == (20, 1, 0.3)
    assert [crane.start_bay for crane in instance.cranes] == [1, 51]
    assert Counter(box.bay for box in instance.containers) == dict.fromkeys(range(1, 101), 12)


def test_gaps_are_exponential_and_groups_follow_the_arrivals():
    trucks = generate("pickup", trucks=1000, mean_gap=100, group_size=300).trucks
    gaps = [later.arrival - truck.arrival for truck, later in pairwise(trucks)]
    assert min(gaps) >= 0 and sum(gaps) / len(gaps) == pytest.approx(100, rel=0.1)
    assert sum(gap > 100 for gap in gaps) / len(gaps) == pytest.approx(0.368, abs=0.05)
    assert [truck.group for truck in trucks] == [1] * 300 + [2] * 300 + [3] * 300 + [4] * 100


@pytest.mark.parametrize("seed", range(5))
def test_any_container_of_the_fullest_block_can_be_dug_out_first(seed):
    assert not any(earliest_turns(generate("pickup", trucks=27, bays=3, stacks=3, tiers=4, seed=seed)))


def test_the_block_holds_the_containers_asked_for_and_at_least_the_trucks():
    assert len(generate("pickup", trucks=5, bays=3, containers=50).containers) == 50
    assert len(generate("pickup", trucks=70, bays=3).containers) == 70


def test_a_max_stay_of_0_lifts_the_limit_and_changes_nothing_else():
    assert generate("pickup", max_stay=0) == generate("pickup").replace(max_stay=None)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"trucks": 0}, "trucks: 0"),
        ({"trucks": 50_001}, "50000"),
        ({"group_size": 0}, "group_size: 0"),
        ({"truck": 5}, "did you mean 'trucks'"),
        ({"containers": 259}, "containers is 259, but each of the 260 trucks needs one"),
        ({"trucks": 28, "bays": 3, "stacks": 3, "tiers": 4}, "28 containers leave no room to dig.*take 27"),
        ({"mean_gap": 1e8}, r"mean_gap is 1e\+08, so the last of 260 trucks would come after"),
    ],
)
def test_bad_settings_are_refused(settings, message):
    with pytest.raises(InputError, match=message):
        generate("pickup", **settings)
