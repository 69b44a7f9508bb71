"""The plan."""

from typing import Annotated, Any

from yardopt.core.errors import InputError, shown
from yardopt.core.records import NULL_AS_EMPTY, Document, Id, Plan, Record, Start, Whole


class Relocation(Record):
    """An unknown container or stack is allowed here, for the checker to name."""

    container: Id
    to_stack: Whole


class Retrieval(Record):
    container: Id
    crane: Id
    start: Start
    relocations: Annotated[tuple[Relocation, ...], NULL_AS_EMPTY] = ()


class _RelocationRow(Relocation):
    retrieval: Id


class _Tables(Document):
    retrievals: tuple[Retrieval, ...]
    relocations: Annotated[tuple[_RelocationRow, ...], NULL_AS_EMPTY]

    def nested(self) -> list[Retrieval]:
        moves = {entry.container: list(entry.relocations) for entry in self.retrievals}
        for row, move in enumerate(self.relocations, 1):
            if move.retrieval not in moves:
                raise InputError(f"relocations, row {row}: retrieval {shown(move.retrieval)} is not planned")
            moves[move.retrieval].append(Relocation(container=move.container, to_stack=move.to_stack))
        return [r.model_copy(update={"relocations": tuple(moves[r.container])}) for r in self.retrievals]


class PickupPlan(Plan):
    """The relocations may also come as a table of their own, as `to_frames` gives them."""

    retrievals: tuple[Retrieval, ...]

    def __init__(self, /, **fields: Any) -> None:
        super().__init__(**{"retrievals": _Tables(**fields).nested()} if "relocations" in fields else fields)

    def to_frames(self) -> dict[str, Any]:
        """`retrievals`, and their `relocations`, top first, each with the container of its `retrieval`."""
        import pandas as pd

        moves = [(r.container, m.container, m.to_stack) for r in self.retrievals for m in r.relocations]
        return {
            "retrievals": super().to_frames()["retrievals"].drop(columns="relocations"),
            "relocations": pd.DataFrame(moves, columns=["retrieval", "container", "to_stack"]),
        }
