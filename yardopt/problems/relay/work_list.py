"""The plan as a row for each loaded move, and back."""

import re
from collections.abc import Sequence
from typing import Any, Literal

from yardopt.core.errors import InputError, shown
from yardopt.core.records import Id, Record, Start
from yardopt.core.verdict import reported
from yardopt.core.work_list import EditedPlan, Line, WorkList, whole_jobs
from yardopt.problems.relay.instance import RelayInstance
from yardopt.problems.relay.operations import MACHINES, Move, moves_of
from yardopt.problems.relay.plan import RelayPlan

_COLUMNS = ("block", "stage", "crane", "kind", "id", "from", "to", "start", "end")
_SIDE_OF = {"inbound": "landside", "outbound": "seaside"}


class _Move(Record):
    block: Id
    stage: Literal["landside", "seaside"]
    kind: Literal["inbound", "transfer", "outbound"]
    id: Id
    to: Id | None = None
    start: Start


def _rows_of(instance: RelayInstance, plan: RelayPlan) -> list[tuple[Any, ...]]:
    handovers = {0: "truck", instance.transfer_point: "transfer zone", instance.bays + 1: "vehicle"}

    def row(block: str, side: str, move: Move) -> tuple[Any, ...]:
        places = (handovers.get(at) or f"bay {at}" for at in (move.origin, move.destination))
        crane = f"{MACHINES[side].capitalize()} {block}"
        return block, side, crane, move.kind, move.id, *places, move.start, round(move.end, 9)

    return [
        row(block, side, move)
        for block, cranes in moves_of(instance, plan).items()
        for side, moves in cranes._asdict().items()
        for move in moves
    ]


def _plan_of(instance: RelayInstance, lines: Sequence[Line[_Move]]) -> EditedPlan:
    inbound, halves, outbound = (
        [line for line in lines if line.row.kind == kind] for kind in ("inbound", "transfer", "outbound")
    )
    transfers, violations = whole_jobs("transfer", halves, tuple(MACHINES))
    plan = RelayPlan(
        inbound=[{**line.needs("id", "block", "start"), "bay": _bay_in(line)} for line in inbound],
        transfers=[
            {"id": land.row.id, "landside_start": land.row.start, "seaside_start": sea.row.start}
            for land, sea in transfers
        ],
        outbound=[line.needs("id", "start") for line in outbound],
    )
    fixed = {("transfer", task.id): task for task in instance.transfers} | {
        ("outbound", task.id): task for task in instance.outbound
    }
    misplaced = (_misplaced(line, fixed.get((line.row.kind, line.row.id))) for line in lines)
    return EditedPlan(plan, [*violations, *reported("coverage", filter(None, misplaced))])


def _bay_in(line: Line[_Move]) -> int:
    text = line.needs("to")["to"]
    if match := re.fullmatch(r"(?:bay)?\s*([0-9]{1,9})", text, re.IGNORECASE):
        return int(match[1])
    raise InputError(f"{line.place}, to: {shown(text)} is no bay; write it as in 'bay 12'")


def _misplaced(line: Line[_Move], task: Any) -> str | None:
    """Only an inbound container's block and bay are the plan's to choose."""
    row = line.row
    move = f"{row.kind} {row.id!r} ({line.place})"
    if row.stage != (side := _SIDE_OF.get(row.kind, row.stage)):
        return f"{move} is given to the {row.stage} crane, but only the {side} crane can make it"
    if task is not None and row.block != task.block:
        return f"{move} is planned in block {row.block!r}, but its container is in {task.block!r}"
    return None


WORK_LIST = WorkList(_rows_of, _COLUMNS, _Move, _plan_of)
