"""An instance of each problem whose models any solver finishes at once."""

from functools import cache

import yardopt

SIZES = {
    "unloading": {"tasks": 3, "cranes": 2, "trucks": 2},
    "loading": {"containers": 3, "trucks": 2},
    "relay": {"blocks": 2, "inbound": 2, "transfers": 2, "outbound": 1, "horizon": 5},
    "pickup": {"trucks": 4, "bays": 3, "stacks": 3, "tiers": 3, "containers": 9, "group_size": 2},
}


@cache
def smallest(problem):
    if problem != "appointments":
        return yardopt.generate(problem, **SIZES[problem])
    vessels = [("V1", 90, 9, {"B1": 1}), ("V2", 40, 12, {"B1": 0.5, "B2": 0.5})]
    return yardopt.generate(problem, vessels=2, blocks=2).replace(
        horizon_hours=12,
        period_hours=3,
        interval_minutes=30,
        shift_hours=6,
        min_window_hours=6,
        blocks=[{"id": name, "cranes": 1, "capacity": 400} for name in ("B1", "B2")],
        routes=[{"from": "B1", "to": "B2", "minutes": 20}],
        vessels=[
            {"id": name, "containers": boxes, "cutoff_hour": due, "departure_hour": due + 3, "blocks": shares}
            for name, boxes, due, shares in vessels
        ],
    )
