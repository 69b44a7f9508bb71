"""Which of a bay's moves get a frame in the chart of its stacks, and how large the frames are."""

import math
from itertools import groupby
from typing import NamedTuple

from yardopt.problems import charts
from yardopt.problems.pickup.instance import PickupInstance
from yardopt.problems.pickup.operations import Lift, Visit, lifts_of

# In points: a cell's heights from the best down, and a frame's margins.
_CELLS = range(19, 9, -1)
_GAP, _HEADROOM, _NARROWEST_FRAME = 14, 30, 76
_LONGEST_ID_IN_A_CELL, _MOST_SINGLE_MOVES = 7, 16


class Frame(NamedTuple):
    """One move, or all those of one retrieval. `turn` counts the bay's retrievals from 1."""

    turn: int
    lifts: list[Lift]


class Sheet(NamedTuple):
    """Sizes are in points. `labels` are ids or, if those are long, the turns of the containers that leave."""

    frames: list[Frame]
    columns: int
    tiers: int
    cell: tuple[float, float]
    pitch: tuple[float, float]
    labels: dict[str, str]
    shows_ids: bool

    @property
    def height(self) -> float:
        return math.ceil(len(self.frames) / self.columns) * self.pitch[1]

    @property
    def is_labelled(self) -> bool:
        return self.cell[1] >= _CELLS[-1] and charts.fits(max(self.labels.values(), key=len), self.cell[0])

    def corner(self, place: int) -> tuple[float, float]:
        """The left end of a frame's ground, from the sheet's top left."""
        row, column = divmod(place, self.columns)
        return column * self.pitch[0], 2 - (row + 1) * self.pitch[1]


def sheet_for(instance: PickupInstance, own: list[Visit], first: int, width: float, height: float) -> Sheet:
    """For one bay's visits from turn `first` on: the finest frames that all fit, or else as many as do."""
    boxes = [box for box in instance.containers if box.bay == own[0].bay]
    shows_ids = max(len(box.id) for box in boxes) <= _LONGEST_ID_IN_A_CELL
    turns = {visit.truck.container: str(turn) for turn, visit in enumerate(own, 1)}
    labels = {box.id: charts.on_one_line(box.id) for box in boxes} if shows_ids else turns
    label_width = max(map(charts.width_of, labels.values())) + 1
    lifts = list(lifts_of(instance, own))
    highest = max(*(box.tier for box in boxes), *(lift.to_tier or 0 for lift in lifts))
    tiers = instance.tiers if instance.tiers <= highest + 2 else highest
    for frames in _choices(lifts, first):
        for size in _CELLS:
            # A bay too large for even one frame gets smaller cells.
            across = min(max(size, label_width), width / instance.stacks)
            up = min(size, max(height - _HEADROOM, 1) / tiers)
            pitch = max(across * instance.stacks, _NARROWEST_FRAME) + _GAP, up * tiers + _HEADROOM
            columns, rows = max(1, int((width + _GAP) / pitch[0])), max(1, int(height / pitch[1]))
            sheet = Sheet(frames[: columns * rows], columns, tiers, (across, up), pitch, labels, shows_ids)
            if len(frames) <= columns * rows:
                return sheet
    return sheet


def _choices(lifts: list[Lift], first: int) -> list[list[Frame]]:
    """A frame for each move, for each retrieval, and for each retrieval that relocates."""
    by_visit = groupby(lifts, key=lambda lift: lift.visit)
    retrievals = [Frame(turn, list(own)) for turn, (_, own) in enumerate(by_visit, 1) if turn >= first]
    moves = [Frame(turn, [lift]) for turn, own in retrievals for lift in own]
    digs = [frame for frame in retrievals if len(frame.lifts) > 1]
    return [moves] * (len(moves) <= _MOST_SINGLE_MOVES) + [retrievals, digs or retrievals]
