"""Standard error: one line for each stage, warnings, and a progress bar on a terminal."""

import os
import sys
import time
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING, Any, TextIO

from ppt.core import progress
from ppt.core.errors import PptWarning

if TYPE_CHECKING:
    from rich.progress import Progress

BAR_DELAY = 0.5  # Seconds of work before a bar is worth showing.
CLOSED_PIPE = 141  # The status of SIGPIPE.


def say(text: str) -> None:
    """Write a line, with any control characters of the user's labels made harmless.

    If it cannot be written it is dropped, since no verdict depends on it.
    """
    shown = "".join(c if c.isprintable() or c == "\n" else repr(c)[1:-1] for c in text)
    try:
        print(shown, file=sys.stderr, flush=True)
    except OSError:
        abandon(sys.stderr)


def abandon(stream: TextIO) -> None:
    """Send the rest of a stream that has failed nowhere, or Python's last flush would fail too."""
    with suppress(OSError, ValueError), open(os.devnull, "wb") as nowhere:
        os.dup2(nowhere.fileno(), stream.fileno())


class Console(progress.Listener):
    def __init__(self) -> None:
        self._busy = False
        self._explained: set[str] = set()

    def wait(self, reason: str) -> None:
        if reason not in self._explained and sys.stderr.isatty():
            self.stage("wait", reason)
        self._explained.add(reason)

    def stage(self, name: str, outcome: str) -> None:
        say(f"{name:<12}{outcome}")

    @contextmanager
    def task(self, name: str, total: float | None) -> Iterator[progress.Advance]:
        if self._busy or not sys.stderr.isatty():
            yield lambda amount: None
            return
        bar: Progress | None = None
        began, done = time.monotonic(), 0.0

        def advance(amount: float) -> None:
            nonlocal bar, done
            done += amount
            if bar is None and time.monotonic() - began > BAR_DELAY:
                bar = _start_bar(name, total)
            if bar is not None:
                bar.update(bar.task_ids[0], completed=done)

        self._busy = True
        try:
            yield advance
        finally:
            self._busy = False
            if bar is not None:
                bar.stop()


def _start_bar(name: str, total: float | None) -> "Progress":
    from rich import console
    from rich import progress as bars

    bar = bars.Progress(
        bars.TextColumn(f"{name:<11}"),
        bars.BarColumn(),
        bars.TaskProgressColumn(text_format_no_percentage="{task.completed:,.0f}"),
        bars.TimeElapsedColumn(),
        console=console.Console(stderr=True),
        transient=True,
        redirect_stdout=sys.stdout.isatty(),
    )
    bar.add_task(name, total=total)
    bar.start()
    return bar


@contextmanager
def console(quiet: bool, on_closed_pipe: int = CLOSED_PIPE) -> Iterator[None]:
    """The frame of every command: stages and warnings go to standard error, unless `quiet`.

    A closed pipe ends it quietly, by default with the status of SIGPIPE, since 0 would be a "yes".
    """

    def show(message: Warning | str, *details: Any, **more: Any) -> None:
        say(f"warning: {message}")

    listener = progress.Listener() if quiet else Console()
    with warnings.catch_warnings(), progress.listening(listener):
        warnings.simplefilter("ignore" if quiet else "always", PptWarning)
        warnings.showwarning = show
        try:
            yield
            sys.stdout.flush()
        except BrokenPipeError:
            abandon(sys.stdout)  # The reader has all it wants.
            raise SystemExit(on_closed_pipe) from None
