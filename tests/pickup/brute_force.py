"""The optimum by trying every order, crane and relocation. It shares no code with the package."""

import math
from functools import cache
from itertools import product


@cache
def optimum(instance):
    """None if there is no plan."""
    piles = {}
    for box in sorted(instance.containers, key=lambda box: box.tier):
        piles[box.bay, box.stack] = (*piles.get((box.bay, box.stack), ()), box.id)
    best = _least(instance, piles, instance.trucks, (), 0, math.inf)
    return None if best == math.inf else best


def _least(instance, piles, waiting, done, cost, best):
    """`done` holds (crane, bay, end) of the retrievals so far."""
    if cost >= best or not waiting:
        return min(cost, best)
    place = {name: slot for slot, pile in piles.items() for name in pile}
    for truck in waiting:
        bay, stack = place[truck.container]
        if any(place[other.container][0] == bay and other.group < truck.group for other in waiting):
            continue
        rest = [other for other in waiting if other is not truck]
        moves = len(piles[bay, stack]) - 1 - piles[bay, stack].index(truck.container)
        for crane in range(len(instance.cranes)):
            way, start = _way_and_start(instance, done, crane, bay)
            end = max(start, truck.arrival) + moves * instance.relocation_time + instance.retrieval_time
            if instance.max_stay is not None and end - truck.arrival > instance.max_stay + 1e-9:
                continue
            added = instance.relocation_cost * moves + instance.travel_cost * way
            added += instance.delay_cost * max(0, end - truck.arrival - instance.free_stay)
            matters = any(place[other.container][0] == bay for other in rest)
            for after in _dug(instance, piles, bay, stack, moves):
                best = _least(instance, after, rest, (*done, (crane, bay, end)), cost + added, best)
                if not matters:
                    break
    return best


def _way_and_start(instance, done, crane, bay):
    own = [(at, end) for who, at, end in done if who == crane]
    at, free = own[-1] if own else (instance.cranes[crane].start_bay, instance.cranes[crane].ready)
    start = free + instance.travel_time * abs(bay - at)
    for other, its_bay, end in done:
        (v, bay_v), (w, bay_w) = sorted([(crane, bay), (other, its_bay)])
        overlap = bay_v - bay_w + (instance.safety_bays + 1) * (w - v)
        if v != w and overlap > 0:
            start = max(start, end + instance.travel_time * overlap)
    return abs(bay - at), start


def _dug(instance, piles, bay, stack, moves):
    others = [other for other in range(1, instance.stacks + 1) if other != stack]
    for destinations in product(others, repeat=moves):
        after = piles | {(bay, stack): piles[bay, stack][: -moves - 1]}
        for name, to in zip(reversed(piles[bay, stack]), destinations, strict=False):
            after[bay, to] = (*after.get((bay, to), ()), name)
        if all(len(pile) <= instance.tiers for pile in after.values()):
            yield after
