"""Kernels are written once, and run as plain Python or compiled, whichever is sooner done.

A kernel is a typed function on arrays, marked with `@kernel`. Kernels call each other directly.
Other code enters one through `run(function, work)(arguments)`.

`PPT_JIT=always` or `PPT_JIT=never` in the environment overrides the choice. The results are the
same either way.
"""

import hashlib
import os
from collections.abc import Callable, Iterator
from functools import cache
from pathlib import Path
from types import FunctionType
from typing import Any, TypeVar, cast

from ppt.core import progress

F = TypeVar("F", bound=Callable[..., Any])

# Microseconds of plain Python after which it pays to load a cached kernel, and to compile one.
PATIENCE = 1_000_000
FIRST_PATIENCE = 8_000_000

_kernels: dict[Callable[..., Any], str] = {}
_spent = 0.0


def kernel(function: F) -> F:
    """Mark a function as one that numba can compile."""
    _kernels[function] = "never"
    return function


def inline(function: F) -> F:
    """Mark a small kernel of a hot loop, to be compiled into its callers."""
    _kernels[function] = "always"
    return function


def run(function: F, work: float) -> F:
    """The kernel, plain or compiled, for about `work` microseconds of plain Python.

    Work adds up over the life of the process, so a long stream of small graphs is large work.
    """
    expect(work)
    if not is_compiling():
        return function
    if not _is_cached(function):
        if _spent <= FIRST_PATIENCE and os.environ.get("PPT_JIT") != "always":
            return function
        progress.wait("compiling for this machine, which is done once")
    return cast("F", _compile(function))


def expect(work: float) -> None:
    """Announce work to come, so that a long job is compiled from its first step."""
    global _spent
    _spent += work


def is_compiling() -> bool:
    """Whether kernels now run compiled, at least those that are in the cache."""
    mode = os.environ.get("PPT_JIT")
    return mode == "always" or (mode != "never" and _spent > PATIENCE)


@cache
def _is_cached(function: FunctionType) -> bool:
    twin = _compile(function)
    if isinstance(twin, FunctionType):  # NUMBA_DISABLE_JIT is set.
        return True
    folder, name = twin.stats.cache_path, twin.py_func.__qualname__
    return folder is not None and any(Path(folder).glob(f"*.{name}-*.nbi"))


@cache
def _compile(function: FunctionType) -> Any:
    """A twin of the kernel, which calls the twins of its helpers. Its first call compiles it."""
    import numba

    scope = function.__globals__ | {name: _compile(helper) for name, helper in _helpers(function)}
    twin = FunctionType(function.__code__, scope, function.__name__, function.__defaults__)
    # numba watches only the kernel's own file, so the cache entry is named after the others.
    twin.__qualname__ = f"{function.__qualname__}_{_fingerprint(function)}"
    options = {"nogil": True, "inline": _kernels[function], "error_model": "numpy"}
    try:
        return numba.njit(cache=True, **options)(twin)
    except RuntimeError:  # No writable place for a cache.
        return numba.njit(**options)(twin)


def _helpers(function: FunctionType) -> Iterator[tuple[str, FunctionType]]:
    for name in function.__code__.co_names:
        value = function.__globals__.get(name)
        if isinstance(value, FunctionType) and value in _kernels:
            yield name, value


@cache
def _files(function: FunctionType) -> frozenset[str]:
    below = (_files(helper) for _, helper in _helpers(function))
    return frozenset({function.__code__.co_filename}).union(*below)


def _fingerprint(function: FunctionType) -> str:
    others = sorted(_files(function) - {function.__code__.co_filename})
    return hashlib.sha256(b"".join(Path(file).read_bytes() for file in others)).hexdigest()[:8]
