"""Imports Pyomo when a model is first built, and no more of it than that takes: a run's clock is going."""

import sys
import threading
from functools import cache
from importlib import import_module
from typing import Any


@cache
def pyomo_core() -> Any:
    """`pyomo.core`, which has the components of `pyomo.environ` without its solver plug-ins."""
    if "pyomo" not in sys.modules and "scipy" in sys.modules and _is_alone():
        # Pyomo spends seconds on `scipy.stats` if it finds SciPy loaded, as numba leaves it. Otherwise it
        # waits until someone uses that, and then works as usual.
        scipy = sys.modules.pop("scipy")
        try:
            import_module("pyomo")
        finally:
            sys.modules["scipy"] = scipy
    return import_module("pyomo.core")


def _is_alone() -> bool:
    """Another solve's import of SciPy would fail while it is hidden. A progress line runs as a daemon."""
    return all(thread.daemon or thread is threading.current_thread() for thread in threading.enumerate())
