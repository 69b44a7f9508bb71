import signal
import threading
from types import SimpleNamespace

import pytest

from tests.promises.cases import PATIENCE
from yardopt.cli.main import main
from yardopt.core import clock

collect_ignore_glob = [] if hasattr(signal, "SIGALRM") else ["*"]


@pytest.fixture(autouse=True)
def signals():
    """Guards against hanging, and restores Ctrl-C, which a test run in the background ignores."""
    former = signal.signal(signal.SIGINT, signal.default_int_handler)
    former_alarm = signal.signal(signal.SIGALRM, lambda *_: pytest.fail("it hangs"))
    signal.alarm(PATIENCE)
    yield
    signal.alarm(0)
    signal.signal(signal.SIGALRM, former_alarm)
    assert signal.signal(signal.SIGINT, former) is signal.default_int_handler


@pytest.fixture
def command(tmp_path, monkeypatch, capsys):
    """Runs a command line in this process, in a folder of its own."""
    monkeypatch.chdir(tmp_path)

    def run(line):
        with pytest.raises(SystemExit) as ended:
            main(line.split())
        out, err = capsys.readouterr()
        return SimpleNamespace(code=ended.value.code, out=out, err=err)

    return run


class TickingClock:
    """Moves only when the main thread reads it, so a run's time is its work, however busy the machine."""

    def __init__(self):
        self.seconds, self.tick, self.readings = 0.0, 1.0, 0
        self.on_reading = lambda: None

    def now(self):
        if threading.current_thread() is threading.main_thread():
            self.readings += 1
            self.seconds += self.tick
            self.on_reading()
        return self.seconds


@pytest.fixture
def ticking(monkeypatch):
    fake = TickingClock()
    monkeypatch.setattr(clock, "now", fake.now)
    return fake
