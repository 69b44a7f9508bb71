"""Damaged CSV files, workbooks and DataFrames give a value or a clear error."""

import csv
import io
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

import openpyxl
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE

import yardopt
from tests.formats.samples import saved
from tests.formats.spreadsheet import ONE_OF_EACH, folder_of, rows_in, workbook_of
from tests.fuzz.mutations import bytes_changed, cells_changed, encoded, text_changed, xml_changed
from tests.fuzz.promise import assert_instance_or_refusal, assert_plan_or_refusal, value_or_refusal
from tests.fuzz.runs import fuzzed
from tests.fuzz.values import numbers, table_options, texts, typed_cells
from tests.support import INSTANCES, shipped, shipped_result

GATE_HEADER = ["vessel", "window_open", "window_close", "arrival_time"]
GATE_RECORDS = {
    "hours": [GATE_HEADER, *([f"V{n % 2}", "0", "24", f"{3 * n}.5"] for n in range(6))],
    "dates": [
        GATE_HEADER,
        *(["V1", "14/03/2026 06:00", "15/03/2026", f"14/03/2026 1{n}:30"] for n in range(6)),
    ],
}
ANY_CELL = texts | numbers | typed_cells

sample = cache(shipped)


@cache
def tables_of(name):
    with TemporaryDirectory() as scratch:
        return {path.stem: rows_in(path) for path in sorted(folder_of(name, Path(scratch)).iterdir())}


@cache
def saved_workbook(name):
    with TemporaryDirectory() as scratch:
        return workbook_of(name, Path(scratch)).read_bytes()


@cache
def work_list_of(name):
    frame = yardopt.work_list(sample(name), shipped_result(name))
    return list(csv.reader(io.StringIO(frame.to_csv(index=False))))


def as_csv(rows, separator=","):
    csv.writer(text := io.StringIO(), delimiter=separator).writerows(rows)
    return text.getvalue()


def as_workbook(tables):
    book = openpyxl.Workbook(write_only=True)
    for title, rows in tables.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append([_within_xml(cell) for cell in row])
    book.save(data := io.BytesIO())
    return data.getvalue()


def _within_xml(cell):
    if isinstance(cell, str):
        return ILLEGAL_CHARACTERS_RE.sub("", cell.encode(errors="replace").decode())
    return str(cell) if isinstance(cell, int) and abs(cell) > 1e308 else cell


def csv_changed(rows):
    by_cell = st.builds(as_csv, cells_changed(rows), st.sampled_from(",;\t")).map(encoded)
    return st.sampled_from([by_cell, by_cell, text_changed(as_csv(rows))]).flatmap(lambda way: way)


def table_changed(rows):
    """As CSV or, since it is slower, less often as a workbook."""
    as_sheet = cells_changed(rows, ANY_CELL).map(lambda changed: as_workbook({"Sheet": changed}))
    return st.sampled_from([csv_changed(rows)] * 3 + [as_sheet]).flatmap(lambda way: way)


@pytest.mark.parametrize("name", ONE_OF_EACH)
@fuzzed(30)
@given(data=st.data())
def test_a_folder(folder, name, data):
    (path := folder / name).mkdir(exist_ok=True)
    tables = tables_of(name)
    damaged = data.draw(st.sampled_from(["settings", *tables]))
    for title, rows in tables.items():
        saved(path, data.draw(csv_changed(rows)) if title == damaged else as_csv(rows), f"{title}.csv")
    assert_instance_or_refusal(path, shipped_result(name), **data.draw(table_options))


@fuzzed(25)
@given(name=st.sampled_from(ONE_OF_EACH), data=st.data())
def test_the_cells_of_a_workbook(folder, name, data):
    tables = tables_of(name)
    title = data.draw(st.sampled_from(["settings", *tables]))
    path = saved(folder, as_workbook(tables | {title: data.draw(cells_changed(tables[title], ANY_CELL))}))
    assert_instance_or_refusal(path, shipped_result(name), **data.draw(table_options))


@fuzzed(50)
@given(name=st.sampled_from(ONE_OF_EACH), data=st.data())
def test_the_archive_and_the_xml_of_a_workbook(folder, name, data):
    damage = data.draw(st.sampled_from([xml_changed, xml_changed, bytes_changed]))
    assert_instance_or_refusal(saved(folder, data.draw(damage(saved_workbook(name)))), shipped_result(name))


@pytest.mark.parametrize("name", ONE_OF_EACH)
@fuzzed(25)
@given(data=st.data())
def test_a_list_in_place_of_the_instances_own(folder, name, data):
    title = data.draw(st.sampled_from([title for title in tables_of(name) if title != "settings"]))
    rows = tables_of(name)[title]
    if data.draw(st.booleans()):
        table = source = saved(folder, data.draw(table_changed(rows)))
    else:
        header, *body = data.draw(cells_changed(rows, ANY_CELL)) or [[]]
        body = [[*row, *[None] * len(header)][: len(header)] for row in body]
        table, source = pd.DataFrame(body, columns=pd.Index(header, object), dtype=object), "the table of"
    options = data.draw(table_options) | {"tables": {title: table}}
    assert_instance_or_refusal(INSTANCES / f"{name}.json", shipped_result(name), source, **options)


@pytest.mark.parametrize("name", ONE_OF_EACH)
@fuzzed(25)
@given(data=st.data())
def test_a_work_list(folder, name, data):
    path = saved(folder, data.draw(table_changed(work_list_of(name))))
    assert_plan_or_refusal(path, sample(name), **data.draw(table_options))


@pytest.mark.parametrize("times", GATE_RECORDS)
@fuzzed(30)
@given(data=st.data())
def test_gate_records(folder, times, data):
    path = saved(folder, data.draw(table_changed(GATE_RECORDS[times])))
    options = {name: value for name, value in data.draw(table_options).items() if name != "time_zero"}
    outside = data.draw(st.sampled_from([None, "drop", "clip", "refuse"]))
    if fit := value_or_refusal(lambda: yardopt.fit_arrivals(path, outside=outside, **options), path):
        sample("appointments-3-3").replace(arrival_cdf=fit.arrival_cdf)
