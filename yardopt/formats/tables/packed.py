"""A list of numbers, or shares by name, in one cell."""

import ast
import json
import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any

from yardopt.core.errors import shown
from yardopt.formats.tables.numbers import number_readings

_PLAIN_NAME = re.compile(r"\w([\w ./-]*\w)?")
# Possessive, since trying every way to split a long run of spaces or digits would take minutes.
_SHARE = re.compile(
    r"\s*+([^:=;,|\n]++)[:=]\s*+([^;,|\s%]++(?:,[0-9]++(?![^;,|\n]*[:=]))?)"
    r"(\s*+%)?(?:\s*+(?:[;,|]|$)|[^\S\n]*+\n)"
)


def packed(value: Sequence[float] | Mapping[str, float]) -> str:
    if not isinstance(value, Mapping):
        return " ".join(map(_short, value))
    if all(map(_PLAIN_NAME.fullmatch, value)):
        return "; ".join(f"{name}: {_short(share)}" for name, share in value.items())
    return json.dumps(value, ensure_ascii=False)


def numbers_in(text: str) -> list[float]:
    """A comma is a decimal mark only where something else parts the numbers. Raises `ValueError`."""
    text = text.strip("[]() ")
    items = re.split(r"\s*[;|]\s*|,?\s+", text.rstrip(";|,"))
    return [_number(item) for item in (items if len(items) > 1 else items[0].split(","))]


def shares_in(text: str) -> dict[str, Any]:
    """ "B1: 0.6; B2: 40%", a JSON object, or one name that has it all. Raises `ValueError`."""
    if text.startswith("{"):
        return _without_repeats(_pairs_in_braces(text))
    if not re.search("[:=]", text):
        return {text: 1}
    pairs, at = [], 0
    while at < len(text):
        if not (match := _SHARE.match(text, at)):
            raise ValueError("should give each share as in 'B1: 0.6; B2: 0.4'")
        pairs.append((match[1].strip(), _number(match[2]) / (100 if match[3] else 1)))
        at = match.end()
    return _without_repeats(pairs)


def _pairs_in_braces(text: str) -> list[tuple[Any, Any]]:
    with suppress(ValueError, RecursionError):
        return list(json.loads(text, object_pairs_hook=list))
    # pandas writes a dict as Python does.
    with suppress(ValueError, SyntaxError, TypeError, RecursionError, MemoryError):
        if isinstance(node := ast.parse(text, mode="eval").body, ast.Dict):
            keys = [str(ast.literal_eval(key)) for key in node.keys if key]
            return list(zip(keys, map(ast.literal_eval, node.values), strict=True))
    raise ValueError('should give each share as in {"B1": 0.6, "B2": 0.4}')


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    shares: dict[str, Any] = {}
    for name, share in pairs:
        if name in shares:
            raise ValueError(f"names {shown(name)} twice")
        shares[name] = share
    return shares


def _number(text: str) -> float:
    """Without a mark for thousands, so either mark is the decimal one."""
    readings = number_readings(text.replace(",", "."))
    if "point" not in readings:
        raise ValueError(f"holds {shown(text)}, which is not a number")
    return readings["point"]


def _short(number: float) -> str:
    return repr(number).removesuffix(".0")
