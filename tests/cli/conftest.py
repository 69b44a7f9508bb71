import shlex
import shutil
from types import SimpleNamespace

import pytest

from tests.support import INSTANCES
from yardopt.cli.main import main


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    """The working folder, holding a small instance and its optimal result."""
    shutil.copy(INSTANCES / "unloading-6-2-2.json", tmp_path / "small.json")
    shutil.copy(INSTANCES / "unloading-6-2-2.result.json", tmp_path / "best.json")
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture
def run(capsys):
    """Runs a command line in this process. Any exception but an exit fails the test."""

    def run_line(line):
        with pytest.raises(SystemExit) as ended:
            main(shlex.split(line))
        out, err = capsys.readouterr()
        return SimpleNamespace(code=ended.value.code, out=out, err=err)

    return run_line
