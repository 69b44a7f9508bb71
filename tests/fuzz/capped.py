"""Commands under caps on memory and processor time. One process imports all, and forks for each command."""

import json
import os
import signal
import subprocess
import sys
import tempfile
import traceback
from contextlib import contextmanager, suppress
from importlib import import_module
from typing import NamedTuple

import psutil

from tests.support import ROOT

_PRELOADED = ("yardopt.cli.main", "yardopt.api.reading", "yardopt.api.solving", "openpyxl", "pandas", "numba")
# Address space that is reserved for threads, and never used, would count against the cap.
_FEW_RESERVES = {"OPENBLAS_NUM_THREADS": "1", "MALLOC_ARENA_MAX": "1"}
# A library that has run out of memory can wait for ever, and use no processor time.
_STUCK_SECONDS = 600


class Outcome(NamedTuple):
    """`code` is -SIGXCPU if the time ran out."""

    code: int
    errors: str


@contextmanager
def capped_commands():
    """Gives a function of a command's arguments. With `seconds=None` it has no caps, and warms the server."""
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True, "start_new_session": True}
    command, environment = [sys.executable, "-m", "tests.fuzz.capped"], os.environ | _FEW_RESERVES
    with subprocess.Popen(command, cwd=ROOT, env=environment, **pipes) as server:

        def run(*arguments, seconds=5, megabytes=500):
            print(json.dumps([list(map(str, arguments)), seconds, megabytes]), file=server.stdin, flush=True)
            return Outcome(*json.loads(server.stdout.readline()))

        try:
            yield run
        finally:
            with suppress(ProcessLookupError):
                os.killpg(server.pid, signal.SIGKILL)


def _exit_code(arguments):
    try:
        import_module("yardopt.cli.main").main(arguments)
    except SystemExit as ended:
        return ended.code or 0
    except Exception:
        traceback.print_exc()
    return 70


def _capped_exit_code(arguments, seconds, megabytes):
    import resource

    if child := os.fork():
        return os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    memory = psutil.Process().memory_info().vms + (megabytes << 20)
    resource.setrlimit(resource.RLIMIT_AS, (memory, memory))
    resource.setrlimit(resource.RLIMIT_CPU, (seconds, seconds + 1))
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    signal.alarm(_STUCK_SECONDS)
    os._exit(_exit_code(arguments))


def _serve():
    answers = os.fdopen(os.dup(1), "w")
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    for name in _PRELOADED:
        import_module(name)
    for arguments, seconds, megabytes in map(json.loads, sys.stdin):
        with tempfile.TemporaryFile("w+") as errors:
            os.dup2(errors.fileno(), 2)
            code = _capped_exit_code(arguments, seconds, megabytes) if seconds else _exit_code(arguments)
            errors.seek(0)
            print(json.dumps([code, errors.read(100_000)]), file=answers, flush=True)


if __name__ == "__main__":
    _serve()
