"""The script that names the public files, on an archive laid out as the reference table says."""

import csv
import subprocess
import sys
import zipfile

from tests.support import ROOT

with (ROOT / "benchmarks/reference/qcsp.csv").open(encoding="utf-8") as table:
    PLACES = {row["instance"]: row["file_in_source"] for row in csv.DictReader(table)}


def unpack(folder, places):
    with zipfile.ZipFile(folder / "test.zip", "w") as archive:
        for name, place in places.items():
            archive.writestr(place.replace("<non-UTF8 suffix>", "╕▒▒╛"), name)
    command = [sys.executable, ROOT / "benchmarks/unpack_qcsp.py", "test.zip", "data"]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True)


def test_each_file_gets_its_name(tmp_path):
    assert unpack(tmp_path, PLACES).returncode == 0
    written = {path.stem: path.read_text() for path in (tmp_path / "data/qcsp").iterdir()}
    assert written == {name: name for name in PLACES}


def test_an_incomplete_archive_writes_nothing(tmp_path):
    ending = unpack(tmp_path, {name: place for name, place in PLACES.items() if name != "B60"})
    assert (ending.returncode, ending.stderr.strip()) == (1, f"test.zip lacks {PLACES['B60']}")
    assert not (tmp_path / "data").exists()
