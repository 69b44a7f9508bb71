"""Saves and loads compiled kernels. Trouble with their files costs a compilation, no more."""

import hashlib
import pickle
import threading
from contextlib import suppress
from functools import cache, partial
from pathlib import Path
from typing import Any

import numba
from llvmlite import binding as llvm
from numba.core import caching
from numba.core.serialize import dumps

from yardopt.core.compiler import IS_KNOWN_NUMBA
from yardopt.core.kernel_folder import Locator, cache_folder

# Two threads may be importing two problems' kernels.
_CONFIG_LOCK = threading.Lock()


def cached(dispatcher: Any) -> Any:
    config = numba.config
    if config.DISABLE_JIT or not (folder := cache_folder(Path(dispatcher.__code__.co_filename).parent)):
        return dispatcher
    # numba reads these settings once, here; other users of numba in the process keep theirs.
    with _CONFIG_LOCK:
        theirs = config.CACHE_DIR, config.CACHE_LOCATOR_CLASSES
        config.CACHE_DIR, config.CACHE_LOCATOR_CLASSES = (
            str(folder),
            f"{Locator.__module__}.{Locator.__name__}",
        )
        try:
            if IS_KNOWN_NUMBA:
                dispatcher._cache = _Cache(dispatcher.py_func)
            else:
                dispatcher.enable_caching()
        except (OSError, RuntimeError):  # the folder takes no more files, so the kernel goes uncached
            pass
        finally:
            config.CACHE_DIR, config.CACHE_LOCATOR_CLASSES = theirs
    return dispatcher


class _Cache(caching.FunctionCache):
    def __init__(self, function: Any) -> None:
        super().__init__(function)
        self._cache_file: Any = _GuardedFiles(self._cache_file)

    def load_overload(self, signature: Any, context: Any) -> Any:
        """numba would first load its whole compiler, and SciPy with it: a third of a small run's time."""
        if (saved := self._cache_file.load(self._index_key(signature, context.codegen()))) is None:
            return None
        (name, kind, (machine_code, bitcode)), description, *others = saved
        if b"NRT_" in machine_code:  # it calls numba's runtime, which comes with the compiler
            context.refresh()
        # Parsing the bitcode is most of the loading, and only a new kernel that calls this one needs it.
        # numba reads from it which names the machine code has, so a stub names the one that Python calls.
        stub = llvm.parse_assembly(f'define void @"{description.llvm_cpython_wrapper_name}"() {{ ret void }}')
        library = name, kind, (machine_code, stub.as_bitcode())
        kernel = self._impl.rebuild(context, (library, description, *others))
        kernel.library._get_module_for_linking = cache(partial(llvm.parse_bitcode, bitcode))
        return kernel

    def save_overload(self, signature: Any, kernel: Any) -> None:
        with suppress(OSError):  # the folder has gone, and cannot be made again
            super().save_overload(signature, kernel)


class _GuardedFiles:
    """Stands in for numba's `IndexDataCacheFile`, which it wraps."""

    def __init__(self, files: Any) -> None:
        self._files = files

    def load(self, key: Any) -> Any:
        """None if the kernel must be compiled."""
        try:
            if (entry := self._files.load(key)) is None:
                return None
            digest, content = entry
            # Damaged machine code would crash the process.
            if digest != hashlib.sha256(content).digest():
                return None
            saved_key, kernel = pickle.loads(content)
        except Exception:  # unpickling a damaged file can raise anything
            self.flush()
            return None
        # Two processes that save at once can give two signatures the same file.
        return kernel if saved_key == key else None

    def save(self, key: Any, kernel: Any) -> None:
        content = dumps((key, kernel))
        with suppress(Exception):  # a full disk, or a damaged index that could not be replaced
            self._files.save(key, (hashlib.sha256(content).digest(), content))

    def flush(self) -> None:
        with suppress(OSError):
            self._files.flush()
