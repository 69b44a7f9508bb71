"""Refutes an assignment by a set of units that all clash, and so run one at a time like one crane's.

In such a set places fall as cranes rise (see `rail`), and going between two places takes the travel time.
"""

from typing import NamedTuple

from yardopt.core.arrays import Ints, zeros
from yardopt.core.jit import subroutine
from yardopt.problems.unloading.prover.units import Units


class Cliques(NamedTuple):
    """For each unit, by crane and then falling place, the heaviest set found that ends with it."""

    place: Ints
    busy: Ints
    top: Ints  # its first place
    from_top: Ints  # the earliest that a start anywhere in it can have led to its first place
    from_bottom: Ints
    tail: Ints
    low: Ints  # its lowest unit
    high: Ints


def new_cliques(count: int) -> Cliques:
    return Cliques(*zeros(*[count] * len(Cliques._fields)))


@subroutine
def overloaded_clique(units: Units, sets: Cliques, crane_of: Ints, target: int) -> tuple[int, int]:
    """The lowest and highest unit of a set that cannot end by `target`, or -1 twice."""
    count, low, high = 0, -1, -1
    for crane in range(len(units.home)):
        own_from = count
        for unit in range(len(crane_of) - 1, -1, -1):
            if crane_of[unit] != crane:
                continue
            place = units.bay[unit] - units.spacing * crane
            before, busy = -1, 0
            for other in range(count):
                if sets.place[other] > place or other >= own_from:
                    extended = sets.busy[other] + units.step * (sets.place[other] - place)
                    if extended >= busy:
                        before, busy = other, extended
            head = max(
                units.head[unit], units.ready[crane] + units.step * abs(units.bay[unit] - units.home[crane])
            )
            top, from_top, from_bottom, tail, lowest, highest = (
                place,
                head,
                head,
                units.tail[unit],
                unit,
                unit,
            )
            if before >= 0:
                top = sets.top[before]
                from_top = min(sets.from_top[before], head + units.step * (top - place))
                from_bottom = min(head, sets.from_bottom[before] + units.step * (sets.place[before] - place))
                tail = min(tail, sets.tail[before])
                lowest, highest = min(unit, sets.low[before]), max(unit, sets.high[before])
            busy += units.work[unit]
            if min(from_top, from_bottom) + busy + tail > target and (high < 0 or highest < high):
                low, high = lowest, highest
            sets.place[count], sets.busy[count], sets.top[count], sets.tail[count] = place, busy, top, tail
            sets.from_top[count], sets.from_bottom[count] = from_top, from_bottom
            sets.low[count], sets.high[count] = lowest, highest
            count += 1
    return low, high
