"""Holds Python's collector off work that makes many objects and little garbage."""

import gc
import threading
from collections.abc import Iterator
from contextlib import contextmanager

_lock = threading.Lock()
_holds = 0
_was_enabled = False


def hold() -> None:
    global _holds, _was_enabled
    with _lock:
        if _holds == 0:
            _was_enabled = gc.isenabled()
            gc.disable()
        _holds += 1


def release() -> None:
    global _holds
    with _lock:
        _holds -= 1
        if _holds == 0 and _was_enabled:
            gc.enable()


@contextmanager
def left_alone() -> Iterator[None]:
    """Holds may overlap, also across threads."""
    hold()
    try:
        yield
    finally:
        release()
