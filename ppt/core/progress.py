"""How the stages say what they are doing. The library is silent unless someone listens."""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from contextvars import ContextVar

Advance = Callable[[float], None]


class Listener:
    """Hears nothing. The command line has one that writes to standard error."""

    def stage(self, name: str, outcome: str) -> None:
        """A stage has ended."""

    def wait(self, reason: str) -> None:
        """A pause may follow, of which no progress can be told."""

    def task(self, name: str, total: float | None) -> AbstractContextManager[Advance]:
        """Long work has begun; the function that this yields is told of each amount done."""
        return nullcontext(lambda amount: None)


_listener: ContextVar[Listener | None] = ContextVar("listener", default=None)


@contextmanager
def listening(listener: Listener) -> Iterator[None]:
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


def silence() -> AbstractContextManager[None]:
    """For the many small jobs of a stream, whose own stages would bury its summary."""
    return listening(Listener())


def stage(name: str, outcome: str) -> None:
    (_listener.get() or Listener()).stage(name, outcome)


def wait(reason: str) -> None:
    (_listener.get() or Listener()).wait(reason)


def task(name: str, total: float | None = None) -> AbstractContextManager[Advance]:
    return (_listener.get() or Listener()).task(name, total)
