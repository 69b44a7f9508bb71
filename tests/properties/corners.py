"""Seeded instances of every problem, small enough to enumerate, in the corners of what validation allows."""

from functools import cache
from itertools import combinations, product

import yardopt
from tests.properties.draws import PLAIN_KINDS, Draw


@cache
def corner(problem, seed):
    instance_type, fields = _MAKERS[problem]
    draw = Draw(problem, seed)
    return instance_type(name=f"{problem}-{seed}", time_unit=draw.choice(["s", "min", "h"]), **fields(draw))


def _unloading(draw):
    names, last_bay = list("abcde"[: draw.choice([1, 2, 3, 4, 4, 5, 5])]), draw.choice([1, 3, 6, 6])
    tasks = [
        {
            "id": name,
            "bay": draw.randint(1, last_bay),
            "crane_time": draw.duration(15),
            "truck_time": draw.time(25),
        }
        for name in names
    ]
    draw.shuffle(names)
    pairs, share = list(combinations(names, 2)), draw.choice([0, 0.15, 0.15, 0.7])
    return {
        "tasks": tasks,
        "cranes": draw.cranes("Q", last_bay),
        "travel_time": draw.time(4),
        "safety_bays": draw.choice([0, 0, 1, 1, 2, 40]),
        "trucks": draw.choice([None, 1, 1, 2, 2, 3, 10**9]),
        "truck_weight": draw.weight(100),
        "one_crane_per_bay": draw.chance(0.5),
        "precedence": [pair for pair in pairs * draw.choice([1, 1, 2]) if draw.chance(share)],
        "not_together": [pair[:: draw.choice([1, -1])] for pair in pairs if draw.chance(share)],
    }


def _loading(draw):
    count, measured = draw.choice([1, 2, 3, 4, 4, 5]), draw.choice([0, 0, 0.4, 1])

    def slots(area):
        bays, rows = (
            draw.sample(range(1, 8), draw.randint(1, 4)),
            draw.sample(range(1, 5), draw.randint(1, 2)),
        )
        chosen = draw.sample(list(product(bays, rows, range(1, 6))), count)
        return [dict(zip((f"{area}_bay", f"{area}_row", f"{area}_tier"), s, strict=True)) for s in chosen]

    def steps(*more):
        zeros = draw.choice([0.2, 0.2, 0.2, 1])
        return {"tiers": 5} | {f"{step}_time": draw.time(3, zeros) for step in ("bay", "row", "tier", *more)}

    def times():
        cycles = {name: draw.duration(30) for name in ("yard_time", "quay_time") if draw.chance(measured)}
        return {"truck_time": draw.time(60), **cycles}

    rows = zip("abcde", slots("yard"), slots("vessel"), strict=False)
    return {
        "containers": [{"id": name, **yard, **vessel, **times()} for name, yard, vessel in rows],
        "yard_cranes": draw.cranes("Y", 7),
        "quay_cranes": draw.cranes("Q", 7),
        "trucks": draw.choice([1, 1, 2, 2, 3, 10**9]),
        "yard": steps(),
        "vessel": steps("lift"),
    }


def _relay(draw):
    mixes = [mix for mix in product(range(4), repeat=3) if 0 < sum(mix) + mix[1] <= 6 and sum(mix) <= 4]
    inbound, transfers, outbound = draw.choice(mixes)
    landside, zone, seaside = (
        draw.randint(1, 3),
        draw.randint(1, 2),
        draw.randint(transfers + outbound > 0, 4),
    )
    names, fullest = "AB"[: draw.randint(1, 2)], draw.choice([0, 2, 3, 10**6 - 5])
    blocks = [
        {"id": name, "inventory": [draw.randint(0, fullest) for _ in range(landside)]} for name in names
    ]
    times = {"handling_time": draw.time(6), "setup_time": draw.time(2), "travel_time": draw.time(2)}
    if sum(times.values()) < 2e-5:
        times[draw.choice(list(times))] = 2e-5 if draw.kind == "tiny" else 1

    def task(name, seaside_field):
        bay = landside + zone + draw.randint(1, seaside)
        return {"id": name, "block": draw.choice("A" + names), seaside_field: bay, "ready": draw.moment(25)}

    return times | {
        "blocks": blocks,
        "inbound": [{"id": f"i{n}", "arrival": draw.moment(25)} for n in range(inbound)],
        "transfers": [
            task(f"t{n}", "to_bay") | {"from_bay": draw.randint(1, landside)} for n in range(transfers)
        ],
        "outbound": [task(f"o{n}", "bay") for n in range(outbound)],
        "bays": landside + zone + seaside,
        "landside_bays": landside,
        "transfer_bays": zone,
        "bay_capacity": max(max(block["inventory"]) for block in blocks) + draw.choice([0, 1, 1, 5]),
        "clearance": draw.time(7, 0.5),
        "horizon": max(1e-5, draw.duration(60)),
        "weights": {
            part: draw.weight(10**6) for part in ("makespan", "waiting", "spread") if draw.chance(0.6)
        },
    }


def _pickup(draw):
    stacks, tiers, boxes = draw.choice([1, 2, 2, 2, 3, 3, 3, 3, 3]), draw.choice([1, 2, 3, 3, 4]), []
    for bay in draw.sample(range(1, 7), draw.randint(1, 3)):
        heights = [0] * stacks
        for _ in range(min(stacks * tiers, draw.randint(1, (stacks - 1) * tiers + draw.choice([1, 1, 2])))):
            stack = draw.choice([s for s in range(stacks) if heights[s] < tiers])
            heights[stack] += 1
            boxes.append({"id": f"c{len(boxes)}", "bay": bay, "stack": stack + 1, "tier": heights[stack]})
    wanted, groups = (
        draw.sample(boxes, min(len(boxes), draw.choice([1, 2, 3, 4, 4, 5]))),
        [0, 1, 1, 2, 10**12],
    )
    retrieval = max(1e-5, draw.duration(5))
    return {
        "containers": boxes,
        "trucks": [
            {"container": box["id"], "arrival": draw.moment(30), "group": draw.choice(groups)}
            for box in wanted
        ],
        "cranes": draw.cranes("Y", 6),
        "bays": 6,
        "stacks": stacks,
        "tiers": tiers,
        "safety_bays": draw.choice([0, 0, 1, 1, 40]),
        "travel_time": draw.time(3),
        "relocation_time": draw.time(4),
        "retrieval_time": retrieval,
        "free_stay": draw.time(12),
        "max_stay": draw.choice(
            [None] * 4 + [retrieval, draw.time(40, 0.1), *[retrieval + draw.duration(60)] * 4]
        ),
        **{f"{part}_cost": draw.weight(10**9) for part in ("relocation", "travel", "delay")},
    }


def _appointments(draw):
    is_plain, names = draw.kind in PLAIN_KINDS, "ABC"[: draw.choice([1, 2, 2, 3])]
    period = {"thirds": 1 / 3, "decimal": 0.7, "irrational": 2**0.5, "tiny": 0.01}.get(draw.kind, 2)
    shifts, per_shift = draw.choice([(1, 1), (1, 3), (2, 1), (2, 1), (2, 2), (3, 1)])
    # The queues' tables for the most lanes and cranes take a second to make.
    lanes, most = (200, 10) if draw.chance(0.02) else (draw.choice([1, 2, 6]), draw.choice([1, 2, 2]))
    periods, cranes = shifts * per_shift, dict.fromkeys(names, 0)
    for name in draw.choices(names, k=min(draw.choice([0, 1, 1, 2, 2]), 4 - shifts)):
        cranes[name] = min(most, cranes[name] + 1)
    size, pace = {"huge": (10**4, 10**4), "tiny": (1e-3, 100)}.get(draw.kind, (1, 1))
    curves = [[0, 1], [0, 0.1, 0.7, 1], [0, 0, 1], [0, 1, 1], [0, 0.5, 0.5, 1]]

    def vessel(name):
        last = draw.randint(-1, periods + 2) + (10**5 if draw.kind == "late" else 0)
        cutoff = period * (last + (draw.choice([0, 0, 0.5]) if periods > 1 else 0))
        first, share = draw.choice(names), draw.choice([1, 1, 0.7, 1 / 3, 1e-9])
        others = [other for other in names if other != first]
        fields = {
            "id": name,
            "containers": size
            * draw.choice([0, 1, 8, 20, 45, 90])
            * (1 if is_plain else draw.uniform(0.5, 1)),
            "blocks": {first: share, draw.choice(others): 1 - share} if others else {first: 1},
            "cutoff_hour": cutoff,
            "departure_hour": cutoff + period * draw.choice([0, 0, 0, 0.5, 1, periods]),
            "arrival_cdf": draw.choice([None, None, *curves]),
        }
        today = {"open_hour": period * (last - max(1, periods - 1)), "close_hour": period * last}
        return fields | today if draw.chance(0.85) else fields

    vessels = [vessel(name) for name in ("V1", "V2")[: draw.choice([1, 2, 2])]]

    def block(name):
        load, occupied = (
            sum(v["containers"] * v["blocks"].get(name, 0) for v in vessels),
            draw.choice([0, 7.5]),
        )
        room = load * draw.choice([0.8, 1, 1, 1.5, 2, 3, 3, 3, 3, 3, 3])
        return {"id": name, "cranes": cranes[name], "capacity": occupied + room, "occupied": occupied}

    return {
        "vessels": vessels,
        "blocks": [block(name) for name in names],
        "routes": [
            {"from": a, "to": b, "minutes": 60 * period * per_shift * draw.choice([0, 0.05, 0.25, 0.5, 1])}
            for a, b in combinations(names, 2)
            if draw.chance(0.8)
        ],
        "horizon_hours": period * periods,
        "shift_hours": period * per_shift,
        "period_hours": period,
        "interval_minutes": 60 * period / draw.choice([1, 2, 4]),
        "min_window_hours": period * draw.choice([0, 1, max(1, periods - 1.5)]),
        "containers_per_truck": draw.choice([1, 1.4] if is_plain else [0.5, 1.4, 100]),
        "bilevel": draw.chance(0.6),
        "gate": {"lanes": lanes, "trucks_per_hour": pace * draw.choice([15, 60])},
        "crane": {
            "moves_per_hour": pace * draw.choice([4, 10, 30]),
            "service_cv": draw.choice([0, 0.5, 1] if is_plain else [0, 0.5, 10]),
            "max_per_block": most,
        },
        "arrival_cdf": draw.choice(curves),
    }


_MAKERS = {
    "unloading": (yardopt.UnloadingInstance, _unloading),
    "loading": (yardopt.LoadingInstance, _loading),
    "relay": (yardopt.RelayInstance, _relay),
    "appointments": (yardopt.AppointmentsInstance, _appointments),
    "pickup": (yardopt.PickupInstance, _pickup),
}
PROBLEMS = tuple(_MAKERS)
