import os

import pytest

from tests.bench import rigged
from tests.support import ROOT


@pytest.fixture(scope="session")
def rigged_environment(tmp_path_factory):
    """Every Python started with these variables has the rigged methods."""
    folder = tmp_path_factory.mktemp("site")
    (folder / "sitecustomize.py").write_text("from tests.bench import rigged\nrigged.install()\n")
    return {"PYTHONPATH": os.pathsep.join([str(folder), str(ROOT)])}


@pytest.fixture
def rig(rigged_environment, monkeypatch, tmp_path):
    """Rigs this process and its children. Returns the folder where rigged methods leave their marks."""
    marks = tmp_path / "marks"
    marks.mkdir()
    for name, value in (rigged_environment | {"RIGGED_MARKS": str(marks)}).items():
        monkeypatch.setenv(name, value)
    rigged.install(monkeypatch.setattr, monkeypatch.setitem)
    return marks
