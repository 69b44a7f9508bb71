"""The validated instance."""

from typing import Annotated, ClassVar, Literal, Self

from pydantic import Field, model_validator

from yardopt.core.errors import shown, suggestion
from yardopt.core.limits import MAX_BLOCKS, MAX_JOBS, TOLERANCE
from yardopt.core.records import (
    NULL_AS_EMPTY,
    NUMERIC,
    Bay,
    Duration,
    Id,
    Instance,
    Record,
    Time,
    refuse_repeated_ids,
)

# The checker could not tell the order of shorter moves.
_SHORTEST_MOVE = 1e-5

Stock = Annotated[int, Field(ge=0, le=10**6), NUMERIC]
Weight = Annotated[float, Field(ge=0, le=10**6, allow_inf_nan=False), NUMERIC]


class Block(Record):
    id: Id
    inventory: tuple[Stock, ...] = Field(description="Containers now in each landside bay")


class Inbound(Record):
    """A container that a truck brings. The plan chooses its block and landside bay."""

    id: Id
    arrival: Time


class Transfer(Record):
    """A container that the two cranes of a block relay from a landside bay to a seaside bay."""

    id: Id
    block: Id
    from_bay: Bay
    to_bay: Bay
    ready: Time


class Outbound(Record):
    """A container that leaves a seaside bay for the vessel."""

    id: Id
    block: Id
    bay: Bay
    ready: Time


class Weights(Record):
    """Of the objective's three parts."""

    makespan: Weight = 1
    waiting: Weight = 1
    spread: Weight = 1


class RelayInstance(Instance):
    """A shift's work in a yard. The lists may be given as records, dicts or DataFrames."""

    jobs_field: ClassVar[str] = "tasks"

    problem: Literal["relay"] = "relay"
    horizon: Duration = Field(description="Length of the shift; it only scales the objective")
    bays: Bay = Field(description="Bays of a block")
    landside_bays: Bay
    transfer_bays: Bay = Field(description="Width of the transfer zone; the bays beyond it are seaside")
    bay_capacity: Stock = Field(description="Most containers in a landside bay")
    handling_time: Time = Field(description="One pick or drop")
    setup_time: Time = Field(description="Before every gantry move")
    travel_time: Time = Field(description="Crane time per bay")
    clearance: Time = Field(0, description="Between one crane's stay in the transfer zone and the other's")
    weights: Weights = Weights()
    blocks: Annotated[tuple[Block, ...], Field(min_length=1, max_length=MAX_BLOCKS)]
    inbound: Annotated[tuple[Inbound, ...], Field(max_length=MAX_JOBS), NULL_AS_EMPTY] = ()
    transfers: Annotated[tuple[Transfer, ...], Field(max_length=MAX_JOBS), NULL_AS_EMPTY] = ()
    outbound: Annotated[tuple[Outbound, ...], Field(max_length=MAX_JOBS), NULL_AS_EMPTY] = ()

    @property
    def job_count(self) -> int:
        return len(self.inbound) + len(self.transfers) + len(self.outbound)

    @property
    def transfer_point(self) -> float:
        """The middle of the transfer zone, in bays."""
        return self.landside_bays + (self.transfer_bays + 1) / 2

    @property
    def room(self) -> int:
        """For how many more containers, on the landside of all blocks."""
        return sum(self.bay_capacity * self.landside_bays - sum(block.inventory) for block in self.blocks)

    @property
    def objective_in_words(self) -> str:
        makespan, waiting, spread = ("" if weight == 1 else f"{weight:g} × " for _, weight in self.weights)
        return (
            f"The objective is ({makespan}makespan + {waiting}waiting) ÷ {self.horizon:g} {self.time_unit} + "
            f"{spread}spread ÷ {len(self.blocks) * self.landside_bays:,} landside bays. Waiting is that of "
            "all trucks. The spread is the fullest landside bay less the emptiest, summed over the blocks."
        )

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.landside_bays + self.transfer_bays > self.bays:
            raise ValueError(
                f"landside_bays {self.landside_bays} and transfer_bays {self.transfer_bays} "
                f"are more than the block's {self.bays} bays"
            )
        if 2 * self.handling_time + self.setup_time + self.travel_time < _SHORTEST_MOVE:
            raise ValueError(
                f"a move must take time, at least {_SHORTEST_MOVE:g}, but handling_time is "
                f"{self.handling_time:g}, setup_time {self.setup_time:g} and travel_time {self.travel_time:g}"
            )
        if self.horizon < TOLERANCE:
            raise ValueError(f"horizon: {self.horizon:g} is too short to divide by; give the shift's length")
        if not self.job_count:
            raise ValueError("there is nothing to plan: inbound, transfers and outbound are all empty")
        if self.job_count > MAX_JOBS:
            raise ValueError(f"there are {self.job_count:,} tasks in all, and the limit is {MAX_JOBS:,}")
        for table in ("blocks", "inbound", "transfers", "outbound"):
            refuse_repeated_ids(table, [row.id for row in getattr(self, table)])
        self._refuse_bad_inventories()
        self._refuse_bad_places()
        return self

    def _refuse_bad_inventories(self) -> None:
        for row, block in enumerate(self.blocks, 1):
            place, stock = f"blocks, row {row} (id {shown(block.id)}), inventory", block.inventory
            if len(stock) != self.landside_bays:
                raise ValueError(f"{place}: {len(stock)} entries, but landside_bays is {self.landside_bays}")
            if max(stock) > self.bay_capacity:
                raise ValueError(
                    f"{place}: bay {stock.index(max(stock)) + 1} holds {max(stock)} containers, "
                    f"but bay_capacity is {self.bay_capacity}"
                )

    def _refuse_bad_places(self) -> None:
        blocks = dict.fromkeys(block.id for block in self.blocks)
        landside = "landside", range(1, self.landside_bays + 1)
        seaside = "seaside", range(self.landside_bays + self.transfer_bays + 1, self.bays + 1)
        tables = {"transfers": {"from_bay": landside, "to_bay": seaside}, "outbound": {"bay": seaside}}
        for table, fields in tables.items():
            for row, task in enumerate(getattr(self, table), 1):
                for field, (side, bays) in fields.items():
                    if task.block in blocks and getattr(task, field) in bays:
                        continue
                    place = f"{table}, row {row} (id {shown(task.id)})"
                    if task.block not in blocks:
                        raise ValueError(
                            f"{place}: no block has id {shown(task.block)}; {suggestion(task.block, blocks)}"
                        )
                    bay = getattr(task, field)
                    extent = f"bays {bays[0]} to {bays[-1]}" if bays else "no bays"
                    raise ValueError(
                        f"{place}: {field} {bay} is {self._whereabouts(bay)}, "
                        f"but must be on the {side}, which has {extent}"
                    )

    def _whereabouts(self, bay: int) -> str:
        if bay <= self.landside_bays:
            return "on the landside"
        if bay <= self.landside_bays + self.transfer_bays:
            return "in the transfer zone"
        return "on the seaside" if bay <= self.bays else f"beyond the block's {self.bays} bays"
