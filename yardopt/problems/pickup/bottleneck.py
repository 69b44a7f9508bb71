"""What makes a valid plan cost what it does. docs/bottlenecks.md gives the rules."""

from collections import Counter
from typing import Any

from yardopt.core.limits import TOLERANCE
from yardopt.core.verdict import FULLY_BUSY, MOSTLY_IDLE, held_up_by, share_of
from yardopt.problems.pickup.instance import PickupInstance
from yardopt.problems.pickup.operations import Visit, bays_travelled
from yardopt.problems.rail_waits import standing_time


def holdup_of(
    instance: PickupInstance, visits: list[Visit], parts: dict[str, float], busy: dict[str, float]
) -> dict[str, Any]:
    """The dearest of the objective's parts, and for delay its cause. `busy` is each crane's utilisation."""
    costs = {name: parts[name] * price for name, price in instance.prices.items()}
    dearest, last_arrival = max(costs, key=costs.__getitem__), max(visit.truck.arrival for visit in visits)
    ending = {"last_arrival": last_arrival, "overrun": max(visit.end for visit in visits) - last_arrival}
    if not round(costs[dearest], 9):
        return held_up_by("none", **ending)
    common = {"share": share_of(costs[dearest], sum(costs.values())), **ending}
    if dearest == "relocations":
        by_bay = Counter[int]()
        for visit in visits:
            by_bay[visit.bay] += len(visit.relocations)
        [(bay, in_bay)] = by_bay.most_common(1)
        return held_up_by("relocations", relocations=by_bay.total(), bay=bay, in_bay=in_bay, **common)
    if dearest == "travel":
        bays = bays_travelled(instance, visits)
        crane = instance.cranes[bays.index(max(bays))].id
        return held_up_by("travel", bays=sum(bays), crane=crane, by_crane=max(bays), **common)
    cause, figures = _cause_of_delay(instance, visits, busy)
    return held_up_by(cause, **figures, **common)


def _cause_of_delay(
    instance: PickupInstance, visits: list[Visit], busy: dict[str, float]
) -> tuple[str, dict[str, Any]]:
    delays, own_service = [0.0] * len(instance.cranes), 0.0
    for visit in visits:
        delays[visit.crane] += max(0.0, visit.stay - instance.free_stay)
        own_service += max(0.0, visit.end - visit.start - instance.free_stay)
    if own_service > sum(delays) / 2:
        return "service", {"time": own_service, "total": sum(delays)}
    crane = delays.index(max(delays))
    name = instance.cranes[crane].id
    waits = standing_time(instance, visits, crane, lambda visit: {"arrival": visit.truck.arrival})
    waits.pop("arrival", None)
    # Being ready late is no loss until the first truck is there.
    first_arrival = min(visit.truck.arrival for visit in visits if visit.crane == crane)
    waits["ready"] = max(0.0, waits["ready"] - first_arrival)
    cause = max(waits, key=waits.__getitem__)
    work = busy[name] * max(visit.end for visit in visits)
    if waits[cause] > TOLERANCE and work < FULLY_BUSY * (work + waits[cause]):
        return cause, {"crane": name, "time": waits[cause]}
    if busy[name] < MOSTLY_IDLE:
        return "rush", {"crane": name, "busy": busy[name]}
    relocating = instance.relocation_time * sum(len(v.relocations) for v in visits if v.crane == crane)
    return "crane", {"crane": name, "busy": busy[name], "relocating": share_of(relocating, work)}
