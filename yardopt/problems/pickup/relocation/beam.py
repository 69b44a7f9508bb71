"""Beam search, one relocation a level. A layout is judged by its lower bound and its greedy plan together."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from yardopt.core.arrays import Ints
from yardopt.core.jit import inlined, kernel, subroutine
from yardopt.problems.pickup.relocation.bound import bound_work, lower_bound
from yardopt.problems.pickup.relocation.greedy import finish
from yardopt.problems.pickup.relocation.layout import (
    NO_CHOICE_LEFT,
    NO_CHOICE_YET,
    STACK_BITS,
    Layout,
    Records,
    copy_layout,
    empty,
    key_of,
    move_of,
    new_layout,
    next_choice,
    pitch_of,
    put,
    relocate,
)
from yardopt.problems.pickup.relocation.tally import Tally, keep_path

# An entry holds its score, its parent's place in the level before, and its move.
_PARENT_SHIFT, _SCORE_SHIFT = 2 * STACK_BITS, 36
_MOVE_MASK, _PARENT_MASK = 2**_PARENT_SHIFT - 1, 2 ** (_SCORE_SHIFT - _PARENT_SHIFT) - 1
_LONGEST_SCORED = 2**20
_END_OF_STACK = -1
_SEEN_PER_ENTRY = 16

_FIELDS = ("width", "level", "entries", "place", "origin", "choice", "children", "dropped", "salt")
_SWEEP = np.dtype([(field, np.int64) for field in _FIELDS])


class Beam(NamedTuple):
    sweep: Records  # one record: how far the search has come
    entries: Ints  # by level, the children chosen; those of the level in hand are a heap with the worst first
    ranks: NDArray[np.int16]  # by a level's parity and place, its layout stack by stack
    seen: Ints  # keys of layouts already judged
    parent: Layout
    child: Layout


def bytes_per_entry(stacks: int, tiers: int, levels: int) -> int:
    return 8 * levels + 4 * stacks * (tiers + 1) + 8 * _SEEN_PER_ENTRY


def new_beam(stacks: int, tiers: int, levels: int, width: int) -> Beam:
    return Beam(
        np.zeros(1, _SWEEP),
        np.empty((levels, width), np.int64),
        np.empty((2, width, stacks * (tiers + 1)), np.int16),
        np.zeros(1 << (_SEEN_PER_ENTRY * width).bit_length() - 1, np.int64),
        new_layout(stacks, tiers),
        new_layout(stacks, tiers),
    )


@subroutine
def _store(layout: Layout, ranks: NDArray[np.int16], side: int, place: int) -> None:
    pitch, count = pitch_of(layout), 0
    for stack in range(len(layout.top)):
        for cell in range(stack * pitch + 1, layout.top[stack] + 1):
            ranks[side, place, count] = layout.cells[cell]["rank"]
            count += 1
        ranks[side, place, count] = _END_OF_STACK
        count += 1


@inlined
def _restore(layout: Layout, ranks: NDArray[np.int16], side: int, place: int) -> None:
    empty(layout)
    stack = count = 0
    while stack < len(layout.top):
        rank = np.int64(ranks[side, place, count])
        if rank == _END_OF_STACK:
            stack += 1
        else:
            put(layout, stack, rank)
        count += 1


@kernel
def begin_sweep(beam: Beam, root: Layout, origin: int, width: int) -> None:
    sweep = beam.sweep[0]
    sweep["level"] = sweep["place"] = sweep["children"] = sweep["dropped"] = 0
    sweep["width"], sweep["entries"], sweep["origin"], sweep["choice"] = width, 1, origin, NO_CHOICE_YET
    # This makes the keys of earlier sweeps match nothing.
    sweep["salt"] += 1
    copy_layout(root, beam.parent)
    _store(root, beam.ranks, sweep["level"], sweep["place"])


@inlined
def _offer(heaps: Ints, level: int, size: int, width: int, entry: int) -> None:
    if size < width:
        place = size
        while place > 0 and heaps[level, (place - 1) >> 1] < entry:
            heaps[level, place] = heaps[level, (place - 1) >> 1]
            place = (place - 1) >> 1
        heaps[level, place] = entry
    elif entry < heaps[level, 0]:
        place, below = 0, 1
        while below < size:
            if below + 1 < size and heaps[level, below + 1] > heaps[level, below]:
                below += 1
            if heaps[level, below] < entry:
                break
            heaps[level, place] = heaps[level, below]
            place, below = below, 2 * below + 1
        heaps[level, place] = entry


@inlined
def _trace_path(entries: Ints, level: int, entry: int, tally: Tally) -> None:
    for step in range(level, -1, -1):
        tally.path[step] = entry & _MOVE_MASK
        if step > 0:
            entry = entries[step - 1, entry >> _PARENT_SHIFT & _PARENT_MASK]


@inlined
def _judge(beam: Beam, move: int, scratch: Ints, tally: Tally) -> None:
    sweep, counts, child = beam.sweep[0], tally.counts[0], beam.child
    level = sweep["level"]
    copy_layout(beam.parent, child)
    origin = relocate(child, move)
    counts["work"] -= len(child.cells)
    key = key_of(child, origin) ^ sweep["salt"]
    if beam.seen[key & len(beam.seen) - 1] == key:
        return
    beam.seen[key & len(beam.seen) - 1] = key
    enough = counts["best"] - level - 1
    bound = lower_bound(child, origin, scratch, enough)
    counts["work"] -= bound_work(child, bound)
    if bound >= enough:
        return
    entry = sweep["place"] << _PARENT_SHIFT | move
    length = finish(child, origin, tally, level + 1)
    if length < counts["best"]:
        _trace_path(beam.entries, level, entry, tally)
        keep_path(tally, length)
    if bound > 0:
        score = min(length, _LONGEST_SCORED) + bound
        _offer(beam.entries, level, sweep["children"], sweep["width"], score << _SCORE_SHIFT | entry)
        sweep["dropped"] += sweep["children"] == sweep["width"]
        sweep["children"] = min(sweep["children"] + 1, sweep["width"])


@kernel
def sweep_on(beam: Beam, scratch: Ints, tally: Tally) -> bool:
    """Goes on until the pause, and says whether the sweep is over. One that dropped nothing is a proof."""
    sweep, counts = beam.sweep[0], tally.counts[0]
    while counts["bound"] < counts["best"]:
        if counts["work"] <= counts["pause"]:
            return False
        sweep["choice"] = next_choice(beam.parent, sweep["origin"], sweep["choice"], np.bool_(False))
        if sweep["choice"] != NO_CHOICE_LEFT:
            _judge(beam, move_of(sweep["choice"], np.bool_(False)), scratch, tally)
            continue
        sweep["place"] += 1
        if sweep["place"] == sweep["entries"]:
            if sweep["children"] == 0 and sweep["dropped"] == 0:
                counts["bound"] = counts["best"]
            if sweep["children"] == 0 or sweep["level"] + 1 == len(beam.entries):
                break
            sweep["level"] += 1
            sweep["entries"], sweep["place"], sweep["children"] = sweep["children"], 0, 0
        side, entry = sweep["level"] & 1, beam.entries[sweep["level"] - 1, sweep["place"]]
        _restore(beam.parent, beam.ranks, 1 - side, entry >> _PARENT_SHIFT & _PARENT_MASK)
        sweep["origin"], sweep["choice"] = relocate(beam.parent, entry & _MOVE_MASK), NO_CHOICE_YET
        _store(beam.parent, beam.ranks, side, sweep["place"])
        counts["work"] -= 4 * len(beam.parent.cells)
    return True
