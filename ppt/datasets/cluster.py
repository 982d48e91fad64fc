"""An ordered map on Dask distributed. Results come back to the client, so no disk is shared."""

import logging
import math
import pickle
import time
import warnings
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager
from typing import Any

from ppt.core import parallel, progress
from ppt.core.errors import InputError, warn
from ppt.core.graph import counted
from ppt.datasets import probe

CONNECT_SECONDS = 5
WATCH_SECONDS = 1  # Workers may come and go.
SILENT_SECONDS = 120  # A scheduler that does not answer for so long is lost.
# Dask gives a task up at the fourth death of its worker, whatever killed that. We go on for longer.
MOST_DEATHS = 20


class Cluster:
    """A scheduler, and those of its workers that are known to have the right `versions`.

    While there is none of those, the scheduler holds no task. So a worker that joins then is
    probed before it can die of one.
    """

    def __init__(self, client: Any, versions: dict[str, str]) -> None:
        self._client = client
        self._versions = versions
        self._fit: set[str] = set()
        self._threads: int | None = None
        self._watched = -math.inf
        self._tasks: list[_Task] = []  # Those whose results have not been taken.

    def map(
        self, function: Callable[[Any], Any], items: Iterable[Any]
    ) -> Generator[Any, None, None]:
        """A task is run again if its worker is lost; its result depends only on its item."""
        with _while_connected():
            for item in items:
                self._tasks.append(_Task(function, item))
                self._send(self._tasks[-1])
                while len(self._tasks) >= parallel.AHEAD * max(self.watch(), 1):
                    yield self._take()
            while self._tasks:
                yield self._take()

    def watch(self, at_once: bool = False) -> int:
        """Count the threads, probe the workers that are new, and say if there are none."""
        if not at_once and time.monotonic() - self._watched < WATCH_SECONDS:
            return self._threads or 0
        workers = self._client.nthreads(callback_timeout=SILENT_SECONDS)
        self._fit &= set(workers)
        if not self._fit:
            self._withdraw()
        if new := set(workers) - self._fit:
            self._fit |= probe.fit_workers(self._client, new, self._versions)
        before, self._threads = self._threads, sum(workers[worker] for worker in self._fit)
        if not self._fit and before != 0:
            lack = "no worker is left" if before else "the cluster has no workers"
            warn(f"{lack}: waiting for one to join")
        elif self._fit and not before:
            threads = counted(self._threads, "thread")
            progress.stage("cluster", f"{counted(len(self._fit), 'worker')}, with {threads}")
        for task in self._tasks:
            self._send(task)
        self._watched = time.monotonic()
        return self._threads

    def _send(self, task: "_Task") -> None:
        if task.future is None and self._fit:
            task.future = self._client.submit(pickle.loads, pickle.dumps(task), pure=False)

    def _withdraw(self) -> None:
        for task in self._tasks:
            if task.future is not None:
                task.lose(1)

    def _take(self) -> Any:
        """The result of the first task."""
        from distributed import KilledWorker

        task, patience = self._tasks[0], WATCH_SECONDS
        while True:
            try:
                if task.future is not None:
                    result = task.future.result(timeout=patience)
                    del self._tasks[0]
                    return result
                time.sleep(WATCH_SECONDS)
            except TimeoutError:
                if task.future.done():  # The result is on its way, and may be large.
                    patience *= 2
            except KilledWorker as given_up:
                task.lose(given_up.allowed_failures + 1)
            except (ImportError, AttributeError) as fault:  # It has no ppt, or another one.
                self.watch(at_once=True)
                raise InputError(f"a worker cannot import this version of ppt ({fault})") from None
            self.watch(at_once=True)


class _Task:
    """A call that travels as bytes, and is made by unpickling them.

    So a worker that has just joined without ppt fails the task, where it would else die of it.
    """

    def __init__(self, function: Callable[[Any], Any], item: Any) -> None:
        self._function, self._item = function, item
        self._deaths = 0
        self.future: Any = None

    def __reduce__(self) -> tuple[Any, ...]:
        return self._function, (self._item,)

    def lose(self, deaths: int) -> None:
        self.future.release()
        self.future = None
        self._deaths += deaths
        if self._deaths >= MOST_DEATHS:
            raise InputError(
                f"workers died {self._deaths} times before they finished {self._item}: they may "
                "lack memory, or be killed from outside. The same command resumes the run"
            ) from None


@contextmanager
def connect(address: str, versions: dict[str, str]) -> Iterator[Cluster]:
    """Refuses a cluster that could not do the work, and names the process and the cause."""
    try:
        from distributed import Client
    except ImportError:
        raise InputError("a scheduler needs Dask: install ppt with its extra [cluster]") from None
    if not address.strip():
        raise InputError("the scheduler's address is empty")
    with _without_dask_logs():
        with _answering(address):
            reply = probe.scheduler_versions(address, CONNECT_SECONDS)
        probe.require_same_dask(f"the scheduler at {address}", reply)
        # Dask warns of each library that differs. The probes refuse those that matter.
        with _answering(address), warnings.catch_warnings(action="ignore"):
            client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
        try:
            cluster = Cluster(client, versions)
            with _while_connected():
                probe.require_scheduler(client, address)
                cluster.watch()
            yield cluster
        finally:
            client.close()


@contextmanager
def _answering(address: str) -> Iterator[None]:
    try:
        yield
    except Exception as fault:  # Whatever else listens there may send anything.
        cause = str(fault.__cause__ or "") or str(fault) or "it is silent"
        raise InputError(f"no Dask scheduler answers at {address}: {cause}") from None


@contextmanager
def _while_connected() -> Iterator[None]:
    import distributed.client

    closed = getattr(distributed.client, "ClosedClientError", OSError)  # Older versions lack it.
    try:
        yield
    except (CancelledError, closed, OSError) as fault:
        raise InputError(
            f"the scheduler was lost ({fault}): the same command resumes the run"
        ) from None


@contextmanager
def _without_dask_logs() -> Iterator[None]:
    """Dask logs a traceback for each lost connection. Those that matter become our errors."""
    loggers = [logging.getLogger(name) for name in ("distributed", "distributed.client", "tornado")]
    levels = [logger.level for logger in loggers]
    for logger in loggers:
        logger.setLevel(logging.CRITICAL)
    try:
        yield
    finally:
        for logger, level in zip(loggers, levels, strict=True):
            logger.setLevel(level)
