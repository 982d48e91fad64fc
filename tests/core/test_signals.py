import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from importlib import import_module

import pytest

from ppt.core.signals import undisturbed

SCRIPT = """
import signal, sys, threading, time
from typing import NamedTuple
import numpy as np
from ppt.core.jit import kernel, run

class Pair(NamedTuple):
    first: np.ndarray
    second: np.ndarray

@kernel
def wait(flag: np.ndarray, steps: int) -> Pair:
    flag[0], x = 1, np.ones(1)
    for _ in range(steps):
        x[0] = x[0] ** 0.5 + 1
    return Pair(x, x)

def interrupt():
    while not flag[0]:
        time.sleep(0.001)
    signal.raise_signal(signal.SIGINT)

signal.signal(signal.SIGINT, signal.default_int_handler)
flag = np.zeros(1)
run(wait, 1e9)(np.zeros(1), 1)
threading.Thread(target=interrupt).start()
try:
    run(wait, float(sys.argv[1]))(flag, 2 * 10**7)
    time.sleep(60)
except KeyboardInterrupt:
    print("interrupted")
"""


@pytest.mark.parametrize("work", ["1e9", "1"], ids=["long", "short"])
def test_ctrl_c_in_a_kernel_that_returns_arrays_is_a_keyboard_interrupt(work, monkeypatch):
    if work == "1" and not import_module("ppt.core.compiler").SHORT_CUTS:
        pytest.skip("this release of numba is left as it is")
    monkeypatch.setenv("PPT_JIT", "always")
    assert subprocess.check_output([sys.executable, "-c", SCRIPT, work]).strip() == b"interrupted"


def test_the_handler_runs_after_the_call_and_is_put_back():
    steps = []

    def work():
        signal.raise_signal(signal.SIGINT)
        steps.append("finished")

    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    with pytest.raises(KeyboardInterrupt):
        undisturbed(work)
    assert signal.signal(signal.SIGINT, before) is signal.default_int_handler
    assert steps == ["finished"]


def test_another_thread_just_calls():
    with ThreadPoolExecutor(1) as thread:
        assert thread.submit(undisturbed, abs, -1).result() == 1
