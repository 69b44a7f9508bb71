"""Builds a plan: slots of least spread, trucks to cranes that are free, and the other moves between them."""

import numpy as np

from yardopt.core.arrays import Ints
from yardopt.problems.relay.dispatch import CRANE_ROWS, Draft, Taste, dispatch
from yardopt.problems.relay.incumbent import Schedule, choices_of, schedule_of
from yardopt.problems.relay.levelling import levelled_stock
from yardopt.problems.relay.ticks import Ticks, Yard


def first_schedule(ticks: Ticks) -> Schedule:
    return built_schedule(ticks.yard, Taste(), np.random.default_rng(0))


def built_schedule(yard: Yard, taste: Taste, generator: np.random.Generator) -> Schedule:
    """Chance decides between equally good slots, and the order in which a block's are filled."""
    (blocks, bays), inbound = yard.inventory.shape, slice(yard.first_drop)
    drops = _by_block(yard, yard.first_drop, yard.first_pick)
    outbound = _by_block(yard, yard.first_outbound, len(yard.ready))
    load = np.bincount(yard.block[drops], minlength=blocks) + generator.integers(4, size=blocks)
    added = (levelled_stock(yard, load) - yard.inventory).ravel()
    slots = generator.permutation(np.repeat(np.arange(len(added)), added))
    slots = slots[np.argsort(slots // bays, kind="stable")]
    owners = slots // bays, yard.block[drops], yard.block[outbound]
    draft = Draft(
        block=yard.block.copy(),
        destination=yard.destination.copy(),
        start=np.zeros_like(yard.ready),
        slots=2 * (slots % bays + 1),
        drops=drops,
        outbound=outbound,
        firsts=np.array([np.searchsorted(owner, np.arange(blocks + 1)) for owner in owners]),
        cranes=np.zeros((CRANE_ROWS, blocks), np.int64),
    )
    dispatch(yard, draft, np.argsort(yard.ready[inbound], kind="stable"), taste)
    return schedule_of(
        yard, choices_of(yard, draft.block[inbound], draft.destination[inbound] // 2, draft.start)
    )


def _by_block(yard: Yard, first: int, stop: int) -> Ints:
    return first + np.lexsort((yard.ready[first:stop], yard.block[first:stop]))
