"""Two ways to enter a kernel that keep it quick as plain Python, for the many steps of a search."""

from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np

from ppt.core.jit import is_plain, run

T = TypeVar("T")

Rows = Any  # What a kernel of `by_rows` loops over.


def in_sequence(function: Callable[..., T], work: float, *arguments: Any) -> T:
    """Plain Python gets memoryviews, which it indexes in half the time that it does arrays.

    Their numbers are Python's own, so the kernel must not divide by zero.
    """
    chosen = run(function, work)
    return chosen(*map(_view, arguments)) if is_plain(chosen) else chosen(*arguments)


def by_rows(function: Callable[..., None], work: float, rows: Rows, *arguments: Any) -> None:
    """For a kernel that is one loop `for t in rows`, whose turns are independent and do not branch.

    Plain Python takes all the turns at once, as numpy's arithmetic, with a slice for t.
    """
    chosen = run(function, work)
    chosen([slice(None)] if is_plain(chosen) else rows, *arguments)


def _view(value: Any) -> Any:
    if isinstance(value, tuple):
        return type(value)(*map(_view, value))
    return value.data if isinstance(value, np.ndarray) else value
