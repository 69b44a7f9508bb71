"""The decorators for compiled kernels."""

import logging
from collections.abc import Callable
from typing import Any, TypeVar, cast

from numba.core import event

from yardopt.core import clock, garbage
from yardopt.core.compiler import compiled
from yardopt.core.kernel_cache import cached

Function = TypeVar("Function", bound=Callable[..., Any])

# Without numba's runtime a kernel cannot allocate, and passes arrays without counting references.
_FLAGS = {"nogil": True, "_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


def kernel(function: Function) -> Function:
    """Compile a function that Python calls. It releases the GIL and works on arrays that it is given."""
    return cast(Function, cached(compiled(function, **_FLAGS)))


def subroutine(function: Function) -> Function:
    """Compile a function that only kernels call. It is cached as part of them."""
    return cast(Function, compiled(function, **_FLAGS, no_cpython_wrapper=True))


def inlined(function: Function) -> Function:
    """A subroutine of an inner loop, where passing records of arrays would cost more than its work."""
    return cast(Function, compiled(function, **_FLAGS, no_cpython_wrapper=True, forceinline=True))


class _CompilationListener(event.Listener):
    """numba sends these events on a cache miss only."""

    announced = False

    def on_start(self, compilation: Any) -> None:
        if self._is_ours(compilation):
            clock.pause()
            garbage.hold()
            if not self.announced:
                self.announced = True
                logging.getLogger("yardopt").warning(
                    "Compiling kernels. This happens once, and does not count against the time limit."
                )

    def on_end(self, compilation: Any) -> None:
        if self._is_ours(compilation):
            garbage.release()
            clock.resume()

    @staticmethod
    def _is_ours(compilation: Any) -> bool:
        return str(compilation.data["dispatcher"].py_func.__module__).startswith("yardopt.")


event.register("numba:compile", _CompilationListener())
