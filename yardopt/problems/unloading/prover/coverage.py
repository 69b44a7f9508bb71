"""Can the cranes cover the rest of the vessel by a target, if they may share a unit's work?

A crane lifts its units and passes from its lowest to its highest, or back, after coming to one of the two.
Its `up` load counts the approach to the lowest; its `down` load still lacks the approach to the highest.
"""

from yardopt.core.arrays import Ints
from yardopt.core.jit import inlined, kernel
from yardopt.problems.unloading.prover.units import Units


@inlined
def capacity(units: Units, crane: int, unit: int, up: int, down: int, target: int) -> int:
    """The most work and travel, from `unit` on, that the crane can add to these loads."""
    home = units.home[crane]
    upwards, downwards = target - up - units.least_tail, target - down
    if downwards - units.step * max(0, units.bay[unit] - home) <= upwards:
        return upwards
    # The further it reaches the more there is to do, but past its start bay the approach grows too.
    behind = units.reach[unit] - units.work[unit]
    low, high = unit, len(units.bay)
    while low < high:
        middle = (low + high) // 2
        if units.reach[middle] - behind + units.step * abs(units.bay[middle] - home) <= downwards:
            low = middle + 1
        else:
            high = middle
    if low > unit:
        upwards = max(upwards, units.reach[low - 1] - behind)
    if low < len(units.bay):
        upwards = max(upwards, downwards - units.step * max(0, units.bay[low] - home))
    return upwards


@kernel
def find_needs(units: Units, need: Ints, target: int) -> None:
    """`need[unit, unused]`: the least capacity that the cranes at work must have left on reaching the unit.

    `unused` is the set of cranes yet to begin. Capacity is pooled, but no crane holds more than `target`,
    so a large need must be carried along the quay by several.
    """
    count, sets = len(units.bay), need.shape[1]
    for unused in range(sets):
        need[count, unused] = 0
    for unit in range(count - 1, -1, -1):
        travel = units.step * (units.bay[min(unit + 1, count - 1)] - units.bay[unit])
        for unused in range(sets):
            onwards = need[unit + 1, unused]
            carriers = min(len(units.home), -(-onwards // max(1, target)))
            need[unit, unused] = onwards + travel * carriers + units.work[unit]
        for crane in range(len(units.home)):
            up = units.ready[crane] + units.step * abs(units.bay[unit] - units.home[crane])
            given = capacity(units, crane, unit, up, units.ready[crane] + units.bottom_tail[unit], target)
            for unused in range(sets):
                if unused >> crane & 1:
                    helped = max(0, need[unit, unused ^ 1 << crane] - given)
                    need[unit, unused] = min(need[unit, unused], helped)
