"""Saving instances and results."""

import os
from pathlib import Path

from yardopt.api.reporting import REPORT_ENDINGS, write_report
from yardopt.core.errors import InputError, shown
from yardopt.core.files import PathLike, is_folder, valid_path, write_text
from yardopt.core.records import Instance, Plan
from yardopt.core.result import Result
from yardopt.formats.instance_tables.writing import write_instance_folder, write_instance_workbook
from yardopt.formats.json_text import json_text

TABLE_ENDINGS = (".csv", ".xlsx")


def write(item: Instance | Result | Plan, path: PathLike, *, instance: Instance | None = None) -> None:
    """Save as JSON, or as tables if the path asks for them. A file is replaced whole or not at all.

    An instance becomes a workbook under the ending .xlsx, and CSV files in a folder under no ending.
    A result or a plan becomes a work list under .csv or .xlsx, which needs the `instance`.
    """
    if not isinstance(item, Instance | Result | Plan):
        raise InputError(f"expected an instance, a result or a plan, found {shown(item)}")
    ending = Path(valid_path(path)).suffix.lower()
    if isinstance(item, Instance) and names_a_folder(path):
        write_instance_folder(item, path)
    elif ending in REPORT_ENDINGS and ending not in TABLE_ENDINGS:
        raise InputError(f"{path}: a page or a picture is written by yardopt.write_report")
    elif ending in (".tsv", ".xls", ".xlsm", ".ods"):
        raise InputError(f"{path}: tables are written as .xlsx or .csv, not as {ending}")
    elif ending not in TABLE_ENDINGS:
        write_text(path, json_text(item.to_dict()))
    elif isinstance(item, Instance):
        refuse_one_csv(path)
        write_instance_workbook(item, path)
    elif instance is None:
        raise InputError(f"{path}: a work list shows bays and end times, so pass instance=... as well")
    else:
        write_report(instance, item, path)


def names_a_folder(path: PathLike) -> bool:
    """A pipe, a device or a file that is there already gets JSON, though it has no ending."""
    if is_folder(path) or os.fspath(path).endswith(("/", os.sep)):
        return True
    return not Path(path).suffix and not os.path.lexists(path)


def refuse_one_csv(path: PathLike) -> None:
    if Path(path).suffix.lower() == ".csv":
        folder = Path(path).with_suffix("")
        raise InputError(
            f"{path}: an instance has several tables; write a folder of CSV files, as in {folder}/, "
            "or use the ending .xlsx or .json"
        )
