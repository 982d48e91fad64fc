"""Kernels are written once, and run as plain Python or compiled, whichever is sooner done.

A kernel is a typed function on arrays, marked with `@kernel`. Kernels call each other directly.
Other code enters one through `run(function, work)(arguments)`.

Each kernel is rented until it is cheaper to buy: it is compiled once half the time that it has
taken as plain Python, with the work in sight, comes to what compiling it would take. So a job that
ends just then has taken half as long again, and no more. Time in earlier processes counts too.
One that is in the cache needs only to be worth loading.

`PPT_JIT=always` or `PPT_JIT=never` in the environment overrides the choice. The results are the
same either way.
"""

import atexit
import math
import os
import time
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from functools import cache, cached_property, partial
from types import FunctionType, MethodType, ModuleType
from typing import Any, cast, get_args, get_origin

from ppt.core.kernels import F, inline, kernel, parts
from ppt.core.signals import undisturbed

__all__ = ["F", "compiling_all", "expect", "inline", "is_plain", "kernel", "run"]

# What each step costs, in seconds.
START = 0.6  # Importing numba, and its first load.
LOAD = 0.005  # Loading one more kernel from the cache.
COMPILE = 0.08  # Compiling the least kernel,
COMPILE_BYTE = 0.00025  # and each byte of its bytecode and its helpers'.

LONG = 0.005  # A call with this much work can afford to have signals held back.
SUNK = 0.5  # This process's own time counts half: its job may be all but done.
HABIT = 2  # Earlier processes count double: a job that has been run again will be run yet again.


class _Work:
    """The seconds of plain Python that this process has been told of, and has measured."""

    announced = 0.0
    latest = 0.0
    measured = 0.0


class _Account:
    """What one kernel has cost in this process."""

    def __init__(self, function: FunctionType) -> None:
        self.function = function
        returned = function.__annotations__.get("return")
        kinds = get_args(returned) if get_origin(returned) is tuple else [returned]
        self.returns_objects = any(kind not in (None, bool, int, float, ...) for kind in kinds)
        self.compiled: Any = None
        self.spent = 0.0
        self.promised = 0.0  # The value of `spent` when the expected work will be done.
        self._recorded = 0.0
        self._review = LOAD

    def plain(self, *arguments: Any, **options: Any) -> Any:
        """The kernel, timed. A loop that holds on to this goes over to the twin in due course."""
        if self.compiled is None and self.pays(0):
            self.go_over()
        if self.compiled is not None and not _has_python_containers(arguments):
            return self.compiled(*arguments, **options)
        began = time.thread_time()
        result = self.function(*arguments, **options)
        seconds = time.thread_time() - began
        self.spent += seconds
        _work.measured += seconds
        return result

    def go_over(self) -> None:
        compiler = _compiler()
        self.compiled = self.function if compiler.IS_DISABLED else compiler.twin(self.function)

    @cached_property
    def price(self) -> float:
        size = sum(len(part.__code__.co_code) for part in parts(self.function))
        return COMPILE + COMPILE_BYTE * size

    def pays(self, seconds: float) -> bool:
        """Whether to go over to the compiled twin, before a call that would take so long."""
        in_sight = max(self.spent + seconds, self.promised)
        if in_sight < self._review or not _is_busy():
            return False
        # The disk is asked only now and then. Another process may have filled it meanwhile.
        self._review = in_sight + self.price / 10
        cached = _compiler().cached(self.function)
        earlier = max(cached.plain_seconds() - self._recorded, 0)
        if in_sight - SUNK * self.spent + HABIT * earlier >= self.price or cached.is_filled():
            return True
        self.record()
        return False

    def record(self) -> None:
        if self.compiled is None and self.spent - self._recorded > LOAD:
            _compiler().cached(self.function).add_plain_seconds(self.spent - self._recorded)
            self._recorded = self.spent


_accounts: dict[Callable[..., Any], _Account] = {}
_work = _Work()
_is_forced = False
# Asking os.environ for a name that it lacks takes longer than many a kernel, so `run` first looks
# in the dictionary behind it, where there is one.
_SET: Collection[object] = getattr(os.environ, "_data", os.environ)
_MODE = getattr(os.environ, "encodekey", str)("PPT_JIT")


def run(function: F, work: float) -> F:
    """The kernel, plain or compiled, for about `work` microseconds of plain Python.

    A work of 0 stands for the last amount that was named, here or to `expect`. The time that the
    calls really take adds up, so a long stream of small graphs is large work.
    """
    account = _accounts.get(function) or _open(function)
    if work:
        _work.latest = work / 1e6
        _work.announced += _work.latest
    mode = os.environ["PPT_JIT"] if _MODE in _SET else None
    if mode == "never" and not _is_forced:
        return function
    chosen: F = account.compiled
    if chosen is None:
        is_forced = _is_forced or mode == "always" or _work.announced == math.inf
        if not (is_forced or account.pays(_work.latest)):
            return cast("F", account.plain)
        account.go_over()
        chosen = account.compiled
    if _work.latest > LONG and account.returns_objects and chosen is not function:
        return cast("F", partial(undisturbed, chosen))
    return chosen


def expect(work: float, *kernels: Callable[..., Any]) -> None:
    """Announce microseconds of plain Python to come, so that a long job starts as it will go on.

    Name the kernels that will share the work, if it comes in many small calls. Without them, only
    kernels that are in the cache are used sooner, unless the work is infinite.
    """
    if work:
        _work.latest = work / 1e6
        _work.announced += _work.latest
    for function in kernels:
        account = _accounts.get(function) or _open(function)
        account.promised = account.spent + work / 1e6 / len(kernels)


@contextmanager
def compiling_all() -> Iterator[Collection[Callable[..., Any]]]:
    """As if `PPT_JIT` were "always". What this yields holds the kernels entered so far."""
    global _accounts, _is_forced
    usual, _accounts, _is_forced = _accounts, {}, True
    try:
        yield _accounts.keys()
    finally:
        _accounts, _is_forced = usual, False


def is_plain(chosen: Callable[..., Any]) -> bool:
    """Whether what `run` gave is plain Python, which takes lists and memoryviews too."""
    return isinstance(chosen, FunctionType | MethodType)


def _is_busy() -> bool:
    return _work.announced > START or _work.measured > START


def _has_python_containers(values: tuple[Any, ...]) -> bool:
    return any(
        _has_python_containers(value)
        if isinstance(value, tuple)
        else isinstance(value, list | memoryview)
        for value in values
    )


def _open(function: Callable[..., Any]) -> _Account:
    return _accounts.setdefault(function, _Account(cast("FunctionType", function)))


@cache
def _compiler() -> ModuleType:
    from ppt.core import compiler

    atexit.register(_record_all)
    return compiler


def _record_all() -> None:
    for account in list(_accounts.values()):
        account.record()
