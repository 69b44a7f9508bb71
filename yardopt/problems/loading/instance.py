"""The validated instance."""

from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import Field, field_validator, model_validator

from yardopt.core.errors import shown
from yardopt.core.limits import MAX_JOBS
from yardopt.core.records import (
    UNIT_IN_WORDS,
    Bay,
    Duration,
    Fleet,
    Id,
    Instance,
    Record,
    Time,
    refuse_repeated_ids,
)
from yardopt.problems.rail import Cranes, refuse_cranes_out_of_order


class Container(Record):
    """Where it stands in the yard, and where the stowage plan puts it."""

    id: Id
    yard_bay: Bay
    yard_row: Bay
    yard_tier: Bay
    vessel_bay: Bay
    vessel_row: Bay
    vessel_tier: Bay
    truck_time: Time = Field(description="How long the container holds a truck")
    yard_time: Duration | None = Field(None, description="A measured yard cycle, in place of the formula")
    quay_time: Duration | None = Field(None, description="A measured quay cycle, in place of the formula")

    @property
    def yard_slot(self) -> tuple[int, int, int]:
        return self.yard_bay, self.yard_row, self.yard_tier

    @property
    def vessel_slot(self) -> tuple[int, int, int]:
        return self.vessel_bay, self.vessel_row, self.vessel_tier


class Yard(Record):
    tiers: Bay = Field(description="Highest tier")
    bay_time: Time = Field(description="Crane time per bay")
    row_time: Time = Field(description="Trolley time per row")
    tier_time: Time = Field(description="Hoist time per tier")


class Vessel(Yard):
    lift_time: Time = Field(description="Time to hoist from a truck")


class LoadingInstance(Instance):
    """A vessel to load. The lists may be given as records, dicts or DataFrames."""

    jobs_field: ClassVar[str] = "containers"

    problem: Literal["loading"] = "loading"
    trucks: Fleet = Field(description="Size of the fleet")
    yard: Yard
    vessel: Vessel
    yard_cranes: Cranes
    quay_cranes: Cranes
    containers: Annotated[tuple[Container, ...], Field(min_length=1, max_length=MAX_JOBS)]

    @property
    def objective_in_words(self) -> str:
        return f"The objective is the end of the last quay cycle, in {UNIT_IN_WORDS[self.time_unit]}."

    @field_validator("trucks", mode="before")
    @classmethod
    def _some_truck(cls, value: Any) -> Any:
        if value is None or (value in (0, "0") and not isinstance(value, bool)):
            raise ValueError("every container needs a truck, so the fleet must have at least 1")
        return value

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        for table, cranes in (("yard_cranes", self.yard_cranes), ("quay_cranes", self.quay_cranes)):
            refuse_repeated_ids(table, [crane.id for crane in cranes])
            refuse_cranes_out_of_order(table, cranes)
        ids = [container.id for container in self.containers]
        refuse_repeated_ids("containers", ids)
        _refuse_bad_slots("yard", self.yard.tiers, ids, [c.yard_slot for c in self.containers])
        _refuse_bad_slots("vessel", self.vessel.tiers, ids, [c.vessel_slot for c in self.containers])
        return self


def _refuse_bad_slots(area: str, tiers: int, ids: list[str], slots: list[tuple[int, int, int]]) -> None:
    first_row: dict[tuple[int, int, int], int] = {}
    for row, slot in enumerate(slots, 1):
        other = first_row.setdefault(slot, row)
        if slot[2] > tiers:
            cause = f"{area}_tier {slot[2]} is above the limit; {area}.tiers is {tiers}"
        elif other != row:
            cause = (
                "{} slot bay {}, row {}, tier {} ".format(area, *slot)
                + f"already holds container {shown(ids[other - 1])}; a slot takes one container"
            )
        else:
            continue
        raise ValueError(f"containers, row {row} (id {shown(ids[row - 1])}): {cause}")
