import textwrap
from collections import Counter

import pytest

import yardopt
from tests.formats.samples import COARRI, baplie, saved
from tests.support import DATA, needs_data
from yardopt import InputError

SHIP = baplie("0010102", "0020104", "0020182", "0100082", "0060082 BEANR")

SMDG_15 = """UNB+UNOA:1+SENDER+RECEIVER+260101:0800+1'UNH+1+BAPLIE:1:911:UN:SMDG15'BGM++1+9'
TDT+20+7W++CALL1:103::OLD TIMER++LIN:172:20'LOC+5+DEHAM'
LOC+147+0020182::5'LOC+6+DEHAM'LOC+12+NLRTM'EQD+CN+ABCU 1234567+4310+++5'
LOC+147+020184::5'LOC+6+DEHAM'LOC+12+BEANR'EQD+CN+ABCU 7654321+4310+++5'UNT+13+1'UNZ+1+1'"""


@pytest.fixture
def read(tmp_path):
    return lambda text, **options: yardopt.read(
        saved(tmp_path, text), **{"port": "NLRTM", "cranes": 2} | options
    )


def test_each_container_for_the_port_is_a_task_with_the_stated_defaults(read, caplog):
    instance = read(SHIP)
    assert instance.name == "SEA'S EDGE 7W at NLRTM"
    assert [(task.id, task.slot, task.bay) for task in instance.tasks] == [
        ("U0020182", "0020182", 1),
        ("U0020104", "0020104", 1),
        ("U0010102", "0010102", 1),
        ("U0100082", "0100082", 3),
    ]
    assert instance.precedence == (("U0020182", "U0020104"), ("U0020104", "U0010102"))
    assert {(task.crane_time, task.truck_time) for task in instance.tasks} == {(120, 360)}
    assert (instance.travel_time, instance.safety_bays, instance.trucks) == (30, 1, None)
    assert [crane.start_bay for crane in instance.cranes] == [1, 3]
    assert not caplog.text


def test_options_replace_the_defaults(read):
    instance = read(SHIP, port="beanr", trucks=4, crane_time=90, truck_time=0, travel_time=5, safety_bays=2)
    assert [(task.bay, task.crane_time, task.truck_time) for task in instance.tasks] == [(2, 90, 0)]
    assert (instance.trucks, instance.travel_time, instance.safety_bays) == (4, 5, 2)
    assert [crane.start_bay for crane in instance.cranes] == [2, 5]


def test_smdg_15_names_port_and_vessel_elsewhere(read):
    assert [(task.id, task.slot) for task in read(SMDG_15, port="BEANR").tasks] == [
        ("ABCU7654321", "0020184")
    ]
    assert read(SMDG_15).name == "OLD TIMER 7W at NLRTM"


@pytest.mark.parametrize(
    "text",
    [
        SHIP.replace("\n", ""),
        SHIP.replace("\n", "  \r\n\r\n\t"),
        "\n".join(textwrap.wrap(SHIP.replace("\n", ""), 37, drop_whitespace=False)),
        "UNA:+.? '" + SHIP,
        "UNA>*.? ~\n" + SHIP.replace("'\n", "~").replace("+", "*").replace(":", ">"),
        "UNA:+.? \n" + SHIP.replace("'\n", "\n"),
        SHIP.replace("'\n", "\x1c").replace("+", "\x1d").replace(":", "\x1f"),
        "Subject: bay plan\n\n" + SHIP + "Regards",
        SHIP.split("\n", 1)[1],
        SHIP.rstrip("'\n"),
        SHIP.replace("UNT", "LOC+147+0020184::5'UNT"),
    ],
    ids=[
        "one line",
        "padded",
        "wrapped",
        "service string",
        "own separators",
        "line end as terminator",
        "syntax level B",
        "in a mail",
        "no envelope",
        "no last terminator",
        "empty cell",
    ],
)
def test_other_spellings_give_the_same_instance(read, text):
    assert read(text) == read(SHIP)


def test_other_ports_decide_the_pairing_of_bays_too(read):
    assert [task.bay for task in read(baplie("0010182", "0030182", "0040282 BEANR")).tasks] == [1, 2]


def test_cargo_in_the_way_is_counted_by_port_and_keeps_the_order_around_it(read, caplog):
    others = ["0020104 BEANR", "0030108 BEANR", "0020182 FRLEH", "0010482 GBFXT", "0030102 ESVLC"]
    instance = read(baplie("0010102", "0020106", *others))
    assert instance.precedence == (("U0020106", "U0010102"),)
    on_top, on_hatch = caplog.messages
    assert "3 container(s)" in on_top and "(BEANR 2, FRLEH 1)" in on_top
    assert "(GBFXT 1)" in on_hatch


def test_missing_and_repeated_numbers_give_distinct_ids(read, caplog):
    text = baplie("0010182 NLRTM DUMMY", "0010184 NLRTM DUMMY", "0010186 NLRTM GONE").replace("GONE", "")
    assert [task.id for task in read(text).tasks] == ["0010186", "DUMMY@0010184", "DUMMY@0010182"]
    assert "'DUMMY'" in caplog.text


def test_half_heights_in_one_cell_both_come_before_what_is_below(read, caplog):
    instance = read(baplie("0010184 NLRTM A", "0010184 NLRTM B", "0010182 NLRTM C"))
    assert instance.precedence == (("A", "C"), ("B", "C"))
    assert "share a cell" in caplog.text


@pytest.mark.parametrize(
    ("old", "new", "notice"),
    [
        ("EQD+CN+U0100082", "EQD+BB+CRATE", "Break-bulk"),
        ("DEHAM'\nLOC+11+NLRTM:139:6'\nEQD+CN+U01", "X'EQD+CN+U01", "no port"),
    ],
)
def test_cargo_that_is_left_out_gets_a_notice(read, caplog, old, new, notice):
    assert len(read(SHIP.replace(old, new)).tasks) == 3
    assert notice in caplog.text and "0100082" in caplog.text


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (SHIP, {"port": None}, "--port.*NLRTM 4, BEANR 1"),
        (SHIP, {"port": "NLRTN"}, "'NLRTN'.*NLRTM 4, BEANR 1"),
        (SHIP, {"cranes": None}, "--cranes"),
        (SHIP, {"cranes": 0}, "cranes: 0 is not allowed"),
        (SHIP, {"truks": 3}, "did you mean 'trucks'"),
        (COARRI, {}, "COARRI message, not a BAPLIE"),
        (SHIP[:-60], {}, "cut off"),
        (SHIP + SHIP, {}, "second BAPLIE"),
        (SHIP.replace("0020104:", "2A104:"), {}, r"segment 10 \(LOC\+147\): '2A104'"),
        (SHIP.replace("+5'\nLOC+147", "+5\nLOC+147", 1), {}, "segment 9 .*terminator is missing"),
        (SHIP.replace("'", ""), {}, "no segment ends"),
        (SHIP.replace("LOC+11", "LOC+83"), {}, "no container has a port"),
        (baplie(), {}, "holds no container"),
        (baplie(*["0010102"] * 11), {}, "cell 0010102 holds 11"),
        (baplie(*["0010102"] * 50_001), {}, "limit is 50,000"),
        ("{}", {"source_format": "baplie"}, "not a BAPLIE"),
    ],
    ids=lambda value: str(value)[:12],
)
def test_what_cannot_be_read_is_explained(read, text, options, message):
    with pytest.raises(InputError, match=message):
        read(text, **options)


@needs_data
def test_the_public_vessel():
    path = DATA / "baplie" / "smdg22-609-containers.edi"
    per_position = Counter(task.bay for task in yardopt.read(path, port="BHKBS", cranes=3).tasks)
    assert list(per_position.values()) == [3, 60, 58, 38, 72, 8, 54, 1, 3, 16]
    assert list(per_position) == [1, 4, 5, 6, 7, 8, 9, 10, 11, 12]
    with pytest.raises(InputError, match="BHKBS 313, BHBAH 295, SAJUB 1"):
        yardopt.read(path)


@needs_data
def test_the_other_public_messages():
    instance = yardopt.read(DATA / "baplie" / "smdg20-3-containers.edi", port="CNXMN", cranes=1)
    assert [task.slot for task in instance.tasks] == ["0060886"]
    with pytest.raises(InputError, match="COARRI message"):
        yardopt.read(DATA / "baplie" / "coarri-not-a-baplie.edi")
