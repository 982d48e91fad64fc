"""Hold back Ctrl-C from a pool's locks, and while a kernel hands its arrays over to Python.

Machine code is not interrupted, so the signal waits for the next line of Python. That is numba's
own, in the midst of building the result, and an exception there may crash the interpreter.

This is for long calls, one of which may be the first to need that line. Short ones cannot afford
it, and `compiler` keeps Python out of those. A named tuple's constructor is Python too, so a kernel
may return one only as its whole result.
"""

import signal
import threading
from collections.abc import Callable
from typing import Any

HELD = [getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGALRM") if hasattr(signal, name)]


def undisturbed(function: Callable[..., Any], *arguments: Any, **options: Any) -> Any:
    """Call a function, and only then the handlers of the signals that came meanwhile."""
    if threading.current_thread() is not threading.main_thread():  # Handlers run only there.
        return function(*arguments, **options)
    handlers = {number: found for number in HELD if callable(found := signal.getsignal(number))}
    came: list[tuple[Any, Any]] = []
    try:
        for number in handlers:
            signal.signal(number, lambda number, frame: came.append((number, frame)))
        return function(*arguments, **options)
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)
        for number, frame in came:
            handlers[number](number, frame)
