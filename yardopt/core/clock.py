"""A monotonic clock that stands still while kernels compile: the only time that a run leaves out."""

import threading
import time

_lock = threading.Lock()
_depth = 0
_paused_at = 0.0
_paused_for = 0.0


def now() -> float:
    with _lock:
        return (_paused_at if _depth else time.perf_counter()) - _paused_for


def pause() -> None:
    global _depth, _paused_at
    with _lock:
        if _depth == 0:
            _paused_at = time.perf_counter()
        _depth += 1


def resume() -> None:
    global _depth, _paused_for
    with _lock:
        _depth -= 1
        if _depth == 0:
            _paused_for += time.perf_counter() - _paused_at
