"""What is put in the place of a token, a cell or a field: values on the edges of what the readers expect."""

from datetime import date, datetime, time, timedelta

from hypothesis import strategies as st

_NUMBERS = [
    *(0, 1, 2, 3, 7, -1, 128, 129, 100_000, 10**6, 10**9, 10**9 + 1, 10**12, 2**31, 2**63, -(2**63), 10**400),
    *(0.5, -0.0, 1e-3, 1e-5, 1e-7, 5e-324, 0.1 + 0.2, 1e15, -1e15, 1e18, 1.7e308, -1.7e308),
]
_SPELT_NUMBERS = [
    *("1,5", "1.234", "1,234", "1 234", "1.234,5", "007", "0630", "+1", "−1", "1e999", "1e-999", "50%", "%"),
    *("nan", "inf", "-Infinity", "0x10", "1_0", "１２", "٣", "²", "½", "1.", ".", "9" * 5000, "1.2E+11"),
]
_TIMES = [
    *("8:30", "0:02:30", "-1:30", "24:00", "999999999:59:59", "12 am", "1 day, 2:00:00", "-1 days +23:00:00"),
    *("2026-03-14", "2026-03-14 08:30", "03/04/26 8:30", "14 Mar 2026 8 pm", "2026-02-30", "202603140830"),
    *("0001-01-01 00:00+14", "9999-12-31 24:00", "2026-03-29 02:30 CET", "2026-03-14T08:30Z"),
]
_PACKED = [
    *("1 2 3", "[0, 1]", "0;0.5;1", "[]", "B1: 60%; B2: 40%", "B1=1", "B1:", '{"B1": 1}', "{'B1': 1}", "{}"),
    *(
        '{"B1": {"a": []}}',
        '{"B1": NaN}',
        "{**a}",
        "{1: 1j}",
        "{'\\d': 1}",
        "{" * 3000,
        "B1: 1e308; B2: 1e308",
    ),
]
_WORDS = [
    *("", " ", "null", "true", "no", "Total", "id", "problem", "plan", "min", "h", "relay", "bay 3", "bay 0"),
    *("yard", "seaside", "transfer", "relocation", "crane move", "#N/A", "=1+1", '="01"', "'=1", "sep=;"),
    *('"', '""', '"\\ud800"', '"\\n"', "a\nb", "a\tb", "\x1b[2J", "\x00", "\u2028", "\ufeff", "é", "ß", "港"),
    *("{0}", "%s", "\\", "x" * 3000, "é" * 3000, "\ud800"),
]

numbers = st.sampled_from(_NUMBERS) | st.integers(0, 30) | st.floats()
texts = st.one_of(*map(st.sampled_from, (_SPELT_NUMBERS, _TIMES, _PACKED, _WORDS)), st.text(max_size=5))
tokens = texts | numbers.map(str)
json_values = st.one_of(
    numbers,
    texts,
    st.sampled_from([None, True, False, [], {}, [[]], [None], [{}], {"id": None}]),
    st.lists(numbers | texts, max_size=3),
    st.dictionaries(texts, numbers, max_size=2),
)
typed_cells = st.sampled_from(
    [
        *(None, True, date(2026, 3, 14), datetime(2026, 3, 4, 8, 30), datetime(1900, 1, 1, 1), datetime.max),
        *(time(8, 30), time(0), timedelta(hours=25), timedelta(seconds=-1), timedelta(days=10**6)),
    ]
)
table_options = st.fixed_dictionaries(
    {},
    optional={
        "decimal": st.sampled_from(["point", "comma"]),
        "time_zero": st.sampled_from(["2026-03-14 06:00", "6:00", "01/02/03", "2026-03-14 06:00+01:00"]),
        "date_order": st.sampled_from(["day-first", "month-first", "year-first"]),
        "timezone": st.just("Europe/Berlin"),
    },
)
encodings = st.sampled_from([None, None, None, "cp1250", "gbk", "utf-16", "utf-7", "unicode_escape"])
