"""A genetic algorithm on whole numbers, alone or with the steps of collective decision optimisation (CDO).

As in Ma, Zhao, Fan and Gong (2022), "Collaborative optimization of yard crane deployment and inbound truck
arrivals with vessel-dependent time windows", sections 3.4 and 3.5.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Protocol

import numpy as np
from numpy.random import Generator

from yardopt.core.arrays import Floats, Ints
from yardopt.metaheuristics.population import Best

_FIRST_STEP, _LAST_STEP = 1.0, 0.1


class Species(Protocol):
    """Its arrays are by member, gene and field. Crossover and mutation take a gene's fields together."""

    def draw(self, count: int, generator: Generator) -> Ints:
        """Random members within the limits."""

    def repair(self, members: Ints, generator: Generator) -> Ints:
        """The members, brought within the limits."""

    def appraise(self, members: Ints, generator: Generator) -> tuple[Floats, Ints]:
        """Each member's cost, from 0 to `inf`, and its weak spot. It may repair members in place."""

    def relieve(self, members: Ints, weak_spots: Ints, generator: Generator) -> Ints:
        """The greedy mutation: a copy of each member, changed at its weak spot."""


@dataclass(frozen=True)
class BreedingSettings:
    """`elite` is the share of a generation that is chosen by rank. Each chance is for one member."""

    members: int
    elite: float
    crossover_chance: float
    mutation_chance: float


@dataclass(frozen=True)
class CollectiveSettings(BreedingSettings):
    """The chances above also hold for the crossover with the leader, and for the greedy mutation."""

    decision_chance: float


def breed(
    species: Species,
    settings: BreedingSettings,
    generations: Iterable[float],
    generator: Generator,
    start: Ints | None = None,
) -> Best:
    """Minimise the cost, with CDO if the settings are for it. The best member always survives.

    Each entry of `generations` is the share of the run that is spent.
    """
    members = species.draw(settings.members, generator)
    if start is not None:
        members[0] = start
    costs, weak_spots = species.appraise(members, generator)
    salt, done = generator.integers(2**64, size=members[0].size, dtype=np.uint64), 0
    for progress in generations:
        litters = list(_plain_children(species, settings, members, generator))
        if isinstance(settings, CollectiveSettings):
            step, leader = _FIRST_STEP + (_LAST_STEP - _FIRST_STEP) * progress, members[costs.argmin()]
            crossing, deciding, mutating = (
                _some(len(members), chance, generator)
                for chance in (settings.crossover_chance, settings.decision_chance, settings.mutation_chance)
            )
            litters += crossed(members[crossing], leader, generator)
            opinions = decided(members[deciding], members, leader, step, generator)
            litters.append(species.repair(opinions, generator))
            litters.append(species.relieve(members[mutating], weak_spots[mutating], generator))
        children = _new_among(np.concatenate(litters), members, salt)
        their_costs, their_spots = species.appraise(children, generator)
        members, costs = np.concatenate([children, members]), np.append(their_costs, costs)
        weak_spots = np.append(their_spots, weak_spots)
        kept = survivors(costs, settings, generator)
        members, costs, weak_spots, done = members[kept], costs[kept], weak_spots[kept], done + 1
    return Best(members[costs.argmin()], float(costs.min()), done)


def crossed(parents: Ints, mates: Ints, generator: Generator) -> tuple[Ints, Ints]:
    """Two children for each parent: it and its mate exchange the genes between two random points."""
    count, genes, _ = parents.shape
    first, last = np.sort(generator.integers(genes, size=(2, count, 1, 1)), axis=0)
    places = np.arange(genes)[:, None]
    is_between = (first <= places) & (places <= last)
    return np.where(is_between, mates, parents), np.where(is_between, parents, mates)


def decided(deciders: Ints, members: Ints, leader: Ints, step: float, generator: Generator) -> Ints:
    """Eqs. 29 to 37, rounded: where the deciders stand after each of the four phases in turn."""
    others = members[generator.integers(len(members), size=len(deciders))]
    shape, direction = deciders.shape, (leader - deciders).astype(float)
    opinions = [deciders + step * generator.random(shape) * direction]
    for adviser in (others, members.mean(axis=0), leader):
        direction *= generator.uniform(-1, 1, shape)
        direction += generator.uniform(0, 2, shape) * (adviser - deciders)
        opinions.append(opinions[-1] + step * generator.random(shape) * direction)
    return np.rint(np.concatenate(opinions)).astype(np.int64)


def survivors(costs: Floats, settings: BreedingSettings, generator: Generator) -> Ints:
    """The elite, and then others by roulette, with shares of 1 ÷ cost (eq. 28). Of equals the first wins."""
    ranked = np.argsort(costs, kind="stable")
    elite, rest = np.split(ranked, [max(1, round(settings.elite * settings.members))])
    # A race of exponential clocks spins the wheel without drawing anyone twice.
    lucky = np.argsort(costs[rest] * generator.exponential(size=len(rest)), kind="stable")
    return np.concatenate([elite, rest[lucky]])[: settings.members]


def _some(count: int, chance: float, generator: Generator) -> Ints:
    return np.flatnonzero(generator.random(count) < chance)


def _plain_children(
    species: Species, settings: BreedingSettings, members: Ints, generator: Generator
) -> Iterator[Ints]:
    parents = members[_some(len(members), settings.crossover_chance, generator)]
    yield from crossed(parents, members[generator.integers(len(members), size=len(parents))], generator)
    mutants = members[_some(len(members), settings.mutation_chance, generator)]
    places = np.arange(len(mutants)), generator.integers(members.shape[1], size=len(mutants))
    mutants[places] = species.draw(len(mutants), generator)[places]
    yield mutants


def _new_among(children: Ints, members: Ints, salt: np.ndarray) -> Ints:
    """Copies would cost an evaluation each, and crowd out the rest. They are told by a 64-bit hash."""
    hashes = np.concatenate([members, children]).reshape(-1, len(salt)).view(np.uint64) @ salt
    firsts = np.sort(np.unique(hashes, return_index=True)[1]) - len(members)
    return children[firsts[firsts >= 0]]
