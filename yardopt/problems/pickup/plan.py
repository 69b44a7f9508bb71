"""The plan."""

from typing import Annotated, Any

from yardopt.core.records import NULL_AS_EMPTY, Id, Plan, Record, Start, Whole


class Relocation(Record):
    """An unknown container or stack is allowed here, for the checker to name."""

    container: Id
    to_stack: Whole


class Retrieval(Record):
    container: Id
    crane: Id
    start: Start
    relocations: Annotated[tuple[Relocation, ...], NULL_AS_EMPTY] = ()


class PickupPlan(Plan):
    retrievals: tuple[Retrieval, ...]

    def to_frames(self) -> dict[str, Any]:
        """`retrievals` as the plan holds them, and their `relocations` again as a flat table."""
        import pandas as pd

        moves = [(r.container, m.container, m.to_stack) for r in self.retrievals for m in r.relocations]
        flat = pd.DataFrame(moves, columns=["retrieval", "container", "to_stack"])
        return super().to_frames() | {"relocations": flat}
