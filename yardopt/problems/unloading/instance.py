"""The validated instance."""

from graphlib import CycleError, TopologicalSorter
from numbers import Real
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import BeforeValidator, Field, WithJsonSchema, model_validator

from yardopt.core.errors import shown, suggestion
from yardopt.core.limits import MAX_JOBS
from yardopt.core.records import (
    DIGITS,
    NUMERIC,
    UNIT_IN_WORDS,
    Bay,
    Duration,
    Fleet,
    Id,
    Instance,
    Pairs,
    Record,
    Time,
    refuse_repeated_ids,
)
from yardopt.problems.rail import Cranes, SafetyBays, refuse_cranes_out_of_order


def _restore_leading_zeros(value: Any) -> Any:
    is_whole = isinstance(value, Real) and not isinstance(value, bool) and value % 1 == 0
    text = f"{int(value):07d}" if is_whole else value
    if not (isinstance(text, str) and len(text) == 7 and text.isascii() and text.isdigit()):
        raise ValueError("a slot has seven digits: three for the bay, two for the row, two for the tier")
    return text


Slot = Annotated[
    str,
    BeforeValidator(_restore_leading_zeros),
    DIGITS,
    WithJsonSchema(
        {"type": ["string", "integer"], "pattern": "^[0-9]{7}$", "minimum": 0, "maximum": 9999999}
    ),
]
TruckWeight = Annotated[float, Field(ge=0, le=100, allow_inf_nan=False), NUMERIC]


class Task(Record):
    """A container, or a group of containers that one crane lifts without a break."""

    id: Id
    bay: Bay
    crane_time: Duration
    truck_time: Time = Field(0, description="The truck's round trip")
    slot: Slot | None = Field(None, description="Stowage cell, BBBRRTT")


class UnloadingInstance(Instance):
    """A vessel to discharge. The lists may be given as records, dicts or DataFrames."""

    jobs_field: ClassVar[str] = "tasks"

    problem: Literal["unloading"] = "unloading"
    travel_time: Time = Field(description="Crane time per bay")
    safety_bays: SafetyBays = Field(description="Empty bays between neighbouring cranes")
    trucks: Fleet | None = Field(None, description="Size of the shared fleet; null for no limit")
    truck_weight: TruckWeight = Field(0.4, description="w in max(end + w * (end + truck_time))")
    one_crane_per_bay: bool = Field(True, description="All tasks of a bay go to one crane")
    cranes: Cranes
    tasks: Annotated[tuple[Task, ...], Field(min_length=1, max_length=MAX_JOBS)]
    precedence: Pairs = Field((), description="Pairs [a, b]: a ends before b starts")
    not_together: Pairs = Field((), description="Pairs that may not overlap in time")

    @property
    def objective_in_words(self) -> str:
        unit = UNIT_IN_WORDS[self.time_unit]
        if not self.truck_weight:
            return f"The objective is the end of the last lift, in {unit}."
        return (
            f"The objective is a lift's end plus {self.truck_weight:g} times the moment its truck is back, "
            f"in {unit}, for the task where that sum is largest."
        )

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        ids = [task.id for task in self.tasks]
        refuse_repeated_ids("cranes", [crane.id for crane in self.cranes])
        refuse_repeated_ids("tasks", ids)
        refuse_cranes_out_of_order("cranes", self.cranes)
        _refuse_bad_pairs("precedence", self.precedence, ids)
        _refuse_bad_pairs("not_together", self.not_together, ids)
        _refuse_cycle(self.precedence)
        return self


def _refuse_bad_pairs(table: str, pairs: tuple[tuple[str, str], ...], ids: list[str]) -> None:
    known = set(ids)
    for row, pair in enumerate(pairs, 1):
        for name in pair:
            if name not in known:
                raise ValueError(f"{table}, row {row}: no task has id {shown(name)}; {suggestion(name, ids)}")
        if pair[0] == pair[1]:
            raise ValueError(f"{table}, row {row}: task {shown(pair[0])} is paired with itself")


def _refuse_cycle(precedence: tuple[tuple[str, str], ...]) -> None:
    graph: TopologicalSorter[str] = TopologicalSorter()
    for first, second in precedence:
        graph.add(second, first)
    try:
        graph.prepare()
    except CycleError as error:
        cycle = [shown(name) for name in error.args[1]]
        listed = cycle if len(cycle) <= 12 else [*cycle[:10], "...", cycle[-1]]
        raise ValueError(f"precedence: no plan can follow the cycle {' before '.join(listed)}") from None
