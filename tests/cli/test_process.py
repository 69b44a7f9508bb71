"""What only a real process shows: signals, terminals and encodings."""

import os
import re
import signal
import subprocess
import sys
from contextlib import suppress

import pytest

import yardopt
from tests.support import example

YARDOPT = [sys.executable, "-m", "yardopt"]


def test_a_name_need_not_fit_the_terminals_encoding():
    yardopt.write(example("6-2-2").replace(name="横浜"), "far.json")
    settings = {"capture_output": True, "check": True, "env": os.environ | {"PYTHONIOENCODING": "ascii"}}
    assert (
        rb"\u6a2a" in subprocess.run([*YARDOPT, "convert", "far.json", "--out", "b.json"], **settings).stdout
    )
    assert "横浜" in subprocess.run([*YARDOPT, "convert", "far.json"], **settings).stdout.decode()


@pytest.mark.skipif(os.name != "posix", reason="needs signals and a pseudo-terminal")
def test_ctrl_c_on_a_terminal_writes_the_best_plan_so_far():
    import pty

    # The baseline never stops early, so the run is still going when the signal comes.
    instance = yardopt.generate("unloading", tasks=60, cranes=3, trucks=2)
    yardopt.write(instance, "hard.json")
    screen, terminal = pty.openpty()
    with subprocess.Popen(
        [*YARDOPT, "solve", "hard.json", "--method", "pso", "--time-limit", "100", "--out", "plan.json"],
        stdout=subprocess.PIPE,
        stderr=terminal,
        env=os.environ | {"TERM": "xterm", "COLUMNS": "120"},
        # A test run in the background would pass on its own habit of ignoring Ctrl-C.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        os.close(terminal)
        try:
            shown = b""
            while not re.search(rb"best \d.*bound.*gap", shown):
                shown += os.read(screen, 4096)
            process.send_signal(signal.SIGINT)
            shown += _read_until_closed(screen)
            summary, _ = process.communicate(timeout=60)
        finally:
            process.kill()
            os.close(screen)
    assert process.returncode == 130 and b"interrupted" in summary and b"Traceback" not in shown
    result = yardopt.read_result("plan.json")
    assert result.interrupted and yardopt.check(instance, result).valid


def _read_until_closed(screen):
    shown = b""
    with suppress(OSError):  # how Linux says that the other end is closed
        while more := os.read(screen, 4096):
            shown += more
    return shown
