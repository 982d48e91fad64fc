"""Real compilations, of a kernel so small that each takes a moment."""

import os
import shutil
import subprocess
import sys
from collections import namedtuple

import numba
import numpy as np
import pytest

from ppt.core import compiler, kernel_cache, kernels
from ppt.core.kernels import fingerprint, kernel

pytestmark = pytest.mark.skipif(compiler.IS_DISABLED, reason="numba is switched off")

SOURCE = """
from collections import namedtuple
import numpy as np
from ppt.core import limits
from ppt.core.jit import inline, kernel

STEP, TABLE, KIND = 1, np.arange(3), np.int32
Pair = namedtuple("Pair", "low high")

@kernel
def helper(x):
    return Pair(x, x + STEP).high + [TABLE[k] for k in range(1)][0] + KIND(0)

@kernel
def entry(x, unused=0):
    return 2 * helper(x) + 0 * limits.EMBED_VERTICES
"""
SMALL = "from ppt.core.jit import kernel\n@kernel\ndef entry(x):\n    return x + 1\n"


def define(source, path="<test>"):
    scope = {"__name__": "builtins"}
    exec(compile(source, str(path), "exec"), scope)
    return scope["entry"]


@pytest.fixture
def start(tmp_path, monkeypatch):
    """A fresh twin of a kernel, as a new process would make it."""
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path / "cache"))

    def fresh(source=SMALL):
        (tmp_path / "module.py").write_text(source)
        return compiler.twin(define(source, tmp_path / "module.py"))

    return fresh


def is_loaded(twin, argument=1, expected=2):
    assert twin(argument) == expected
    return bool(twin.stats.cache_hits)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("= 1,", "= 2,"),
        ("= 1,", "= 1.0,"),
        ("arange(3)", "arange(1, 4)"),
        ("np.int32", "np.int8"),
        ("low high", "high low"),
        ("x + STEP", "x - STEP"),
        ("2 * helper", "3 * helper"),
        ("unused=0", "unused=1"),
        ("@kernel\ndef helper", "@inline\ndef helper"),
    ],
)
def test_the_fingerprint_covers_all_that_is_compiled_in(old, new):
    assert fingerprint(define(SOURCE)) != fingerprint(define(SOURCE.replace(old, new)))


def test_the_fingerprint_covers_a_modules_constant_but_no_comment(monkeypatch):
    before = fingerprint(define(SOURCE))
    assert fingerprint(define("# A remark.\n" + SOURCE)) == before
    monkeypatch.setattr("ppt.core.limits.EMBED_VERTICES", 7)
    assert fingerprint(define(SOURCE)) != before


def test_every_fingerprint_is_the_same_in_another_process():
    script = (
        "import ppt.cli.app; from ppt.core.kernels import *; "
        "print(sorted(map(fingerprint, INLINED)))"
    )
    environments = [os.environ | {"PYTHONHASHSEED": seed} for seed in "12"]
    first, second = (
        subprocess.check_output([sys.executable, "-c", script], env=env) for env in environments
    )
    assert first == second


def test_an_entry_serves_until_the_kernel_changes(start):
    assert [is_loaded(start()), is_loaded(start("# A remark.\n" + SMALL))] == [False, True]
    changed = start(SMALL.replace("+ 1", "+ 2"))
    assert not changed._cache.is_filled()
    assert not is_loaded(changed, expected=3)


def test_a_named_tuple_with_its_fields_in_another_order_is_another_signature(start):
    source = SMALL.replace("x + 1", "x.low")
    for fields, low in (("low high", 1), ("high low", 2)):
        assert not is_loaded(start(source), namedtuple("Pair", fields)(1, 2), low)


@pytest.mark.parametrize(
    ("owner", "name", "value"),
    [
        (sys.implementation, "cache_tag", "cpython-399"),
        (numba.config, "CPU_NAME", "another"),
        (np, "__version__", "9.0"),
    ],
    ids=["python", "processor", "numpy"],
)
def test_an_entry_for_another_machine_is_not_present(owner, name, value, start, monkeypatch):
    start()(1)
    assert start()._cache.is_filled()
    monkeypatch.setattr(kernel_cache, "_machine", kernel_cache._machine.__wrapped__)
    monkeypatch.setattr(owner, name, value)
    assert not start()._cache.is_filled()


@pytest.mark.parametrize("suffix", ["nbi", "nbc"])
@pytest.mark.parametrize(
    "damage",
    [
        lambda data: b"",
        lambda data: data[: len(data) // 2],
        lambda data: data[: len(data) // 3] + bytes(40) + data[len(data) // 3 + 40 :],
        lambda data: data.replace(b"\x7fELF", b"\x7fELG")[: None if len(data) > 999 else -1],
    ],
    ids=["empty", "cut", "zeroed", "one byte"],
)
def test_a_damaged_file_is_compiled_again_and_mended(damage, suffix, start, tmp_path):
    start()(1)
    (path,) = tmp_path.rglob(f"*.{suffix}")
    if damage(data := path.read_bytes()) == data:
        pytest.skip("machine code has another format here")
    path.write_bytes(damage(data))
    assert not start()._cache.is_filled()
    assert [is_loaded(start()), is_loaded(start())] == [False, True]


def test_data_that_belongs_to_another_signature_is_not_loaded(start, tmp_path):
    twin = start()
    twin(1), twin(1.5)
    shutil.copy(*sorted(tmp_path.rglob("*.nbc")))
    assert not is_loaded(start(), 1.5, 2.5)


def test_a_cache_that_cannot_be_written_is_no_error(start, tmp_path):
    start()(1)
    for path in list(tmp_path.rglob("*.nb?")):
        path.unlink()
        path.mkdir()
    assert [is_loaded(start()), is_loaded(start())] == [False, False]


def test_a_folder_that_is_filled_and_then_read_only_still_serves(start, monkeypatch):
    def refuse(locator):
        raise PermissionError

    start()(1)
    monkeypatch.setattr("numba.core.caching._CacheLocator.ensure_cache_path", refuse)
    twin = start()
    assert (twin.stats.cache_path, is_loaded(twin)) == (None, True)
    assert twin(1.5) == 2.5


def test_plain_time_is_kept_until_the_kernel_is_compiled(start, tmp_path):
    for _ in range(2):
        start()._cache.add_plain_seconds(0.25)
    assert start()._cache.plain_seconds() == 0.5
    start()(1)
    assert start()._cache.plain_seconds() == 0
    start()._cache.add_plain_seconds(1)
    next(tmp_path.rglob("*.ms")).write_bytes(b"\xff")
    assert start()._cache.plain_seconds() == 0


@kernel
def _sum_of(a, b):
    return a + b


@kernel
def _pick(pair, k):
    return pair[k]


@kernel
def _mixed(values):
    return _sum_of(values[0], 1) + _sum_of(1, values[0]) + _pick((2, 0.5), 1)


def test_a_helper_is_compiled_once_for_all_widths_of_integer(start):
    assert compiler.twin(_mixed)(np.array([3], np.int32)) == 8.5
    assert len(compiler._helper(_sum_of).signatures) == 1
    assert kernels.parts(_mixed) == {_mixed, _sum_of, _pick}


def test_other_peoples_functions_may_use_the_parts_of_numba_that_we_compiled(start):
    body = "float(np.full(x, 2, np.uint16).sum())"
    assert start("import numpy as np\n" + SMALL.replace("x + 1", body))(3) == 6
    assert numba.njit(lambda x: float(np.full(x, 2, np.uint16).sum()))(4) == 8
