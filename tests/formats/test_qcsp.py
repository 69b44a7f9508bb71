import csv

import pytest

import yardopt
from tests.formats.samples import QCSP, saved
from tests.support import DATA, needs_data
from yardopt import InputError


def test_a_file_becomes_the_classic_problem(tmp_path):
    instance = yardopt.read(saved(tmp_path, QCSP, "tiny.txt"))
    assert (instance.name, instance.travel_time, instance.safety_bays) == ("tiny", 3, 1)
    assert (instance.trucks, instance.truck_weight, instance.one_crane_per_bay) == (None, 0, False)
    assert [(c.start_bay, c.ready) for c in instance.cranes] == [(1, 0), (5, 7)]
    assert [(t.id, t.bay, t.crane_time) for t in instance.tasks][2:4] == [("3", 4, 30), ("4", 6, 40)]
    assert instance.precedence == (("1", "2"), ("4", "5"))


@pytest.mark.parametrize(
    "text",
    [
        QCSP.replace("[1, 2] [4, 5]", "[0, 1] [3, 4]"),
        QCSP.replace("\n", "").replace(" ", ""),
        QCSP.replace(",", "\n\t"),
        QCSP.replace("[5, 2, 2, 0, 2,", "[99, 2, 0, 0, 7,"),
        QCSP + ".",
    ],
    ids=["counted from 0", "one line", "no commas", "wrong header counts", "full stop"],
)
def test_other_spellings_give_the_same_instance(tmp_path, text):
    assert yardopt.read(saved(tmp_path, text)) == yardopt.read(saved(tmp_path, QCSP))


def test_counting_from_zero_is_seen_without_a_zero(tmp_path):
    assert yardopt.read(saved(tmp_path, QCSP.replace("[1, 2] [4, 5]", "[3, 4]"))).precedence == (("4", "5"),)


def test_pairs_that_fit_both_counts_get_a_notice(tmp_path, caplog):
    instance = yardopt.read(saved(tmp_path, "[3,1,1,0,1,1,1][5,5,5][2,2,2][0][1][1,2]"))
    assert instance.precedence == (("1", "2"),)
    assert "counted from 1" in caplog.text


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("30, ", "", "4 crane times but 5 task bays"),
        ("[0, 7]", "[0]", "1 ready times but 2 start bays"),
        ("30", "3O", "line 2: '3O' is not a number"),
        ("30", "-30", "row 3.*crane_time: -30"),
        ("[4, 5]", "[4, 5", "line 6.*not closed"),
        ("[4, 5]", "4, 5", "line 6.*outside any"),
        ("[4, 5]", "[4, 9]", "pair 2"),
        ("[4, 5]", "[4, 5, 1]", "pair 2"),
        ("[4, 5]", "[3, 4]", "within one bay"),
        ("[4, 5]", "[2, 1]", "cycle"),
        (", 3, 1]", "]", "header.*5 numbers"),
        ("[1, 5]\n[1, 2] [4, 5]", "", "start bays is missing"),
        ("10, ", "10, " * 50_000, "more than 50,000"),
    ],
    ids=lambda value: value[:20],
)
def test_a_damaged_file_is_explained(tmp_path, old, new, message):
    with pytest.raises(InputError, match=message):
        yardopt.read(saved(tmp_path, QCSP.replace(old, new)))


@needs_data
def test_every_public_file_reads_without_doubt(caplog):
    with (DATA / "qcsp" / "reference.csv").open() as table:
        rows = list(csv.DictReader(table))
    assert len(rows) > 200
    for row in rows:
        instance = yardopt.read(DATA / "qcsp" / f"{row['instance']}.txt")
        assert (len(instance.tasks), len(instance.cranes)) == (int(row["tasks"]), int(row["cranes"]))
    assert not caplog.text
