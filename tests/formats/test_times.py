from datetime import UTC, date, datetime, time, timedelta

import pandas as pd
import pytest

from yardopt import InputError
from yardopt.formats.tables.header import Column
from yardopt.formats.tables.table import read_table
from yardopt.formats.tables.times import read_times, zone_named

BERLIN = zone_named("europe/berlin")


def hours(*cells, **options):
    table = read_table(pd.DataFrame({"at": pd.Series(cells, dtype=object)}), [Column("at")])
    return read_times(table, ["at"], **options).hours["at"]


def utc(*parts):
    return pytest.approx(datetime(*parts, tzinfo=UTC).timestamp() / 3600, abs=1e-8)


@pytest.mark.parametrize(
    "cell",
    [
        "2026-03-14 20:30",
        "2026-03-14T20:30:00.000",
        "2026-03-14T20:30:00Z",
        "2026-03-14T21:30+01:00",
        "2026-03-15 02:00:00 +0530",
        "2026-03-14 15:30 UTC-5",
        "2026-03-14 21:30:00 +0100 CET",
        "2026/3/14 20:30",
        "20260314T203000Z",
        "202603142030",
        202603142030,
        "14/03/2026 20:30",
        "14.03.2026, 20:30",
        "14-3-2026 20:30",
        "3/14/2026 8:30 PM",
        "3/14/26 8:30:00\u202fp.m.",
        "14 March 2026 20:30",
        "14-Mar-26 20:30",
        "14MAR2026 20:30",
        "March 14th, 2026 at 8:30pm",
        "Sat, 14 Mar 2026 20:30:00 GMT",
        "２０２６/０３/１４\u3000２０：３０",
        datetime(2026, 3, 14, 20, 30),
        pd.Timestamp("2026-03-14 21:30", tz="Europe/Berlin"),
    ],
)
def test_each_spelling_gives_the_same_moment(cell):
    assert hours(cell) == [utc(2026, 3, 14, 20, 30)]


def test_noon_midnight_and_seconds():
    assert hours("14 Mar 2026 12 AM", "2026-03-13 24:00", "2026-03-14", date(2026, 3, 14)) == 4 * [
        utc(2026, 3, 14)
    ]
    assert hours("14 Sept 2026 12:05:30,5 PM") == [utc(2026, 9, 14, 12, 5, 30, 500_000)]


@pytest.mark.parametrize("cell", [20.5, "20.5", "20,5", "20:30", "20:30:00", "8:30 PM", time(20, 30)])
def test_plain_hours(cell):
    assert hours(cell, "-1:30", "36:15", timedelta(hours=50)) == [20.5, -1.5, 36.25, 50]


@pytest.mark.parametrize("form", ["{:02}{:02}", "{}.{:02}"])
def test_clock_times_without_a_colon_get_a_notice(caplog, form):
    hours(*(form.format(8, ending) for ending in range(0, 100, 4)))
    assert not caplog.text
    hours(*(form.format(8, minute) for minute in range(0, 60, 4)))
    assert "read as plain numbers" in caplog.text


def test_the_order_of_day_and_month_is_settled_by_another_cell_or_the_option():
    april, march = utc(2026, 4, 3), utc(2026, 3, 4)
    assert hours("03/04/2026", "13/04/2026")[0] == hours("03/04/2026", date_order="day-first")[0] == april
    assert hours("03/04/2026", "03/13/2026")[0] == hours("03/04/2026", date_order="month-first")[0] == march
    assert hours("26/03/04", "2026-03-04", date_order="year-first") == [march, march]
    assert hours("04/04/2026") == [utc(2026, 4, 4)]


@pytest.mark.parametrize(
    ("cells", "cause"),
    [
        (
            ["2026-03-14", "03/04/2026 08:00"],
            r"row 2, at: '03/04/2026 08:00' can mean 2026-04-03 \(day-first\) or 2026-03-04 \(month-first\)"
            ".*--date-order day-first or month-first",
        ),
        (["14/03/26"], "--date-order day-first or year-first"),
        (["13/04/2026", "04/13/2026"], "row 2.* is written month-first, but row 1.* is written day-first"),
        (["2026-03-14 08:00", "8:30"], "row 2, at: '8:30' has no date"),
        (["2026-03-14 08:00", 46095.5], "row 2, at: 46095.5 has no date"),
        (["2026-03-14 08:00Z", "2026-03-14 09:00"], "row 2.* has no time zone; .*--timezone"),
        (["2026-03-14 08:00 CET", "2026-04-14 09:00 CEST"], "is in CET, but .* is in CEST"),
        ([datetime(2026, 12, 3, 8), "13/03/2026 08:00"], "may have swapped days and months"),
    ],
)
def test_what_is_in_doubt_is_refused_with_its_cause(cells, cause):
    with pytest.raises(InputError, match=cause):
        hours(*cells)


@pytest.mark.parametrize(
    "cell",
    [
        "2026-02-30 08:00",
        "2026-03-14 25:00",
        "2026-03-14 08:61",
        "2026-03-14 13:00 PM",
        "2026-03-14 08:00+25:00",
        "14 March",
        "March 2026",
        "14 Marzo 2026",
        "13/13/2026",
        "soon",
        "NaN",
        "1e400",
        float("inf"),
        True,
    ],
)
def test_what_is_no_time_is_named(cell):
    with pytest.raises(InputError, match=r"row 2, at: .* is not a time"):
        hours(1, cell)


def test_a_date_against_the_option_is_refused():
    with pytest.raises(InputError, match="'13/04/2026' does not fit --date-order month-first"):
        hours("13/04/2026", date_order="month-first")


def test_a_time_zone_places_local_times_across_a_change_of_the_clocks(caplog):
    cells = "2026-03-29 01:00", "2026-03-29 04:00", "2026-03-29 04:00 CEST", "2026-03-29T02:00Z"
    assert hours(*cells, timezone=BERLIN) == [utc(2026, 3, 29, 0), *3 * [utc(2026, 3, 29, 2)]]
    assert hours("2026-10-25 02:30 CET", timezone=BERLIN) == [utc(2026, 10, 25, 1, 30)]
    assert not caplog.text
    assert hours("2026-10-25 02:30", timezone=BERLIN) == [utc(2026, 10, 25, 0, 30)]
    assert "falls in a change of the clocks" in caplog.text
    with pytest.raises(InputError, match="is in EST, which Europe/Berlin does not use"):
        hours("2026-03-14 08:00 EST", timezone=BERLIN)
    with pytest.raises(InputError, match="did you mean 'Europe/Berlin'"):
        zone_named("Europe/Berln")
