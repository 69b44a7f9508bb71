import json
import shutil

import pytest

import yardopt
from tests.support import INSTANCES, shipped

SAMPLE = "instances/gate-history-synthetic.csv"
IN_DOUBT = "Ship;Open;Close;In\n" + "".join(
    f"V;03/04/2026 00:00;04/04/2026 00:00;03/04/2026 {hour}:00\n" for hour in (6, 18)
)


@pytest.fixture(autouse=True)
def instances(folder):
    shutil.copytree(INSTANCES, folder / "instances")


def test_what_is_printed_or_written_can_be_pasted_into_an_instance(run, folder):
    printed, written = run(f"fit-arrivals {SAMPLE}"), run(f"fit-arrivals {SAMPLE} --out curve.json")
    assert (printed.code, written.code) == (0, 0) and "300 records of 4 vessels" in printed.err
    assert printed.out == (folder / "curve.json").read_text()
    instance = shipped("appointments-3-3").replace(**json.loads(printed.out))
    assert instance.arrival_cdf == yardopt.fit_arrivals(SAMPLE).arrival_cdf


def test_the_options_that_the_errors_name_settle_them(run, folder):
    (folder / "gate.csv").write_text(IN_DOUBT)
    line = "fit-arrivals gate.csv --points 3"
    assert "--column arrival_time=" in run(line).err
    refused = run(line := f"{line} --column arrival_time=In")
    assert refused.code == 2 and "gate.csv: line 2, Open: '03/04/2026 00:00' can mean" in refused.err
    # The window lasts a day, or else a month.
    assert json.loads(run(f"{line} --date-order day-first").out)["arrival_cdf"] == [0, 0.5, 1]
    assert json.loads(run(f"{line} --date-order month-first").out)["arrival_cdf"] == [0, 1, 1]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("absent.csv", "absent.csv: cannot read"),
        ("small.json", "column 'vessel' is missing"),
        (f"{SAMPLE} --points 1", "points: '1' is not allowed"),
        (f"{SAMPLE} --bandwidth nan", "bandwidth: 'nan' is not allowed"),
        (f"{SAMPLE} --outside keep", "'drop', 'clip' or 'refuse'"),
        (f"{SAMPLE} --timezone ../x", "unknown time zone '../x'"),
        (f"{SAMPLE} --sheet May", "no XLSX workbook"),
        (f"{SAMPLE} --column vessel", "should be NAME=HEADER"),
        (f"{SAMPLE} --out {SAMPLE}", "would overwrite"),
    ],
)
def test_bad_usage_is_named(run, arguments, cause):
    done = run(f"fit-arrivals {arguments}")
    assert (done.code, done.out) == (2, "") and cause in done.err


def test_an_encoding_can_be_named(run, folder):
    rows = "".join(f"Łódź,0,10,{minute / 6}\n" for minute in range(1, 40))
    (folder / "gate.csv").write_text(
        f"vessel,window_open,window_close,arrival_time\n{rows}", encoding="cp1250"
    )
    done = run("fit-arrivals gate.csv --by-vessel --encoding cp1250")
    assert [vessel["id"] for vessel in json.loads(done.out)["vessels"]] == ["Łódź"]
    assert "should be the name of an encoding" in run("fit-arrivals gate.csv --encoding polish").err
