"""The validated instance."""

import math
from collections.abc import Mapping
from itertools import pairwise
from typing import Annotated, ClassVar, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from yardopt.core.errors import shown, suggestion
from yardopt.core.limits import MAX_BLOCKS, MAX_JOBS, MAX_QUEUE_STEPS, MAX_VESSEL_PERIODS, TOLERANCE
from yardopt.core.plurals import counted
from yardopt.core.records import NULL_AS_EMPTY, NUMERIC, Id, Instance, Number, Record, refuse_repeated_ids
from yardopt.problems.appointments.way import Way

MOST_HOURS = 1e6
MOST_PER_BLOCK, MOST_LANES = 10, 200
# Every shift has its cranes planned and checked, block by block. A year of one-hour shifts has 8,784.
_MOST_SHIFTS, _MOST_BLOCK_SHIFTS = 10_000, 500_000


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
        self._refuse_uneven_times()
        for table in ("blocks", "vessels"):
            refuse_repeated_ids(table, [row.id for row in getattr(self, table)])
        self._refuse_bad_blocks()
        self._refuse_bad_routes()
        blocks = dict.fromkeys(block.id for block in self.blocks)
        for row, vessel in enumerate(self.vessels, 1):
            if fault := self._fault_of(vessel, blocks):
                raise ValueError(f"vessels, row {row} (id {shown(vessel.id)}): {fault}")
        self._refuse_great_size()
        return self

    def _refuse_uneven_times(self) -> None:
        hours = {name: getattr(self, name) for name in ("horizon_hours", "shift_hours", "period_hours")}
        hours["interval_minutes"] = self.interval_minutes / 60
        for whole, part in pairwise(hours):
            count = hours[whole] / hours[part]
            if abs(count - round(count)) > TOLERANCE or round(count) < 1:
                raise ValueError(
                    f"{part} {getattr(self, part):.12g} does not divide {whole} {hours[whole]:.12g}"
                )

    def _refuse_bad_blocks(self) -> None:
        for row, block in enumerate(self.blocks, 1):
            place, most = f"blocks, row {row} (id {shown(block.id)})", self.crane.max_per_block
            if block.cranes > most:
                raise ValueError(f"{place}: it has {block.cranes} cranes, but max_per_block is {most}")
            if block.occupied > block.capacity:
                raise ValueError(f"{place}: occupied {block.occupied:g} is above capacity {block.capacity:g}")

    def _refuse_bad_routes(self) -> None:
        blocks, shift = dict.fromkeys(block.id for block in self.blocks), 60 * self.shift_hours
        first: dict[frozenset[str], tuple[int, float]] = {}
        for row, route in enumerate(self.routes, 1):
            for end in route.ends:
                if end not in blocks:
                    raise ValueError(f"routes, row {row}: {_unknown(end, blocks)}")
            if route.origin == route.to:
                raise ValueError(f"routes, row {row}: it leads from block {shown(route.to)} to itself")
            if route.minutes > shift + TOLERANCE:
                raise ValueError(
                    f"routes, row {row}: {route.minutes:g} minutes is longer than a shift of {shift:g}"
                )
            earlier, minutes = first.setdefault(frozenset(route.ends), (row, route.minutes))
            if minutes != route.minutes:
                raise ValueError(
                    f"routes, row {row}: {route.minutes:g} minutes, but row {earlier} gives {minutes:g} "
                    "for the same two blocks; a route takes one time both ways"
                )

    def _fault_of(self, vessel: Vessel, blocks: dict[str, None]) -> str | None:
        cutoff, period = vessel.cutoff_hour, self.period_hours
        for block in vessel.blocks:
            if block not in blocks:
                return _unknown(block, blocks)
        if abs((total := sum(vessel.blocks.values())) - 1) > TOLERANCE:
            return f"the shares of its blocks sum to {total:.9g}, not to 1"
        if cutoff > vessel.departure_hour:
            return f"cutoff_hour {cutoff:.12g} is after departure_hour {vessel.departure_hour:.12g}"
        longest = self.periods - (abs(cutoff - period * round(cutoff / period)) > TOLERANCE)
        if longest < max(1, math.ceil((self.min_window_hours - TOLERANCE) / period)):
            return (
                f"min_window_hours is {self.min_window_hours:g}, but the whole periods within one horizon "
                f"before its cut-off last {longest * period:g} hours"
            )
        if vessel.open_hour is None or vessel.close_hour is None:
            is_half = vessel.open_hour is not None or vessel.close_hour is not None
            return "today's window needs both open_hour and close_hour" if is_half else None
        if not 0 < vessel.close_hour - vessel.open_hour <= self.horizon_hours + TOLERANCE:
            return (
                f"today's window from {vessel.open_hour:g} to {vessel.close_hour:g} "
                "must close after it opens, and within one horizon"
            )
        return None

    def _refuse_great_size(self) -> None:
        intervals, stations = math.ceil(60 * self.longest_hours / self.interval_minutes), len(self.blocks) + 1
        if intervals * stations > MAX_QUEUE_STEPS:
            raise ValueError(
                f"the horizon and the work that may be left after it take up to {intervals:,} intervals at "
                f"{stations:,} stations, and the limit is {MAX_QUEUE_STEPS:,} in all; use longer intervals"
            )
        if self.shifts > (most := min(_MOST_SHIFTS, _MOST_BLOCK_SHIFTS // len(self.blocks))):
            raise ValueError(
                f"horizon_hours {self.horizon_hours:.12g} has {self.shifts:,} shifts, and the limit for "
                f"{counted(len(self.blocks), 'block')} is {most:,}; use longer shifts"
            )
        shares = sum(len(vessel.blocks) for vessel in self.vessels)
        if shares * self.periods > MAX_VESSEL_PERIODS:
            raise ValueError(
                f"the vessels have {shares:,} shares of blocks over {self.periods:,} periods, "
                f"and the limit is {MAX_VESSEL_PERIODS:,} in all; use longer periods"
            )


def _unknown(block: str, blocks: dict[str, None]) -> str:
    return f"no block has id {shown(block)}; {suggestion(block, blocks)}"
