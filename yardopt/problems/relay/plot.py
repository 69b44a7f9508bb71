"""Charts of a valid plan: a block's cranes over time, where the inbound containers go, and the stock."""

from functools import partial

import numpy as np
from matplotlib.axes import Axes

from yardopt.core.problem import Panel
from yardopt.problems import charts
from yardopt.problems.heat_map import Counts, heat_map, height_for
from yardopt.problems.relay.instance import RelayInstance
from yardopt.problems.relay.operations import Cranes, final_stock, moves_of
from yardopt.problems.relay.plan import RelayPlan
from yardopt.problems.relay.plot_cranes import last_to_end, mean_move, plot_activity, plot_paths, whole_window

__all__ = ["panels", "plot_activity", "plot_allocation", "plot_paths", "plot_stock"]

# In lengths of a mean move: the longest chart in which one can still be read, and a close-up.
_LONGEST_READABLE, _CLOSE_UP = 45, 24
_MOST_MOVES_IN_AN_OVERVIEW = 200


def panels(instance: RelayInstance, plan: RelayPlan) -> list[Panel]:
    height = height_for(len(instance.blocks))
    allocation = Panel("Where the inbound containers go", height, partial(plot_allocation, instance, plan))
    stock = Panel("Final stock on the landside", height, partial(plot_stock, instance, plan))
    return [*_crane_panels(instance, plan), *([allocation] if instance.inbound else []), stock]


def plot_allocation(instance: RelayInstance, plan: RelayPlan, ax: Axes) -> None:
    """How many inbound containers each landside bay of each block gets."""
    added = _stock(instance, plan) - np.array([block.inventory for block in instance.blocks])
    _yard_map(ax, instance, added, charts.COLOURS[2], "inbound containers", ("In all", added.sum(axis=1)))


def plot_stock(instance: RelayInstance, plan: RelayPlan, ax: Axes) -> None:
    """Each landside bay's inventory and inbound containers, and each block's spread."""
    stock = _stock(instance, plan)
    meaning = f"containers, in bays that hold {instance.bay_capacity:,}"
    _yard_map(ax, instance, stock, charts.COLOURS[5], meaning, ("Spread", np.ptp(stock, axis=1)))


def _crane_panels(instance: RelayInstance, plan: RelayPlan) -> list[Panel]:
    blocks = moves_of(instance, plan)
    block = last_to_end(blocks)
    cranes, name = blocks[block], charts.short(block)
    title = f"The cranes of block {name}" + ", which ends last" * (len(blocks) > 1)
    paths = partial(plot_paths, instance, plan, block=block)
    first, last = whole_window(cranes)
    if last - first <= _LONGEST_READABLE * mean_move(cranes):
        return [Panel(title, 3.4, paths)]
    window = _busiest_window(cranes, _CLOSE_UP * mean_move(cranes))
    has_room = sum(map(len, cranes)) <= _MOST_MOVES_IN_AN_OVERVIEW
    overview = paths if has_room else partial(plot_activity, instance, plan, block=block)
    return [
        Panel(title, 2.6 if has_room else 1.7, overview, framed=window),
        Panel(f"Close-up of the frame: block {name} at its busiest", 3.4, partial(paths, window=window)),
    ]


def _busiest_window(cranes: Cranes, length: float) -> charts.Window:
    """The one in which most moves start; of equals the latest, since the end decides the makespan."""
    starts = np.sort([move.start for own in cranes for move in own])
    # The rest of the window is a margin, and room for the last move to end.
    counts = np.searchsorted(starts, starts + 0.92 * length) - np.arange(len(starts))
    busiest = float(starts[np.flatnonzero(counts == counts.max())[-1]])
    earliest, latest = whole_window(cranes)
    first = max(earliest, min(busiest - 0.02 * length, latest - 0.99 * length))
    return first, first + length


def _stock(instance: RelayInstance, plan: RelayPlan) -> Counts:
    return np.array(list(final_stock(instance, moves_of(instance, plan)).values()))


def _yard_map(
    ax: Axes, instance: RelayInstance, counts: Counts, colour: str, meaning: str, totals: tuple[str, Counts]
) -> None:
    heat_map(ax, counts, [block.id for block in instance.blocks], colour, meaning, totals)
    ax.set_xlabel("Landside bay")
    # Above the names, since long ones fill the margin.
    charts.write(
        ax, "Block", (0.5, -0.5), (-4, 9), ha="right", size=9, color=charts.GREY, annotation_clip=False
    )
