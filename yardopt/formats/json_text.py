"""Strict JSON in, and JSON with one table row a line out."""

import json
import math
from collections import Counter
from typing import Any

from yardopt.core.errors import InputError, shown
from yardopt.core.limits import MAX_JSON_DEPTH
from yardopt.core.validation import place

_TOO_DEEP = f"the JSON is nested more than {MAX_JSON_DEPTH} deep, the limit"


def parse_json(text: str, *, allow_nan: bool = False) -> Any:
    """With `allow_nan`, NaN and Infinity are left for whatever uses the value to refuse."""
    try:
        document = json.loads(text, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        raise InputError(_syntax_fault(text, error)) from None
    except RecursionError:
        raise InputError(_TOO_DEEP) from None
    except InputError:
        raise
    except ValueError:
        raise InputError("the JSON holds a number with thousands of digits") from None
    if isinstance(document, dict | list):
        _refuse_depth_and_nan(document, (), document, allow_nan)
    return document


def json_text(document: Any) -> str:
    """Laid out so that a person can read, edit and diff it."""
    return _laid_out(document, "") + "\n"


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields = dict(pairs)
    if len(fields) < len(pairs):
        name = Counter(name for name, _ in pairs).most_common(1)[0][0]
        first, second, *_ = (shown(value, 30) for key, value in pairs if key == name)
        owner = f" in the row with id {shown(fields['id'])}" if "id" in fields and name != "id" else ""
        raise InputError(f"field {shown(name)} is given twice{owner}, as {first} and as {second}")
    return fields


def _syntax_fault(text: str, error: json.JSONDecodeError) -> str:
    found = text[error.pos : error.pos + 30].split("\n")[0]
    if not text[error.pos :].strip():
        return f"line {error.lineno - 1}: the JSON ends too early; the file may have been cut off"
    if found[:1] in ("]", "}") and text[: error.pos].rstrip().endswith(","):
        cause = "JSON allows no comma after the last entry"
    elif found.startswith(("//", "/*", "#")):
        cause = "JSON allows no comments"
    elif found[:1] in ("'", "“", "”"):
        cause = 'JSON needs straight double quotes (")'
    elif found.startswith("```"):
        cause = "remove the ``` lines that were copied with it"
    elif error.msg == "Extra data":
        cause = "more text follows the end of the JSON"
    else:
        cause = error.msg[0].lower() + error.msg[1:].removesuffix(" at")
    return f"line {error.lineno}, column {error.colno}: not valid JSON at {shown(found)}: {cause}"


def _refuse_depth_and_nan(node: Any, path: tuple[int | str, ...], document: Any, allow_nan: bool) -> None:
    if len(path) >= MAX_JSON_DEPTH:
        raise InputError(_TOO_DEEP)
    for step, value in node.items() if isinstance(node, dict) else enumerate(node):
        if isinstance(value, dict | list):
            _refuse_depth_and_nan(value, (*path, step), document, allow_nan)
        elif isinstance(value, float) and not (allow_nan or math.isfinite(value)):
            where = place((*path, step), document)
            raise InputError(f"{where}: {json.dumps(value)} is not allowed: should be a finite number")


def _laid_out(value: Any, indent: str) -> str:
    inner = indent + " "
    if isinstance(value, dict) and value:
        lines = [f"{inner}{_one_line(str(name))}: {_laid_out(item, inner)}" for name, item in value.items()]
        return "{\n" + ",\n".join(lines) + f"\n{indent}}}"
    if isinstance(value, list) and value and isinstance(value[0], dict | list):
        return "[\n" + ",\n".join(inner + _one_line(row) for row in value) + f"\n{indent}]"
    return _one_line(value)


def _one_line(value: Any) -> str:
    return _ENCODER.encode(_tidied(value))


def _tidied(value: Any) -> Any:
    """Whole numbers lose their ".0", and what JSON cannot hold becomes null."""
    if isinstance(value, float):
        if not math.isfinite(value):
            return None
        return int(value) if value.is_integer() and abs(value) < 2**53 else value
    if isinstance(value, dict):
        return {name: _tidied(item) for name, item in value.items()}
    return [_tidied(item) for item in value] if isinstance(value, list | tuple) else value


_ENCODER = json.JSONEncoder(ensure_ascii=False, allow_nan=False)
