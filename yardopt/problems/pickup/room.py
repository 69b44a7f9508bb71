"""Whether a bay has the room to dig its containers out.

Digging to tier t needs `tiers − t` free slots in the bay, and each retrieval frees one. A relocated container
has no more slots above it than are free, so it can always be dug out again. Room therefore depends on the
order of the retrievals alone, and never on where the relocations go.
"""

from collections import Counter
from itertools import groupby

from yardopt.core.errors import shown
from yardopt.problems.pickup.instance import PickupInstance


def earliest_turns(instance: PickupInstance) -> list[int]:
    """For each truck, how many of its bay must have been served before its container can be dug out."""
    stock, elsewhere = (
        Counter([box.bay for box in instance.containers]),
        (instance.stacks - 1) * instance.tiers,
    )
    if max(stock.values()) - 1 <= elsewhere:
        return [0] * len(instance.trucks)
    boxes = {box.id: box for box in instance.containers}
    wanted = (boxes[truck.container] for truck in instance.trucks)
    return [max(0, stock[box.bay] - box.tier - elsewhere) for box in wanted]


def lack_of_room(instance: PickupInstance) -> str | None:
    """Why some bay cannot be served in any order."""
    turns = earliest_turns(instance)
    if not any(turns):
        return None
    boxes = {box.id: box for box in instance.containers}
    queue = sorted(
        (boxes[truck.container].bay, truck.group, turn, truck.container)
        for truck, turn in zip(instance.trucks, turns, strict=True)
    )
    for bay, trucks in groupby(queue, key=lambda entry: entry[0]):
        for served, (_, _, turn, name) in enumerate(trucks):
            if turn > served:
                box, short = boxes[name], turn - served
                return (
                    f"Bay {bay} is too full to dig out container {shown(name)} (stack {box.stack}, tier "
                    f"{box.tier}): when its turn comes, the other stacks lack room for {short} of the "
                    f"containers above it, with the height limit of {instance.tiers}."
                )
    return None
