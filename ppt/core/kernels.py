"""Which functions are kernels, and what goes into each when it is compiled."""

import hashlib
from collections.abc import Callable, Iterator
from functools import cache
from types import CodeType, FunctionType, ModuleType
from typing import Any, TypeVar

import numpy as np

F = TypeVar("F", bound=Callable[..., Any])

INLINED: dict[Callable[..., Any], bool] = {}  # Every kernel, and whether it is inlined.


def kernel(function: F) -> F:
    """Mark a function as one that numba can compile."""
    INLINED[function] = False
    return function


def inline(function: F) -> F:
    """Mark a small kernel of a hot loop, to be compiled into its callers."""
    INLINED[function] = True
    return function


def helpers(function: FunctionType) -> dict[str, FunctionType]:
    """The kernels that this one calls, by the names that it has for them."""
    return {name: value for name, value in _globals(function).items() if _is_kernel(value)}


@cache
def parts(function: FunctionType) -> frozenset[FunctionType]:
    """The kernel and all that it calls, however indirectly."""
    return frozenset({function}).union(*map(parts, helpers(function).values()))


@cache
def fingerprint(function: FunctionType) -> str:
    """Changes with the code of the kernel and its helpers, and with each value that they name.

    The compiler freezes those values, wherever they were imported from. Comments, line numbers
    and the dates of files make no difference.
    """
    names = sorted(_names(function.__code__))
    values = {name: _spell(value, names) for name, value in _globals(function).items()}
    made_of = function.__code__, function.__defaults__, INLINED[function]
    return hashlib.sha256(f"{_spell(made_of, names)} {values}".encode()).hexdigest()


def _is_kernel(value: object) -> bool:
    return isinstance(value, FunctionType) and value in INLINED


def _globals(function: FunctionType) -> dict[str, Any]:
    scope = function.__globals__
    return {name: scope[name] for name in _names(function.__code__) if name in scope}


def _names(code: CodeType) -> Iterator[str]:
    """Globals and attributes alike, with those of comprehensions and inner functions."""
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _names(constant)


def _spell(value: Any, attributes: list[str]) -> str:
    """Text that is the same in every process, and differs wherever compiled code might."""
    match value:
        case CodeType():
            value = value.co_code, value.co_consts, value.co_names, value.co_varnames
        case ModuleType():
            named = [(name, vars(value).get(name)) for name in attributes]
            constants = int, float, tuple, np.ndarray
            value = value.__name__, [pair for pair in named if isinstance(pair[1], constants)]
        case np.ndarray():
            value = str(value.dtype), value.shape, value.tobytes()
        case frozenset():
            return str(sorted(map(repr, value)))
        case _ if _is_kernel(value):
            return fingerprint(value)
        case _ if callable(value):
            shape = getattr(value, "_fields", ()), getattr(value, "_field_defaults", {})
            return f"{getattr(value, '__module__', '')}.{getattr(value, '__name__', '')}{shape}"
    if isinstance(value, tuple | list):
        items = [_spell(item, attributes) for item in value]
        return f"{getattr(value, '_fields', '')}({', '.join(items)})"
    return repr(value)
