"""Saving instances and results."""

from pathlib import Path

from yardopt.api.reporting import REPORT_ENDINGS, write_report
from yardopt.core.errors import InputError, shown
from yardopt.core.files import PathLike, write_text
from yardopt.core.records import Instance, Plan
from yardopt.core.result import Result
from yardopt.formats.json_text import json_text

TABLE_ENDINGS = (".csv", ".xlsx")


def write(item: Instance | Result | Plan, path: PathLike, *, instance: Instance | None = None) -> None:
    """Save as JSON. The file is replaced whole or not at all.

    A path ending in .csv or .xlsx gets the plan as a work list instead, which needs the `instance`.
    """
    if not isinstance(item, Instance | Result | Plan):
        raise InputError(f"expected an instance, a result or a plan, found {shown(item)}")
    ending = Path(path).suffix.lower()
    if ending in REPORT_ENDINGS and ending not in TABLE_ENDINGS:
        raise InputError(f"{path}: a page or a picture is written by yardopt.write_report")
    if ending not in TABLE_ENDINGS:
        write_text(path, json_text(item.to_dict()))
    elif isinstance(item, Instance):
        raise InputError(f"{path}: an instance is written as JSON; use the ending .json")
    elif instance is None:
        raise InputError(f"{path}: a work list shows bays and end times, so pass instance=... as well")
    else:
        write_report(instance, item, path)
