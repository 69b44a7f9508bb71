"""Where the charts of a block's cranes show each loaded move."""

from collections.abc import Iterator
from itertools import pairwise

from matplotlib.axes import Axes

from yardopt.problems.relay.instance import RelayInstance
from yardopt.problems.relay.operations import Move, moves_of
from yardopt.problems.relay.plan import RelayPlan
from yardopt.problems.relay.plot_cranes import plot_activity, plot_paths
from yardopt.problems.spots import Rows, Spot, Spotters, bar


def _paths(
    rows: Rows, instance: RelayInstance, plan: RelayPlan, _ax: Axes, block: str, **_view: object
) -> Iterator[Spot]:
    for row, _, move in _moves(rows, instance, plan, block):
        leaves = move.start + instance.handling_time + instance.setup_time
        times = move.start, leaves, move.end - instance.handling_time, move.end
        corners = zip(times, (move.origin, move.origin, move.destination, move.destination), strict=True)
        yield from (Spot(row, *ends, is_line=True) for ends in pairwise(corners))


def _activity(rows: Rows, instance: RelayInstance, plan: RelayPlan, ax: Axes, block: str) -> Iterator[Spot]:
    levels = ax.get_yticks().tolist()
    for row, lane, move in _moves(rows, instance, plan, block):
        yield bar(row, move.start, move.end, levels[lane], 2 * levels[0])


def _moves(
    rows: Rows, instance: RelayInstance, plan: RelayPlan, block: str
) -> Iterator[tuple[int, int, Move]]:
    """Each with its row, and its crane counted from the landside."""
    row_of = {(row["stage"], row["kind"], row["id"]): index for index, row in enumerate(rows)}
    for lane, (side, moves) in enumerate(moves_of(instance, plan)[block]._asdict().items()):
        yield from ((row_of[side, move.kind, move.id], lane, move) for move in moves)


SPOTS: Spotters = {plot_paths: _paths, plot_activity: _activity}
