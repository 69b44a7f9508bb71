"""numba's compiler, without the work that kernels do not need. That is a third of a first run's wait."""

from typing import Any

import numba
from llvmlite import binding as llvm
from numba.core import codegen, compiler, types

# These short cuts reach into numba, so a release that we have not tried compiles in its own way.
IS_KNOWN_NUMBA = tuple(numba.version_info.short) == (0, 68)


class _KernelLibrary(codegen.JITCodeLibrary):
    def _optimize_functions(self, module: Any) -> None:
        if module.name == "wrapper":  # it is long, and runs once for each call from Python
            module.data_layout = self._codegen._data_layout
        else:
            super()._optimize_functions(module)

    def _optimize_final_module(self) -> None:
        """numba's first pass serves to prune reference counts, and kernels keep none."""
        passes, builder = self._codegen._module_pass_manager()
        passes.run(self._final_module, builder)


class _SubroutineLibrary(_KernelLibrary):
    """Each kernel optimises and assembles its own copy of a subroutine, so none is needed beforehand."""

    _final_module: Any

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalize_dynamic_globals()
        self._finalized = True
        self._get_module_for_linking()
        # numba goes on to store the function's environment in this variable.
        names = [each.name for each in self._final_module.global_variables if "NumbaEnv" in each.name]
        variables = "".join(f'\n@"{name}" = common global ptr null' for name in names)
        self._final_module = llvm.parse_assembly(
            f"{self._codegen._create_empty_module(self.name)}{variables}"
        )
        super()._finalize_final_module()


class _Compiler(compiler.Compiler):
    def compile_extra(self, function: Any) -> Any:
        kind = _SubroutineLibrary if self.state.flags.no_cpython_wrapper else _KernelLibrary
        self.state.library = kind(self.state.targetctx.codegen(), function.__qualname__)
        self.state.library.enable_object_caching()
        return super().compile_extra(function)


def compiled(function: Any, **flags: Any) -> Any:
    """As `numba.njit`."""
    if not IS_KNOWN_NUMBA or numba.config.DISABLE_JIT:
        return numba.njit(**flags)(function)
    dispatcher = numba.njit(**flags, pipeline_class=_Compiler)(function)
    template_for = dispatcher.get_call_template

    def without_constants(arguments: Any, keywords: Any) -> Any:
        """numba would compile the function again for each constant that a kernel passes to it."""
        plain = {name: types.unliteral(kind) for name, kind in keywords.items()}
        return template_for(tuple(map(types.unliteral, arguments)), plain)

    dispatcher.get_call_template = without_constants
    return dispatcher
