"""Commands that solve nothing start quickly, since they load no solver and no other heavy library."""

import json
import subprocess
import sys

import pytest
from typer.main import get_command

from yardopt.cli.main import app

HEAVY = {"pyomo", "highspy", "ortools", "numba", "llvmlite", "pandas", "matplotlib", "scipy", "openpyxl"}
HEAVY |= {"dask", "distributed"}

# One process for all the lines: whatever one of them loads stays loaded.
PROBE = """
import json, sys
from yardopt.cli.main import main

loaded = {}
for line in sys.argv[1:]:
    try:
        main(line.split())
    except SystemExit as end:
        loaded[line] = end.code, [name for name in sys.modules if "." not in name]
json.dump(loaded, sys.stderr)
"""


def heavy_libraries_after(lines):
    done = subprocess.run([sys.executable, "-c", PROBE, *lines], capture_output=True, text=True, check=True)
    loaded = json.loads(done.stderr.splitlines()[-1])
    assert {line: code for line, (code, _) in loaded.items()} == dict.fromkeys(lines, 0)
    return {line: heavy for line, (_, modules) in loaded.items() if (heavy := HEAVY & set(modules))}


def help_lines(command, words=()):
    yield " ".join([*words, "--help"])
    for name, subcommand in getattr(command, "commands", {}).items():
        yield from help_lines(subcommand, (*words, name))


def test_no_help_page_loads_a_heavy_library():
    lines = list(help_lines(get_command(app)))
    assert {"--help", "solve --help", "generate pickup --help"} <= set(lines)
    assert heavy_libraries_after(lines) == {}


@pytest.mark.parametrize("line", ["--version", "check small.json best.json", "schema relay"])
def test_a_command_that_solves_nothing_loads_no_heavy_library(line):
    assert heavy_libraries_after([line]) == {}


def test_the_probe_sees_a_library_that_is_loaded():
    line = "export small.json --out model.lp"
    assert "pyomo" in heavy_libraries_after([line])[line]
