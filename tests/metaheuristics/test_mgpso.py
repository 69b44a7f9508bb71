from itertools import permutations

import numpy as np
import pytest

from yardopt.core.random import random_state
from yardopt.metaheuristics import mgpso
from yardopt.metaheuristics.mgpso import GroupSettings, deal, group_count, grouped_swarm, leaders

SETTINGS = GroupSettings(particles=30, local_searches=2, mutation_chance=0.3)
GOAL = np.random.default_rng(9).permutation(12)


def displacement(orders):
    return np.abs(orders - GOAL).sum(axis=-1).astype(float)


def minimise(generations, cost=displacement, settings=SETTINGS, seed=0, start=None, items=12):
    """The answer, and each batch that was costed."""
    seen = []

    def recording(orders):
        seen.append(orders.copy())
        return cost(orders)

    shares = np.linspace(0, 1, generations + 1)[1:]
    return grouped_swarm(recording, items, settings, shares, np.random.default_rng(seed), start), seen


def flights(own, target, mutation_chance=0.0, count=4000):
    trials, state = np.empty((count, len(own)), np.int64), random_state(np.random.default_rng(0))
    particles, place = np.zeros(count, np.int64), np.zeros(len(own), np.int64)
    mgpso._fly(np.array([own, target]), particles, particles + 1, mutation_chance, state, place, trials)
    return trials


def test_the_papers_worked_move():
    # (4, 3, 2, 1) takes the second element of (1, 2, 3, 4) and becomes (4, 2, 3, 1); here items count from 0.
    order, place = np.array([3, 2, 1, 0]), np.array([3, 2, 1, 0])
    mgpso.adopt.py_func(order, place, 1, 1)
    assert (order + 1).tolist() == [4, 2, 3, 1]
    assert place.tolist() == np.argsort(order).tolist()


def test_a_flight_adopts_each_differing_element_at_the_rate_of_eq_38():
    # Five pairs are swapped among 20 items. A pair is mended by either of its two elements.
    target = np.arange(20)
    trials = flights(np.where(target < 10, target ^ 1, target), target)
    assert (trials == target)[:, :10].mean() == pytest.approx(1 - (1 - 8 / 20) ** 2, abs=0.015)
    assert (trials == target)[:, 10:].mean() > 0.995


@pytest.mark.parametrize("target", [[0, 1, 2, 3, 4], [1, 0, 2, 3, 4]])
def test_a_tabu_flight_becomes_any_exchange_of_two_items(target):
    trials = flights(np.arange(5), target)
    assert set((trials != np.arange(5)).sum(axis=1)) == {2}
    assert np.unique(trials, axis=0, return_counts=True)[1] == pytest.approx([400] * 10, rel=0.2)


def test_flights_mutate_at_the_given_rate():
    # Only a mutation parts a pair of neighbours, and 38 of 39 do.
    target = np.arange(40)
    parted = (flights(target ^ 1, target, 0.3) // 2 != target // 2).any(axis=1)
    assert parted.mean() == pytest.approx(0.3 * 38 / 39, abs=0.02)


def test_groups_get_fewer_as_in_eq_32():
    assert [group_count(120, t / 250) for t in (1, 125, 250)] == [16, 11, 5]
    assert [group_count(1, spent) for spent in (0, 1)] == [1, 1]


def test_particles_are_dealt_by_rank_and_follow_their_groups_best():
    costs = np.array([50.0, 10, 40, 20, 30, 60, np.inf])
    groups = deal(costs, 3)
    assert groups.tolist() == [1, 0, 0, 1, 2, 2, 0]
    assert leaders(groups, costs).tolist() == [3, 1, 1, 3, 4, 4, 1]
    costs[0] = 5
    assert leaders(groups, costs).tolist() == [0, 1, 1, 0, 4, 4, 1]


def test_only_a_particle_that_fails_takes_the_next_step():
    calls = iter([[9] * 6, [8, 8, 9, 9, 9, 9], [7, 9, 9, 9], [20, 20, 20], [10] * 6, [1] * 3])
    best, seen = minimise(1, lambda _: np.array(next(calls), float), GroupSettings(6, 2, 0))
    # The three that were scattered to 20 gain by the 10 of the second search; the others do not.
    assert [len(batch) for batch in seen] == [6, 6, 4, 3, 6, 3]
    assert (best.cost, best.keys.tolist()) == (1, seen[-1][0].tolist())


def test_finds_a_hidden_order_and_tries_only_orders():
    best, seen = minimise(60)
    assert (best.keys.tolist(), best.cost, best.generations) == (GOAL.tolist(), 0, 60)
    assert (np.sort(np.vstack(seen)) == np.arange(12)).all()


def test_random_orders_are_drawn_evenly():
    _, (orders,) = minimise(0, lambda o: np.zeros(len(o)), GroupSettings(3000, 1, 0), items=3)
    counts = [(orders == order).all(axis=1).sum() for order in permutations(range(3))]
    assert counts == pytest.approx([500] * 6, rel=0.15)


def test_the_generator_alone_decides_the_run():
    first, again, other = (minimise(2, seed=seed)[0].keys.tolist() for seed in (1, 1, 2))
    assert first == again != other


def test_a_start_is_never_lost():
    assert minimise(3, start=GOAL)[0].keys.tolist() == GOAL.tolist()


@pytest.mark.parametrize("items", [1, 2, 12])
def test_no_feasible_row_still_gives_an_order(items):
    best, _ = minimise(3, lambda orders: np.full(len(orders), np.inf), items=items)
    assert (sorted(best.keys), best.cost) == (list(range(items)), np.inf)
