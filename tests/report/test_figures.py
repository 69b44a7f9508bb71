import pytest
from matplotlib.figure import Figure

from yardopt.report.progress import plot_progress
from yardopt.report.summary import Moment
from yardopt.report.wording import clock_time, duration, number, percent_rounded_up


def progress(*points):
    ax = Figure().add_subplot()
    plot_progress([Moment(seconds=at, objective=best, bound=bound) for at, best, bound in points], ax)
    return ax


def test_progress_follows_each_series_from_its_first_value():
    ax = progress((1, None, 80), (2, 120, 80), (5, 100, 90))
    (best, bound), names = ax.get_legend_handles_labels()
    assert names == ["Best plan: 100", "Proved lower bound: 90"]
    assert best.get_xydata().tolist() == [[2, 120], [5, 100]]
    assert bound.get_xydata().tolist() == [[1, 80], [2, 80], [5, 90]]


def test_a_poor_first_plan_does_not_flatten_the_chart():
    ax = progress((0, 1e6, None), (10, 100, None))
    low, high = ax.get_ylim()
    assert low < 100 < high < 300
    assert ax.get_xscale() == "log"


def test_a_late_first_value_does_not_squeeze_the_chart():
    left, right = progress((2.5, 120, 80), (2.6, 100, 100)).get_xlim()
    assert 2.4 < left < 2.5 and 2.6 < right < 2.7


@pytest.mark.parametrize(
    ("time", "unit", "words", "clock"),
    [
        (2.25, "s", "2.25 s", "0:00:02"),
        (3599.7, "s", "1 h", "1:00:00"),
        (90.5, "min", "1 h 30 min 30 s", "1:30:30"),
        (25.25, "h", "25 h 15 min", "25:15:00"),
    ],
)
def test_times_read_as_a_planner_says_them(time, unit, words, clock):
    assert (duration(time, unit), clock_time(time, unit)) == (words, clock)


def test_a_gap_is_never_understated():
    assert [percent_rounded_up(gap) for gap in (0, 1e-12, 0.07, 0.012301)] == ["0%", "0.01%", "7%", "1.24%"]


def test_numbers_keep_their_size():
    assert [number(value) for value in (0, 1200, 1331.6, 0.00025)] == ["0", "1,200", "1,331.6", "0.00025"]
