"""Fixtures that every test may use."""

import shutil
import signal
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

import pytest

from ppt.cli.app import run

ROOT = Path(__file__).parent


def pytest_configure():
    """A run in the background ignores Ctrl-C, and the commands that it starts must not."""
    if signal.getsignal(signal.SIGINT) is signal.SIG_IGN:
        signal.signal(signal.SIGINT, signal.default_int_handler)


class Outcome(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture(params=["never", "always"], ids=["plain", "compiled"])
def both_modes(request, monkeypatch):
    """Run a test with kernels as plain Python, and again compiled."""
    monkeypatch.setenv("PPT_JIT", request.param)


@pytest.fixture
def cli(capfd):
    """Run a command line in this process."""

    def call(*arguments):
        status = run([str(argument) for argument in arguments])
        sys.stdout.flush()
        return Outcome(status, *capfd.readouterr())

    return call


@pytest.fixture
def process():
    """Run a command line in a process of its own, with `stdin` as bytes."""

    def call(*arguments, stdin=b"", **options):
        command = [sys.executable, "-m", "ppt", *map(str, arguments)]
        done = subprocess.run(command, input=stdin, capture_output=True, timeout=300, **options)
        return Outcome(done.returncode, done.stdout.decode(), done.stderr.decode())

    return call


@pytest.fixture
def data():
    return ROOT / "data"


@pytest.fixture
def scratch(tmp_path, monkeypatch):
    """Work in an empty folder that has the examples of `data/`."""
    shutil.copytree(ROOT / "data", tmp_path / "data")
    monkeypatch.chdir(tmp_path)


@pytest.fixture(autouse=True)
def _doctests_write_to_scratch(request):
    if isinstance(request.node, pytest.DoctestItem):
        request.getfixturevalue("scratch")
