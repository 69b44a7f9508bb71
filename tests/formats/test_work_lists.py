"""A work list reads back as its plan, and an edited one says which rule broke."""

from datetime import timedelta

import openpyxl
import pytest

import yardopt
from tests.formats.spreadsheet import ONE_OF_EACH, rows_in, save
from tests.formats.test_instance_tables import AWKWARD
from tests.formats.test_saved_tables import HABITS
from tests.support import INSTANCES, shipped, shipped_result, unloading
from yardopt import InputError

WITH_RESULTS = sorted(path.name.removesuffix(".result.json") for path in INSTANCES.glob("*.result.json"))


def listed(name):
    return yardopt.work_list(shipped(name), shipped_result(name))


def objective(name):
    return pytest.approx(yardopt.check(shipped(name), shipped_result(name)).objective, abs=1e-7)


def judged(name, path):
    return yardopt.check(shipped(name), yardopt.read_plan(path, shipped(name)))


@pytest.mark.parametrize("ending", ["csv", "xlsx"])
@pytest.mark.parametrize("name", WITH_RESULTS)
def test_a_list_reads_back_without_a_notice(name, ending, tmp_path, caplog):
    path = tmp_path / f"list.{ending}"
    yardopt.write_report(shipped(name), shipped_result(name), path)
    assert judged(name, path).objective == objective(name)
    assert yardopt.work_list(shipped(name), yardopt.read_plan(path, shipped(name))).equals(listed(name))
    assert not caplog.messages


@pytest.mark.parametrize("habit", HABITS)
@pytest.mark.parametrize("name", ONE_OF_EACH)
def test_a_list_sorted_and_saved_again_is_the_same_plan(name, habit, tmp_path, caplog):
    path, (edit, manner) = tmp_path / "list.csv", HABITS[habit]
    yardopt.write_report(shipped(name), shipped_result(name), path)
    header, *rows = rows_in(path)
    save(path, edit([header, *rows[::-1]]), **manner)
    assert judged(name, path).objective == objective(name)
    assert "under this plan" not in caplog.text


@pytest.mark.parametrize("ending", ["csv", "xlsx"])
def test_awkward_names_read_back(ending, tmp_path):
    tasks = [{"id": name, "bay": 1, "crane_time": 1} for name in AWKWARD]
    instance = unloading([(1, 1)]).replace(tasks=tasks, cranes=[{"id": "Sum", "start_bay": 1}])
    plan = yardopt.UnloadingPlan(
        tasks=[{"id": n, "crane": "Sum", "start": at} for at, n in enumerate(AWKWARD)]
    )
    yardopt.write(plan, tmp_path / f"list.{ending}", instance=instance)
    assert yardopt.read_plan(tmp_path / f"list.{ending}", instance) == plan


def test_starts_may_be_excel_times(tmp_path):
    name, path = "unloading-6-2-2", tmp_path / "list.xlsx"
    yardopt.write_report(shipped(name), shipped_result(name), path)
    book = openpyxl.load_workbook(path)
    for cell in book["Work list"]["E"][1:]:
        cell.value = timedelta(seconds=cell.value)
    book.save(path)
    assert judged(name, path).objective == objective(name)


def changed(frame, where, **cells):
    frame = frame.astype(object)
    frame.loc[frame.query(where).index[0], list(cells)] = list(cells.values())
    return frame


def without(frame, where):
    return frame.drop(frame.query(where).index[0])


@pytest.mark.parametrize(
    ("name", "edit", "violation"),
    [
        ("unloading-6-2-2", lambda f: changed(f, "start > 200", start=1), "crane travel: "),
        ("unloading-6-2-2", lambda f: changed(f, "start > 0", crane="QC9"), "coverage: "),
        ("unloading-6-2-2", lambda f: f[1:], "is missing from the plan"),
        ("loading-6-3", lambda f: changed(f, "stage == 'quay'", start=0), "order of stages: "),
        ("loading-6-3", lambda f: without(f, "stage == 'trucks'"), "has no row for stage 'trucks'"),
        (
            "loading-6-3",
            lambda f: f.iloc[[0, *range(len(f))]],
            "2 rows for stage 'yard', as on row 1 and row 2",
        ),
        ("relay-2x12", lambda f: changed(f, "kind == 'inbound'", to="Bay 99"), "coverage: "),
        ("relay-2x12", lambda f: changed(f, "kind == 'inbound'", stage="seaside"), "only the landside crane"),
        ("relay-2x12", lambda f: changed(f, "kind == 'outbound'", block="B9"), "but its container is in"),
        ("relay-2x12", lambda f: without(f, "kind == 'transfer'"), "has no row for stage 'landside'"),
        ("appointments-3-3", lambda f: changed(f, "kind == 'delivery window'", close_hour=999), "window: "),
        ("pickup-6-4-2", lambda f: changed(f, "kind == 'relocation'", to_stack=99), "relocations: "),
        ("pickup-6-4-2", lambda f: changed(f, "kind == 'relocation'", start=1), "without a pause, but row"),
        ("pickup-6-4-2", lambda f: changed(f, "kind == 'relocation'", crane="x"), "need one crane"),
        ("pickup-6-4-2", lambda f: changed(f, "kind == 'relocation'", for_container="x"), "no row retrieves"),
    ],
)
def test_an_edit_that_breaks_a_rule_is_named(name, edit, violation, tmp_path):
    edited = edit(listed(name))
    verdict = yardopt.check(shipped(name), edited)
    assert verdict.objective is None and any(violation in text for text in verdict.violations)
    with pytest.raises(InputError, match="breaks a rule"):
        yardopt.solve(shipped(name), start=edited)
    yardopt.write_report(shipped(name), edited, tmp_path / "why.html")
    assert verdict.violations[0].partition(":")[0] in (tmp_path / "why.html").read_text()


@pytest.mark.parametrize(
    ("name", "edit", "message"),
    [
        ("unloading-6-2-2", lambda f: f.drop(columns="start"), "column 'start' is missing .* in the header$"),
        (
            "unloading-6-2-2",
            lambda f: changed(f, "start >= 0", truck=1.5),
            r"row 1, truck: 1\.5 is not allowed",
        ),
        ("loading-6-3", lambda f: changed(f, "stage == 'trucks'", machine="T1"), "'T1' is no truck's number"),
        ("loading-6-3", lambda f: changed(f, "start >= 0", stage="yrad"), "did you mean 'yard'"),
        ("relay-2x12", lambda f: changed(f, "kind == 'inbound'", to="truck"), "'truck' is no bay"),
        (
            "pickup-6-4-2",
            lambda f: changed(f, "kind == 'relocation'", to_stack=None),
            "to_stack: the cell is empty",
        ),
    ],
)
def test_a_row_that_cannot_be_read_is_named(name, edit, message):
    with pytest.raises(InputError, match=message):
        yardopt.check(shipped(name), edit(listed(name)))


def test_an_edit_to_a_column_that_is_not_read_gets_a_notice(caplog):
    name = "unloading-6-2-2"
    assert yardopt.check(shipped(name), changed(listed(name), "start >= 0", end=5)).objective == objective(
        name
    )
    assert (
        f"row 1, end: 5 is {listed(name)['end'][0]:g} under this plan. Only id, crane, start" in caplog.text
    )


def delayed(name):
    """A valid list that is worse than it need be."""
    frame = listed(name)
    if "start" in frame:
        return frame.assign(start=frame["start"] + 7)
    return frame.assign(open_hour=frame["close_hour"] - shipped(name).min_window_hours)


@pytest.mark.parametrize("name", ONE_OF_EACH)
def test_a_start_from_an_edited_list_is_improved_and_a_good_one_is_kept(name):
    instance = shipped(name).replace(bilevel=False) if name.startswith("appointments") else shipped(name)
    worse = yardopt.check(instance, delayed(name)).objective
    assert yardopt.solve(instance, "search", start=delayed(name), iterations=500, threads=1).objective < worse
    good = yardopt.check(instance, listed(name)).objective
    for method in ("auto", "search", "ga"):
        assert yardopt.solve(instance, method, start=listed(name), iterations=1, threads=1).objective <= good
