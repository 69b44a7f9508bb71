"""The genetic algorithm with collective decisions, and each of its operators."""

from collections import Counter

import numpy as np
import pytest

from yardopt.metaheuristics.collective import (
    BreedingSettings,
    CollectiveSettings,
    breed,
    crossed,
    decided,
    survivors,
)

PLAIN, HYBRID = BreedingSettings(12, 0.5, 0.8, 1), CollectiveSettings(12, 0.5, 0.8, 1, 1)
both = pytest.mark.parametrize("settings", [PLAIN, HYBRID], ids=["plain", "hybrid"])


class Darts:
    """Genes of two numbers up to `top`, which cost their distance from 3."""

    def __init__(self, genes=8, top=50):
        self.genes, self.top, self.batches, self.relieved = genes, top, [], []

    def draw(self, count, generator):
        return generator.integers(self.top + 1, size=(count, self.genes, 2))

    def repair(self, members, generator):
        return members.clip(0, self.top)

    def appraise(self, members, generator):
        self.batches.append(members.copy())
        misses = abs(members - 3).sum(axis=2)
        return misses.sum(axis=1).astype(float), misses.argmax(axis=1)

    def relieve(self, members, weak_spots, generator):
        self.relieved.append((members.copy(), weak_spots))
        changed = members.copy()
        changed[np.arange(len(members)), weak_spots] //= 2
        return changed


def bred(darts, settings, generations, seed=0, start=None):
    return breed(darts, settings, np.linspace(0, 1, generations), np.random.default_rng(seed), start)


def test_a_crossover_exchanges_one_stretch_of_whole_genes():
    zeros = np.zeros((300, 4, 2), np.int64)
    children, others = crossed(zeros, zeros + 1, np.random.default_rng(0))
    assert (children + others == 1).all() and (children[:, :, 0] == children[:, :, 1]).all()
    stretches = {tuple(np.flatnonzero(child[:, 0])) for child in children}
    assert stretches == {tuple(range(first, last + 1)) for first in range(4) for last in range(first, 4)}


def test_the_four_phases_follow_the_equations():
    class Fixed:
        """μ = 0.5, α = 0.5 and β = 1.5; the other member is the last."""

        def random(self, shape):
            return np.full(shape, 0.5)

        def uniform(self, low, high, shape):
            return np.full(shape, low + 0.75 * (high - low))

        def integers(self, limit, size):
            return np.full(size, limit - 1)

    # From 1000 the leader lies at +1600, the other at −400 and the centre at +400. So the directions are
    # 1600, 800 − 600 = 200, 100 + 600 = 700 and 350 + 2400 = 2750, and each step is 0.4 of its direction.
    members = np.array([1000, 2600, 600]).reshape(3, 1, 1)
    assert decided(members[:1], members, members[1], 0.8, Fixed()).ravel().tolist() == [
        1640,
        1720,
        2000,
        3100,
    ]


def test_the_elite_survives_and_the_wheel_favours_low_costs_in_proportion():
    costs, generator = np.array([6, 1, np.inf, 2, 3]), np.random.default_rng(0)
    kept = [tuple(survivors(costs, BreedingSettings(2, 0.5, 1, 1), generator)) for _ in range(3000)]
    shares = {pair: count / 3000 for pair, count in Counter(kept).items()}
    assert shares == pytest.approx({(1, 3): 3 / 6, (1, 4): 2 / 6, (1, 0): 1 / 6}, abs=0.03)
    assert sorted(survivors(costs, BreedingSettings(9, 0, 1, 1), generator)) == [0, 1, 2, 3, 4]


@both
def test_the_best_member_is_returned_and_beats_as_many_random_ones(settings):
    darts, generator = Darts(), np.random.default_rng(0)
    best, seen = bred(darts, settings, 40), np.concatenate(darts.batches)
    assert seen.min() >= 0 and seen.max() <= 50
    assert best.cost == abs(best.keys - 3).sum() == darts.appraise(seen, generator)[0].min()
    assert best.cost < darts.appraise(darts.draw(len(seen), generator), generator)[0].min() / 2
    assert best.generations == 40


def test_only_the_hybrid_mutates_greedily_and_at_each_members_own_weak_spot():
    plain, hybrid = Darts(), Darts()
    assert bred(hybrid, HYBRID, 20).cost < bred(plain, PLAIN, 20).cost
    assert (len(plain.relieved), len(hybrid.relieved)) == (0, 20)
    for members, weak_spots in hybrid.relieved:
        assert weak_spots.tolist() == abs(members - 3).sum(axis=2).argmax(axis=1).tolist()


@both
def test_copies_are_not_appraised(settings):
    darts = Darts(genes=1, top=0)
    assert bred(darts, settings, 3).cost == 6
    assert [len(batch) for batch in darts.batches] == [12, 0, 0, 0]


@both
def test_a_seed_repeats_and_a_start_is_kept(settings):
    first, again, other = (bred(Darts(), settings, 3, seed).keys.tolist() for seed in (1, 1, 2))
    assert first == again != other
    assert bred(Darts(), settings, 3, start=np.full((8, 2), 3)).cost == 0
