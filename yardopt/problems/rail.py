"""Cranes that share a rail.

Count crane k's place as its bay less k times the spacing. The rail rule then reads: two tasks clash when the
lower crane's place is beyond the higher crane's, and lie apart in time by the travel between the places.
"""

from itertools import pairwise
from typing import Annotated

from pydantic import Field

from yardopt.core.limits import MAX_BAY, MAX_CRANES
from yardopt.core.records import NUMERIC, Bay, Id, Record, Time


class Crane(Record):
    id: Id
    start_bay: Bay
    ready: Time = 0


Cranes = Annotated[tuple[Crane, ...], Field(min_length=1, max_length=MAX_CRANES)]
CraneCount = Annotated[int, Field(ge=1, le=MAX_CRANES), NUMERIC]
SafetyBays = Annotated[int, Field(ge=0, le=MAX_BAY), NUMERIC]


def refuse_cranes_out_of_order(table: str, cranes: tuple[Crane, ...]) -> None:
    for row, (lower, higher) in enumerate(pairwise(cranes), 2):
        if higher.start_bay < lower.start_bay:
            raise ValueError(
                f"{table}, row {row} (id {higher.id!r}): start_bay {higher.start_bay} is below "
                f"{lower.id!r} at bay {lower.start_bay}; list the cranes along the rail, low bays first"
            )


def clearance(bay_a: int, crane_a: int, bay_b: int, crane_b: int, spacing: int) -> int | None:
    """Bays of travel needed between two tasks, or None when they may run side by side.

    Cranes are indices along the rail, and `spacing` is `safety_bays + 1`.
    """
    ahead = (bay_a - spacing * crane_a) - (bay_b - spacing * crane_b)
    if crane_a == crane_b or ahead * (crane_b - crane_a) > 0:
        return abs(ahead)
    return None
