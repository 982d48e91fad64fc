import itertools
import multiprocessing
import os
import subprocess
import sys
from types import SimpleNamespace

import pytest

from ppt.core.errors import InternalError
from ppt.core.parallel import AHEAD, ordered_map


def test_order_is_kept_and_an_endless_input_is_taken_a_little_at_a_time():
    items = itertools.count()
    results = ordered_map(str, items, jobs=2)
    assert list(itertools.islice(results, 50)) == [str(k) for k in range(50)]
    results.close()
    assert next(items) <= 50 + 2 * AHEAD
    assert not multiprocessing.active_children()


@pytest.mark.parametrize("jobs", [1, 2])
@pytest.mark.parametrize("culprit", ["function", "items"])
def test_an_error_comes_in_its_turn(jobs, culprit):
    items = ["1", "2", "x", "4"]
    results = ordered_map(int, items if culprit == "function" else map(int, items), jobs)
    assert [next(results), next(results)] == [1, 2]
    with pytest.raises(ValueError, match="'x'"):
        next(results)


def test_workers_have_one_blas_thread(monkeypatch):
    monkeypatch.setenv("OPENBLAS_NUM_THREADS", "8")
    assert list(ordered_map(os.getenv, ["OPENBLAS_NUM_THREADS"], jobs=2)) == ["1"]


def test_a_dead_worker_is_reported():
    with pytest.raises(InternalError, match="a worker process died"):
        list(ordered_map(os._exit, [1], jobs=2))


def test_windows_gets_no_larger_a_pool_than_it_allows(monkeypatch):
    sizes = []

    def pool(size, *others):
        sizes.append(size)
        raise NotImplementedError

    monkeypatch.setattr("concurrent.futures.ProcessPoolExecutor", pool)
    for platform in ("win32", "linux"):
        monkeypatch.setattr("ppt.core.parallel.sys", SimpleNamespace(platform=platform))
        with pytest.raises(NotImplementedError):
            next(ordered_map(str, [1], jobs=128))
    assert sizes == [61, 128]


def test_a_script_that_workers_cannot_import_is_not_said_to_lack_memory():
    script = "from ppt.core.parallel import *; list(ordered_map(str, [1], 2))"
    done = subprocess.run([sys.executable, "-"], input=script, capture_output=True, text=True)
    assert "InputError: the worker processes could not start" in done.stderr.splitlines()[-1]


INTERRUPTED = """
import signal, threading, time
from concurrent.futures import ThreadPoolExecutor
from ppt.core.parallel import in_order

def enter(condition, usual=threading.Condition.__enter__):
    global locks
    usual(condition)
    if threading.get_ident() == threading.main_thread().ident and (locks := locks - 1) == 0:
        signal.raise_signal(signal.SIGINT)

threading.Condition.__enter__ = enter
for locks in range(1, 13):
    with ThreadPoolExecutor(2) as pool:
        try:
            list(in_order(pool, 3, time.sleep, [0.01] * 8))
        except KeyboardInterrupt:
            print(end="!")
"""


def test_ctrl_c_just_after_any_lock_is_taken_still_lets_the_pool_shut_down():
    assert subprocess.check_output([sys.executable, "-c", INTERRUPTED], timeout=30) == b"!" * 12
