"""How a result shows itself."""

from dataclasses import replace
from xml.etree import ElementTree

import pandas as pd

from yardopt import Progress, Result

RESULT = Result("relay", "yard", "auto", "feasible", 2000.5, 1500, 1.234, None, parts={"waiting": 3.5})


def rows(result):
    return [(row[0].text, row[1].text) for row in ElementTree.fromstring(result._repr_html_())]


def test_the_table_has_what_is_known():
    assert dict(rows(RESULT)) == {
        "instance": "yard (relay)",
        "status": "feasible",
        "objective": "2,000.5",
        "bound": "1,500",
        "gap": "25%",
        "parts": "waiting 3.5",
        "method": "auto, 1.23 s",
    }
    empty = replace(RESULT, status="no_solution", objective=None, bound=None, parts={}, interrupted=True)
    assert list(dict(rows(empty)).values()) == ["yard (relay)", "no_solution, interrupted", "auto, 1.23 s"]


def test_users_text_stays_text():
    text = "<b>A & B</b> {0}"
    shown = rows(replace(RESULT, instance=text, notes=[text], bottleneck=text))
    assert {("instance", f"{text} (relay)"), ("notes", text), ("bottleneck", text)} <= set(shown)


def test_the_history_is_a_table_of_numbers_even_when_empty():
    frame = replace(RESULT, history=[Progress(0.1, 10, None), Progress(0.2, 8, 6)]).history_frame()
    wanted = {"seconds": [0.1, 0.2], "objective": [10, 8], "bound": [None, 6], "gap": [None, 0.25]}
    pd.testing.assert_frame_equal(frame, pd.DataFrame(wanted, dtype=float))
    pd.testing.assert_frame_equal(RESULT.history_frame(), frame.head(0))
