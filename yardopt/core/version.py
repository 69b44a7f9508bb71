"""Our version, and those of the libraries that shape a result."""

from functools import cache

__version__ = "0.1.0"

FORMAT = 1

_LIBRARIES = ("numpy", "numba", "pyomo", "highspy", "ortools")


@cache
def library_versions() -> dict[str, str]:
    import platform
    from importlib.metadata import version

    return {"yardopt": __version__, "python": platform.python_version()} | {
        name: version(name) for name in _LIBRARIES
    }
