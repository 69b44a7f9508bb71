"""Small suites, and ways to watch the processes of a run."""

import json
import time
from contextlib import suppress

import psutil
import pytest

from yardopt.bench.experiment import prepare
from yardopt.bench.running import run_suite
from yardopt.cli.main import main

GENERATED = '[[instances]]\ngenerate = "unloading"\nsettings = [{ tasks = 3 }]\n'


def write_suite(folder, *methods, top="", instances=GENERATED, end=""):
    variants = "".join(f'[[variants]]\nmethod = "{method}"\n' for method in methods)
    path = folder / "trial.toml"
    path.write_text(f'title = "A trial"\n{top}\n{instances}{variants}{end}')
    return path


def rows_of(suite, **settings):
    return run_suite(prepare(suite), suite.parent / "out" / "trial", **{"at_once": 1} | settings)


def saved(suite):
    path = suite.parent / "out" / "trial" / "rows.jsonl"
    return [json.loads(line) for line in path.read_text().split("\n")[:-1]] if path.exists() else []


def arguments(suite, *more):
    return ["bench", str(suite), "--out", str(suite.parent / "out"), *more]


def bench(suite, *more):
    """The command's exit code."""
    with pytest.raises(SystemExit) as ending:
        main(arguments(suite, *more))
    return ending.value.code or 0


def marked(marks, kind):
    return [int(path.name.split("-")[1]) for path in marks.glob(f"{kind}-*")]


def is_running(pid):
    with suppress(psutil.NoSuchProcess):
        return psutil.Process(pid).status() != psutil.STATUS_ZOMBIE
    return False


def wait_until(condition, seconds=90):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.05)
