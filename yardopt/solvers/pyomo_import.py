"""Imports Pyomo when a model is first built, and no more of it than that takes: a run's clock is going."""

import sys
from functools import cache
from importlib import import_module
from typing import Any


@cache
def pyomo_core() -> Any:
    """`pyomo.core`, which has the components of `pyomo.environ` without its solver plug-ins."""
    if "pyomo" not in sys.modules and "scipy" in sys.modules:
        # Pyomo spends seconds on `scipy.stats` if it finds SciPy loaded, as numba leaves it. Otherwise it
        # waits until someone uses that, and then works as usual.
        scipy = sys.modules.pop("scipy")
        try:
            import_module("pyomo")
        finally:
            sys.modules["scipy"] = scipy
    return import_module("pyomo.core")
