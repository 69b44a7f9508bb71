"""Hand-sized and seeded tiny instances."""

import random

from yardopt import AppointmentsInstance, AppointmentsPlan

EXAMPLES = {
    "appointments-3-3": 25.200981,
    "appointments-overflow": 853.43302,
    "ma-2022-40-20": 4.603264,
    "ma-2022-40-35": 1.84697,
}


def appointments(vessels, cranes=(1,), routes=(), capacity=10_000, **settings):
    """Two shifts of 4 hours. Blocks are named A, B, ..., and vessels V1, V2, ...

    A vessel is (containers, blocks, cutoff[, departure]), where `blocks` is one name or shares by name.
    A route is (two names as one text, minutes).
    """

    def vessel(number, containers, blocks, cutoff, departure=None):
        return {
            "id": f"V{number}",
            "containers": containers,
            "blocks": {blocks: 1} if isinstance(blocks, str) else blocks,
            "cutoff_hour": cutoff,
            "departure_hour": cutoff if departure is None else departure,
        }

    fields = {
        "horizon_hours": 8,
        "shift_hours": 4,
        "period_hours": 1,
        "interval_minutes": 6,
        "min_window_hours": 1,
        "containers_per_truck": 1,
        "gate": {"lanes": 2, "trucks_per_hour": 60},
        "crane": {"moves_per_hour": 10, "service_cv": 0.5, "max_per_block": 2},
        "arrival_cdf": [0, 1],
        "blocks": [
            {"id": chr(65 + b), "cranes": count, "capacity": capacity} for b, count in enumerate(cranes)
        ],
        "routes": [{"from": ends[0], "to": ends[1], "minutes": minutes} for ends, minutes in routes],
        "vessels": [vessel(number, *row) for number, row in enumerate(vessels, 1)],
    }
    return AppointmentsInstance(**fields | settings)


def plan(*windows, moves=()):
    """Windows are (open, close) for V1, V2, ...; a move is (shift, two names as one text)."""
    return AppointmentsPlan(
        windows=[{"vessel": f"V{n}", "open_hour": a, "close_hour": b} for n, (a, b) in enumerate(windows, 1)],
        moves=[{"shift": shift, "from": ends[0], "to": ends[1]} for shift, ends in moves],
    )


def tiny(seed):
    """Four periods in two shifts, with scarce cranes, missing routes, overflow and blocks that fill."""
    draw = random.Random(seed)
    names = "ABC"[: draw.randint(2, 3)]
    cranes = [0] * len(names)
    for _ in range(draw.randint(1, 2)):
        cranes[draw.randrange(len(names))] += 1
    vessels = []
    for _ in range(2):
        first, second = draw.sample(names, 2)
        blocks, cutoff = draw.choice([first, first, {first: 0.7, second: 0.3}]), draw.choice([2, 4, 5, 8, 10])
        vessels.append((draw.choice([8, 20, 45, 90]), blocks, cutoff, cutoff + draw.choice([0, 0, 1, 3])))
    pairs = [a + b for a in names for b in names if a < b]
    routes = [(ends, draw.choice([0, 10, 45, 130])) for ends in pairs if draw.random() < 0.8]
    total = sum(vessel[0] for vessel in vessels)
    return appointments(
        vessels,
        cranes,
        routes,
        capacity=draw.choice([10_000, 1.2 * total, total]),
        period_hours=2,
        interval_minutes=draw.choice([12, 30]),
        min_window_hours=draw.choice([0, 2, 3]),
        containers_per_truck=draw.choice([1, 1.4]),
        arrival_cdf=draw.choice([[0, 1], [0, 0.1, 0.7, 1], [0, 0, 1]]),
        gate={"lanes": draw.randint(1, 2), "trucks_per_hour": draw.choice([15, 60])},
        bilevel=draw.random() < 0.6,
    )
