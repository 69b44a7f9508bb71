import pytest

from tests.formats.samples import COARRI, baplie, saved
from yardopt.problems.unloading import PROBLEM


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("convert coarri.edi --from baplie --port ITGOA --cranes 2 --out old.json", "COARRI"),
        ("convert ship.edi --out old.json", "NLRTM 1"),
        ("convert ship.edi --port NLRTM --cranes two --out old.json", "cranes: 'two'"),
        ("convert ship.edi --from edi --out old.json", "unknown format 'edi'"),
        ("convert small.json --out small.json", "would overwrite"),
        ("solve ship.edi --out old.json", "yardopt convert"),
        ("solve cut.json --out old.json", "cut.json: line"),
        ("solve none.json --out old.json", "none.json: cannot read"),
        ("solve small.json --method serch --out old.json", "did you mean 'search'"),
        ("solve small.json --time-limit nan --out old.json", "time_limit: nan"),
        ("solve small.json --threads 0 --out old.json", "threads: 0"),
        ("solve small.json --big-m huge --out old.json", "big_m: 'huge'"),
        ("solve small.json --out ./small.json", "would overwrite small.json"),
        ("solve small.json --out plan.csv --report plan.csv", "would overwrite"),
        ("solve small.json --out plan.txt", "should end in .json or .csv or .xlsx"),
        ("solve small.json --out old.json --report plan.pdf", "should end in .html"),
        ("solve small.json --out nowhere/plan.json", "does not exist"),
        ("solve small.json --out .", "it is a folder"),
        ("solve small.json --out ''", "needs the name of a file"),
        ("check best.json small.json", "a result, not an instance"),
        ("check small.json small.json --json", "an instance, not a result"),
        ("compare small.json --methods auto,sa", "no method 'sa'"),
        ("compare small.json --seed -1", "seed: -1"),
        ("generate unloading --tasks 0 --out old.json", "tasks: '0'"),
        ("export small.json --out old.json", "should end in .lp or .mps"),
        ("report small.json best.json --out best.json", "would overwrite"),
        ("schema unlaoding", "did you mean 'unloading'"),
    ],
)
def test_one_message_code_2_no_run_and_no_file_touched(run, folder, monkeypatch, line, message):
    monkeypatch.setitem(PROBLEM.methods, "auto", lambda *_: pytest.fail("the solver ran"))
    for name, text in {
        "coarri.edi": COARRI,
        "ship.edi": baplie("0010102"),
        "cut.json": "{",
        "old.json": "old",
    }.items():
        saved(folder, text, name)
    before = {path: path.read_bytes() for path in folder.iterdir()}
    done = run(line)
    assert (done.code, done.out) == (2, "")
    assert message in done.err and done.err.count("\n") == 1
    assert {path: path.read_bytes() for path in folder.iterdir()} == before


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("solve small.json --time-limt 3", "--time-limit"),
        ("generate unlaoding", "unloading"),
        ("generate unloading --task 3", "Usage: yardopt generate unloading"),
        ("check small.json", "RESULT"),
    ],
)
def test_bad_usage_gives_2_and_a_hint(run, line, message):
    done = run(line)
    assert done.code == 2 and message in done.err


@pytest.mark.parametrize(
    ("name", "cause"), [("s.json", "breaks a rule"), ("s.csv", "is missing from the plan")]
)
def test_a_bad_start_is_named_with_its_cause(run, folder, name, cause):
    (folder / name).write_text('{"tasks": []}')
    done = run(f"solve small.json --start {name}")
    assert done.code == 2
    assert f"{name}: " in done.err
    assert cause in done.err
