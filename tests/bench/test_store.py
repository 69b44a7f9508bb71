"""Saved rows are reused only for the same runs of the same code."""

import json

import pytest

from tests.bench.rigged import one_by_one
from tests.bench.support import bench, rows_of, saved, write_suite
from yardopt import InputError, check, generate
from yardopt.bench import provenance
from yardopt.bench.experiment import prepare
from yardopt.bench.provenance import source_hash
from yardopt.bench.store import open_store, saved_rows

FROM_FILE = '[[instances]]\nfiles = ["ship.json"]\n'


@pytest.fixture
def finished(rig, tmp_path):
    instance = generate("unloading", tasks=3).replace(name="ship")
    (tmp_path / "ship.json").write_text(json.dumps(instance.to_dict()))
    suite = write_suite(tmp_path, "good", "poor", top="seeds = [0]", instances=FROM_FILE)
    experiment, plan = prepare(suite), one_by_one(instance, 5000)
    fields = {"objective": check(instance, plan).objective, "plan": plan.to_dict(), "seconds": 1.0}
    with open_store(tmp_path / "out/trial", experiment, fresh=False) as (_, save):
        for job in experiment.jobs:
            save(job.row("feasible", **fields))
    return suite


def edit(path, old, new):
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new, 1))


@pytest.mark.parametrize(
    ("file", "old", "new", "cause"),
    [
        ("trial.toml", "seeds = [0]", "options = { time_limit = 3 }", "time_limit 10.0 instead of 3.0"),
        ("trial.toml", '"poor"', '"noisy"', "variant noisy was added"),
        ("trial.toml", '[[variants]]\nmethod = "poor"', "", "variant poor was removed"),
        ("trial.toml", "[0]", "[0, 1]", "seeds or groups"),
        ("ship.json", '"travel_time": 30', '"travel_time": 31', "instance ship was changed"),
        ("out/trial/manifest.json", '"format": 1', '"format": 0', "format 0"),
        ("out/trial/manifest.json", "{", "", "missing or damaged"),
        ("out/trial/rows.jsonl", "{", "", "line 1: the rows are damaged"),
        ("out/trial/rows.jsonl", '"poor"', '"good"', "line 2: the rows are damaged"),
    ],
)
def test_a_change_is_named_and_the_rows_are_kept(finished, capsys, file, old, new, cause):
    edit(finished.parent / file, old, new)
    rows = finished.parent / "out/trial/rows.jsonl"
    before = rows.read_bytes()
    assert bench(finished) == 2
    message = capsys.readouterr().err
    assert cause in message
    assert "--fresh" in message
    assert rows.read_bytes() == before


def test_another_library_version_is_other_code(finished, monkeypatch):
    versions = provenance.library_versions() | {"ortools": "99"}
    monkeypatch.setattr(provenance, "library_versions", lambda: versions)
    with pytest.raises(InputError, match=r"other code \(ortools .* instead of 99\)"):
        rows_of(finished)


def test_fresh_starts_again_under_new_source(finished, monkeypatch):
    monkeypatch.setenv("RIGGED_SOURCE", "second")
    with pytest.raises(InputError, match="source first instead of second"):
        rows_of(finished)
    rows_of(finished, fresh=True)
    rows = saved_rows(finished.parent / "out/trial", prepare(finished))
    assert ["pid" in row.details for row in rows] == [True, False]
    assert rows[0].objective < rows[1].objective


def test_a_row_cut_short_is_run_again(finished):
    path = finished.parent / "out/trial/rows.jsonl"
    first = saved(finished)[0]
    path.write_bytes(path.read_bytes()[:-20])
    rows_of(finished)
    kept, redone = saved(finished)
    assert kept == first
    assert redone["objective"] < first["objective"]
    assert redone["history"][-1][1] == redone["objective"]


def test_a_new_target_needs_no_new_runs_and_missing_it_is_no_failure(finished, capsys):
    before = saved(finished)
    with finished.open("a") as file:
        file.write('[[targets]]\nfigure = "proved"\nvariant = "good"\nat_least = 1\n')
    assert bench(finished) == 0
    assert "missed" in capsys.readouterr().out
    assert saved(finished) == before


def test_a_saved_plan_is_checked_again(finished, capsys):
    edit(finished.parent / "out/trial/rows.jsonl", '"start": 10000', '"start": 5000')
    assert bench(finished) == 1
    assert "its plan breaks a rule" in capsys.readouterr().out


def test_the_source_hash_follows_content_and_names_but_not_place_or_line_ends(tmp_path):
    def hashed(copy, name, content):
        (tmp_path / copy / "deep").mkdir(parents=True)
        (tmp_path / copy / "deep" / name).write_bytes(content)
        return source_hash(tmp_path / copy)

    original = hashed("a", "one.py", b"x = 1\n")
    assert hashed("b", "one.py", b"x = 1\r\n") == original
    assert hashed("c", "one.py", b"x = 2\n") != original
    assert hashed("d", "two.py", b"x = 1\n") != original
