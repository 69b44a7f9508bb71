"""How busy a valid plan keeps each machine, and what holds it up. docs/bottlenecks.md gives the rules."""

import heapq
from collections import defaultdict
from operator import attrgetter
from typing import Any

from yardopt.core.verdict import FULLY_BUSY, MOSTLY_IDLE, held_up_by, share_of
from yardopt.problems.rail_waits import standing_time
from yardopt.problems.unloading.instance import UnloadingInstance
from yardopt.problems.unloading.operations import Lift

# Lifts that cannot overlap and fill this share of the plan leave little for another machine to gain.
_NEARLY_ALL = 0.9
_LONG_LAST_TRIP = 1 / 3


def utilisation_of(
    instance: UnloadingInstance, lifts: list[Lift], length: float
) -> dict[str, dict[str, float]]:
    busy = _busy_cranes(instance, lifts)
    utilisation = {"quay": {c.id: share_of(t, length) for c, t in zip(instance.cranes, busy, strict=True)}}
    if instance.trucks is not None:
        away = defaultdict(float, dict.fromkeys(range(1, min(instance.trucks, len(lifts)) + 1), 0.0))
        for lift in lifts:
            away[lift.truck or 1] += lift.trip
        utilisation["trucks"] = {str(truck): share_of(away[truck], length) for truck in sorted(away)}
    return utilisation


def _busy_cranes(instance: UnloadingInstance, lifts: list[Lift]) -> list[float]:
    here, busy = [crane.start_bay for crane in instance.cranes], [0.0] * len(instance.cranes)
    for lift in lifts:
        busy[lift.crane] += lift.end - lift.start + instance.travel_time * abs(lift.bay - here[lift.crane])
        here[lift.crane] = lift.bay
    return busy


def holdup_of(instance: UnloadingInstance, lifts: list[Lift]) -> dict[str, Any]:
    last, last_back = max(lifts, key=attrgetter("end")), max(lifts, key=attrgetter("truck_back"))
    length, busy = last_back.truck_back, _busy_cranes(instance, lifts)
    is_fleet_short = instance.trucks is not None and instance.trucks < len(lifts)
    per_truck = sum(lift.trip for lift in lifts) / (instance.trucks or 1) * is_fleet_short
    trucks = held_up_by("trucks", trucks=instance.trucks, busy=share_of(per_truck, length))
    busiest = busy.index(max(busy))
    crane = held_up_by(
        "crane",
        crane=instance.cranes[busiest].id,
        busy=share_of(busy[busiest], length),
        tasks=sum(lift.crane == busiest for lift in lifts),
        travel=busy[busiest] - sum(lift.end - lift.start for lift in lifts if lift.crane == busiest),
    )
    has_busy_trucks = trucks["busy"] >= MOSTLY_IDLE
    # No truck can leave before the first lift ends.
    if has_busy_trucks and per_truck + lifts[0].end - lifts[0].start >= busy[busiest] + length - last.end:
        return trucks
    if length - last.end > _LONG_LAST_TRIP * length:
        return held_up_by("trip", task=last_back.id, time=last_back.trip, length=length)
    if sequence := _long_sequence(instance, lifts, last.end):
        return sequence
    late = [min(each.ready, last.end) for each in instance.cranes]
    # Then having them all from the start would save more than one further crane.
    if sum(late) > sum(busy) / (len(busy) + 1):
        latest = max(instance.cranes, key=attrgetter("ready"))
        return held_up_by("ready", crane=latest.id, time=max(late), length=length)
    if busy[busiest] >= FULLY_BUSY * last.end:
        return crane
    waits = _waits(instance, lifts, last.crane)
    if not has_busy_trucks:  # a short peak is the plan's doing, not the fleet's
        waits["idle"] += waits.pop("trucks", 0.0)
    cause = max(waits, key=waits.__getitem__)
    if cause == "trucks":
        return trucks
    return held_up_by(cause, crane=instance.cranes[last.crane].id, time=waits[cause], length=length)


def _long_sequence(instance: UnloadingInstance, lifts: list[Lift], last_lift: float) -> dict[str, Any] | None:
    """Lifts that no two cranes could share, if they take nearly all of the time."""
    work: dict[int, float] = defaultdict(float)
    for lift in lifts:
        work[lift.bay] += lift.end - lift.start
    bay = max(work, key=work.__getitem__)
    if work[bay] >= _NEARLY_ALL * last_lift:
        return held_up_by("bay", bay=bay, time=work[bay], last_lift=last_lift)
    first, last, time = _heaviest_stretch(instance, work)
    if time >= _NEARLY_ALL * last_lift:
        return held_up_by("bays", first_bay=first, last_bay=last, time=time, last_lift=last_lift)
    earlier, chain = _predecessors(instance.precedence), dict[str, float]()
    for lift in lifts if earlier else ():
        before = max([chain.get(name, 0.0) for name in earlier[lift.id]]) if lift.id in earlier else 0.0
        chain[lift.id] = before + lift.end - lift.start
    if (
        chain
        and chain[task := max(chain, key=chain.__getitem__)] >= _NEARLY_ALL * last_lift
        and task in earlier
    ):
        return held_up_by("chain", task=task, time=chain[task], last_lift=last_lift)
    return None


def _heaviest_stretch(instance: UnloadingInstance, work: dict[int, float]) -> tuple[int, int, float]:
    """Of bays too close together for two cranes: the first, the last, and their lifts with the way across."""
    bays, low, inside = sorted(work), 0, 0.0
    heaviest = (0, 0, 0.0)
    for bay in bays:
        inside += work[bay]
        while bay - bays[low] > instance.safety_bays:
            inside -= work[bays[low]]
            low += 1
        if (time := inside + instance.travel_time * (bay - bays[low])) > heaviest[2]:
            heaviest = bays[low], bay, time
    return heaviest


def _predecessors(pairs: tuple[tuple[str, str], ...]) -> dict[str, list[str]]:
    earlier = defaultdict(list)
    for first, second in pairs:
        earlier[second].append(first)
    return earlier


def _waits(instance: UnloadingInstance, lifts: list[Lift], crane: int) -> dict[str, float]:
    ends, truck_free = {lift.id: lift.end for lift in lifts}, _truck_free(instance, lifts)
    both_ways = (*instance.not_together, *((b, a) for a, b in instance.not_together))
    earlier = _predecessors((*instance.precedence, *both_ways))

    def releases(lift: Lift) -> dict[str, float]:
        ended = (ends[name] for name in earlier.get(lift.id, ()) if ends[name] < lift.end)
        return {
            "precedence": max(ended, default=0.0),
            "trucks": truck_free.get(lift.id, 0.0) - (lift.end - lift.start),
        }

    return standing_time(instance, lifts, crane, releases)


def _truck_free(instance: UnloadingInstance, lifts: list[Lift]) -> dict[str, float]:
    """By task, since when some truck of the fleet has been free, whichever one the plan sends."""
    if instance.trucks is None:
        return {}
    returns, free = [0.0] * min(instance.trucks, len(lifts)), {}
    for lift in sorted(lifts, key=attrgetter("end", "trip")):
        free[lift.id] = heapq.heapreplace(returns, lift.truck_back)
    return free
