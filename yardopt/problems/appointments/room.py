"""The rule of capacity: the blocks that a set of windows overfills, and with whose containers."""

import math
from collections.abc import Iterator

from yardopt.core.limits import TOLERANCE
from yardopt.problems.appointments.instance import AppointmentsInstance, Block
from yardopt.problems.appointments.operations import Windows, shares_in_stock, stock

_MOST_VESSELS_NAMED = 3


def overfull(instance: AppointmentsInstance, windows: Windows) -> Iterator[str]:
    held = stock(instance, windows)
    for block, most, period in zip(instance.blocks, held.max(axis=0), held.argmax(axis=0), strict=True):
        if most > block.capacity + TOLERANCE:
            yield (
                f"block {block.id!r} has {most:.9g} containers in the period from hour "
                f"{period * instance.period_hours:g}, but its capacity is {block.capacity:.9g} "
                f"({_owners(instance, windows, block, period)})"
            )


def lack_of_room(instance: AppointmentsInstance) -> str | None:
    """Why no plan exists. The latest and shortest windows take the least room in every period."""
    period = instance.period_hours
    shortest = period * max(1, math.ceil((instance.min_window_hours - TOLERANCE) / period))
    closes = {v.id: period * math.floor((v.cutoff_hour + TOLERANCE) / period) for v in instance.vessels}
    breach = next(overfull(instance, {name: (end - shortest, end) for name, end in closes.items()}), None)
    return breach and f"A block is too small: even with the latest and shortest windows, {breach}."


def _owners(instance: AppointmentsInstance, windows: Windows, block: Block, period: int) -> str:
    vessels = [vessel for vessel in instance.vessels if vessel.blocks.get(block.id)]
    shares = (by_period[period] for by_period in shares_in_stock(instance, vessels, windows))
    held = {v.id: v.containers * v.blocks[block.id] * share for v, share in zip(vessels, shares, strict=True)}
    largest = sorted((name for name in held if held[name]), key=lambda name: -held[name])
    parts = [f"{held[name]:.6g} for vessel {name!r}" for name in largest[:_MOST_VESSELS_NAMED]]
    if others := largest[_MOST_VESSELS_NAMED:]:
        parts.append(f"{sum(held[name] for name in others):.6g} for {len(others):,} more")
    return ", ".join(parts + [f"{block.occupied:.6g} occupied"] * (block.occupied > 0))
