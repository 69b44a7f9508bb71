"""The independent checker: the rules as the manual states them, on the user's own numbers."""

from collections import defaultdict
from collections.abc import Iterator

from yardopt.core.limits import TOLERANCE
from yardopt.core.verdict import Verdict, unmatched, violations_of
from yardopt.problems.rail_check import crane_travel, rail_rule, too_close
from yardopt.problems.unloading.bottleneck import holdup_of, utilisation_of
from yardopt.problems.unloading.instance import UnloadingInstance
from yardopt.problems.unloading.operations import Lift, lifts_of
from yardopt.problems.unloading.plan import UnloadingPlan


def check(instance: UnloadingInstance, plan: UnloadingPlan) -> Verdict:
    """Judge a plan. Each violation starts with the name of its rule."""
    lifts = lifts_of(instance, plan)
    rules = {
        "coverage": _coverage(instance, plan),
        "crane travel": crane_travel(instance, lifts, "task"),
        "rail rule": rail_rule(instance, lifts, "task"),
        "trucks": _trucks(instance, lifts),
        "precedence": _precedence(instance, lifts),
        "not_together": _not_together(instance, lifts),
        "one_crane_per_bay": _one_crane_per_bay(instance, lifts),
    }
    if violations := violations_of(rules):
        return Verdict(violations=violations)
    objective = max(lift.end + instance.truck_weight * lift.truck_back for lift in lifts)
    parts = {
        "last_lift": round(max(lift.end for lift in lifts), 9),
        "last_truck_back": round(max(lift.truck_back for lift in lifts), 9),
    }
    holdup = holdup_of(instance, lifts)
    return Verdict(
        round(objective, 9),
        parts=parts,
        utilisation=utilisation_of(instance, lifts, parts["last_truck_back"]),
        bottleneck=holdup["cause"],
        findings={"bottleneck": holdup},
    )


def _coverage(instance: UnloadingInstance, plan: UnloadingPlan) -> Iterator[str]:
    yield from unmatched("task", (task.id for task in instance.tasks), (entry.id for entry in plan.tasks))
    cranes = {crane.id for crane in instance.cranes}
    for entry in plan.tasks:
        if entry.crane not in cranes:
            yield f"task {entry.id!r} is on unknown crane {entry.crane!r}"


def _trucks(instance: UnloadingInstance, lifts: list[Lift]) -> Iterator[str]:
    trips = defaultdict(list)
    for lift in lifts:
        if lift.truck is None:
            if instance.trucks is not None:
                yield f"task {lift.id!r} has no truck"
        elif lift.truck < 1 or (instance.trucks is not None and lift.truck > instance.trucks):
            fleet = f"1 to {instance.trucks}" if instance.trucks else "from 1"
            yield f"task {lift.id!r} is on truck {lift.truck}, but the trucks count {fleet}"
        else:
            trips[lift.truck].append(lift)
    for truck, loads in trips.items():
        away, *later = sorted(loads, key=lambda lift: (lift.end, lift.truck_back))
        for lift in later:
            if lift.end < away.truck_back - TOLERANCE and away.end < lift.truck_back - TOLERANCE:
                yield (
                    f"truck {truck} is away with task {away.id!r} until {away.truck_back:.12g}, "
                    f"but task {lift.id!r} needs it at {lift.end:.12g}"
                )
            if lift.truck_back > away.truck_back:
                away = lift


def _pairs(pairs: tuple[tuple[str, str], ...], lifts: list[Lift]) -> Iterator[tuple[Lift, Lift]]:
    by_id = {lift.id: lift for lift in lifts}
    return ((by_id[a], by_id[b]) for a, b in pairs if a in by_id and b in by_id)


def _precedence(instance: UnloadingInstance, lifts: list[Lift]) -> Iterator[str]:
    for first, second in _pairs(instance.precedence, lifts):
        if second.start < first.end - TOLERANCE:
            yield f"task {first} must end before task {second} starts"


def _not_together(instance: UnloadingInstance, lifts: list[Lift]) -> Iterator[str]:
    for a, b in _pairs(instance.not_together, lifts):
        if too_close(a, b, 0):
            yield f"task {a} and task {b} overlap in time"


def _one_crane_per_bay(instance: UnloadingInstance, lifts: list[Lift]) -> Iterator[str]:
    if not instance.one_crane_per_bay:
        return
    first_in_bay: dict[int, Lift] = {}
    for lift in lifts:
        first = first_in_bay.setdefault(lift.bay, lift)
        if first.crane != lift.crane:
            yield (
                f"bay {lift.bay} has task {first.id!r} on crane {instance.cranes[first.crane].id!r} "
                f"and task {lift.id!r} on crane {instance.cranes[lift.crane].id!r}"
            )
