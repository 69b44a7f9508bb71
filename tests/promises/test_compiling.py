"""Compilation is announced once, is left out of a run's time, and is not repeated."""

import runpy
from types import SimpleNamespace

import pytest
from numba.core import compiler

from yardopt.core import clock, jit

SOURCE = "from yardopt.core.jit import kernel\n\n@kernel\ndef doubled(x):\n    return 2 * x\n"


@pytest.fixture
def compilations(monkeypatch):
    """Each takes an hour, and nothing else takes any time."""
    done, compile_extra = [], compiler.compile_extra

    def slowly(*arguments, **keywords):
        done.append(None)
        return compile_extra(*arguments, **keywords)

    monkeypatch.setattr(compiler, "compile_extra", slowly)
    monkeypatch.setattr(clock, "time", SimpleNamespace(perf_counter=lambda: 3600.0 * len(done)))
    monkeypatch.setattr(clock, "_paused_for", 0.0)
    return done


@pytest.mark.parametrize(("module", "notices", "hours"), [("yardopt.core", 1, 0), ("runpy", 0, 2)])
def test_only_our_own_compilation_is_announced_and_left_out(
    module, notices, hours, compilations, tmp_path, monkeypatch, caplog
):
    monkeypatch.setenv("YARDOPT_CACHE", str(tmp_path / "cache"))
    for listener in jit.event._registered["numba:compile"]:
        monkeypatch.setattr(listener, "announced", False, raising=False)
    (path := tmp_path / "doubling.py").write_text(SOURCE)
    for _ in range(2):
        doubled = runpy.run_path(str(path), run_name=module)["doubled"]
        assert (doubled(21), doubled(0.25)) == (42, 0.5)
    assert len(compilations) == 2
    assert (caplog.text.count("Compiling kernels"), clock.now()) == (notices, 3600 * hours)
