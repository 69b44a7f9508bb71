"""Shipped, hand-sized and seeded tiny instances."""

import random

import yardopt
from yardopt import LoadingInstance

FIELDS = ("yard_bay", "yard_row", "yard_tier", "vessel_bay", "vessel_row", "vessel_tier", "truck_time")
OPTIMA = {"loading-6-3": 1506.9, "hsu-2021-table7": 1614.6, "hsu-2021-geometry": 1610.4}


def loading(containers, yard_cranes=(1,), quay_cranes=(1,), **settings):
    """Containers are FIELDS, then yard_time and quay_time, named a, b, ...; cranes a bay or (bay, ready)."""

    def cranes(prefix, given):
        pairs = [crane if isinstance(crane, tuple) else (crane, 0) for crane in given]
        return [{"id": f"{prefix}{k}", "start_bay": bay, "ready": at} for k, (bay, at) in enumerate(pairs, 1)]

    steps = {"tiers": 3, "bay_time": 1, "row_time": 1, "tier_time": 1}
    names = (*FIELDS, "yard_time", "quay_time")
    return LoadingInstance(
        **{"trucks": 1, "yard": steps, "vessel": steps | {"lift_time": 1}} | settings,
        yard_cranes=cranes("Y", yard_cranes),
        quay_cranes=cranes("Q", quay_cranes),
        containers=[
            {"id": chr(97 + i), **dict(zip(names, c, strict=False))} for i, c in enumerate(containers)
        ],
    )


def tiny(seed, count=None):
    """Has shared stacks, unequal trips, late and idle cranes, measured cycles and steps of no time."""
    draw = random.Random(seed)
    count, scale = count or draw.choice([2, 3, 4, 4, 5, 5]), draw.choice([1, 1, 0.5, 0.1])

    def time(*choices):
        return round(scale * draw.choice(choices), 6)

    def slots():
        bays, rows = draw.sample(range(1, 8), draw.randint(1, 4)), draw.sample(range(1, 5), 2)
        return draw.sample([(bay, row, tier) for bay in bays for row in rows for tier in (1, 2, 3)], count)

    def cranes():
        bays = sorted(draw.randint(1, 7) for _ in range(draw.choice([1, 2, 2, 3])))
        return [(bay, time(0, 0, 0, 7, 30, 400)) for bay in bays]

    def steps():
        return {
            "tiers": 3,
            "bay_time": time(0, 1, 3, 9),
            "row_time": time(0, 1, 4),
            "tier_time": time(0, 1, 2),
        }

    def measured():
        share = draw.choice([0, 0, 0, 0.4, 1])
        return [time(*range(1, 30)) if draw.random() < share else None for _ in range(count)]

    trips = draw.choice([[10], [40], [0, 3, 20], range(1, 25), range(20, 70)])
    rows = zip(slots(), slots(), measured(), measured(), strict=True)
    return loading(
        [(*yard, *vessel, time(*trips), *cycles) for yard, vessel, *cycles in rows],
        cranes(),
        cranes(),
        trucks=draw.choice([1, 2, 2, 3, 9]),
        yard=steps(),
        vessel=steps() | {"lift_time": time(0, 2, 5)},
    )


def planned(instance, *entries):
    """Entries are (yard crane, start, truck, start, quay crane, start), in the order of the containers."""
    names = ("yard_crane", "yard_start", "truck", "truck_start", "quay_crane", "quay_start")
    rows = zip(instance.containers, entries, strict=True)
    return yardopt.LoadingPlan(containers=[{"id": c.id, **dict(zip(names, e, strict=True))} for c, e in rows])


def conveyor(count, trucks=3, yard=10, trip=25, quay=8, **settings):
    """An instance and a plan in which a container sets out every `yard`, and never waits."""
    rows = [(1 + n, 1, 1, 1 + n, 1, 1, trip, yard, quay) for n in range(count)]
    boxes = [box.model_dump() | {"id": f"c{n}"} for n, box in enumerate(loading(rows).containers)]
    instance = loading(rows[:1], trucks=trucks, **settings).replace(containers=boxes)
    entries = [
        ("Y1", yard * n, 1 + n % trucks, yard * (n + 1), "Q1", yard * (n + 1) + trip) for n in range(count)
    ]
    return instance, planned(instance, *entries)
