"""An ordered map on Dask distributed. Results come back to the client, so no disk is shared."""

import logging
import time
import warnings
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager
from typing import Any

from ppt.core import parallel, progress
from ppt.core.errors import InputError, InternalError

CONNECT_SECONDS = 5
RECOUNT_SECONDS = 5  # Workers may come and go.


@contextmanager
def connect(address: str) -> Iterator[Any]:
    try:
        from distributed import Client
    except ImportError:
        raise InputError("a scheduler needs Dask: install ppt with its extra [cluster]") from None
    if not address.strip():
        raise InputError("the scheduler's address is empty")
    with _without_dask_logs():
        try:
            with warnings.catch_warnings(action="ignore"):  # Each task checks the versions itself.
                client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
        except (OSError, RuntimeError, ValueError, TypeError) as fault:
            cause = fault.__cause__ or fault
            raise InputError(f"no Dask scheduler answers at {address}: {cause}") from None
        try:
            yield client
        finally:
            client.close()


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


def cluster_map(
    client: Any, function: Callable[[Any], Any], items: Iterable[Any]
) -> Generator[Any, None, None]:
    """Dask runs a task again if its worker is lost; a task's result depends only on its item."""
    from distributed import KilledWorker

    threads, counted = 0, -float("inf")

    def window() -> int:
        nonlocal threads, counted
        if time.monotonic() - counted > RECOUNT_SECONDS:
            first = counted < 0
            threads, counted = sum(client.nthreads().values()), time.monotonic()
            if first:
                progress.stage(
                    "cluster", f"{threads} threads" if threads else "waiting for workers"
                )
        return parallel.AHEAD * max(threads, 1)

    try:
        futures = (client.submit(function, item, pure=False) for item in items)
        yield from parallel.in_order(futures, window)
    except KilledWorker:
        raise InternalError("one batch of records killed every worker that tried it") from None
    except ImportError as fault:
        raise InputError(f"the scheduler and each worker need ppt installed: {fault}") from None
    except (CancelledError, OSError) as fault:
        raise InputError(
            f"the scheduler was lost ({fault}): the same command resumes the run"
        ) from None
