"""The relocation core against an exhaustive search, and on the public set."""

import csv
import random
from functools import cache
from itertools import islice

import numpy as np
import pytest

from tests.pickup.relocation_cases import case, caserta, fewest, random_piles, replayed, small_bay
from tests.support import DATA, needs_data
from yardopt.core.workers import in_parallel
from yardopt.problems.pickup.relocation import deep as deep_module
from yardopt.problems.pickup.relocation.deep import DeepDig
from yardopt.problems.pickup.relocation.sites import improve_sites

ONLY = np.array([0])
PLENTY = 10**6
SEEDS = range(250)


@cache
def solved_bay(seed):
    piles, tiers, rank = small_bay(seed)
    return piles, tiers, rank, fewest(piles, tiers, rank)


def large_bay(stacks, tiers, boxes, group=1, seed=0):
    return random_piles(random.Random(seed), stacks, tiers, boxes, boxes), tiers, np.arange(boxes) // group


def relocations(piles, tiers, rank, digs):
    """Of digs that must be legal and serve every job."""
    assert sorted(digs.turns) == list(range(len(rank)))
    replayed(piles, tiers, rank, digs, digs.turns)
    return digs.moved.sum()


def root_bound(piles, tiers, rank):
    bays, digs = case([piles], tiers)
    return improve_sites(bays, np.array(rank), digs, ONLY, 0)[0]


def same(digs, other):
    return all(np.array_equal(*pair) for pair in zip(digs, other, strict=True))


def test_sites_reach_and_prove_the_optimum():
    improved = 0
    for piles, tiers, rank, optimum in map(solved_bay, SEEDS):
        bays, given = case([piles], tiers)
        digs = given.copy()
        assert improve_sites(bays, rank, digs, ONLY, PLENTY)[0] == optimum
        assert relocations(piles, tiers, rank, digs) == optimum
        assert same(digs, given) == (given.moved.sum() == optimum)
        improved += not same(digs, given)
    assert improved > 30


@pytest.mark.parametrize("nodes", [0, 1, 3, 10])
def test_little_work_leaves_a_true_bound_and_no_worse_a_plan(nodes):
    for piles, tiers, rank, optimum in map(solved_bay, SEEDS):
        bays, given = case([piles], tiers)
        digs = given.copy()
        assert improve_sites(bays, rank, digs, ONLY, nodes)[0] <= optimum
        assert relocations(piles, tiers, rank, digs) < given.moved.sum() or same(digs, given)
        assert nodes > 0 or same(digs, given)


@pytest.mark.parametrize("steps", [DeepDig.improve, DeepDig.prove, lambda deep: deep.prove(backwards=True)])
def test_each_generator_alone_reaches_the_optimum(steps, monkeypatch):
    # So that it pauses after every node.
    monkeypatch.setattr(deep_module, "STEP_WORK", 1)
    for piles, tiers, rank, optimum in map(solved_bay, SEEDS):
        bays, digs = case([piles], tiers)
        deep = DeepDig(bays, rank, digs, 0)
        for _ in steps(deep):
            assert deep.bound <= optimum <= deep.relocations
        deep.write(digs)
        assert deep.relocations == relocations(piles, tiers, rank, digs) == optimum
        assert deep.solved or (steps is DeepDig.improve and len(set(rank)) < len(rank))


def test_two_trees_agree_with_an_exhaustive_beam_on_wide_bays(monkeypatch):
    for seed in range(60):
        piles, tiers, rank = large_bay(7, 5, 24, seed=seed)
        bays, digs = case([piles], tiers)
        beam, trees = DeepDig(bays, rank, digs, 0), DeepDig(bays, rank, digs, 0)
        list(beam.improve())
        with monkeypatch.context() as patch:
            patch.setattr(deep_module, "STEP_WORK", 500)
            list(zip(trees.prove(), trees.prove(backwards=True), strict=False))
        trees.write(digs)
        assert beam.solved
        assert trees.bound == relocations(piles, tiers, rank, digs) == beam.relocations


@pytest.mark.parametrize(
    ("piles", "tiers", "rank"),
    [
        (((9, 2, 7, 5, 3), (0, 10, 6), (4, 8, 1)), 5, np.arange(11) // 2),
        (((7, 3, 5), (4, -1, 2, -1, -1), (6, 0, 8, 1)), 5, np.arange(9) // 5),
    ],
)
def test_a_free_box_waits_where_that_saves_a_relocation(piles, tiers, rank):
    bays, digs = case([piles], tiers)
    hasty, optimum = DeepDig(bays, rank, digs, 0), fewest(piles, tiers, rank)
    list(hasty.improve())
    assert hasty.bound <= optimum < hasty.relocations
    assert improve_sites(bays, rank, digs, ONLY, PLENTY)[0] == optimum
    assert relocations(piles, tiers, rank, digs) == optimum


def test_frozen_turns_stay_and_the_rest_is_optimal():
    for seed in SEEDS:
        piles, tiers, rank = small_bay(seed)
        bays, given = case([piles], tiers)
        kept = 1 + seed % min(3, len(rank))
        frozen = given.turns[:kept]
        optimum = given.moved[frozen].sum() + fewest(replayed(piles, tiers, rank, given, frozen), tiers, rank)
        by_sites, by_deep, deep = given.copy(), given.copy(), DeepDig(bays, rank, given, 0, kept)
        list(deep.prove())
        deep.write(by_deep)
        assert improve_sites(bays, rank, by_sites, ONLY, PLENTY, np.array([kept]))[0] == deep.bound == optimum
        for digs in (by_sites, by_deep):
            assert relocations(piles, tiers, rank, digs) == optimum
            assert list(digs.turns[:kept]) == list(frozen)
            assert np.array_equal(digs.to[frozen], given.to[frozen])


def test_only_the_listed_sites_change():
    draw, tiers = random.Random(1), 4
    sites = [random_piles(draw, 3, tiers, 9, 7, first_job=7 * site) for site in range(30)]
    bays, given = case(sites, tiers)
    rank, listed = np.arange(7 * 30) % 7 // 3, np.arange(29, 0, -2)
    by_sites, by_deep = given.copy(), given.copy()
    bounds = improve_sites(bays, rank, by_sites, listed, PLENTY)
    assert list(bounds) == [fewest(sites[site], tiers, rank) for site in listed]
    for site in listed:
        deep = DeepDig(bays, rank, given, site)
        list(deep.prove())
        deep.write(by_deep)
    for digs in (by_sites, by_deep):
        assert list(digs.moved.reshape(30, 7).sum(axis=1)[listed]) == list(bounds)
        for site, piles in enumerate(sites):
            turns = digs.turns[7 * site : 7 * site + 7]
            replayed(piles, tiers, rank, digs, turns)
            assert site in listed or (list(turns) == sorted(turns) and same(digs.to[turns], given.to[turns]))


def test_the_given_order_changes_only_as_far_as_it_must():
    # Job 3 lies on job 1, and the others are free.
    bays, digs = case([((0,), (1, 3), (2,), (4,))], 2)
    assert improve_sites(bays, np.zeros(5, np.int64), digs, ONLY, PLENTY)[0] == 0
    assert list(digs.turns) == [0, 2, 3, 1, 4]


def test_the_given_order_stays_where_it_allows_the_optimum():
    checked = 0
    for seed in range(150):
        piles, tiers, rank = large_bay(4, 5, 16, 2, seed)
        bays, given = case([piles], tiers)
        free, strict = given.copy(), given.copy()
        optimum = improve_sites(bays, rank, free, ONLY, PLENTY)[0]
        if improve_sites(bays, np.arange(16), strict, ONLY, PLENTY)[0] == optimum < given.moved.sum():
            assert list(free.turns) == list(given.turns)
            checked += 1
    assert checked > 3


def test_the_root_bound_sees_boxes_that_must_block_again():
    # Either of 3 and 2 fits on 4, but not 3 on top of 2.
    assert root_bound(((0, 3, 2), (4,), (1,)), 4, range(5)) == 3
    assert root_bound(((0, 2, 3), (4,), (1,)), 4, range(5)) == 2
    # The only stack that fits is full.
    assert root_bound(((0, 2), (-1, -1), (1,)), 2, range(3)) == 2
    # Whichever stack is dug first, its blocker lands on the other.
    assert root_bound(((0, 2), (1, 3)), 4, [0, 0, 1, 1]) == 3


def test_a_site_too_hard_to_prove_improves_with_more_nodes():
    piles, tiers, rank = large_bay(6, 12, 60)
    bays, given = case([piles], tiers)
    few, many, again = given.copy(), given.copy(), given.copy()
    bounds = [improve_sites(bays, rank, digs, ONLY, nodes)[0] for digs, nodes in ((few, 100), (many, 10**5))]
    improve_sites(bays, rank, again, ONLY, 10**5)
    assert bounds[0] < bounds[1] < relocations(piles, tiers, rank, many) < few.moved.sum()
    assert same(many, again)


def test_the_beam_ends_at_its_memory(monkeypatch):
    monkeypatch.setattr(deep_module, "_BEAM_BYTES", 20_000)
    piles, tiers, rank = large_bay(6, 12, 60, group=3)
    bays, digs = case([piles], tiers)
    deep, given = DeepDig(bays, rank, digs, 0), digs.moved.sum()
    assert len(list(islice(deep.improve(), 100))) < 100
    deep.write(digs)
    assert deep.bound < deep.relocations == relocations(piles, tiers, rank, digs) < given


def test_three_threads_share_one_site():
    for seed in range(5):
        piles, tiers, rank = large_bay(6, 8, 36, seed=seed)
        bays, digs = case([piles], tiers)
        alone, shared = DeepDig(bays, rank, digs, 0), DeepDig(bays, rank, digs, 0)
        list(alone.prove())
        in_parallel([shared.improve(), shared.prove(), shared.prove(backwards=True)], lambda: False)
        shared.write(digs)
        assert shared.bound == relocations(piles, tiers, rank, digs) == alone.relocations


def test_the_widest_bay_gets_a_legal_plan():
    piles, tiers, rank = large_bay(128, 8, 800, group=50)
    bays, digs = case([piles], tiers)
    given = digs.moved.sum()
    assert improve_sites(bays, rank, digs, ONLY, 30_000)[0] <= relocations(piles, tiers, rank, digs) < given


@needs_data
@pytest.mark.parametrize("size", ["3-3", "3-8", "4-7", "5-4", "5-7", "5-10", "6-6"])
def test_published_optima(size):
    with (DATA / "brp" / "reference.csv").open() as file:
        rows = [row for row in csv.DictReader(file) if row["instance"].startswith(f"data{size}-")]
    known = [row for row in rows if row["optimum"]]
    assert len(known) > 30
    for row in known:
        piles, tiers, rank = caserta(DATA / "brp" / f"{row['instance']}.dat")
        bays, digs = case([piles], tiers)
        bound = improve_sites(bays, rank, digs, ONLY, 10 * PLENTY)[0]
        assert bound == relocations(piles, tiers, rank, digs) == int(row["optimum"]), row["instance"]
