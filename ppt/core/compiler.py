"""A kernel's compiled twin. Importing this module loads numba.

Left alone, numba optimises each function, makes machine code for it, and does both again within
every caller. Here a helper is only translated, and the kernel that Python enters is optimised
once, with all its helpers linked in. That takes half the time, and the code runs as fast.
"""

from functools import cache
from types import FunctionType
from typing import Any

import numba
from numba.core import codegen, compiler, errors, event, registry, serialize, types

from ppt.core import kernels
from ppt.core.kernel_cache import KernelCache

# The short cuts reach into numba, so a release that is not known to allow them goes without.
SHORT_CUTS = numba.version_info.short <= (0, 68)
IS_DISABLED = bool(numba.config.DISABLE_JIT)

if SHORT_CUTS:
    # Machine code calls this for each array that it returns, and crashes if Ctrl-C raises there.
    # Behind a cache that is written in C, only the first call runs Python. See `signals`.
    serialize._numba_unpickle = cache(serialize._numba_unpickle)


@cache
def twin(function: FunctionType) -> Any:
    """The first call with each signature loads it from the cache, or else compiles it."""
    pipeline = _Whole if SHORT_CUTS else compiler.Compiler
    made = _dispatcher(registry.CPUDispatcher, function, pipeline, nogil=True)
    made._cache = cached(function)
    return made


@cache
def cached(function: FunctionType) -> KernelCache:
    return KernelCache(function)


@cache
def _helper(function: FunctionType) -> Any:
    inline = "always" if kernels.INLINED[function] else "never"
    return _dispatcher(_Helper, function, compiler.Compiler, no_cpython_wrapper=True, inline=inline)


def _dispatcher(kind: Any, function: FunctionType, pipeline: Any, **options: Any) -> Any:
    twins = {name: _helper(helper) for name, helper in kernels.helpers(function).items()}
    scope = function.__globals__ | twins
    copy = FunctionType(function.__code__, scope, function.__name__, function.__defaults__)
    # Machine code from the cache is linked by name, so other code must have another name.
    copy.__qualname__ = f"{function.__qualname__}_{kernels.fingerprint(function)[:8]}"
    options |= {"nopython": True, "no_cfunc_wrapper": True, "error_model": "numpy"}
    return kind(copy, targetoptions=options, pipeline_class=pipeline)


class _Helper(registry.CPUDispatcher):  # type: ignore[misc]
    """Takes its integers as int64, so that it is not compiled again for each mix of widths."""

    def get_call_template(self, args: Any, kws: Any) -> Any:
        narrow = [arg == types.int32 or isinstance(arg, types.IntegerLiteral) for arg in args]
        wide = [types.int64 if widen else arg for arg, widen in zip(args, narrow, strict=True)]
        try:
            return super().get_call_template(tuple(wide), kws)
        except errors.TypingError:  # It may index a tuple by a constant, or loop over a mixed one.
            if not any(narrow):
                raise
            return super().get_call_template(args, kws)


class _Whole(compiler.Compiler):  # type: ignore[misc]
    """Compiles a kernel that Python enters. numba's lock keeps other threads out meanwhile."""

    def compile_extra(self, func: FunctionType) -> Any:
        self.state.library = _WholeCode(self.state.targetctx.codegen(), func.__qualname__)
        self.state.library.enable_object_caching()
        with event.install_listener("numba:compile", _PartFinder()):
            return super().compile_extra(func)


class _PartFinder(event.Listener):  # type: ignore[misc]
    """What Python cannot call is a part: a helper of ours, or numba's own `np.zeros` or `min`."""

    def on_start(self, heard: Any) -> None:
        self._swap(heard.data["dispatcher"], compiler.Compiler, _Part)

    def on_end(self, heard: Any) -> None:
        self._swap(heard.data["dispatcher"], _Part, compiler.Compiler)

    def _swap(self, dispatcher: Any, old: Any, new: Any) -> None:
        is_part = dispatcher.targetoptions.get("no_cpython_wrapper")
        if is_part and dispatcher._compiler.pipeline_class is old:
            dispatcher._compiler.pipeline_class = new


class _Part(compiler.Compiler):  # type: ignore[misc]
    """Translates a function for its callers to link, and makes no machine code."""

    def compile_extra(self, func: FunctionType) -> Any:
        context, flags = self.state.targetctx, self.state.flags
        self.state.library = _PartCode(context.codegen(), func.__qualname__)
        flags.no_compile = flags.no_cfunc_wrapper = True
        # numba files the result under its entry point, which must be a built-in and unique.
        result = super().compile_extra(func)._replace(entry_point=object().__sizeof__)
        context.insert_user_function(result.entry_point, result.fndesc, [result.library])
        return result


class _WholeCode(codegen.JITCodeLibrary):  # type: ignore[misc]
    def _optimize_functions(self, module: Any) -> None:
        """The passes over the whole module repeat all that these would do."""
        module.data_layout = self._codegen._data_layout


class _PartCode(_WholeCode):
    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True
