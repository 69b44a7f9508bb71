"""Turns pydantic's list of errors into one message that names the row, the field, the value and the cause."""

from collections.abc import Mapping, Sequence
from typing import Any, get_args

from pydantic import BaseModel, ValidationError

from yardopt.core.errors import plain, shown, suggestion

_PLAIN_CAUSES = {
    "tuple_type": "should be a list",
    "model_type": "should be an object with named fields",
    "string_type": "should be text",
    "string_too_short": "should not be empty",
}


def stop_at_first_fault(schema: Any) -> None:
    """Only one fault is told, and an error for each of a million faulty rows would take gigabytes."""
    if isinstance(schema, dict) and schema.get("type") in ("list", "tuple"):
        schema["fail_fast"] = True
    for part in schema.values() if isinstance(schema, dict) else schema:
        if isinstance(part, dict | list):
            stop_at_first_fault(part)


def explain(error: ValidationError, model: type[BaseModel], fields: Mapping[str, Any]) -> str:
    faults = error.errors(include_url=False)
    # A misspelt field also shows as a missing one; the misspelling is the cause.
    fault = next((f for f in faults if f["type"] == "extra_forbidden"), faults[0])
    path, kind = fault["loc"], fault["type"]
    cause = _PLAIN_CAUSES.get(kind) or fault["msg"].removeprefix("Value error, ").removeprefix("Input ")
    if not path:
        return cause
    parent = place(path[:-1], fields)
    within = f"{parent}: " if parent else ""
    if kind == "extra_forbidden":
        return f"{within}unknown field {shown(path[-1])}; {suggestion(path[-1], _names_at(model, path[:-1]))}"
    if kind == "missing":
        if isinstance(path[-1], int):
            return f"{within}{shown(fault['input'])} should have two entries"
        return f"{within}field {shown(path[-1])} is missing"
    if kind == "too_long":
        most = fault["ctx"]["max_length"]
        if isinstance(path[-1], int):
            return f"{place(path, fields)}: {shown(fault['input'])} should have two entries"
        return too_long(place(path, fields), fault["input"], most)
    if kind == "too_short":
        return f"{place(path, fields)}: the list is empty; it needs at least one entry"
    value = "null" if fault["input"] is None else shown(fault["input"])
    return f"{place(path, fields)}: {value} is not allowed: {cause}"


def too_long(where: str, entries: Any, most: int) -> str:
    start = entries[:30] if isinstance(entries, list | tuple) else entries
    return f"{where}: {shown(start, 30)} has more than {most:,} entries, the limit"


def place(path: Sequence[int | str], fields: Any) -> str:
    """Where a value lies, in the words of a table: "tasks, row 3 (id 'c3'), bay"."""
    words = []
    for depth, step in enumerate(path):
        try:
            fields = fields[step]
        except (LookupError, TypeError):
            fields = None
        if isinstance(step, str):
            words.append(plain(step))
        elif any(isinstance(outer, int) for outer in path[:depth]):
            words.append(f"entry {step + 1}")
        else:
            label = f" (id {shown(fields['id'])})" if isinstance(fields, Mapping) and "id" in fields else ""
            words.append(f"row {step + 1}{label}")
    return ", ".join(words)


def _names_at(model: type[BaseModel], path: Sequence[int | str]) -> list[str]:
    for step in path:
        if isinstance(step, str) and step in model.model_fields:
            model = record_in(model.model_fields[step].annotation) or model
    return list(model.model_fields)


def record_in(annotation: Any) -> type[BaseModel] | None:
    """The type of a table's rows."""
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return annotation
    return next(filter(None, map(record_in, get_args(annotation))), None)
