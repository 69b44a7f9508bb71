"""The trucks of the `tight` model when all trips are equal: they have no numbers, only turns to depart.

With K trucks, such trips fit if and only if each departure is a whole trip after the one K turns earlier.
"""

from itertools import pairwise, product
from typing import Any

from yardopt.problems.loading.models.milp_figures import Figures, Start
from yardopt.solvers.big_m import BigM
from yardopt.solvers.pyomo_writer import ModelBuilder, Rows
from yardopt.solvers.routes import Values


def build(builder: ModelBuilder, figures: Figures, big_m: BigM) -> None:
    model, boxes, turns, windows = builder.model, figures.boxes, figures.turns, figures.windows
    builder.binaries("turn", product(boxes, turns))
    builder.reals("departure", ((k, windows["departure", k][:2]) for k in turns))
    turn, departure, start = model.turn, model.departure, model.truck_start
    fleet, trip = len(figures.trucks), figures.trip[boxes[0]]

    def departs_in_turn() -> Rows:
        for i, k in product(boxes, turns):
            own, slot, off = ("truck_start", i), ("departure", k), 1 - turn[i, k]
            yield (i, k, "not before"), start[i] + big_m.between(slot, 0, own) * off >= departure[k]
            yield (i, k, "not after"), departure[k] + big_m.between(own, 0, slot) * off >= start[i]

    def head(i: str, k: int) -> Any:
        return max(windows["truck_start", i].earliest, windows["departure", k].earliest) * turn[i, k]

    def tail(i: str, k: int) -> Any:
        return max(windows["truck_start", i].cost_after, windows["departure", k].cost_after) * turn[i, k]

    def turn_has_head_and_tail() -> Rows:
        for k in turns:
            yield (k, "head"), departure[k] >= sum(head(i, k) for i in boxes)
            yield (k, "tail"), model.cost >= departure[k] + sum(tail(i, k) for i in boxes)

    def trip_has_head_and_tail() -> Rows:
        for i in boxes:
            yield (i, "head"), start[i] >= sum(head(i, k) for k in turns)
            yield (i, "tail"), model.cost >= start[i] + sum(tail(i, k) for k in turns)

    builder.rows("one_turn", ((i, sum(turn[i, k] for k in turns) == 1) for i in boxes))
    builder.rows("turn_is_taken", ((k, sum(turn[i, k] for i in boxes) == 1) for k in turns))
    builder.rows("turns_in_order", ((k, departure[k] >= departure[j]) for j, k in pairwise(turns)))
    builder.rows("truck_is_back", ((k, departure[k] >= departure[k - fleet] + trip) for k in turns[fleet:]))
    builder.rows("departs_in_turn", departs_in_turn())
    builder.rows("turn_has_head_and_tail", turn_has_head_and_tail())
    builder.rows("trip_has_head_and_tail", trip_has_head_and_tail())


def start_values(model: Any, start: Start) -> Values:
    for k, i in enumerate(start.order["truck"], 1):
        yield model.turn[i, k], 1
        yield model.departure[k], start.time["truck_start"][i]
