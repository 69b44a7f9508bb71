import random
from collections import Counter

import pytest

import yardopt
from tests.pickup.brute_force import optimum
from tests.pickup.samples import pickup
from yardopt.problems.pickup import PROBLEM
from yardopt.problems.pickup.room import earliest_turns, lack_of_room


def full_bay(seed):
    """With at most two slots free."""
    draw = random.Random(seed)
    stacks, tiers = draw.choice([(1, 4), (2, 3), (2, 4), (3, 3), (3, 4)])
    piles = [""] * stacks
    names = "abcdefghijkl"[: stacks * tiers - draw.randint(0, 2)]
    for name in names:
        piles[draw.choice([s for s in range(stacks) if len(piles[s]) < tiers])] += name
    wanted = draw.sample(names, min(len(names), draw.randint(2, 5)))
    return pickup({1: ",".join(piles)}, [(name, 0, draw.randint(1, 2)) for name in wanted], tiers=tiers)


def test_lack_of_room_agrees_with_trying_every_plan():
    outcomes = Counter()
    for seed in range(400):
        instance = full_bay(seed)
        has_plan = optimum(instance) is not None
        assert (lack_of_room(instance) is None) == has_plan, seed
        outcomes[has_plan, any(earliest_turns(instance))] += 1
    # The bays that matter: those without a plan, and those in which only some orders have room.
    assert min(outcomes[False, True], outcomes[True, True]) > 50


def test_each_retrieval_makes_room_for_the_next_in_its_own_bay_only():
    bays = {1: "abc,def", 2: "gh,"}
    assert earliest_turns(pickup(bays, ["a", "b", "c", "g"])) == [2, 1, 0, 0]
    assert lack_of_room(pickup(bays, ["a", "e", "f"])) is None
    assert "lack room for 1 of" in lack_of_room(pickup(bays, ["a", "f", "g", "h"]))
    assert "container 'a'" in lack_of_room(pickup(bays, [("a", 0, 1), ("e", 0, 2), ("f", 0, 1)]))


@pytest.mark.parametrize("method", PROBLEM.methods)
def test_every_method_says_which_bay_is_too_full(method):
    result = yardopt.solve(pickup({1: "g,", 2: "abc,de"}, ["g", "a"]), method)
    assert (result.status, result.plan, result.objective, result.bound) == ("infeasible", None, None, None)
    assert result.notes == [
        "Bay 2 is too full to dig out container 'a' (stack 1, tier 1): when its turn comes, the other stacks "
        "lack room for 1 of the containers above it, with the height limit of 3."
    ]


def test_a_full_bay_is_served_in_the_one_order_that_has_room():
    result = yardopt.solve(pickup({1: "abc,def"}, [("a", 0), ("e", 1), ("f", 2)]), "search", iterations=10)
    assert [retrieval.container for retrieval in result.plan.retrievals] == ["f", "e", "a"]
