"""Hand-sized and seeded tiny instances."""

import random

from yardopt import RelayInstance

OPTIMA = {"relay-2x12": 2.2725, "relay-2x24": 1.758767}


def relay(inbound=(), transfers=(), outbound=(), blocks=((0, 0),), **settings):
    """Landside bays 1 and 2, the transfer point at 3, seaside bays 4 to 6; blocks are named A, B, ...

    Inbound are arrivals, transfers (from_bay, to_bay, ready[, block]) and outbound (bay, ready[, block]).
    """

    def rows(prefix, fields, tasks, **defaults):
        named = [dict(zip(fields, task, strict=False)) for task in tasks]
        return [{"id": f"{prefix}{n}", **defaults, **row} for n, row in enumerate(named, 1)]

    yard = {"bays": 6, "landside_bays": 2, "transfer_bays": 1, "bay_capacity": 9, "horizon": 1}
    return RelayInstance(
        **yard | {"handling_time": 2, "setup_time": 1, "travel_time": 1} | settings,
        blocks=[{"id": chr(65 + b), "inventory": stock} for b, stock in enumerate(blocks)],
        inbound=rows("i", ["arrival"], [[arrival] for arrival in inbound]),
        transfers=rows("t", ["from_bay", "to_bay", "ready", "block"], transfers, block="A"),
        outbound=rows("o", ["bay", "ready", "block"], outbound, block="A"),
    )


def tiny(seed):
    """Has kinds of task absent, nearly full bays, clearances, weights and steps of no time."""
    draw = random.Random(seed)
    scale, names = draw.choice([1, 1, 0.5, 0.1]), "AB"[: draw.randint(1, 2)]
    mixes = [
        (3, 0, 0),
        (0, 3, 0),
        (0, 0, 4),
        (0, 2, 2),
        (2, 2, 0),
        (3, 0, 1),
        (2, 1, 1),
        (1, 2, 1),
        (1, 3, 0),
    ]
    inbound, transfers, outbound = draw.choice(mixes)
    landside, zone, latest = draw.randint(1, 3), draw.randint(1, 2), draw.choice([0, 8, 25])

    def time(*choices):
        return round(scale * draw.choice(choices), 6)

    def ready():
        return time(*range(latest + 1))

    def seaside():
        return landside + zone + draw.randint(1, 4)

    blocks = [[draw.randint(0, 3) for _ in range(landside)] for _ in names]
    capacity = max(map(max, blocks)) + draw.choice([0, 0, 5])
    while sum(capacity - stock for block in blocks for stock in block) < inbound:
        capacity += 1
    handling, setup = time(0, 1, 3, 6), time(0, 1, 2)
    weighted = {part: draw.choice([0, 0.5, 1, 3]) for part in ("makespan", "waiting", "spread")}
    return relay(
        [ready() for _ in range(inbound)],
        [(draw.randint(1, landside), seaside(), ready(), draw.choice("A" + names)) for _ in range(transfers)],
        [(seaside(), ready(), draw.choice("A" + names)) for _ in range(outbound)],
        blocks,
        bays=landside + zone + 4,
        landside_bays=landside,
        transfer_bays=zone,
        bay_capacity=capacity,
        handling_time=handling,
        setup_time=setup,
        travel_time=time(0, 1, 2) if handling or setup else time(1, 2),
        clearance=time(0, 0, 2, 7),
        horizon=time(5, 20, 60),
        weights=draw.choice([{}, {}, weighted]),
    )
