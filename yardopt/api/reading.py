"""Opening instances and results, whatever their format."""

import os
import re
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from yardopt.api.checking import PlanLike, as_plan, problem_of
from yardopt.core.errors import InputError, naming, shown, suggestion
from yardopt.core.files import PathLike
from yardopt.core.records import Instance
from yardopt.core.result import Result
from yardopt.formats.baplie import EDIFACT_START, read_stowage
from yardopt.formats.brp import BRP_START, BrpOptions, read_brp
from yardopt.formats.discharge import DischargeOptions, discharge
from yardopt.formats.documents import instance_from, refuse_instance_as_result, result_from
from yardopt.formats.json_text import parse_json
from yardopt.formats.qcsp import read_qcsp
from yardopt.formats.text import read_text

SOURCE_FORMATS = ("json", "baplie", "qcsp", "brp")


class ReadOptions(BrpOptions, DischargeOptions):
    """The options of all formats."""


def read(path: PathLike, *, source_format: str | None = None, **options: Any) -> Instance:
    """Open an instance: our JSON, a QCSP or BRP benchmark file or a BAPLIE message, told apart by content.

    A BAPLIE needs `port` and `cranes`, and takes the other fields of `DischargeOptions`. A BRP file takes
    `tiers`, the height limit. What the file leaves in doubt is reported as a warning on the `yardopt` logger.
    """
    if source_format is not None and source_format not in SOURCE_FORMATS:
        raise InputError(
            f"unknown format {shown(source_format)}; {suggestion(source_format, SOURCE_FORMATS)}"
        )
    settings = ReadOptions(**options)
    with naming(_valid_path(path)):
        name = Path(path).stem.encode(errors="replace").decode()  # a file's name need not be valid Unicode
        text = read_text(path)
        source_format = source_format or _format_of(text)
        for option in options:
            owner, kind = ("brp", "BRP file") if option in BrpOptions.model_fields else ("baplie", "BAPLIE")
            if owner != source_format:
                raise InputError(f"{shown(option)} applies to a {kind}, but this is {source_format.upper()}")
        if source_format == "baplie":
            return discharge(read_stowage(text), settings, name)
        if source_format == "brp":
            return read_brp(text, settings, name)
        return read_qcsp(text, name) if source_format == "qcsp" else instance_from(parse_json(text), name)


def read_result(path: PathLike) -> Result:
    """Open a stored result whole. Its figures are as stored; `check` judges its plan."""
    with naming(_valid_path(path)):
        return result_from(parse_json(read_text(path)))


def read_plan(path: PathLike, instance: Instance) -> PlanLike:
    """Open a plan for `instance`: the whole result if the file is one of ours, or else just its plan."""
    problem = problem_of(instance)
    with naming(_valid_path(path)):
        # Whatever another program writes around a plan, an infinite bound included, is not judged.
        document = parse_json(read_text(path), allow_nan=True)
        if not isinstance(document, Mapping):
            raise InputError(f"expected a result or a plan, found {shown(document)}")
        refuse_instance_as_result(document)
        stated = document.get("problem") or problem.name
        if stated == problem.name:
            with suppress(InputError):
                return result_from(document)
        try:
            return {"plan": None} if document.get("plan", {}) is None else as_plan(instance, document)
        except InputError:
            if stated == problem.name:
                raise
            raise InputError(
                f"the plan is for {shown(stated)}, but the instance is {problem.name!r}"
            ) from None


def _valid_path(path: PathLike) -> PathLike:
    if not isinstance(path, str | os.PathLike) or "\0" in os.fspath(path) or not os.fspath(path):
        raise InputError(f"expected the path of a file, found {shown(path)}")
    return path


def _format_of(text: str) -> str:
    if re.match(r"\s*\[\s*[0-9]", text):
        return "qcsp"
    if re.match(r"\s*([\[{]|//|/\*|```json)", text):
        return "json"
    if EDIFACT_START.search(text, 0, 10_000):
        return "baplie"
    if BRP_START.match(text):
        return "brp"
    start = shown(text.lstrip()[:40].split("\n")[0])
    raise InputError(f"not a JSON instance, a QCSP or BRP file or a BAPLIE message: it starts with {start}")
