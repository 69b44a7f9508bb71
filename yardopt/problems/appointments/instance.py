"""The validated instance."""

from collections.abc import Mapping
from itertools import pairwise
from typing import Annotated, ClassVar, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from yardopt.core.limits import MAX_BLOCKS, MAX_JOBS, TOLERANCE
from yardopt.core.records import NULL_AS_EMPTY, NUMERIC, Id, Instance, Number, Record
from yardopt.problems.appointments.validation import refuse_contradictions, refuse_great_size
from yardopt.problems.appointments.way import Way

MOST_HOURS = 1e6
MOST_PER_BLOCK, MOST_LANES = 10, 200


def _rising_from_0_to_1(shares: tuple[float, ...]) -> tuple[float, ...]:
    if len(shares) < 2 or abs(shares[0]) > TOLERANCE or abs(shares[-1] - 1) > TOLERANCE:
        raise ValueError("should be the share that has arrived at each point, from 0 at first to 1 at last")
    for point, (before, share) in enumerate(pairwise(shares), 2):
        if share < before:
            raise ValueError(f"should never fall, but goes from {before:g} to {share:g} at point {point}")
    return (0.0, *(min(max(share, 0.0), 1.0) for share in shares[1:-1]), 1.0)


def _at_most_all(share: float) -> float:
    if share > 1 + TOLERANCE:
        raise ValueError("should be a share from 0 to 1, not a count or a percentage")
    return share


def _by_block(shares: object) -> object:
    if not isinstance(shares, Mapping):
        raise ValueError('should give each block\'s share, as in {"B1": 0.6, "B2": 0.4}')
    return shares


Shares = Annotated[
    dict[Id, Annotated[Number, Field(ge=0), AfterValidator(_at_most_all)]], BeforeValidator(_by_block)
]
Hour = Annotated[Number, Field(ge=-MOST_HOURS, le=MOST_HOURS)]
Length = Annotated[Number, Field(ge=1e-3, le=MOST_HOURS)]
Rate = Annotated[Number, Field(ge=1e-3, le=1e6)]
Amount = Annotated[Number, Field(ge=0, le=1e9)]
Curve = Annotated[tuple[Number, ...], Field(max_length=10_001), AfterValidator(_rising_from_0_to_1)]


class Vessel(Record):
    id: Id
    containers: Amount = Field(description="Export containers that trucks will bring")
    cutoff_hour: Hour
    departure_hour: Hour
    blocks: Shares = Field(description="Each block's share of the containers")
    arrival_cdf: Curve | None = Field(None, description="In place of the instance's")
    open_hour: Hour | None = Field(None, description="Of today's window")
    close_hour: Hour | None = None


class Block(Record):
    id: Id
    cranes: Annotated[int, Field(ge=0), NUMERIC] = Field(description="There at hour 0")
    capacity: Amount
    occupied: Amount = Field(0, description="Containers that stay throughout")


class Route(Way):
    """A crane can make this move, both ways."""

    minutes: Annotated[Number, Field(ge=0)]


class Gate(Record):
    lanes: Annotated[int, Field(ge=1, le=MOST_LANES), NUMERIC]
    trucks_per_hour: Rate = Field(description="Of each lane")


class Crane(Record):
    moves_per_hour: Rate
    service_cv: Annotated[Number, Field(ge=0, le=10)] = Field(description="Standard deviation over mean")
    max_per_block: Annotated[int, Field(ge=1, le=MOST_PER_BLOCK), NUMERIC]


class AppointmentsInstance(Instance):
    """A repeating schedule of vessels, and the yard that takes their exports. Names carry their units."""

    jobs_field: ClassVar[str] = "vessels"

    problem: Literal["appointments"] = "appointments"
    time_unit: Literal["s", "min", "h"] = Field("h", description="Not used: each field's name has its unit")
    horizon_hours: Length = Field(description="After this the vessel schedule repeats")
    period_hours: Length = Field(description="The grid of the windows")
    shift_hours: Length = Field(description="Cranes move at the start of a shift")
    interval_minutes: Length = Field(description="One step of the queues")
    min_window_hours: Annotated[Number, Field(ge=0, le=MOST_HOURS)]
    containers_per_truck: Annotated[Number, Field(ge=0.01, le=100)]
    bilevel: bool = Field(True, description="Each shift's moves must leave the least overflow in that shift")
    gate: Gate
    crane: Crane
    arrival_cdf: Curve = Field(description="Share arrived at equally spaced points of a window")
    blocks: Annotated[tuple[Block, ...], Field(min_length=1, max_length=MAX_BLOCKS)]
    routes: Annotated[tuple[Route, ...], NULL_AS_EMPTY] = ()
    vessels: Annotated[tuple[Vessel, ...], Field(min_length=1, max_length=MAX_JOBS)]

    @property
    def shifts(self) -> int:
        """In the horizon."""
        return round(self.horizon_hours / self.shift_hours)

    @property
    def periods_per_shift(self) -> int:
        """Windows open and close at the edges of periods."""
        return round(self.shift_hours / self.period_hours)

    @property
    def intervals_per_period(self) -> int:
        """The queues advance by intervals."""
        return round(60 * self.period_hours / self.interval_minutes)

    @property
    def periods(self) -> int:
        """In the horizon."""
        return self.shifts * self.periods_per_shift

    @property
    def has_todays_windows(self) -> bool:
        """Whether every vessel has `open_hour` and `close_hour`, so that a saving can be stated."""
        return all(vessel.open_hour is not None for vessel in self.vessels)

    @property
    def containers_by_block(self) -> dict[str, float]:
        """All vessels' containers, shared out by block id."""
        totals = dict.fromkeys((block.id for block in self.blocks), 0.0)
        for vessel in self.vessels:
            for block, share in vessel.blocks.items():
                totals[block] += vessel.containers * share
        return totals

    @property
    def longest_hours(self) -> float:
        """Under any plan the queues are empty by then."""
        loads, gate = self.containers_by_block.values(), self.gate
        trucks = sum(loads) / self.containers_per_truck
        work = trucks / (gate.lanes * gate.trucks_per_hour) + max(loads) / self.crane.moves_per_hour
        # The last containers fade out, more slowly the more the service times vary.
        fading = (1 + self.crane.service_cv**2) / self.crane.moves_per_hour + 1 / gate.trucks_per_hour
        return self.horizon_hours + work + 40 * (fading + self.interval_minutes / 60)

    @property
    def objective_in_words(self) -> str:
        return "The objective is the truck-hours spent waiting at the gate and in the yard."

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        refuse_contradictions(self)
        refuse_great_size(self)
        return self
