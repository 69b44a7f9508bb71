"""The settings of an instance that a sweep can vary."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import partial
from types import NoneType, UnionType
from typing import Annotated, Any, Union, get_args, get_origin

from yardopt.bench.sweep import cranes
from yardopt.core.errors import InputError, shown, suggestion
from yardopt.core.records import Instance, Record

# Stands for a limit that is null in the instance, so that it sorts after every number.
NO_LIMIT = math.inf

# Of these one asks how many are enough. Those that count something have a noun.
_NOUNS = {
    "trucks": "truck",
    "cranes": "crane",
    "yard_cranes": "yard crane",
    "quay_cranes": "quay crane",
    "gate.lanes": "lane",
}
_OTHER_MEANS = {
    "bay_capacity",
    "containers_per_truck",
    "crane.max_per_block",
    "crane.moves_per_hour",
    "gate.trucks_per_hour",
    "max_stay",
    "stacks",
    "tiers",
}

# For each list of cranes on a rail, the bays where they have work.
_WORKED_BAYS: dict[tuple[str, str], Callable[[Any], list[int]]] = {
    ("unloading", "cranes"): lambda instance: [task.bay for task in instance.tasks],
    ("loading", "yard_cranes"): lambda instance: [box.yard_bay for box in instance.containers],
    ("loading", "quay_cranes"): lambda instance: [box.vessel_bay for box in instance.containers],
    ("pickup", "cranes"): lambda instance: _bays_with_trucks(instance),
}


@dataclass(frozen=True)
class Setting:
    name: str
    is_whole: bool
    # The instance's own value.
    current: float
    # The instance's fields that change with a value.
    changes: Callable[[Any], dict[str, Any]] = field(repr=False, compare=False)
    takes_no_limit: bool = False
    placing: str = ""

    @property
    def counts_things(self) -> bool:
        return self.name in _NOUNS

    @property
    def is_means(self) -> bool:
        """Whether more of it should help."""
        return self.counts_things or self.name in _OTHER_MEANS

    @property
    def is_price(self) -> bool:
        """Whether it changes how plans are scored, rather than which plans exist."""
        return "weight" in self.name or self.name.endswith("_cost") or self.name in ("horizon", "free_stay")

    @property
    def is_time(self) -> bool:
        """Whether it is in the instance's time unit."""
        return self.name.endswith(("_time", "_stay")) or self.name in ("horizon", "clearance")

    def text(self, value: float) -> str:
        if value == NO_LIMIT:
            return "no limit"
        return str(int(value)) if self.is_whole else f"{value:.12g}"

    def phrase(self, *values: float) -> str:
        """Such as "9 trucks", "1, 2 or 3 cranes" or "max_stay 1800"."""
        numbers = [self.text(value) for value in values if value != NO_LIMIT]
        listed = " or ".join(filter(None, [", ".join(numbers[:-1]), *numbers[-1:]]))
        if self.counts_things:
            named = f"{listed} {_NOUNS[self.name]}" + "s" * (numbers != ["1"])
        else:
            named = f"{self.name} {listed}"
        if NO_LIMIT in values:
            return f"{named} or no limit" if numbers else f"no limit on {self.name}"
        return named


def setting_named(instance: Instance, name: str) -> Setting:
    settings = {setting.name: setting for setting in (*_fleets(instance), *_numbers(instance))}
    plain = name.strip().lower().replace("-", "_")
    if plain in settings:
        return settings[plain]
    if plain.partition(".")[0] in type(instance).model_fields and not _is_group(instance, plain):
        raise InputError(
            f"{shown(name)} is not a numeric setting of {instance.problem}; "
            f"expected one of {', '.join(settings)}"
        )
    if (instance.problem, plain) == ("relay", "cranes"):
        raise InputError("a relay block always has two cranes, so their number cannot be varied")
    # The nearest name to "lanes" is "gate.lanes", and to "cranes" in loading either kind.
    longer = [repr(known) for known in settings if plain and plain in known]
    hint = f"did you mean {' or '.join(longer)}?" if longer else suggestion(plain, settings)
    raise InputError(f"{instance.problem} has no setting {shown(name)}; {hint}")


def _is_group(instance: Instance, name: str) -> bool:
    return isinstance(getattr(instance, name.partition(".")[0]), Record)


def _numbers(instance: Instance) -> Iterator[Setting]:
    for name, value in instance:
        if isinstance(value, Record):
            for inner in type(value).model_fields:
                yield from _number(value, inner, f"{name}.{inner}", partial(_nested, name, value, inner))
        else:
            yield from _number(instance, name, name, partial(_plain, name))


def _number(owner: Record, attribute: str, name: str, changes: Any) -> Iterator[Setting]:
    kinds, value = _kinds(type(owner).model_fields[attribute].annotation), getattr(owner, attribute)
    if kinds & {int, float}:
        yield Setting(name, int in kinds, NO_LIMIT if value is None else value, changes, NoneType in kinds)


def _kinds(annotation: Any) -> set[Any]:
    origin, inner = get_origin(annotation), get_args(annotation)
    if origin is Annotated:
        return _kinds(inner[0])
    return set().union(*map(_kinds, inner)) if origin in (Union, UnionType) else {origin or annotation}


def _plain(name: str, value: float) -> dict[str, Any]:
    return {name: None if value == NO_LIMIT else value}


def _nested(group: str, record: Record, name: str, value: float) -> dict[str, Any]:
    return {group: record.model_dump() | {name: value}}


def _fleets(instance: Any) -> Iterator[Setting]:
    for (problem, name), bays_of in _WORKED_BAYS.items():
        if problem == instance.problem:
            own = getattr(instance, name)
            changes = partial(_rail, name, own, set(bays_of(instance)))
            yield Setting(name, True, len(own), changes, placing=cranes.ON_RAIL)
    if instance.problem == "appointments":
        fleet = sum(block.cranes for block in instance.blocks)
        yield Setting("cranes", True, fleet, partial(_blocks, instance), placing=cranes.IN_BLOCKS)


def _rail(name: str, own: Any, worked_bays: set[int], count: int) -> dict[str, Any]:
    return {name: cranes.on_rail(own, worked_bays, count)}


def _blocks(instance: Any, count: int) -> dict[str, Any]:
    return {"blocks": cranes.in_blocks(instance, count)}


def _bays_with_trucks(instance: Any) -> list[int]:
    wanted = {truck.container for truck in instance.trucks}
    return [box.bay for box in instance.containers if box.id in wanted]
