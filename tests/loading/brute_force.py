"""The optimum by trying every zone and order. It shares no code with the package."""

from functools import cache
from itertools import combinations_with_replacement, permutations, product

import numpy as np


@cache
def optimum(instance):
    boxes = instance.containers
    at_once = np.zeros((1, len(boxes)))
    fetched = _undominated([_ends(plan, at_once)[0] for plan in _crane_plans(instance, "yard")])
    orders = permutations(range(len(boxes)))
    arrivals = _undominated(np.vstack([_arrivals(instance, fetched, order) for order in orders]))
    ends = (_ends(plan, arrivals).max(axis=1).min() for plan in _crane_plans(instance, "vessel"))
    return round(float(min(ends)), 9)


def _crane_plans(instance, area):
    """For each crane, its ready time and a list of (container, cycle)."""
    slots = [tuple(getattr(c, f"{area}_{x}") for x in ("bay", "row", "tier")) for c in instance.containers]
    cranes = instance.yard_cranes if area == "yard" else instance.quay_cranes
    bays = sorted({slot[0] for slot in slots})
    for owners in combinations_with_replacement(range(len(cranes)), len(bays)):
        choices = []
        for index, crane in enumerate(cranes):
            own = [i for i, slot in enumerate(slots) if owners[bays.index(slot[0])] == index]
            orders = [order for order in permutations(own) if _keeps_stacks(area, [slots[i] for i in order])]
            choices.append([(crane.ready, _cycles(instance, area, crane, slots, order)) for order in orders])
        yield from product(*choices)


def _keeps_stacks(area, slots):
    return all(
        a[:2] != b[:2] or (a[2] > b[2]) == (area == "yard")
        for k, a in enumerate(slots)
        for b in slots[k + 1 :]
    )


def _cycles(instance, area, crane, slots, order):
    steps, cycles, (from_bay, from_row) = getattr(instance, area), [], (crane.start_bay, 0)
    for i in order:
        bay, row, tier = slots[i]
        time = steps.row_time * row + 2 * steps.tier_time * (steps.tiers + 1 - tier)
        travel = steps.bay_time * abs(bay - from_bay)
        if area == "yard":
            time += max(travel, steps.row_time * row) + 2 * steps.tier_time * steps.tiers
            cycles.append((i, instance.containers[i].yard_time or time))
        else:
            time += max(travel, steps.row_time * from_row) + 2 * steps.lift_time
            cycles.append((i, instance.containers[i].quay_time or time))
        from_bay, from_row = bay, row
    return cycles


def _ends(plan, releases):
    """A row of ends for each row of releases."""
    ends = np.zeros_like(releases)
    for free, cycles in plan:
        for i, time in cycles:
            ends[:, i] = free = np.maximum(free, releases[:, i]) + time
    return ends


def _arrivals(instance, releases, order):
    arrivals, free = np.zeros_like(releases), np.zeros((len(releases), min(instance.trucks, len(order))))
    for i in order:
        trip = instance.containers[i].truck_time
        arrivals[:, i] = free[:, 0] = np.maximum(free[:, 0], releases[:, i]) + trip
        free.sort(axis=1)
    return arrivals


def _undominated(rows):
    rows, kept = np.unique(np.round(rows, 9), axis=0), []
    while len(rows):
        kept.append(rows[0])
        rows = rows[(rows < rows[0]).any(axis=1)]
    return np.array(kept)
