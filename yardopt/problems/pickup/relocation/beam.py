"""Beam search, one relocation a level. A layout is judged by its lower bound and its greedy plan together."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from yardopt.core.arrays import Ints
from yardopt.core.jit import inlined, kernel, subroutine
from yardopt.problems.pickup.relocation.bound import bound_work, lower_bound
from yardopt.problems.pickup.relocation.choices import (
    FORWARDS,
    NO_CHOICE_LEFT,
    NO_CHOICE_YET,
    move_of,
    next_relocation,
)
from yardopt.problems.pickup.relocation.greedy import finish
from yardopt.problems.pickup.relocation.layout import (
    STACK_BITS,
    Layout,
    Records,
    copy_layout,
    empty,
    key_of,
    pitch_of,
    put,
    relocate,
    word,
)
from yardopt.problems.pickup.relocation.tally import Tally, keep_path

# An entry holds its score, its parent's place in the level before, and its move.
_PARENT_SHIFT, _SCORE_SHIFT = 2 * STACK_BITS, 36
_MOVE_MASK, _PARENT_MASK = 2**_PARENT_SHIFT - 1, 2 ** (_SCORE_SHIFT - _PARENT_SHIFT) - 1
_LONGEST_SCORED = 2**20
_END_OF_STACK = -1
_SEEN_PER_ENTRY = 16

_SWEEP = np.dtype(
    [
        ("level", np.int64),
        ("parents", np.int64),  # how many the level has
        ("place", np.int64),  # of the parent in hand
        ("origin", np.int64),
        ("choice", np.int64),
        ("children", np.int64),  # how many are in the heap
        ("dropped", np.int64),  # for lack of width, at all levels
    ]
)


class Beam(NamedTuple):
    sweep: Records  # one record: how far the search has come
    entries: Ints  # by level, the children chosen; at the level in hand, a heap with the worst first
    ranks: NDArray[np.int16]  # by a level's parity and place, the parent's boxes stack by stack
    seen: Ints  # keys of layouts already judged
    parent: Layout
    child: Layout

    @property
    def exhaustive(self) -> bool:
        """Whether it has tried every plan in which boxes leave as soon as they can."""
        return self.sweep[0]["parents"] == self.sweep[0]["dropped"] == 0


def bytes_per_entry(root: Layout, levels: int) -> int:
    return 8 * levels + 4 * len(root.cells) + 8 * _SEEN_PER_ENTRY


def new_beam(root: Layout, origin: int, levels: int, width: int) -> Beam:
    """`levels` is the relocations to beat."""
    sweep = np.zeros(1, _SWEEP)
    sweep["parents"], sweep["origin"], sweep["choice"] = 1, origin, NO_CHOICE_YET
    return Beam(
        sweep,
        np.empty((levels, width), np.int64),
        np.empty((2, width, len(root.cells)), np.int16),
        np.zeros(1 << ((_SEEN_PER_ENTRY * width).bit_length() - 1), np.int64),
        root.copy(),
        root.copy(),
    )


@kernel
def sweep_on(beam: Beam, scratch: Ints, tally: Tally) -> bool:
    """Goes on until the pause, and says whether the sweep is over."""
    sweep, counts, child = beam.sweep[0], tally.counts[0], beam.child
    while counts["bound"] < counts["best"]:
        if counts["work"] <= counts["pause"]:
            return False
        if sweep["choice"] == NO_CHOICE_YET:
            _store(beam.parent, beam.ranks[sweep["level"] & 1, sweep["place"]])
        sweep["choice"] = next_relocation(beam.parent, sweep["origin"], sweep["choice"], FORWARDS, word(0))
        if sweep["choice"] == NO_CHOICE_LEFT:
            if not _advance(sweep):
                break
            entry = beam.entries[sweep["level"] - 1, sweep["place"]]
            _restore(beam.parent, beam.ranks[~sweep["level"] & 1, entry >> _PARENT_SHIFT & _PARENT_MASK])
            sweep["origin"], sweep["choice"] = relocate(beam.parent, entry & _MOVE_MASK), NO_CHOICE_YET
            counts["work"] -= 3 * len(child.cells)
            continue
        level, move = sweep["level"], move_of(sweep["choice"], FORWARDS)
        copy_layout(beam.parent, child)
        origin = relocate(child, move)
        counts["work"] -= len(child.cells)
        key, enough = key_of(child, origin), counts["best"] - level - 1
        slot = key & (len(beam.seen) - 1)
        if beam.seen[slot] == key:
            continue
        beam.seen[slot], bound = key, lower_bound(child, origin, scratch, enough)
        counts["work"] -= bound_work(child, bound)
        if bound >= enough:
            continue
        entry, length = sweep["place"] << _PARENT_SHIFT | move, finish(child, origin, tally, level + 1)
        if length < counts["best"]:
            _trace_path(beam.entries, level, entry, tally)
            keep_path(tally, length, length)
        if bound > 0:
            entry |= (min(length, _LONGEST_SCORED) + bound) << _SCORE_SHIFT
            _offer(beam.entries[level], sweep, entry)
    return True


@inlined
def _advance(sweep: np.void) -> bool:
    """To the next parent, if there is one."""
    sweep["place"] += 1
    if sweep["place"] == sweep["parents"]:
        sweep["level"] += 1
        sweep["parents"], sweep["place"], sweep["children"] = sweep["children"], 0, 0
    return sweep["parents"] > 0


@subroutine
def _store(layout: Layout, ranks: NDArray[np.int16]) -> None:
    pitch, count = pitch_of(layout), 0
    for stack in range(len(layout.top)):
        for cell in range(stack * pitch + 1, layout.top[stack] + 1):
            ranks[count] = layout.cells[cell]["rank"]
            count += 1
        ranks[count] = _END_OF_STACK
        count += 1


@subroutine
def _restore(layout: Layout, ranks: NDArray[np.int16]) -> None:
    empty(layout)
    stack = count = word(0)
    while stack < len(layout.top):
        if ranks[count] == _END_OF_STACK:
            stack += 1
        else:
            put(layout, stack, word(ranks[count]))
        count += 1


@subroutine
def _offer(heap: Ints, sweep: np.void, entry: int) -> None:
    place = sweep["children"]
    if place < len(heap):
        sweep["children"] += 1
        while place > 0 and heap[(place - 1) >> 1] < entry:
            heap[place] = heap[(place - 1) >> 1]
            place = (place - 1) >> 1
        heap[place] = entry
        return
    sweep["dropped"] += 1
    if entry < heap[0]:
        place, below = 0, 1
        while below < len(heap):
            if below + 1 < len(heap) and heap[below + 1] > heap[below]:
                below += 1
            if heap[below] < entry:
                break
            heap[place] = heap[below]
            place, below = below, 2 * below + 1
        heap[place] = entry


@inlined
def _trace_path(entries: Ints, level: int, entry: int, tally: Tally) -> None:
    for step in range(level, -1, -1):
        tally.path[step] = entry & _MOVE_MASK
        if step > 0:
            entry = entries[step - 1, entry >> _PARENT_SHIFT & _PARENT_MASK]
