"""Charts of one block's two cranes over time."""

from itertools import pairwise
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

from yardopt.core.errors import InputError, shown, suggestion
from yardopt.core.limits import TOLERANCE
from yardopt.problems import charts
from yardopt.problems.charts import Window
from yardopt.problems.relay.instance import RelayInstance
from yardopt.problems.relay.operations import MACHINES, Cranes, Move, moves_of
from yardopt.problems.relay.plan import RelayPlan

# Its corners, as (time, position).
Leg = list[tuple[float, float]]

_COLOURS = {"landside": charts.COLOURS[0], "seaside": charts.COLOURS[1]}
_ZONE = "#f6ecc4"
_LINES: dict[str, dict[str, Any]] = {
    "loaded": {"linewidth": 2.4, "linestyle": "-"},
    "empty": {"linewidth": 1.1, "linestyle": (0, (3, 1.5))},
    "waiting": {"linewidth": 1.2, "linestyle": (0, (1, 1.6)), "alpha": 0.7},
}
_SHADES = {"loaded": 1.0, "empty": 0.4, "waiting": 0.1}
_MOST_VECTOR_MOVES = 1000
# Names go on moves this many points wide, or on so few moves that they cannot crowd.
_NARROWEST_NAMED, _FEW_MOVES = 12, 12
_PERIODS, _LANE = 72, 0.85


def plot_paths(
    instance: RelayInstance,
    plan: RelayPlan,
    ax: Axes,
    block: str | int | None = None,
    window: Window | None = None,
) -> None:
    """Where both cranes are. By default in the block that ends last, and for all of its work.

    `window` is the first and last time to show, in the instance's unit.
    """
    name, cranes, (first, last) = _chosen(instance, plan, block, window)
    charts.time_axis(ax, last, instance.time_unit, 0.01 if window is None else 0, first)
    _bay_axis(ax, instance)
    in_view = {
        side: [move for move in moves if move.end > first and move.start < last]
        for side, moves in cranes._asdict().items()
    }
    count = sum(map(len, in_view.values()))
    # Thick lines would run together where moves are short.
    move_points = mean_move(cranes) * charts.points_per_unit(ax)[0]
    thinning = min(1.0, 0.55 + move_points / 30)
    for side, moves in cranes._asdict().items():
        for state, legs in _legs(instance, side, moves).items():
            seen = [leg for leg in legs if leg[-1][0] > first and leg[0][0] < last]
            style = _LINES[state] | {"linewidth": _LINES[state]["linewidth"] * thinning}
            lines = LineCollection(seen, color=_COLOURS[side], label=f"{side} {state}", zorder=3, **style)
            lines.set_rasterized(count > _MOST_VECTOR_MOVES)
            ax.add_collection(lines, autolim=False)
        if move_points >= _NARROWEST_NAMED or count <= _FEW_MOVES:
            _name_moves(ax, instance, in_view[side], _COLOURS[side])
    if not count:
        ax.text(0.5, 0.25, "No loaded moves", color=charts.GREY, ha="center", transform=ax.transAxes)
    keys: list[charts.Key] = [(Patch(color=_COLOURS[side]), _crane(side, name)) for side in MACHINES]
    keys += [(Line2D([], [], color=charts.GREY, **style), state.title()) for state, style in _LINES.items()]
    charts.legend(ax, [*keys, (Patch(color=_ZONE), "Transfer zone")])


def plot_activity(
    instance: RelayInstance,
    plan: RelayPlan,
    ax: Axes,
    block: str | int | None = None,
    window: Window | None = None,
) -> None:
    """For paths too dense to read: the shares of each period that a crane is loaded, empty and waiting."""
    name, cranes, (first, last) = _chosen(instance, plan, block, window)
    charts.time_axis(ax, last, instance.time_unit, 0.01 if window is None else 0, first)
    edges = np.linspace(first, last, _PERIODS + 1)
    for lane, (side, moves) in enumerate(cranes._asdict().items()):
        floor = np.full(_PERIODS, float(lane))
        for state, legs in _legs(instance, side, moves).items():
            top = floor + _LANE * charts.in_use([(leg[0][0], leg[-1][0]) for leg in legs]).means(edges)
            style: dict[str, Any] = {"color": _COLOURS[side], "alpha": _SHADES[state]}
            ax.stairs(top, edges, baseline=floor, fill=True, linewidth=0, label=f"{side} {state}", **style)
            floor = top
    ax.set_ylim(0, 1 + _LANE)
    ax.set_yticks([_LANE / 2, 1 + _LANE / 2], [side.title() for side in MACHINES])
    ax.tick_params(axis="y", length=0)
    ax.grid(False)
    keys = [(Patch(color=_COLOURS[side]), _crane(side, name)) for side in MACHINES]
    keys += [(Patch(fc=charts.GREY, alpha=shade), state.title()) for state, shade in _SHADES.items()]
    charts.legend(ax, keys)


def last_to_end(blocks: dict[str, Cranes]) -> str:
    return max(blocks, key=lambda name: max((own[-1].end for own in blocks[name] if own), default=0))


def whole_window(cranes: Cranes) -> Window:
    """From 0, unless most of the chart would then lie before the work."""
    first = min((own[0].start for own in cranes if own), default=0)
    last = max((own[-1].end for own in cranes if own), default=1)
    return (first - 0.01 * (last - first) if first > last / 2 else 0), last


def mean_move(cranes: Cranes) -> float:
    lengths = [move.end - move.start for own in cranes for move in own]
    return sum(lengths) / max(1, len(lengths))


def _chosen(
    instance: RelayInstance, plan: RelayPlan, block: str | int | None, window: Window | None
) -> tuple[str, Cranes, Window]:
    blocks = moves_of(instance, plan)
    name = last_to_end(blocks) if block is None else str(block)
    if name not in blocks:
        raise InputError(f"no block has id {shown(name)}; {suggestion(name, blocks)}")
    return name, blocks[name], charts.valid_window(window) or whole_window(blocks[name])


def _legs(instance: RelayInstance, side: str, moves: list[Move]) -> dict[str, list[Leg]]:
    """A plan does not say when an empty crane drives. It is drawn so that no crane waits in the zone."""
    handling, setup = instance.handling_time, instance.setup_time
    legs: dict[str, list[Leg]] = {state: [] for state in _LINES}
    for start, end, _, _, origin, to, _ in moves:
        legs["loaded"].append(
            [(start, origin), (start + handling + setup, origin), (end - handling, to), (end, to)]
        )
    for before, move in pairwise(moves):
        here, there = before.destination, move.origin
        drive = setup + instance.travel_time * abs(there - here)
        if side == "landside":
            leaves, wait = before.end, [(before.end + drive, there), (move.start, there)]
        else:
            leaves, wait = move.start - drive, [(before.end, here), (move.start - drive, here)]
        legs["empty"].append([(leaves, here), (leaves + setup, here), (leaves + drive, there)])
        if wait[1][0] - wait[0][0] > TOLERANCE:
            legs["waiting"].append(wait)
    return legs


def _bay_axis(ax: Axes, instance: RelayInstance) -> None:
    end = instance.bays + 1
    ax.set_ylim(-0.07 * end, 1.07 * end)
    round_bays = MaxNLocator(6, integer=True, steps=[1, 2, 5, 10]).tick_values(0, end)
    bays = [int(bay) for bay in round_bays if 0.06 * end < bay < 0.94 * end]
    ax.set_yticks([0, *bays, end], ["Trucks", *(f"Bay {bay}" for bay in bays), "Vehicles"])
    edge = instance.landside_bays + 0.5
    ax.axhspan(edge, edge + instance.transfer_bays, color=_ZONE, linewidth=0, zorder=0)


def _name_moves(ax: Axes, instance: RelayInstance, moves: list[Move], colour: str) -> None:
    """At the end away from the zone, where the other crane cannot be, and only clear of the name before."""
    across, (left, right) = charts.points_per_unit(ax)[0], ax.get_xlim()
    taken_until = left
    for move in moves:
        outwards = move.destination > instance.transfer_point
        time = move.end - instance.handling_time / 2 if outwards else move.start + instance.handling_time / 2
        name = charts.short(move.id)
        half = charts.width_of(name) / across / 2
        in_view, time = left <= time <= right, min(max(time, left + half), right - half)
        if in_view and taken_until <= time - half + TOLERANCE:
            at, shift = ((time, move.destination), 7) if outwards else ((time, move.origin), -7)
            charts.write(ax, name, at, (0, shift), color=colour, zorder=4)
            taken_until = time + half


def _crane(side: str, block: str) -> str:
    return f"{MACHINES[side].capitalize()} {charts.short(block)}"
