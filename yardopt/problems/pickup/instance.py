"""The validated instance."""

from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from yardopt.core.errors import shown, suggestion
from yardopt.core.limits import MAX_CONTAINERS, MAX_JOBS, MAX_STACKS, MAX_TIERS
from yardopt.core.records import NUMERIC, UNIT_IN_WORDS, Bay, Id, Instance, Record, Time, refuse_repeated_ids
from yardopt.problems.rail import Cranes, SafetyBays, refuse_cranes_out_of_order

# The checker could not tell the order of shorter retrievals.
_SHORTEST_RETRIEVAL = 1e-5
# Finding the nearest name takes too long among more.
_MOST_NAMES_COMPARED = 5000

Stacks = Annotated[int, Field(ge=1, le=MAX_STACKS), NUMERIC]
Tiers = Annotated[int, Field(ge=1, le=MAX_TIERS), NUMERIC]
Position = Annotated[int, Field(ge=1), NUMERIC]
Price = Annotated[float, Field(ge=0, le=10**9, allow_inf_nan=False), NUMERIC]


def _null_as_zero(value: Any) -> Any:
    return 0 if value is None else value


class Container(Record):
    """Tier 1 is on the ground."""

    id: Id
    bay: Position
    stack: Position
    tier: Position


class Truck(Record):
    """It comes for one container, and goes by that container's id."""

    container: Id
    arrival: Time
    group: Annotated[int, Field(ge=0, le=10**12), NUMERIC] = Field(
        description="Appointment slot; within a bay, lower groups are served first"
    )


class PickupInstance(Instance):
    """An import block and its trucks. The lists may be given as records, dicts or DataFrames."""

    jobs_field: ClassVar[str] = "trucks"

    problem: Literal["pickup"] = "pickup"
    bays: Bay
    stacks: Stacks = Field(description="Stacks in each bay")
    tiers: Tiers = Field(description="The height limit")
    travel_time: Time = Field(description="Crane time per bay")
    safety_bays: SafetyBays = Field(description="Empty bays kept between neighbouring cranes")
    relocation_time: Time = Field(description="To move one container to another stack")
    retrieval_time: Time = Field(description="To load one container onto its truck")
    relocation_cost: Price = Field(description="Per relocation")
    travel_cost: Price = Field(description="Per bay that a crane travels")
    delay_cost: Price = Field(description="Per time unit that a truck stays beyond free_stay")
    free_stay: Annotated[Time, BeforeValidator(_null_as_zero)] = Field(
        0, description="From a truck's arrival until its delay counts"
    )
    max_stay: Time | None = Field(None, description="From a truck's arrival until it must be loaded")
    cranes: Cranes
    containers: Annotated[tuple[Container, ...], Field(min_length=1, max_length=MAX_CONTAINERS)]
    trucks: Annotated[tuple[Truck, ...], Field(min_length=1, max_length=MAX_JOBS)]

    @property
    def prices(self) -> dict[str, float]:
        """For each of the objective's parts."""
        return {"relocations": self.relocation_cost, "travel": self.travel_cost, "delay": self.delay_cost}

    @property
    def objective_in_words(self) -> str:
        beyond = f" beyond {self.free_stay:.12g} {self.time_unit}" * (self.free_stay > 0)
        things = {
            "relocations": "relocation",
            "travel": "bay that a crane travels, other than to give way",
            "delay": f"{UNIT_IN_WORDS[self.time_unit].removesuffix('s')} that a truck stays{beyond}",
        }
        terms = [f"{price:.12g} for each {things[name]}" for name, price in self.prices.items() if price]
        return f"The objective is a cost: {'; '.join(terms)}." if terms else "Nothing has a price."

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.retrieval_time < _SHORTEST_RETRIEVAL:
            raise ValueError(
                f"retrieval_time: {self.retrieval_time:g} is too short to put retrievals in order; "
                f"give at least {_SHORTEST_RETRIEVAL:g}"
            )
        refuse_repeated_ids("cranes", [crane.id for crane in self.cranes])
        refuse_cranes_out_of_order("cranes", self.cranes)
        refuse_repeated_ids("containers", [box.id for box in self.containers])
        self._refuse_bad_slots()
        self._refuse_bad_trucks()
        return self

    def _refuse_bad_slots(self) -> None:
        def refuse(row: int, cause: str) -> None:
            raise ValueError(f"containers, row {row} (id {shown(self.containers[row - 1].id)}): {cause}")

        row_in: dict[tuple[int, int, int], int] = {}
        for row, box in enumerate(self.containers, 1):
            if box.bay > self.bays or box.stack > self.stacks or box.tier > self.tiers:
                field = next(f for f in ("bay", "stack", "tier") if getattr(box, f) > getattr(self, f"{f}s"))
                size = getattr(self, f"{field}s")
                refuse(row, f"{field} {shown(getattr(box, field))} is outside the block: {field}s is {size}")
            if (first := row_in.setdefault((box.bay, box.stack, box.tier), row)) != row:
                holder = f"{shown(self.containers[first - 1].id)} of row {first}"
                refuse(row, f"bay {box.bay}, stack {box.stack}, tier {box.tier} already holds {holder}")
        for (bay, stack, tier), row in row_in.items():
            if tier > 1 and (bay, stack, tier - 1) not in row_in:
                refuse(row, f"it floats at tier {tier} of bay {bay}, stack {stack}: tier {tier - 1} is empty")

    def _refuse_bad_trucks(self) -> None:
        first_row = dict.fromkeys((box.id for box in self.containers), 0)
        for row, truck in enumerate(self.trucks, 1):
            name = truck.container
            if name not in first_row:
                hint = f"; {suggestion(name, first_row)}" if len(first_row) <= _MOST_NAMES_COMPARED else ""
                raise ValueError(f"trucks, row {row}: container {shown(name)} is not in the block{hint}")
            if first := first_row[name]:
                raise ValueError(
                    f"trucks, row {row}: container {shown(name)} already has the truck of row {first}"
                )
            first_row[name] = row
