"""Times a plan's choices: each cycle and trip starts as early as those listed before it allow.

Every method yields such choices, and some choices give an optimal plan.
"""

from typing import NamedTuple

from yardopt.core.arrays import Ints, zeros
from yardopt.core.jit import inlined, kernel, subroutine
from yardopt.problems.loading.ticks import Stage, Terminal


class Choices(NamedTuple):
    """An order of all containers for each stage, and each container's cranes.

    A crane takes its own containers in its stage's order, which keeps the stacks. Cranes keep to zones.
    """

    yard_order: Ints
    truck_order: Ints
    quay_order: Ints
    yard_crane: Ints
    quay_crane: Ints


class Times(NamedTuple):
    """By container, but for the last two, which are room to work in."""

    yard_start: Ints
    yard_end: Ints
    truck_start: Ints
    truck_end: Ints
    quay_start: Ints
    quay_end: Ints
    last: Ints
    truck_free: Ints


def new_times(terminal: Terminal) -> Times:
    cranes = max(len(terminal.yard.ready), len(terminal.quay.ready))
    return Times(*zeros(*[len(terminal.trip)] * 6, cranes, terminal.trucks))


@inlined
def approach(stage: Stage, crane: int, previous: int, box: int) -> int:
    """The part of a cycle that depends on the crane's previous container, which is -1 at first."""
    if stage.measured[box]:
        return 0
    if previous < 0:
        travel = stage.bay_time * abs(stage.bay[box] - stage.start_bay[crane])
        return travel if stage.is_quay else max(travel, stage.swing[box])
    travel = stage.bay_time * abs(stage.bay[box] - stage.bay[previous])
    return max(travel, stage.swing[previous if stage.is_quay else box])


@inlined
def step_to(stage: Stage, crane: int, last: int, box: int) -> int:
    """The approach between a crane's last container and its next, with the quay read from the end back."""
    if not stage.is_quay:
        return approach(stage, crane, last, box)
    return 0 if last < 0 else approach(stage, crane, box, last)


@inlined
def replace_least(heap: Ints, value: int) -> None:
    """Take the least value from a binary heap, and add another."""
    place, child = 0, 1
    while child < len(heap):
        child += child + 1 < len(heap) and heap[child + 1] < heap[child]
        if heap[child] >= value:
            break
        heap[place] = heap[child]
        place, child = child, 2 * child + 1
    heap[place] = value


@subroutine
def time_cranes(
    stage: Stage, order: Ints, crane_of: Ints, arrival: Ints, last: Ints, start: Ints, end: Ints
) -> int:
    """The end of the stage's last cycle. Only the quay heeds `arrival`."""
    for crane in range(len(stage.ready)):
        last[crane] = -1
    latest = 0
    for box in order:
        crane = crane_of[box]
        previous = last[crane]
        free = stage.ready[crane] if previous < 0 else end[previous]
        start[box] = max(free, arrival[box]) if stage.is_quay else free
        end[box] = start[box] + approach(stage, crane, previous, box) + stage.own[box]
        last[crane] = box
        latest = max(latest, end[box])
    return latest


@kernel
def time_choices(terminal: Terminal, choices: Choices, t: Times) -> int:
    """The end of the last quay cycle."""
    time_cranes(
        terminal.yard, choices.yard_order, choices.yard_crane, t.truck_end, t.last, t.yard_start, t.yard_end
    )
    for truck in range(terminal.trucks):
        t.truck_free[truck] = 0
    for box in choices.truck_order:
        t.truck_start[box] = max(t.truck_free[0], t.yard_end[box])
        t.truck_end[box] = t.truck_start[box] + terminal.trip[box]
        replace_least(t.truck_free, t.truck_end[box])
    return time_cranes(
        terminal.quay, choices.quay_order, choices.quay_crane, t.truck_end, t.last, t.quay_start, t.quay_end
    )


@kernel
def keep_stacks(stage: Stage, wanted: Ints, listed: Ints, order: Ints) -> None:
    """Fill `order` with the nearest order to `wanted` that keeps the stacks. `listed` is room to work in.

    In the yard, containers in the way go just before the one wanted. On the quay, one that is wanted too
    early goes just after the one below it. Read from the end, that is the yard's rule again.
    """
    count = len(wanted)
    for box in range(count):
        listed[box] = 0
    place, step = (count - 1, -1) if stage.is_quay else (0, 1)
    for turn in range(count):
        goal = box = wanted[count - 1 - turn if stage.is_quay else turn]
        while stage.above[box] >= 0 and not listed[stage.above[box]]:
            box = stage.above[box]
        while not listed[goal]:
            listed[box], order[place] = 1, box
            place, box = place + step, stage.below[box]
