"""Guards the files in which numba keeps a kernel. Trouble with them costs a compilation, no more."""

import hashlib
import pickle
from contextlib import suppress
from typing import Any

from numba.core.serialize import dumps


class GuardedFiles:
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
