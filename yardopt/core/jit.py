"""The decorators for compiled kernels, with a cache that neither goes stale nor needs a writable install."""

import getpass
import hashlib
import logging
import os
import tempfile
import threading
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core import caching, event

from yardopt.core import clock
from yardopt.core.kernel_files import GuardedFiles

Function = TypeVar("Function", bound=Callable[..., Any])

_PACKAGE = Path(__file__).parents[1]
# Two threads may be importing two problems' kernels.
_CONFIG_LOCK = threading.Lock()

# Without numba's runtime a kernel cannot allocate, and passes arrays without counting references.
_FLAGS = {"nogil": True, "_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


def kernel(function: Function) -> Function:
    """Compile a function that Python calls. It releases the GIL and works on arrays that it is given."""
    compiled = numba.njit(**_FLAGS)(function)
    folder = _cache_folder(Path(function.__code__.co_filename).parent)
    if folder is not None and hasattr(compiled, "enable_caching"):
        _cache_in(folder, compiled)
    return cast(Function, compiled)


def subroutine(function: Function) -> Function:
    """Compile a function that only kernels call. It is cached as part of them."""
    return cast(Function, numba.njit(**_FLAGS, no_cpython_wrapper=True)(function))


def inlined(function: Function) -> Function:
    """A subroutine of an inner loop, where passing records of arrays would cost more than its work."""
    return cast(Function, numba.njit(**_FLAGS, no_cpython_wrapper=True, forceinline=True)(function))


def _cache_in(folder: Path, compiled: Any) -> None:
    # numba reads these settings once, here; other users of numba in the process keep theirs.
    config = numba.config
    with _CONFIG_LOCK:
        theirs = config.CACHE_DIR, config.CACHE_LOCATOR_CLASSES
        config.CACHE_DIR, config.CACHE_LOCATOR_CLASSES = str(folder), f"{__name__}.{_Locator.__name__}"
        try:
            compiled.enable_caching()
        except (OSError, RuntimeError):  # the folder takes no more files, so the kernel goes uncached
            return
        finally:
            config.CACHE_DIR, config.CACHE_LOCATOR_CLASSES = theirs
    compiled._cache._cache_file = GuardedFiles(compiled._cache._cache_file)


class _Locator(caching.UserProvidedCacheLocator):
    """numba names a cache after the install's path, so every new environment would compile again."""

    @classmethod
    def get_suitable_cache_subpath(cls, py_file: str) -> str:
        folder = Path(py_file).parent
        if folder.is_relative_to(_PACKAGE):
            return ".".join(folder.relative_to(_PACKAGE.parent).parts)
        return str(super().get_suitable_cache_subpath(py_file))


@cache
def _cache_folder(source_folder: Path) -> Path | None:
    """A folder named after every source a kernel may call: numba alone misses a change in another file."""
    digest = hashlib.sha256(f"{numba.__version__} {np.__version__}".encode())
    problems = _PACKAGE / "problems"
    own = next((folder for folder in source_folder.parents if folder.parent == problems), source_folder)
    shared = (_PACKAGE / "core", _PACKAGE / "metaheuristics", problems)
    for path in sorted({*own.rglob("*.py"), *(path for folder in shared for path in folder.glob("*.py"))}):
        source = path.read_bytes()
        # Kernels also hold the records and the constants that they use.
        if b"yardopt.core.jit" in source or b"NamedTuple" in source or path.stem in ("arrays", "limits"):
            digest.update(source)
    for root in (_user_cache, _private_temporary_folder):
        try:
            folder = root() / digest.hexdigest()[:16]
            folder.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()
        except (OSError, RuntimeError, KeyError):
            continue
        return folder
    return None


def _user_cache() -> Path:
    if chosen := os.environ.get("YARDOPT_CACHE"):
        return Path(chosen)
    base = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA")
    return (Path(base) if base else Path.home() / ".cache") / "yardopt"


def _private_temporary_folder() -> Path:
    folder = Path(tempfile.gettempdir()) / f"yardopt-{getpass.getuser()}"
    folder.mkdir(mode=0o700, exist_ok=True)
    # The cache holds code, so a folder that another user prepared will not do.
    if hasattr(os, "getuid") and folder.lstat().st_uid != os.getuid():
        raise PermissionError(folder)
    return folder


class _CompilationListener(event.Listener):
    """numba sends these events on a cache miss only."""

    announced = False

    def on_start(self, compilation: Any) -> None:
        if self._is_ours(compilation):
            clock.pause()
            if not self.announced:
                self.announced = True
                logging.getLogger("yardopt").warning(
                    "Compiling kernels. This happens once, and does not count against the time limit."
                )

    def on_end(self, compilation: Any) -> None:
        if self._is_ours(compilation):
            clock.resume()

    @staticmethod
    def _is_ours(compilation: Any) -> bool:
        return str(compilation.data["dispatcher"].py_func.__module__).startswith("yardopt.")


event.register("numba:compile", _CompilationListener())
