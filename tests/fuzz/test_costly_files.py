"""Small files on which a careless reader would spend minutes or gigabytes."""

import json
import re

import pytest

from tests.formats.samples import BRP, QCSP, baplie, saved
from tests.formats.spreadsheet import ONE_OF_EACH, workbook_of
from tests.fuzz.mutations import parts_of, zipped
from tests.fuzz.test_limits import changed
from tests.support import INSTANCES

UNLOADING, LOADING, RELAY, APPOINTMENTS, PICKUP = ONE_OF_EACH
DISCHARGE = ("--port", "NLRTM", "--cranes", 2)
SHIP = INSTANCES / f"{UNLOADING}.json"
MILLION = 1_000_000


@pytest.fixture
def parts(tmp_path):
    """Of a workbook whose first sheet holds the settings, and whose third the tasks."""
    return parts_of(workbook_of(UNLOADING, tmp_path).read_bytes())


@pytest.fixture
def is_read(capped, folder):
    def run(content, *options):
        return capped("convert", saved(folder, content), "--out", folder / "out.json", *options).code == 0

    return run


def test_the_counts_in_a_header_reserve_nothing(refusal_of, is_read):
    assert "999,999,999,999 stacks" in refusal_of(BRP.replace("3 6", "999999999999 6", 1))
    assert "999,999,999,999 containers" in refusal_of(BRP.replace("3 6", "3 999999999999", 1))
    assert is_read(QCSP.replace("[5, 2, 2, 0, 2,", "[1e15, 1e15, 1e15, 0, 1e15,"))


def test_a_qcsp_file_with_millions_of_lists(refusal_of):
    assert "more than 2,000,000 pairs" in refusal_of(QCSP + "[1,2]" * 5 * MILLION)


@pytest.mark.parametrize(("name", "table"), [(UNLOADING, "precedence"), (APPOINTMENTS, "routes")])
def test_a_million_faulty_rows(refusal_of, name, table):
    assert f"{table}, row 1" in refusal_of(changed(name, **{table: [{}] * MILLION}))


def test_a_million_faulty_entries_in_one_row(refusal_of):
    assert "entry 1" in refusal_of(changed(RELAY, blocks__0__inventory=[-1] * MILLION))


def test_a_million_faulty_rows_of_a_plan(refusal, folder):
    plan = {"problem": "unloading", "status": "feasible", "plan": {"tasks": [{}] * MILLION}}
    assert "tasks, row 1" in refusal("check", SHIP, saved(folder, json.dumps(plan)))


def test_an_unknown_id_among_many_long_ones(refusal_of):
    tasks = [{"id": f"{'ab' * 48}{n}", "bay": 1, "crane_time": 1} for n in range(20_000)]
    assert "no task has id" in refusal_of(changed(UNLOADING, tasks=tasks, precedence=[["ba" * 50, "b"]]))


def test_a_baplie_whose_one_position_has_thousands_of_stacks(refusal_of):
    cells = (
        f"{bay:03}{row:02}{tier}" for bay in range(2, 400, 4) for row in range(40) for tier in ("02", "82")
    )
    joints = (f"{bay:03}0004 BEANR" for bay in range(4, 400, 4))
    assert "pairs" in refusal_of(baplie(*cells, *joints), *DISCHARGE, seconds=10)


def test_a_baplie_with_too_many_containers_in_few_cells(refusal_of):
    text = baplie("0020082").replace("UNT", "EQD+CN+A'" * MILLION + "UNT")
    assert "the limit is 50,000" in refusal_of(text, *DISCHARGE)


@pytest.mark.parametrize(
    "cell",
    ["B1: 1;" + " " * 130_000 + "x", "B1: 0," + "1" * 130_000 + " x:", "1" * 130_000 + ":", "{" * 130_000],
    ids=["spaces", "digits", "name", "braces"],
)
@pytest.mark.parametrize("column", ["blocks", "arrival_cdf", "containers", "cutoff_hour"])
def test_a_long_cell(refusal, folder, column, cell):
    row = {"id": "V", "containers": 1, "cutoff_hour": 12, "departure_hour": 18, "blocks": "B1", column: cell}
    path = saved(folder, "\t".join(row) + "\n" + "\t".join(map(str, row.values())))
    assert column in refusal("solve", INSTANCES / f"{APPOINTMENTS}.json", "--table", f"vessels={path}")


def test_a_wide_header_over_many_short_rows(refusal, folder):
    path = saved(folder, "id,bay,crane_time" + "," * 100_000 + "\n" + "a,1,1\n" * 20_000)
    assert "already used" in refusal("solve", SHIP, "--table", f"tasks={path}")


def test_ranges_that_span_the_whole_sheet(is_read, parts):
    merged = b'</sheetData><mergeCells><mergeCell ref="H1:XFD1048576"/></mergeCells>'
    sheet = re.sub(rb'<dimension ref="[^"]*"', b'<dimension ref="A1:XFD1048576"', parts[name := _sheet(3)])
    assert is_read(zipped(parts | {name: sheet.replace(b"</sheetData>", merged)}))


def test_a_row_far_below_the_last_that_a_sheet_has(refusal_of, parts):
    sheet = parts[_sheet(3)].replace(b"</sheetData>", b'<row r="99999999999"/></sheetData>')
    assert "more than 1,048,576 rows" in refusal_of(zipped(parts | {_sheet(3): sheet}))


def test_many_sheets_with_cells_in_the_last_column(is_read, parts):
    rows = "".join(f'<row r="{n}"><c r="XFD{n}"><v>1</v></c></row>' for n in range(1, 101))
    assert is_read(zipped(_with_sheets(parts, 100, rows)))


def test_thousands_of_sheets(refusal_of, parts):
    assert "1,001 sheets" in refusal_of(zipped(_with_sheets(parts, 996, "")))
    assert "20,005 sheets" in refusal_of(zipped(_with_sheets(parts, 20_000, "")))


def _sheet(number):
    return f"xl/worksheets/sheet{number}.xml"


def _with_sheets(parts, count, rows):
    numbers, schemas = range(100, 100 + count), "http://schemas.openxmlformats.org"
    xml = f'<worksheet xmlns="{schemas}/spreadsheetml/2006/main"><sheetData>{rows}</sheetData></worksheet>'
    kind = f"{schemas}/officeDocument/2006/relationships"
    sheets = "".join(f'<sheet xmlns:r="{kind}" name="{n}" sheetId="{n}" r:id="x{n}"/>' for n in numbers)
    links = "".join(
        f'<Relationship Type="{kind}/worksheet" Target="/{_sheet(n)}" Id="x{n}"/>' for n in numbers
    )
    for name, end, more in [
        ("workbook.xml", "</sheets>", sheets),
        ("_rels/workbook.xml.rels", "</Rel", links),
    ]:
        parts = parts | {f"xl/{name}": parts[f"xl/{name}"].decode().replace(end, more + end)}
    return parts | {_sheet(n): xml for n in numbers}
