import random
from itertools import product

import pytest

from yardopt.formats.stowage import Container, crane_positions, lifting_order


@pytest.mark.parametrize(
    "expected",
    [
        {1: 1, 2: 1, 3: 1, 5: 2, 6: 2, 7: 2},
        {1: 1, 3: 2, 4: 2, 5: 2, 7: 3, 8: 3},  # a lone 20-foot bay at the bow
        {2: 1, 3: 1, 5: 2, 7: 3, 8: 3, 9: 3},  # and one amidships
        {2: 1, 14: 4},  # empty positions are travelled
        {1: 1, 3: 1, 5: 2, 11: 3},  # no 40-foot container aboard
        {3: 2, 5: 2, 12: 4},  # in step with the only even bay
        {2: 1, 3: 1, 4: 1, 5: 1, 8: 2},  # 02 and 04 share bay 03
    ],
    ids=str,
)
def test_even_bays_decide_the_crane_positions(expected):
    assert crane_positions(expected) == expected


def order_of(*slots):
    return {(slots[a], slots[b]) for a, b in lifting_order([Container("", slot, "") for slot in slots])}


def test_a_forty_comes_before_both_twenties_under_it():
    assert order_of("0010102", "0030102", "0020104", "0010302") == {
        ("0020104", "0010102"),
        ("0020104", "0030102"),
    }


def test_the_deck_of_every_row_comes_before_the_hold():
    assert order_of("0010184", "0010182", "0030404", "0030402") == {
        ("0010184", "0010182"),
        ("0010182", "0030404"),
        ("0030404", "0030402"),
    }


def rests_above(upper, lower):
    same_stack = upper[3:5] == lower[3:5] and abs(int(upper[:3]) - int(lower[:3])) < 2
    return upper[5:] > lower[5:] and (same_stack or upper[5:] >= "72" > lower[5:])


def closure(pairs, slots):
    reached = set(pairs)
    for middle, a, b in product(slots, repeat=3):
        if (a, middle) in reached and (middle, b) in reached:
            reached.add((a, b))
    return reached


@pytest.mark.parametrize("seed", range(20))
def test_the_order_is_the_whole_rule_in_the_fewest_pairs(seed):
    generator = random.Random(seed)
    slots = [
        f"{bay:03}{row:02}{tier:02}"
        for row, tier in product((0, 1, 2), (2, 4, 6, 8, 72, 74, 76))
        for bay in generator.choice([(), (1,), (3,), (1, 3), (2,), (2,)])
    ]
    rule = closure([pair for pair in product(slots, repeat=2) if rests_above(*pair)], slots)
    direct = {(a, b) for a, b in rule if not any((a, c) in rule and (c, b) in rule for c in slots)}
    assert order_of(*slots) == direct
