"""The search for each bay's fewest relocations, whatever the timing. It gives a bound, and digs to try."""

import threading
from itertools import count, islice, zip_longest

import numpy as np

from yardopt.core.arrays import Ints
from yardopt.core.workers import Steps
from yardopt.problems.pickup.construct import dispatched
from yardopt.problems.pickup.incumbent import Incumbent
from yardopt.problems.pickup.relocation.deep import DeepDig
from yardopt.problems.pickup.relocation.sites import improve_sites
from yardopt.problems.pickup.schedule import Schedule
from yardopt.problems.pickup.search.splicing import mixed_digs, with_digs

_QUICK_NODES, _SITES_A_CALL = 2000, 50
_FIRST_STEPS = 8


class Digger:
    def __init__(self, incumbent: Incumbent, start: Schedule) -> None:
        self._incumbent, self._yard, self._bays = incumbent, incumbent.yard, incumbent.bays
        self._digs, self._least = start.digs.copy(), np.zeros(len(self._bays.first_turn) - 1, np.int64)
        self._lock = threading.Lock()

    def quick_look(self) -> Steps:
        """Solves most bays of a usual size."""
        for first in range(0, len(self._least), _SITES_A_CALL):
            sites = np.arange(first, min(first + _SITES_A_CALL, len(self._least)))
            self._least[sites] = improve_sites(self._bays, self._yard.group, self._digs, sites, _QUICK_NODES)
            yield

    def offer_all(self) -> None:
        self._incumbent.prove_parts(relocations=int(self._least.sum()))
        self._incumbent.keep(dispatched(self._yard, self._bays, self._digs.copy()))

    def lanes(self, most: int) -> list[Steps]:
        """Work on the unsolved bays, for up to so many cores."""
        sites = self._unsolved(np.arange(len(self._least)))
        if 2 * len(sites) > most:
            return [self._in_turns(sites[lane::most]) for lane in range(min(most, len(sites)))]
        lanes = []
        for site in sites.tolist():
            deep = DeepDig(self._bays, self._yard.group, self._digs, site)
            lanes += [self._watched(deep, site, steps) for steps in (deep.prove(), _beams_first(deep))]
        return lanes

    def _unsolved(self, sites: Ints) -> Ints:
        counts = np.bincount(self._bays.job_site, self._digs.moved)
        return sites[counts[sites] > self._least[sites]]

    def _in_turns(self, sites: Ints) -> Steps:
        """One bay at a time, to spare memory. Each round starts afresh, with four times the steps."""
        for round_number in count():
            for site in sites.tolist():
                deep = DeepDig(self._bays, self._yard.group, self._digs, site)
                steps = None if len(sites) == 1 else _FIRST_STEPS * 4**round_number
                yield from self._watched(deep, site, islice(_side_by_side(deep), steps))
            if len(sites) == 1 or not len(sites := self._unsolved(sites)):
                return

    def _watched(self, deep: DeepDig, site: int, steps: Steps) -> Steps:
        told = None
        for _ in steps:
            if told != (deep.relocations, deep.bound):
                told = deep.relocations, deep.bound
                self._publish(deep, site)
            yield
        self._publish(deep, site)
        yield

    def _publish(self, deep: DeepDig, site: int) -> None:
        incumbent, bays = self._incumbent, self._bays
        with self._lock:
            self._least[site] = max(self._least[site], deep.bound)
            deep.write(self._digs)
            best = incumbent.attempt
            assert best is not None
            digs = mixed_digs(bays, best.digs, self._digs, np.array([site]))
        if digs.moved.sum() < best.digs.moved.sum():
            incumbent.keep(with_digs(self._yard, bays, best.order, best.crane, digs))
        incumbent.prove_parts(relocations=int(self._least.sum()))


def _side_by_side(deep: DeepDig) -> Steps:
    return (None for _ in zip_longest(deep.improve(), deep.prove()))


def _beams_first(deep: DeepDig) -> Steps:
    yield from deep.improve()
    yield from deep.prove(backwards=True)
