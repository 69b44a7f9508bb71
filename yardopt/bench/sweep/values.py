"""The setting and the values that `vary` names."""

import math
import re
from collections.abc import Iterable, Mapping
from decimal import Decimal
from itertools import islice
from numbers import Real
from typing import Any

from yardopt.bench.sweep.settings import NO_LIMIT, Setting, setting_named
from yardopt.core.errors import InputError, naming, shown
from yardopt.core.records import Instance

Vary = str | Mapping[str, str | Iterable[float | None]]

MOST_VALUES = 100
_DEFAULT_STEPS = 10
_NUMBER = r"\s*([+-]?(?:\d{1,20}(?:\.\d{1,20})?|\.\d{1,20})(?:e[+-]?\d{1,2})?)\s*"
# A third dot could belong to either end.
_PIECE = re.compile(rf"{_NUMBER}(?:\.\.(?!\.){_NUMBER}(?::{_NUMBER})?)?", re.ASCII | re.IGNORECASE)
_FORMS = "write a range 4..16, one with a step 0.5..2:0.25, or a list 4,6,9"


def read_vary(instance: Instance, vary: Vary) -> tuple[Setting, list[float]]:
    """The values are in rising order, each once."""
    given: object
    if isinstance(vary, str) and "=" in vary:
        name, _, given = vary.partition("=")
    elif isinstance(vary, Mapping) and len(vary) == 1:
        [(name, given)] = vary.items()
    else:
        raise InputError(f"{shown(vary)} should name one setting and its values, as in trucks=4..16")
    setting = setting_named(instance, str(name))
    with naming(setting.name):
        listed = _from_text(given, setting) if isinstance(given, str) else _from_numbers(given)
        values = sorted({_suited(value, setting) for value in listed})
        if not values:
            raise InputError(f"no value is given; {_FORMS}")
        if len(values) > MOST_VALUES:
            raise InputError(f"more than {MOST_VALUES} values, which is the limit")
    return setting, values


def _from_numbers(given: object) -> list[float]:
    if not isinstance(given, Iterable):
        raise InputError(f"{shown(given)} should be a list of values")
    values: list[Any] = [NO_LIMIT if value is None else value for value in islice(given, MOST_VALUES + 1)]
    if len(values) > MOST_VALUES:
        raise InputError(f"more than {MOST_VALUES} values, which is the limit")
    for value in values:
        if isinstance(value, bool) or not isinstance(value, Real | Decimal) or value != value:
            raise InputError(f"{shown(value)} is not a number")
    try:
        return [float(value) for value in values]
    except OverflowError:
        raise InputError("a value is too large") from None


def _from_text(text: str, setting: Setting) -> list[float]:
    values = []
    for piece in filter(None, map(str.strip, text.split(","))):
        if piece.lower() in ("none", "null"):
            values.append(NO_LIMIT)
        elif match := _PIECE.fullmatch(piece):
            values += map(float, _range(piece, setting, *match.groups()))
        else:
            raise InputError(f"cannot read {shown(piece)}; {_FORMS}")
    return values


def _range(piece: str, setting: Setting, start: str, end: str | None, stride: str | None) -> list[Decimal]:
    """Both ends are in it. Decimals, so that three steps of 0.1 make 0.3."""
    first, last = Decimal(start), Decimal(end or start)
    if first > last:
        raise InputError(f"{piece} runs backwards; write {end}..{start}")
    if stride is not None and Decimal(stride) <= 0:
        raise InputError(f"the step of {piece} should be above 0")
    if first == last:
        return [first]
    if stride is not None:
        step = Decimal(stride)
    else:
        step = Decimal(1) if setting.is_whole else _round_step(last - first)
    steps = math.ceil((last - first) / step)
    if steps >= MOST_VALUES:
        raise InputError(
            f"{piece} has {steps + 1:,} values, and the limit is {MOST_VALUES}; "
            f"give a longer step, as in {start}..{end}:{_round_step(last - first):f}"
        )
    return [*(first + step * index for index in range(steps)), last]


def _round_step(span: Decimal) -> Decimal:
    """The least of 1, 2 or 5 times a power of ten that crosses the span in ten steps."""
    least = span / _DEFAULT_STEPS
    steps = (Decimal(digit).scaleb(least.adjusted()) for digit in (1, 2, 5, 10))
    return next(step for step in steps if step >= least)


def _suited(value: float, setting: Setting) -> float:
    if value == NO_LIMIT:
        if not setting.takes_no_limit:
            raise InputError("none is not allowed: this setting needs a number")
        return value
    if setting.is_whole and not value.is_integer():
        raise InputError(f"{value:.12g} is not allowed: should be a whole number")
    # A value's text names its run, so values that read alike are one.
    return int(value) if setting.is_whole else float(setting.text(value + 0.0))
