"""A suite's instances, read or generated, and their reference values."""

import csv
import glob
import math
import os
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import yardopt
from yardopt.bench.suite import Source, Suite
from yardopt.bench.workload import Case, Reference
from yardopt.core.errors import InputError, naming, shown
from yardopt.core.records import Instance


def data_folder() -> Path:
    return Path(os.environ.get("YARDOPT_DATA") or "../shared/data")


def load_cases(suite: Suite, folder: Path) -> dict[str, Case]:
    """By name, in the suite's order. Paths in the suite start from `folder`."""
    references = read_references(folder / suite.reference, suite.reference_is_plan) if suite.reference else {}
    cases: dict[str, Case] = {}
    for row, source in enumerate(suite.instances, 1):
        with naming(f"instances, row {row}"):
            named = _named_instances(source, folder)
            found = [pair for pair in named if source.has_reference in (None, pair[0] in references)]
            if source.count not in (None, len(found)):
                where = f". {_how_to_obtain(source)}" if source.data else ""
                raise InputError(f"found {len(found)} instances, but count is {source.count}{where}")
            if not found:
                raise InputError("has_reference leaves none of these instances")
            for name, instance in found:
                if name in cases:
                    raise InputError(f"two instances are named {shown(name)}; tell them apart with name")
                cases[name] = Case(instance, source.group, references.get(name))
    if suite.reference and not any(case.reference for case in cases.values()):
        raise InputError(f"reference: {suite.reference} lists none of the instances, such as {shown(name)}")
    return cases


def read_references(path: Path, is_plan: bool = True) -> dict[str, Reference]:
    with naming(path):
        try:
            table = csv.DictReader(path.read_text(encoding="utf-8-sig").splitlines(), restval="")
            rows = list(table)
        except (OSError, UnicodeDecodeError, csv.Error) as error:
            raise InputError(f"cannot read: {getattr(error, 'strerror', error)}") from None
        for column in ("instance", "value"):
            if column not in (table.fieldnames or ()):
                raise InputError(f"the column {column!r} is missing")
        references: dict[str, Reference] = {}
        for number, row in enumerate(rows, 1):
            with naming(f"row {number}"):
                if row["instance"] in references:
                    raise InputError(f"{shown(row['instance'])} is listed twice")
                value, caveat = _objective(row["value"]), row.get("caveat", "")
                references[row["instance"]] = Reference(value, caveat, is_plan)
        return references


def _objective(text: str) -> float:
    try:
        if 0 <= float(text) < math.inf:
            return float(text)
    except ValueError:
        pass
    raise InputError(f"value {shown(text)} should be a number, zero or more")


def _named_instances(source: Source, folder: Path) -> Iterator[tuple[str, Instance]]:
    paths = _paths(source, folder)
    for settings in source.settings:
        for path in paths:
            instance = yardopt.read(path, **settings)
            yield _name(source, instance, settings | {"file": path.stem}), instance
        if source.generate:
            for seed in source.seeds or (settings.get("seed", 0),):
                seeded = settings | {"seed": seed}
                instance = yardopt.generate(source.generate, **seeded)
                yield _name(source, instance, seeded), instance


def _name(source: Source, instance: Instance, settings: dict[str, Any]) -> str:
    fields = settings | {"name": instance.name}
    try:
        return source.name.format_map(fields)
    except (LookupError, ValueError, AttributeError, TypeError):
        known = ", ".join(f"{{{field}}}" for field in fields)
        raise InputError(f"name {shown(source.name)} cannot be filled in; it may use {known}") from None


def _paths(source: Source, folder: Path) -> list[Path]:
    root = data_folder() if source.data else folder
    paths = []
    for pattern in source.data or source.files:
        # Path.glob refuses an absolute pattern.
        matches = sorted(glob.glob(pattern, root_dir=root), key=_natural_order)  # noqa: PTH207
        if not matches:
            where = f". {_how_to_obtain(source)}" if source.data else ""
            raise InputError(f"no file matches {shown(pattern)} in {root}{where}")
        paths += [root / match for match in matches]
    return paths


def _how_to_obtain(source: Source) -> str:
    return (
        f"Public data is not shipped: set YARDOPT_DATA to the folder that holds it. {source.obtain}".strip()
    )


def _natural_order(name: str) -> list[int | str]:
    return [int(part) if index % 2 else part for index, part in enumerate(re.split(r"(\d+)", name))]
