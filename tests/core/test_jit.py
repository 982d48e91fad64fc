"""When a kernel is compiled. The clock and the compiler are stand-ins, but in the last tests."""

import math
import subprocess
import sys
from functools import partial
from types import SimpleNamespace

import numpy as np
import pytest

from ppt.core import jit
from ppt.core.jit import expect, is_plain, kernel, run


@kernel
def slow(clock, seconds):
    clock[0] += seconds
    return "plain"


@kernel
def other(clock, seconds):
    clock[0] += seconds
    return "plain"


class Shelf:
    """A kernel's place in the cache."""

    def __init__(self):
        self.filled, self.seconds = False, 0.0

    def is_filled(self):
        return self.filled

    def plain_seconds(self):
        return self.seconds

    def add_plain_seconds(self, seconds):
        self.seconds += seconds


@pytest.fixture
def world(monkeypatch):
    """Each kernel takes 4 seconds to compile. `restart` begins another process."""
    clock, shelves = np.zeros(1), {slow: Shelf(), other: Shelf()}

    def twin(clock, seconds):
        return "compiled"

    def restart():
        monkeypatch.setattr(jit, "_accounts", {})
        monkeypatch.setattr(jit, "_work", jit._Work())

    def calls(function, seconds, count=1, told=1e-6):
        return [run(function, told * 1e6)(clock, seconds) for _ in range(count)]

    compiler = SimpleNamespace(IS_DISABLED=False, twin=lambda _: partial(twin), cached=shelves.get)
    monkeypatch.delenv("PPT_JIT", raising=False)
    monkeypatch.setattr(jit, "_compiler", lambda: compiler)
    monkeypatch.setattr(jit, "time", SimpleNamespace(thread_time=lambda: clock[0]))
    monkeypatch.setattr(jit._Account, "price", 4.0)
    restart()
    return SimpleNamespace(clock=clock, shelves=shelves, restart=restart, calls=calls)


def test_each_kernel_is_compiled_when_half_its_own_time_comes_to_its_price(world):
    assert world.calls(slow, 2, 6) == ["plain"] * 4 + ["compiled"] * 2
    assert world.calls(other, 2, 3) == ["plain"] * 3


def test_one_large_call_is_compiled_at_once_and_a_work_of_0_is_the_last_one(world):
    assert world.calls(slow, 3, told=3) == ["plain"]
    world.restart()
    assert world.calls(slow, 5, told=5) == world.calls(other, 5, told=0) == ["compiled"]


def test_expected_work_counts_for_the_kernels_that_are_named(world):
    expect(5e6, slow)
    assert (world.calls(slow, 0.1), world.calls(other, 0.1)) == (["compiled"], ["plain"])
    expect(math.inf)
    assert world.calls(other, 0.1) == ["compiled"]


def test_a_cached_kernel_is_used_once_numba_is_worth_starting(world):
    world.shelves[slow].filled = True
    assert world.calls(slow, 0.4, 3) == ["plain", "plain", "compiled"]


def test_a_kernel_that_another_process_has_just_compiled_is_taken_up(world):
    assert world.calls(slow, 0.5, 3) == ["plain"] * 3
    world.shelves[slow].filled = True
    assert world.calls(slow, 0.5) == ["compiled"]


def test_a_medium_job_that_is_run_again_and_again_ends_up_compiled(world):
    outcomes = []
    for _ in range(3):
        outcomes += world.calls(slow, 1, told=1)
        jit._record_all()
        world.restart()
    assert outcomes == ["plain", "plain", "compiled"]


def test_the_time_of_a_kernel_that_was_then_compiled_is_not_kept(world):
    assert world.calls(slow, 9, 2) == ["plain", "compiled"]
    jit._record_all()
    assert world.shelves[slow].seconds == 0


def test_a_kernel_that_a_loop_holds_goes_over_unless_it_is_given_memoryviews(world):
    held = run(slow, 1)
    assert is_plain(held)
    assert [held(world.clock, 5) for _ in range(3)] == ["plain", "plain", "compiled"]
    assert held(world.clock.data, 3) == "plain"
    assert not is_plain(run(slow, 1))


def test_the_environment_overrides_the_choice(world, monkeypatch):
    monkeypatch.setenv("PPT_JIT", "always")
    assert world.calls(slow, 0) == ["compiled"]
    monkeypatch.setenv("PPT_JIT", "never")
    assert run(slow, 1e12) is slow


def test_a_small_graph_is_drawn_without_the_heavy_libraries(data):
    script = (
        f"import sys, ppt; ppt.embed_graph(ppt.read({str(data / 'prism.json')!r})); "
        "print(sorted({'numba', 'sympy', 'networkx', 'pyarrow', 'dask'} & set(sys.modules)))"
    )
    assert subprocess.check_output([sys.executable, "-c", script]).strip() == b"[]"


def test_numba_may_be_switched_off(monkeypatch):
    monkeypatch.setenv("NUMBA_DISABLE_JIT", "1")
    monkeypatch.setenv("PPT_JIT", "always")
    script = "import ppt; print(ppt.is_laman([(0, 1), (1, 2), (2, 0)]))"
    assert subprocess.check_output([sys.executable, "-c", script]).strip() == b"True"


@pytest.mark.parametrize(
    ("returned", "is_held"),
    [(None, False), (tuple[int, bool], False), (np.ndarray, True), (tuple[int, np.ndarray], True)],
)
def test_signals_are_held_back_only_for_arrays(returned, is_held, world, monkeypatch):
    monkeypatch.setenv("PPT_JIT", "always")
    monkeypatch.setattr(slow, "__annotations__", {"return": returned})
    assert (run(slow, 1e6).func is jit.undisturbed) == is_held
    assert run(slow, 1).func is not jit.undisturbed
