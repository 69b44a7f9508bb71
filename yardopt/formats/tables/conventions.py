"""Settling a convention, such as the order of day and month, from all of a table's cells."""

from collections.abc import Callable, Hashable, Mapping
from typing import TypeVar

from yardopt.core.errors import InputError

Spelling = TypeVar("Spelling", bound=Hashable)
Value = TypeVar("Value")


def settled(
    readings: Mapping[Spelling, Mapping[str, Value]],
    place: Callable[[Spelling], str],
    option: str,
    given: str | None,
    usual: str | None = None,
) -> dict[Spelling, Value]:
    """Each spelling's value under the one convention that fits them all.

    `readings` holds its value under each convention that can read it, of which there must be one.
    `usual` decides where the cells do not. `option` is the flag that sets `given`.
    """
    if given is not None:
        for spelling, values in readings.items():
            if given not in values:
                raise InputError(f"{place(spelling)} does not fit {option} {given}")
        return {spelling: values[given] for spelling, values in readings.items()}
    possible: list[str] = []
    witness = None
    for spelling, values in readings.items():
        fitting = list(values) if witness is None else [name for name in possible if name in values]
        if witness is not None and not fitting:
            raise InputError(
                f"{place(spelling)} is written {' or '.join(values)}, but {place(witness)} is written "
                f"{' or '.join(possible)}; write them all in one way"
            )
        if fitting != possible:
            possible, witness = fitting, spelling
    if usual in possible:
        possible = [usual]
    for spelling, values in readings.items():
        if len({values[name] for name in possible}) > 1:
            choices = " or ".join(f"{values[name]} ({name})" for name in possible)
            raise InputError(
                f"{place(spelling)} can mean {choices}, and no other cell settles it; "
                f"give {option} {' or '.join(possible)}"
            )
    return {spelling: values[possible[0]] for spelling, values in readings.items()}
