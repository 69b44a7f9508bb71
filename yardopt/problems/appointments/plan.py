"""The plan."""

from typing import Annotated

from yardopt.core.records import NULL_AS_EMPTY, Id, Plan, Record, Start, Whole
from yardopt.problems.appointments.way import Way


class Window(Record):
    vessel: Id
    open_hour: Start
    close_hour: Start


class Move(Way):
    """Of one crane. An unknown shift or block is allowed here, for the checker to name."""

    shift: Whole


class AppointmentsPlan(Plan):
    """Each vessel's delivery window, and the cranes' moves between blocks."""

    windows: tuple[Window, ...]
    moves: Annotated[tuple[Move, ...], NULL_AS_EMPTY] = ()
