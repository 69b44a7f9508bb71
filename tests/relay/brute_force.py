"""The optimum by trying every slot and order. It shares no code with the package."""

from functools import cache
from itertools import permutations, product


@cache
def optimum(instance, zone_rule=True):
    """None if there is no room. Without `zone_rule`, a pick only has to follow its own drop."""
    blocks, weights, values = instance.blocks, instance.weights, []
    slots = list(product(range(len(blocks)), range(1, instance.landside_bays + 1)))
    outcomes = cache(lambda block, inbound: _outcomes(instance, blocks[block].id, inbound, zone_rule))
    for chosen in product(slots, repeat=len(instance.inbound)):
        stock = [
            [count + chosen.count((b, bay)) for bay, count in enumerate(block.inventory, 1)]
            for b, block in enumerate(blocks)
        ]
        if max(map(max, stock)) > instance.bay_capacity:
            continue
        spread = weights.spread * sum(max(bays) - min(bays) for bays in stock) / len(slots)
        placed = [(b, task.arrival, bay) for task, (b, bay) in zip(instance.inbound, chosen, strict=True)]
        by_block = [outcomes(b, tuple(row[1:] for row in placed if row[0] == b)) for b in range(len(blocks))]
        for ends, waits in (zip(*together, strict=True) for together in product(*by_block)):
            values.append(
                (weights.makespan * max(ends) + weights.waiting * sum(waits)) / instance.horizon + spread
            )
    return min(values, default=None)


def _outcomes(instance, block, inbound, zone_rule):
    """The block's undominated pairs of end and waiting."""
    point = instance.landside_bays + (instance.transfer_bays + 1) / 2
    moves = [("inbound", None, arrival, 0, bay) for arrival, bay in inbound]
    for task in instance.transfers:
        if task.block == block:
            moves += [
                ("drop", task.id, task.ready, task.from_bay, point),
                ("pick", task.id, 0, point, task.to_bay),
            ]
    moves += [
        ("outbound", None, t.ready, t.bay, instance.bays + 1) for t in instance.outbound if t.block == block
    ]
    pairs = {_timed(instance, order, zone_rule) for order in permutations(moves)} - {None}
    return [a for a in pairs if not any(b != a and b[0] <= a[0] and b[1] <= a[1] for b in pairs)]


def _timed(instance, order, zone_rule):
    cranes, drops, pick_ends, last_end, waiting = {}, {}, [], 0, 0
    for kind, name, ready, origin, destination in order:
        length = (
            2 * instance.handling_time + instance.setup_time + instance.travel_time * (destination - origin)
        )
        is_landside, limits = kind in ("inbound", "drop"), [ready]
        if is_landside in cranes:
            free, place = cranes[is_landside]
            limits.append(free + instance.setup_time + instance.travel_time * abs(origin - place))
        if kind == "pick":
            if name not in drops:
                return None
            limits += [end + instance.clearance for end in drops.values()] if zone_rule else [drops[name]]
        if kind == "drop" and zone_rule:
            limits += [end + instance.clearance + instance.handling_time - length for end in pick_ends]
        start = max(limits)
        cranes[is_landside], last_end = (start + length, destination), max(last_end, start + length)
        if kind == "drop":
            drops[name] = start + length
        elif kind == "pick":
            pick_ends.append(start + instance.handling_time)
        elif kind == "inbound":
            waiting += start - ready
    return last_end, waiting
