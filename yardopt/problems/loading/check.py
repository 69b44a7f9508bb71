"""The independent checker: the rules as the manual states them, on the user's own numbers."""

from collections.abc import Iterable, Iterator
from itertools import pairwise
from operator import attrgetter

from yardopt.core.limits import TOLERANCE
from yardopt.core.verdict import Verdict, unmatched, violations_of
from yardopt.problems.loading.bottleneck import holdup_of
from yardopt.problems.loading.instance import LoadingInstance
from yardopt.problems.loading.operations import Machines, Operation, by_container, operations_of
from yardopt.problems.loading.plan import LoadingPlan
from yardopt.problems.loading.utilisation import utilisation_of
from yardopt.problems.rail import Crane

_SLOT = attrgetter("slot")


def check(instance: LoadingInstance, plan: LoadingPlan) -> Verdict:
    """Judge a plan. Each violation starts with the name of its rule."""
    done = operations_of(instance, plan)
    stages = in_yard, _, on_quay = [by_container(machines) for machines in done]
    rules = {
        "coverage": _coverage(instance, plan),
        "order of stages": _stages_in_order(stages),
        "yard cranes": _cranes(instance.yard_cranes, done.yard),
        "trucks": _trucks(done.trucks),
        "quay cranes": _cranes(instance.quay_cranes, done.quay),
        "yard zones": _zones(done.yard),
        "quay zones": _zones(done.quay),
        "yard stacks": _stacks(in_yard.values(), upper_first=True),
        "vessel stacks": _stacks(on_quay.values(), upper_first=False),
    }
    if violations := violations_of(rules):
        return Verdict(violations=violations)
    yard, trucks, quay = (round(max(step.end for step in steps.values()), 9) for steps in stages)
    holdup = holdup_of(instance, done, quay)
    return Verdict(
        quay,
        parts={"last_yard_cycle": yard, "last_trip": trucks, "last_quay_cycle": quay},
        utilisation=utilisation_of(done, instance.trucks, quay),
        bottleneck=holdup["stage"],
        findings={"bottleneck": holdup},
    )


def _coverage(instance: LoadingInstance, plan: LoadingPlan) -> Iterator[str]:
    yield from unmatched("container", (c.id for c in instance.containers), (c.id for c in plan.containers))
    yard_cranes, quay_cranes = {c.id for c in instance.yard_cranes}, {c.id for c in instance.quay_cranes}
    for entry in plan.containers:
        if entry.yard_crane not in yard_cranes:
            yield f"container {entry.id!r} is on unknown yard crane {entry.yard_crane!r}"
        if not 1 <= entry.truck <= instance.trucks:
            yield f"container {entry.id!r} is on truck {entry.truck}, but they count 1 to {instance.trucks}"
        if entry.quay_crane not in quay_cranes:
            yield f"container {entry.id!r} is on unknown quay crane {entry.quay_crane!r}"


def _stages_in_order(stages: list[dict[str, Operation]]) -> Iterator[str]:
    named = zip(("yard cycle", "trip", "quay cycle"), stages, strict=True)
    for (first, earlier), (second, later) in pairwise(named):
        for name, step in later.items():
            if name in earlier and step.start < earlier[name].end - TOLERANCE:
                yield (
                    f"container {name!r} starts its {second} at {step.start:.12g}, "
                    f"but its {first} ends at {earlier[name].end:.12g}"
                )


def _cranes(cranes: tuple[Crane, ...], machines: Machines) -> Iterator[str]:
    for crane in cranes:
        own = machines[crane.id]
        if own and own[0].start < crane.ready - TOLERANCE:
            yield f"crane {crane.id!r} is ready at {crane.ready:.12g}, too late for container {own[0]}"
        yield from _one_at_a_time(f"crane {crane.id!r}", own)


def _trucks(machines: Machines) -> Iterator[str]:
    for truck, trips in machines.items():
        yield from _one_at_a_time(f"truck {truck}", trips)


def _one_at_a_time(machine: str, own: list[Operation]) -> Iterator[str]:
    busy = None
    for step in own:
        if busy and step.start < busy.end - TOLERANCE and busy.start < step.end - TOLERANCE:
            yield f"{machine} has containers {busy} and {step} at once"
        if busy is None or step.end > busy.end:
            busy = step


def _zones(machines: Machines) -> Iterator[str]:
    highest: tuple[str, Operation] | None = None
    for crane, own in machines.items():
        if not own:
            continue
        low, high = min(own, key=_SLOT), max(own, key=_SLOT)
        if highest and low.slot[0] <= highest[1].slot[0]:
            yield (
                f"crane {highest[0]!r} has container {highest[1].id!r} in bay {highest[1].slot[0]}, so crane "
                f"{crane!r}, further along the rail, cannot have container {low.id!r} in bay {low.slot[0]}"
            )
        if highest is None or high.slot > highest[1].slot:
            highest = crane, high


def _stacks(steps: Iterable[Operation], upper_first: bool) -> Iterator[str]:
    for lower, upper in pairwise(sorted(steps, key=_SLOT)):
        first, second = (upper, lower) if upper_first else (lower, upper)
        if second.start < first.end - TOLERANCE and lower.slot[:2] == upper.slot[:2]:
            yield (
                f"in bay {lower.slot[0]}, row {lower.slot[1]}, container {first} in tier {first.slot[2]} "
                f"must end before container {second} in tier {second.slot[2]} starts"
            )
