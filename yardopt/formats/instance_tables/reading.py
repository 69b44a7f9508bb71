"""Instances from a workbook or a folder, and from any instance with some of its lists replaced."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import Any

from yardopt.core.errors import EmptyError, InputError, naming, shown
from yardopt.core.files import PathLike
from yardopt.core.records import Instance
from yardopt.formats.code_pages import Hints
from yardopt.formats.instance_tables.bundle import Bundle, Source, bundle_at
from yardopt.formats.instance_tables.draft import Draft
from yardopt.formats.instance_tables.layout import SETTINGS
from yardopt.formats.instance_tables.settings import (
    MOST_SETTINGS,
    SETTING_COLUMNS,
    instance_type_in,
    settings_in,
)
from yardopt.formats.tables.options import TableOptions
from yardopt.formats.tables.table import is_frame, require_table_source, sheets_of, table_among
from yardopt.formats.tables.workbook import is_workbook


@dataclass(frozen=True)
class Request:
    """`tables` has a path or a DataFrame for each list to replace, and `headers` the user's own headers."""

    tables: Mapping[str, Any]
    headers: Mapping[str, str]
    options: TableOptions


def read_tables(path: PathLike, default_name: str, request: Request) -> Instance:
    """Errors name their file."""
    with bundle_at(path) as bundle:
        draft = _draft_of_settings(bundle, default_name, request)
        bundle.mind_the_rest([SETTINGS, *draft.layout.listings])
        replaced = _take_tables(draft, request)
        for name, listing in draft.layout.listings.items():
            if name in replaced:
                continue
            if source := bundle.source_of(name):
                with suppress(*([] if listing.required else [EmptyError])):
                    draft.take(listing, source)
            elif listing.required:
                raise InputError(f"{bundle.lack_of(name)}; add it, or give --table {name}=FILE")
    return draft.validated()


def with_tables(
    path: PathLike, instance_type: type[Instance], document: Mapping[str, Any], request: Request
) -> Instance:
    """`document` is what `path` holds. Errors name their file."""
    draft = Draft(str(path), instance_type, dict(document), request.options, request.headers)
    _take_tables(draft, request)
    return draft.validated()


def _draft_of_settings(bundle: Bundle, default_name: str, request: Request) -> Draft:
    if (source := bundle.source_of(SETTINGS)) is None:
        raise InputError(
            f"{bundle.lack_of(SETTINGS)}. An instance has its settings and a table for each list: "
            "`yardopt convert` makes a template of any example, and --table NAME=FILE brings in one list"
        )
    with naming(source.file), source.sheets(Hints(request.options.encoding)) as sheets:
        table = table_among(
            sheets, SETTING_COLUMNS, source.file, usual_sheet=SETTINGS, max_rows=MOST_SETTINGS
        )
        instance_type = instance_type_in(table)
        settings, rows = settings_in(table, instance_type, request.options)
    places = {name: f"{source.file}: {row}" for name, row in rows.items()}
    document = {"name": default_name, **settings}
    return Draft(str(bundle.path), instance_type, document, request.options, request.headers, places)


def _take_tables(draft: Draft, request: Request) -> set[str]:
    draft.refuse_unknown_headers()
    taken: set[str] = set()
    has_workbook = False
    for name, table in request.tables.items():
        with naming("--table"):
            listing = draft.layout.listing_named(name)
            require_table_source(table)
            if listing.name in taken:
                raise InputError(f"{shown(listing.name)} is given twice")
        file = f"the table of {listing.name}" if is_frame(table) else str(table)
        with naming(file):
            sheet = request.options.sheet if not is_frame(table) and is_workbook(table) else None
        draft.take(listing, Source(listing.name, file, partial(sheets_of, table)), sheet)
        taken.add(listing.name)
        has_workbook |= sheet is not None
    if request.options.sheet is not None and not has_workbook:
        raise InputError(f"sheet {shown(request.options.sheet)} was asked for, but no --table is a workbook")
    return taken
