import numpy as np
import pandas as pd
import pytest
from scipy import stats

import yardopt
from tests.support import INSTANCES, shipped
from yardopt import InputError
from yardopt.problems.appointments.arrival_curve import arrival_curve, best_bandwidth

SAMPLE = INSTANCES / "gate-history-synthetic.csv"
TIMES = ["window_open", "window_close", "arrival_time"]
POINTS = np.linspace(0, 1, 21)


def history(positions, vessel="V"):
    """Each record has a window of its own."""
    opens, lengths = 7.0 * np.arange(len(positions)) - 30, 24.0 + 12 * (np.arange(len(positions)) % 5)
    columns = opens, opens + lengths, opens + lengths * np.array(positions)
    return pd.DataFrame({"vessel": vessel, **dict(zip(TIMES, columns, strict=True))})


def draws(law, count, seed=0):
    return law.rvs(count, random_state=np.random.default_rng(seed))


@pytest.mark.parametrize("shape", [(2, 2), (1, 1), (5, 1), (1, 3), (30, 30)])
def test_the_curve_recovers_a_known_distribution(shape):
    law = stats.beta(*shape)
    fit = yardopt.fit_arrivals(history(draws(law, 10_000)))
    # The records' own curve is this close 95 times in 100.
    assert np.abs(fit.arrival_cdf - law.cdf(POINTS)).max() < 1.36 / np.sqrt(10_000)


def test_daily_peaks_are_not_blurred():
    days, fine = [stats.norm(noon, 0.03) for noon in (1 / 6, 1 / 2, 5 / 6)], np.linspace(0, 1, 73)
    positions = np.concatenate([draws(day, 1000, seed) for seed, day in enumerate(days)])
    truth = np.mean([day.cdf(fine) for day in days], axis=0)
    assert np.abs(yardopt.fit_arrivals(history(positions), points=73).arrival_cdf - truth).max() < 0.015


def test_smoothing_beats_the_records_own_curve_on_small_samples():
    law, smooth, raw = stats.beta(2, 2), 0, 0
    for seed in range(100):
        positions = draws(law, 40, seed)
        smooth += ((arrival_curve(positions, best_bandwidth(positions), 21) - law.cdf(POINTS)) ** 2).sum()
        raw += (((positions[:, None] <= POINTS).mean(axis=0) - law.cdf(POINTS)) ** 2).sum()
    assert smooth < 0.95 * raw


def test_away_from_the_ends_it_is_the_papers_formula():
    positions = np.array([0.3, 0.45, 0.5, 0.7])
    formula = stats.norm.cdf((POINTS[:, None] - positions) / 0.05).mean(axis=1)
    assert yardopt.fit_arrivals(history(positions), bandwidth=0.05).arrival_cdf == pytest.approx(
        formula, abs=2e-4
    )


@pytest.mark.parametrize("bandwidth", [None, 0.001, 0.5])
@pytest.mark.parametrize("positions", [[0, 0], [1, 1], [0, 1], [0.5, 0.5]])
def test_any_curve_is_one_that_an_instance_takes(positions, bandwidth):
    curve = yardopt.fit_arrivals(history(positions), bandwidth=bandwidth).arrival_cdf
    assert shipped("appointments-3-3").replace(arrival_cdf=curve).arrival_cdf == curve


def test_each_vessel_with_enough_records_gets_its_own_curve(caplog):
    laws = {"007": stats.beta(1, 3), "7": stats.beta(3, 1)}
    frames = [history(draws(law, 2000), vessel) for vessel, law in laws.items()]
    fit = yardopt.fit_arrivals(pd.concat([*frames, history([0.5], "rare")]), by_vessel=True)
    assert list(fit.by_vessel) == list(laws) and "no curve of their own: 'rare'" in caplog.text
    for vessel, law in laws.items():
        assert fit.by_vessel[vessel] == pytest.approx(law.cdf(POINTS), abs=0.03)


def test_records_outside_their_window_are_dropped_clipped_or_refused(caplog):
    records = history([0.2, -0.5, 0.6, 1, 1.25, 0])
    dropped, clipped = yardopt.fit_arrivals(records), yardopt.fit_arrivals(records, outside="clip")
    assert (dropped.records, dropped.early, dropped.late, clipped.records) == (4, 1, 1, 6)
    assert "row 2, arrival_time: -41.0 is before the window of vessel 'V'" in caplog.text
    assert dropped.arrival_cdf == yardopt.fit_arrivals(history([0.2, 0.6, 1, 0])).arrival_cdf
    assert clipped.arrival_cdf == yardopt.fit_arrivals(history([0.2, 0, 0.6, 1, 1, 0])).arrival_cdf
    with pytest.raises(InputError, match=r"row 2.*Of 6 records, 1 came early and 1 late"):
        yardopt.fit_arrivals(records, outside="refuse")


def test_a_majority_outside_is_dropped_only_on_request():
    records = history([2, 2, 2, 0.4, 0.5])
    with pytest.raises(InputError, match="check the columns, their units and their time zones"):
        yardopt.fit_arrivals(records)
    assert yardopt.fit_arrivals(records, outside="drop").records == 2


def test_a_truck_that_never_came_is_left_out_by_name(caplog):
    assert yardopt.fit_arrivals(history([0.2, np.nan, 0.6])).records == 2
    assert "Left out 1 record without an arrival time; the first is on row 2" in caplog.text


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ([], "no record has a value for arrival_time"),
        ([("V", 0, 8, 4)], "at least 2 records"),
        ([("V", 0, 8, 4), ("V", None, 8, 4)], "row 2, window_open: the cell is empty"),
        ([("V", "22:00", "06:00", "23:00")], "'06:00' is not after the opening, '22:00'; .* passes midnight"),
        ([("V", 8, 8, 8)], "row 1, window_close: 8 is not after the opening"),
        ([("V", 0, 8, 9)], "0 came early and 1 late"),
        ([("V", "2026-03-14", "2026-03-16", "2026-03-15")], "has no time of day"),
    ],
)
def test_records_that_give_no_curve_are_refused(rows, cause):
    with pytest.raises(InputError, match=cause):
        yardopt.fit_arrivals(pd.DataFrame(rows, columns=["vessel", *TIMES]))


def test_a_close_without_a_time_of_day_gets_a_notice(caplog):
    rows = 2 * [("V", "2026-03-14", "2026-03-16", "2026-03-15 00:00")]
    assert yardopt.fit_arrivals(pd.DataFrame(rows, columns=["vessel", *TIMES])).arrival_cdf[10] == 0.5
    assert "windows close at the start of the day named" in caplog.text


@pytest.mark.parametrize("source", [None, "", [1, 2]])
def test_what_is_no_table_is_refused(source):
    with pytest.raises(InputError, match="expected the path of a CSV or XLSX file, or a DataFrame"):
        yardopt.fit_arrivals(source)


@pytest.mark.parametrize("form", ["%d/%m/%Y %H:%M", "%m/%d/%Y %I:%M %p", "%d %b %Y %H:%M", "xlsx", "frame"])
def test_the_sample_gives_one_curve_in_any_form(tmp_path, form):
    source = frame = pd.read_csv(SAMPLE, skiprows=1, parse_dates=TIMES)
    if form == "xlsx":
        frame.to_excel(source := tmp_path / "history.xlsx", index=False)
    elif form != "frame":
        frame.to_csv(source := tmp_path / "history.csv", sep=";", date_format=form, index=False)
    fit = yardopt.fit_arrivals(source)
    assert fit == yardopt.fit_arrivals(SAMPLE)
    assert fit.arrival_cdf == pytest.approx(stats.beta(3, 2).cdf(POINTS), abs=0.05)
