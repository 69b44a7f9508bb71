"""Hand-sized and seeded tiny instances."""

import random

from yardopt import PickupInstance

OPTIMA = {"pickup-6-4-2": 65.27}


def pickup(bays, /, trucks, cranes=(1,), **settings):
    """`bays` maps a bay to its stacks, such as "ab,c,": a letter for each container, from the ground up.

    Trucks are (container[, arrival[, group]]). Cranes are a bay or (bay, ready), and named Y1, Y2, ...
    """
    piles = {bay: stacks.split(",") for bay, stacks in bays.items()}
    cranes = [crane if isinstance(crane, tuple) else (crane, 0) for crane in cranes]
    block = {"bays": max(bays), "stacks": max(map(len, piles.values())), "tiers": 3, "safety_bays": 1}
    times = {"travel_time": 1, "relocation_time": 10, "retrieval_time": 5}
    prices = {"relocation_cost": 100, "travel_cost": 1, "delay_cost": 0}
    fields = ("container", "arrival", "group")
    return PickupInstance(
        **block | times | prices | settings,
        cranes=[{"id": f"Y{k}", "start_bay": bay, "ready": at} for k, (bay, at) in enumerate(cranes, 1)],
        containers=[
            {"id": name, "bay": bay, "stack": stack, "tier": tier}
            for bay, stacks in piles.items()
            for stack, pile in enumerate(stacks, 1)
            for tier, name in enumerate(pile, 1)
        ],
        trucks=[{"arrival": 0, "group": 1} | dict(zip(fields, truck, strict=False)) for truck in trucks],
    )


def tiny(seed, most_trucks=5):
    """Has shared groups, groups out of step with arrivals, full bays, tight stays, and steps of no time."""
    draw = random.Random(seed)
    scale, stacks, tiers = draw.choice([1, 1, 0.5, 0.1]), draw.choice([2, 3, 3]), draw.choice([3, 3, 4])
    names, bays = iter("abcdefghijklmnopqrstuvwxyzABCDEFGHIJ"), {}
    for bay in draw.sample(range(1, 7), draw.randint(1, 3)):
        piles = [""] * stacks
        for _ in range(draw.randint(2, (stacks - 1) * tiers + draw.choice([0, 1, 1, 2]))):
            piles[draw.choice([s for s in range(stacks) if len(piles[s]) < tiers])] += next(names)
        bays[bay] = ",".join(piles)

    def time(*choices):
        return round(scale * draw.choice(choices), 6)

    boxes, latest = "".join(bays.values()).replace(",", ""), draw.choice([0, 10, 40])
    wanted = draw.sample(boxes, min(len(boxes), draw.randint(3, most_trucks)))
    arrivals = sorted(time(*range(latest + 1)) for _ in wanted)
    groups = [draw.randint(1, 3) for _ in wanted]
    starts = sorted(draw.randint(1, 6) for _ in range(draw.choice([1, 2, 2, 2, 3])))
    return pickup(
        bays,
        list(zip(wanted, arrivals, sorted(groups) if draw.random() < 0.7 else groups, strict=True)),
        [(bay, time(0, 0, 0, 6)) for bay in starts],
        bays=6,
        tiers=tiers,
        safety_bays=draw.choice([0, 1, 1]),
        travel_time=time(0, 1, 1, 3),
        relocation_time=time(0, 2, 4, 4),
        retrieval_time=time(1, 3, 5),
        relocation_cost=draw.choice([0, 2, 20, 20]),
        travel_cost=draw.choice([0, 1, 1, 2.5]),
        delay_cost=draw.choice([0, 0.05, 1, 3]),
        free_stay=time(0, 5, 12),
        max_stay=draw.choice([None, time(16, 20, 24), time(20, 26, 32)]),
    )
