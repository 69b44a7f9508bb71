"""What each crane does under a plan, worked out on the user's own numbers.

The checker, the work list and the charts read a plan through this. No method times a plan with it.
"""

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from yardopt.problems.relay.instance import RelayInstance
from yardopt.problems.relay.plan import RelayPlan

MACHINES = {"landside": "landside crane", "seaside": "seaside crane"}


class Move(NamedTuple):
    """A loaded move. `ready` is the task's arrival or ready time; a transfer has a move on either crane."""

    start: float
    end: float
    kind: str  # inbound, transfer or outbound
    id: str
    origin: float
    destination: float
    ready: float

    def __str__(self) -> str:
        return f"{self.kind} {self.id!r} ({self.start:.12g} to {self.end:.12g})"


class Cranes(NamedTuple):
    """The moves of a block's two cranes, in time order."""

    landside: list[Move]
    seaside: list[Move]


def moves_of(instance: RelayInstance, plan: RelayPlan) -> dict[str, Cranes]:
    """By block. Leaves out unknown tasks, blocks and bays, and all but the first entry of a task."""
    fixed, point = 2 * instance.handling_time + instance.setup_time, instance.transfer_point

    def move(start: float, kind: str, name: str, origin: float, to: float, ready: float) -> Move:
        return Move(
            start, start + fixed + instance.travel_time * (to - origin), kind, name, origin, to, ready
        )

    blocks = {block.id: Cranes([], []) for block in instance.blocks}
    for task, entry in _matched(instance.inbound, plan.inbound):
        if entry.block in blocks and 1 <= entry.bay <= instance.landside_bays:
            blocks[entry.block].landside.append(
                move(entry.start, "inbound", task.id, 0, entry.bay, task.arrival)
            )
    for task, entry in _matched(instance.transfers, plan.transfers):
        landside, seaside = blocks[task.block]
        landside.append(move(entry.landside_start, "transfer", task.id, task.from_bay, point, task.ready))
        seaside.append(move(entry.seaside_start, "transfer", task.id, point, task.to_bay, task.ready))
    for task, entry in _matched(instance.outbound, plan.outbound):
        leaving = move(entry.start, "outbound", task.id, task.bay, instance.bays + 1, task.ready)
        blocks[task.block].seaside.append(leaving)
    return {name: Cranes(*map(sorted, cranes)) for name, cranes in blocks.items()}


def final_stock(instance: RelayInstance, blocks: dict[str, Cranes]) -> dict[str, list[int]]:
    """By block and landside bay. Departing transfers are not taken off."""
    stock = {block.id: list(block.inventory) for block in instance.blocks}
    for name, cranes in blocks.items():
        for move in cranes.landside:
            if move.kind == "inbound":
                stock[name][int(move.destination) - 1] += 1
    return stock


def _matched(tasks: Iterable[Any], entries: Iterable[Any]) -> Iterator[tuple[Any, Any]]:
    unseen = {task.id: task for task in tasks}
    return ((unseen.pop(entry.id), entry) for entry in entries if entry.id in unseen)
