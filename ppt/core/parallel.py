"""A map over a pool of processes that keeps its order and holds only a few items at a time."""

import gc
import os
import signal
import sys
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from queue import SimpleQueue
from typing import TYPE_CHECKING, Any, TypeVar

from ppt.core.errors import InputError, InternalError
from ppt.core.signals import undisturbed

if TYPE_CHECKING:
    from concurrent.futures import Executor, Future, ProcessPoolExecutor
    from multiprocessing.connection import Connection

Item = TypeVar("Item")
Outcome = TypeVar("Outcome")

AHEAD = 3  # Items in flight for each worker, so that one slow item leaves none of them idle.
MOST_ON_WINDOWS = 61  # It can wait on 63 handles at once, and a pool needs two for itself.
_GUARD = 'a script that uses several processes must do its work under `if __name__ == "__main__":`'


def cores() -> int:
    """How many cores this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def collect_rarely() -> None:
    """For a process of our own, whose collections would mostly walk the libraries' objects."""
    gc.set_threshold(100_000)


def require_main_guard(jobs: int) -> None:
    """A worker begins by importing its parent's script. Stop one that is running it instead."""
    from multiprocessing import current_process

    if jobs > 1 and getattr(current_process(), "_inheriting", False):
        raise SystemExit(f"error: {_GUARD}")


def ordered_map(
    function: Callable[[Item], Outcome], items: Iterable[Item], jobs: int
) -> Generator[Outcome, None, None]:
    """`map(function, items)`, on `jobs` processes. With one job it runs in this process.

    The function and the items must pickle. An error, from either, comes in its turn. The workers
    end with the iteration, however that ends.
    """
    if jobs == 1:
        yield from map(function, items)
        return
    from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
    from multiprocessing import Pipe, get_context

    require_main_guard(jobs)
    jobs = min(jobs, MOST_ON_WINDOWS) if sys.platform == "win32" else jobs
    greetings, greet = Pipe(duplex=False)
    pool = ProcessPoolExecutor(jobs, get_context("spawn"), _start_worker, (greet,))
    try:
        yield from in_order(pool, AHEAD * jobs, function, items)
        return
    except BrokenExecutor:
        workers, has_started = list(pool._processes.values()), greetings.poll()
    finally:
        _stop(pool)
        greet.close()
        greetings.close()
    # A process that the system kills has a negative status.
    if not has_started and any((worker.exitcode or 0) > 0 for worker in workers):
        raise InputError(f"the worker processes could not start: {_GUARD}, and be in a file")
    raise InternalError("a worker process died; it may have run out of memory")


def in_order(
    pool: "Executor", window: int, function: Callable[[Item], Outcome], items: Iterable[Item]
) -> Iterator[Outcome]:
    """`pool.map`, with items that are submitted as they are asked for, `window` at a time.

    Ctrl-C just after one of the pool's locks is taken would leave it held, and the pool could never
    shut down. So signals are held back while submitting, and the wait is on a queue written in C.
    """

    def submit(item: Item) -> "SimpleQueue[Future[Outcome]]":
        done: SimpleQueue[Future[Outcome]] = SimpleQueue()
        pool.submit(function, item).add_done_callback(done.put)
        return done

    waiting: deque[SimpleQueue[Future[Outcome]]] = deque()
    rest, failure = iter(items), None
    while True:
        try:
            waiting.append(undisturbed(submit, next(rest)))
        except StopIteration:
            break
        except Exception as error:  # The items before a bad one still get their results.
            failure = error
            break
        while len(waiting) >= window:
            yield waiting.popleft().get().result()
    while waiting:
        yield waiting.popleft().get().result()
    if failure:
        raise failure


def _start_worker(greet: "Connection[Any, Any]") -> None:
    from multiprocessing import parent_process

    from threadpoolctl import threadpool_limits

    greet.send_bytes(b"")
    greet.close()
    # The variables are for libraries yet to load, and threadpoolctl for those that have.
    for name in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"):
        os.environ[name] = "1"
    threadpool_limits(1)
    collect_rarely()
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to act on.

    def follow_parent() -> None:
        if parent := parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=follow_parent, daemon=True).start()


def _stop(pool: "ProcessPoolExecutor") -> None:
    """End the workers now. Before Python 3.14 a pool has no public way to do that."""
    for process in list(pool._processes.values()):
        process.kill()
    # Without this, the pool would wait for ever for the rest of a result that was half sent.
    pool._result_queue._writer.close()  # type: ignore[attr-defined]
    pool.shutdown(cancel_futures=True)
