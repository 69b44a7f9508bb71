"""The same instance under other names, in another order, in a mirror or on another scale."""

import random

# Text that a table, a model or a sort could take for something else.
_NAMES = (
    "0",
    "1",
    "01",
    "10",
    "2.5",
    "1e3",
    "-1",
    "=A1",
    "a b",
    "a,b",
    "x[1]",
    "é",
    "船",
    "None",
    "TRUE",
    "Sum",
)
_NAMING_FIELDS = ("id", "block", "container", "from", "to")
_PAIRS = ("precedence", "not_together")
# The order of cranes is their order on the rail.
_UNORDERED = (
    "tasks",
    "containers",
    "inbound",
    "transfers",
    "outbound",
    "blocks",
    "vessels",
    "routes",
    "trucks",
)


def relabelled(instance, seed):
    draw, names = random.Random(seed), {}
    spare = [name + suffix for suffix in ("_2", "_", "") for name in draw.sample(_NAMES, len(_NAMES))]

    def new(name):
        if name not in names:
            names[name] = spare.pop()
        return names[name]

    def renamed(row):
        if isinstance(row, list):
            return [new(name) for name in row]
        shares = {"blocks": {new(b): share for b, share in row["blocks"].items()}} if "blocks" in row else {}
        return row | {field: new(row[field]) for field in _NAMING_FIELDS if field in row} | shares

    return _with(instance, {name: list(map(renamed, rows)) for name, rows in _tables(instance).items()})


def reordered(instance, seed):
    draw = random.Random(seed)
    tables = {name: rows for name, rows in _tables(instance).items() if name in _UNORDERED + _PAIRS}
    return _with(instance, {name: draw.sample(rows, len(rows)) for name, rows in tables.items()})


def mirrored(instance):
    """Counts the bays from the other end. For the problems whose cranes have a `start_bay`."""

    def turned(row):
        return row | {field: 40 - bay for field, bay in row.items() if field.endswith("bay")}

    tables = {name: rows for name, rows in _tables(instance).items() if name not in _PAIRS}
    block = {"bays": 40} if instance.problem == "pickup" else {}
    return _with(instance, block | {name: list(map(turned, rows[::-1])) for name, rows in tables.items()})


def scaled(instance, factor):
    """Multiplies each time of `unloading` or `loading`."""

    def times(name, value):
        if isinstance(value, dict):
            return {field: times(field, inner) for field, inner in value.items()}
        if isinstance(value, list):
            return [times(name, row) for row in value]
        is_time = name == "ready" or name.endswith("_time")
        return value * factor if is_time and value is not None else value

    return type(instance).from_dict(times("", instance.to_dict()))


def _tables(instance):
    return {
        name: rows
        for name, rows in instance.to_dict().items()
        if isinstance(rows, list) and name != "arrival_cdf"
    }


def _with(instance, changes):
    return type(instance).from_dict(instance.to_dict() | changes)
