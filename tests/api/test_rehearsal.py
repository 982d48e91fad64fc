import ast
import os
import subprocess
import sys
from importlib import import_module
from pathlib import Path
from typing import get_args

import pytest

import ppt
from ppt.api import rehearsal
from ppt.core import jit, kernels

PACKAGE = Path(ppt.__file__).parent


def entries():
    """The kernels that some code hands to a function such as `run`, and where it does."""
    for path in PACKAGE.glob("*/**/*.py"):
        parts = path.relative_to(PACKAGE.parent).with_suffix("").parts
        for call in ast.walk(ast.parse(path.read_text("utf-8"))):
            for argument in call.args if isinstance(call, ast.Call) else ():
                first, *others = ast.unparse(argument).split(".")
                if isinstance(argument, ast.Name | ast.Attribute):
                    value = vars(import_module(".".join(parts))).get(first)
                    for name in others:
                        value = getattr(value, name, None)
                    if callable(value) and value in kernels.INLINED:
                        yield value, f"{value.__name__} at {path.name}:{call.lineno}"


def test_the_rehearsal_enters_every_kernel(monkeypatch):
    """If this fails, add the smallest call that reaches the kernel to api/rehearsal.py."""
    monkeypatch.setenv("PPT_JIT", "never")
    monkeypatch.setattr(jit, "_accounts", {})
    for scene in rehearsal.SCENES.values():
        rehearsal.rehearse(scene)
    wanted = dict(entries())
    assert [place for function, place in wanted.items() if function not in jit._accounts] == []
    ours = {function for function in kernels.INLINED if function.__module__.startswith("ppt.")}
    assert ours - set().union(*map(kernels.parts, jit._accounts)) == set()


def test_no_kernel_hands_python_a_named_tuple_among_other_results():
    """Ctrl-C in its constructor would crash the interpreter: see core/signals.py."""
    returned = {place: function.__annotations__["return"] for function, place in entries()}
    parts = [(place, part) for place, kind in returned.items() for part in get_args(kind)]
    assert [place for place, part in parts if hasattr(part, "_fields")] == []


SCRIPT = """
import sys, numpy
from ppt.api import rehearsal
from ppt.cli.app import run
from ppt.core import compiler, jit
from ppt.core.adjacency import adjacency

rehearsal.SCENES = {"small": lambda: jit.run(adjacency, 1)(2, numpy.int32([[0, 1]]))}
print(run(["compile"]), bool(compiler.IS_DISABLED or compiler.twin(adjacency).stats.cache_hits))
"""


def test_the_command_fills_the_cache_or_says_why_not(tmp_path):
    def compile_one(**variables):
        env = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path), "PPT_JIT": "never"} | variables
        done = subprocess.run([sys.executable, "-c", SCRIPT], env=env, capture_output=True)
        return done.stdout.decode().strip(), done.stderr.decode()

    if os.environ.get("NUMBA_DISABLE_JIT"):
        pytest.skip("numba is switched off")
    assert [compile_one()[0], compile_one()[0]] == ["0 False", "0 True"]
    for path in list(tmp_path.rglob("*.nb?")):
        path.unlink()
        path.mkdir()
    status, said = compile_one()
    assert (status, "cannot be written: set NUMBA_CACHE_DIR" in said) == ("2 False", True)
    assert "while NUMBA_DISABLE_JIT is set" in compile_one(NUMBA_DISABLE_JIT="1")[1]
