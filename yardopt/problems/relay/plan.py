"""The plan."""

from typing import Annotated

from yardopt.core.records import NULL_AS_EMPTY, Id, Plan, Record, Start, Whole


class PlannedInbound(Record):
    """An unknown block or bay is allowed here, for the checker to name."""

    id: Id
    block: Id
    bay: Whole
    start: Start


class PlannedTransfer(Record):
    id: Id
    landside_start: Start
    seaside_start: Start


class PlannedOutbound(Record):
    id: Id
    start: Start


class RelayPlan(Plan):
    """When each move starts, and where each inbound container goes."""

    inbound: Annotated[tuple[PlannedInbound, ...], NULL_AS_EMPTY] = ()
    transfers: Annotated[tuple[PlannedTransfer, ...], NULL_AS_EMPTY] = ()
    outbound: Annotated[tuple[PlannedOutbound, ...], NULL_AS_EMPTY] = ()
