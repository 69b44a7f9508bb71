"""A process with all that it has started."""

import os
import signal
from contextlib import suppress

import psutil


class ProcessTree:
    """Remembers every member that it has seen, since a child is hard to find once its parent has died."""

    def __init__(self, pid: int) -> None:
        self._root = psutil.Process(pid)
        self._members = {self._root}

    def resident_mb(self) -> float:
        self._look()
        total = 0
        for member in list(self._members):
            try:
                total += member.memory_info().rss
            except psutil.Error:
                self._members.discard(member)
        return total / 2**20

    def kill(self) -> None:
        with suppress(psutil.Error):
            self._root.suspend()
        self._look()
        for member in self._members:
            with suppress(psutil.Error):
                member.kill()
        if hasattr(os, "killpg"):
            # The root leads a group, which also holds any orphan that was never seen.
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(self._root.pid, signal.SIGKILL)

    def _look(self) -> None:
        with suppress(psutil.Error):
            self._members.update(self._root.children(recursive=True))
