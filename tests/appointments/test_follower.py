"""The follower's problem, three ways: the MILP, the compiled solver and the checker's."""

import math
import random
from functools import cache
from itertools import combinations, count, islice

import numpy as np
import pytest

from tests.appointments.samples import appointments
from yardopt import InputError
from yardopt.problems.appointments.follower import GAVE_UP, NO_WORK, NOTHING_BETTER, best_moves, new_follower
from yardopt.problems.appointments.least_overflow import overflow_below
from yardopt.problems.appointments.models.follower_milp import solve_follower
from yardopt.problems.appointments.operations import Shift, route_minutes
from yardopt.problems.appointments.terminal import to_terminal

both_solvers = pytest.mark.parametrize("method", ["highs", "cpsat"])


def yard(cranes, routes, most=2):
    """Shifts last 4 hours."""
    crane = {"moves_per_hour": 10, "service_cv": 0.5, "max_per_block": most}
    return appointments([(1, "A", 4)], cranes, routes, crane=crane)


def random_shift(seed):
    """An instance, and the hours of work in each block. They are simple fractions, which CP-SAT can prove."""
    draw = random.Random(seed)
    names, most = "ABCDEFGHIJKL"[: draw.randint(3, 12)], draw.randint(1, 4)
    work = {name: draw.choice([0, draw.randint(1, 400 * most) / 100]) for name in names}
    cranes = [draw.randint(0, most) if not work[name] or draw.random() < 0.3 else 0 for name in names]
    density, times = draw.choice([0.25, 0.5, 1]), draw.choice([(10, 20, 25), (0, 30, 100, 170, 240)])
    routes = [(ends, draw.choice(times)) for ends in combinations(names, 2) if draw.random() < density]
    return yard(cranes, routes, most), work


def compiled(instance, work, most_nodes=10**6, to_beat=-1.0):
    """Its moves as pairs of names, or its code for having none."""
    terminal, names = to_terminal(instance), list(work)
    follower, hours = new_follower(terminal), np.array([*work.values()], float)
    cranes = np.array([block.cranes for block in instance.blocks])
    follower.lack[:] = np.maximum(0, hours - cranes * instance.shift_hours)
    follower.room[:] = instance.crane.max_per_block - cranes
    follower.idle[:] = cranes * (hours <= NO_WORK)
    posed = [array.copy() for array in follower[:4]]
    found = best_moves(terminal.neighbours, follower, to_beat, most_nodes)
    assert all(map(np.array_equal, posed, follower))
    return found if found < 0 else [(names[source], names[block]) for source, block in follower.moves[:found]]


def overflow_of(instance, work, moves):
    """Also holds the moves to the rules."""
    minutes, cranes = route_minutes(instance), {block.id: block.cranes for block in instance.blocks}
    undone = {name: hours - cranes[name] * instance.shift_hours for name, hours in work.items()}
    for origin, to in moves:
        cranes[origin] -= 1
        assert not work[origin] and cranes[origin] >= 0
        undone[to] -= instance.shift_hours - minutes[origin, to] / 60
    assert all(
        n + sum(to == name for _, to in moves) <= instance.crane.max_per_block for name, n in cranes.items()
    )
    return sum(max(0, hours) for hours in undone.values())


def checkers(instance, work):
    """Asked as for a plan without moves."""
    cranes, hours = np.array([block.cranes for block in instance.blocks]), np.array([*work.values()], float)
    shift, unmoved = (
        Shift(1, [], cranes, 0 * cranes, cranes, hours, 0 * hours),
        overflow_of(instance, work, []),
    )
    lower = overflow_below(instance, shift, unmoved - 1e-4)
    return unmoved if lower is None else lower


def least(instance, work):
    return overflow_of(instance, work, compiled(instance, work))


def with_all_routes(instance):
    routes = dict.fromkeys(combinations([block.id for block in instance.blocks], 2), 10)
    routes |= {route.ends: route.minutes for route in instance.routes}
    return yard([block.cranes for block in instance.blocks], routes.items(), instance.crane.max_per_block)


def idle_cranes(instance, work):
    return sum(block.cranes for block in instance.blocks if not work[block.id])


TRAITS = {
    "any": lambda *_: True,
    "scarce cranes": lambda i, work: (
        1 < idle_cranes(i, work) == len(compiled(i, work)) and least(i, work) > 4
    ),
    "blocked routes": lambda i, work: least(with_all_routes(i), work) < least(i, work) - 1,
    "a branch": lambda i, work: compiled(i, work, most_nodes=1) == GAVE_UP,
    "several branches": lambda i, work: compiled(i, work, most_nodes=6) == GAVE_UP,
}


@cache
def shifts_with(trait):
    return list(islice((shift for shift in map(random_shift, count()) if TRAITS[trait](*shift)), 12))


def assert_all_agree(instance, work, method):
    answer = solve_follower(instance, work, method=method)
    moves = [way for way, cranes in answer.moves.items() for _ in range(cranes)]
    assert answer.is_proved
    others = overflow_of(instance, work, moves), least(instance, work), checkers(instance, work)
    assert others == pytest.approx((answer.overflow,) * 3, abs=1e-6)


@pytest.mark.parametrize("trait", TRAITS)
def test_all_three_leave_the_same_overflow(trait):
    for instance, work in shifts_with(trait):
        assert_all_agree(instance, work, "cpsat")


@pytest.mark.parametrize("trait", TRAITS)
def test_highs_agrees_on_hours_that_are_no_simple_fractions(trait):
    # Each run of HiGHS starts a process, so CP-SAT takes more of the seeds.
    instance, work = shifts_with(trait)[-1]
    assert_all_agree(instance, {name: hours * math.pi / 3.14 for name, hours in work.items()}, "highs")


@both_solvers
def test_the_nearer_crane_is_kept_for_the_block_that_only_it_can_reach(method):
    # A would bring C 4 hours. But then D gets none; B brings C 3, and A brings D 3.5.
    instance = yard((1, 1, 0, 0), [("AC", 0), ("BC", 60), ("AD", 30)])
    answer = solve_follower(instance, {"C": 5, "D": 4}, method=method)
    assert (answer.moves, answer.overflow) == ({("A", "D"): 1, ("B", "C"): 1}, 2 + 0.5)


def test_a_little_work_holds_a_crane_and_a_full_block_gets_none():
    instance = yard((1, 2, 0), [("AB", 0), ("AC", 0)])
    assert solve_follower(instance, {"A": 1e-6, "C": 3}, method="cpsat").overflow == 3
    assert solve_follower(instance, {"B": 11}, method="cpsat").overflow == 11 - 8
    assert solve_follower(instance, {"B": 11}, {"A": 2, "B": 0}, "cpsat").moves == {("A", "B"): 2}


def test_cpsat_claims_no_proof_for_rounded_hours():
    answer = solve_follower(yard((1, 0), [("AB", math.e)]), {"B": 2 * math.pi}, method="cpsat")
    assert (answer.overflow, answer.is_proved) == (pytest.approx(2 * math.pi - 4 + math.e / 60), False)


def test_the_compiled_solver_reports_only_a_gain_above_the_one_to_beat():
    for instance, work in shifts_with("a branch"):
        gain = overflow_of(instance, work, []) - least(instance, work)
        assert compiled(instance, work, to_beat=gain + 1e-6) == NOTHING_BETTER
        moves = compiled(instance, work, to_beat=gain - 1e-6)
        assert overflow_of(instance, work, moves) == pytest.approx(least(instance, work))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (({"a": 1},), "no block has id 'a'; did you mean 'A'"),
        (({"A": -1},), "block 'A' has -1 hours of work"),
        (({"A": math.nan},), "block 'A' has nan hours of work"),
        (({}, {"B": 3}), "block 'B' has 3 cranes; it can have 0 to 2"),
        (({}, None, "cp"), "cannot be solved by 'cp'"),
    ],
)
def test_a_bad_shift_is_refused(arguments, message):
    with pytest.raises(InputError, match=message):
        solve_follower(yard((1, 0), []), *arguments)
