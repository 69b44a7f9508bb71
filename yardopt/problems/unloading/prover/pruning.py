"""One step of the branch and bound: gives a unit to a crane, unless that cannot lead to a plan in time."""

from yardopt.core.arrays import NEVER
from yardopt.core.jit import inlined
from yardopt.problems.unloading.prover.coverage import capacity
from yardopt.problems.unloading.prover.tree import Tree
from yardopt.problems.unloading.prover.units import Units

_MOST_CRANES_LOOKED_BACK = 3


@inlined
def give(units: Units, tree: Tree, unit: int, crane: int, is_highest: int, target: int) -> bool:
    """Fill in the next depth, unless the loads rule it out."""
    bit, bay, onwards = 1 << crane, units.bay[unit], unit + 1
    approach = units.step * abs(bay - units.home[crane])
    if tree.working[unit] & bit:
        up, down = tree.up[unit, crane], tree.down[unit, crane]
    elif tree.unused[unit] & bit:
        up, down = units.ready[crane] + approach, units.ready[crane] + units.bottom_tail[unit]
    else:
        return False
    up, down = up + units.work[unit], down + units.work[unit]
    if is_highest and min(up + units.top_tail[unit], down + approach) > target:
        return False
    unused = tree.unused[onwards] = tree.unused[unit] & ~bit
    working = tree.working[onwards] = tree.working[unit] & ~bit if is_highest else tree.working[unit] | bit
    if onwards == len(units.bay):
        return working == 0
    travel, pool = units.step * (units.bay[onwards] - bay), 0
    for other in range(len(units.home)):
        if working >> other & 1:
            other_up = (up if other == crane else tree.up[unit, other]) + travel
            other_down = (down if other == crane else tree.down[unit, other]) + travel
            # Beyond this, going down can never be the better way; capping it makes more states alike.
            past_home = units.step * max(0, units.bay[onwards] - units.home[other])
            other_down = min(other_down, other_up + units.most_tail - past_home)
            room = capacity(units, other, onwards, other_up, other_down, target)
            if room < units.least_work[onwards]:
                return False
            tree.up[onwards, other], tree.down[onwards, other] = other_up, other_down
            tree.room[onwards, other] = room
            pool += room
    return pool >= tree.need[onwards, unused] and _fits_in_shadows(units, tree, unit, crane, target)


@inlined
def _fits_in_shadows(units: Units, tree: Tree, unit: int, crane: int, target: int) -> bool:
    """A crane's work from here on clashes with all that higher cranes have been given so far.

    The set that ends with this unit grows, crane by crane, by the lower cranes' units in places beyond it.
    A refusal rests on those units and not on loads alone, so it is blamed on the lowest of them.
    """
    onwards, weight = unit + 1, tree.shadow[unit, crane] + units.work[unit]
    lowest = tree.shadow_from[unit, crane] if tree.shadow[unit, crane] else unit
    travel = units.step * (units.bay[onwards] - units.bay[unit])
    unused, pool, blamed, fits = tree.unused[onwards], 0, NEVER, True
    top = units.bay[unit] - units.spacing * crane
    for other in range(len(units.home) - 1, -1, -1):
        shadow, shadow_from = tree.shadow[unit, other], tree.shadow_from[unit, other]
        if crane - _MOST_CRANES_LOOKED_BACK <= other < crane:
            given, beyond = unit - 1, top + units.spacing * other
            while given >= 0 and units.bay[given] > beyond:
                if tree.crane[given] == other:
                    place = max(top, units.bay[given] - units.spacing * other)
                    weight += units.work[given] + units.step * (place - top)
                    top, lowest = place, min(lowest, given)
                given -= 1
            if weight + units.least_tail > target:
                blamed, fits = min(blamed, lowest), False
        reaching = weight + units.step * (units.bay[unit] - units.spacing * other - top)
        if other <= crane and reaching > shadow:
            shadow, shadow_from = reaching, lowest
        shadow += travel if shadow else 0
        tree.shadow[onwards, other], tree.shadow_from[onwards, other] = shadow, shadow_from
        room = target - shadow - units.least_tail
        if tree.working[onwards] >> other & 1:
            if room < tree.room[onwards, other]:
                blamed, fits = min(blamed, shadow_from), fits and room >= units.least_work[onwards]
            pool += min(room, tree.room[onwards, other])
        elif shadow and unused >> other & 1:
            # A crane that was passed over is as good as at work: its shadow counts the travel from here.
            unused, pool, blamed = unused ^ 1 << other, pool + max(0, room), min(blamed, shadow_from)
    if fits and pool >= tree.need[onwards, unused]:
        return True
    tree.blamed[unit] = min(tree.blamed[unit], blamed)
    return False
