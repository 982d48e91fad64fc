"""Against real schedulers and real workers, which these tests start on loopback."""

import json
import os
import re
import socket
import subprocess
import sys
import textwrap
import threading
from contextlib import ExitStack
from itertools import count

import pytest

from ppt.core.errors import InputError, PptWarning
from ppt.datasets import cluster
from ppt.datasets.manifest import load, versions
from ppt.datasets.recipe import make_recipe
from ppt.datasets.writing import Batch, make_batch
from tests.datasets.support import contents, start_ppt, wait_until

COMMAND = ["generate", "--count", 120, "--vertices", 6, "--model", "points", "--shard-size", 2]

# What a process runs before Dask, to stand for another installation.
WITHOUT_PPT = "sys.modules['ppt'] = None"
OTHER_PPT = "import ppt.version; ppt.version.__version__ = '0.0'"
OTHER = "import importlib.metadata as m; v = m.version; m.version = lambda n: {}.get(n) or v(n)"
OTHER_DASK = OTHER.format({"distributed": "2020.1"})
OTHER_NUMPY = OTHER.format({"numpy": "2.0.99"})


class Dask:
    """Each process has a folder of its own, which shows that no disk is shared."""

    def __init__(self, folder, stack):
        self._folder, self._stack, self._names = folder, stack, count()

    def _start(self, prelude, *arguments):
        home = self._folder / f"dask-{next(self._names)}"
        home.mkdir()
        script = f"import sys\n{prelude}\nfrom dask.__main__ import main\nmain()"
        local = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
        command = [sys.executable, "-c", script, *map(str, arguments), *local]
        process = subprocess.Popen(command, cwd=home, stderr=subprocess.DEVNULL)
        self._stack.callback(process.wait)
        self._stack.callback(process.kill)
        return process

    def scheduler(self, prelude=""):
        contact = self._folder / "scheduler.json"
        process = self._start(prelude, "scheduler", "--port", 0, "--scheduler-file", contact)
        wait_until(lambda: contact.exists() and contact.read_text().rstrip().endswith("}"))
        self.address = json.loads(contact.read_text())["address"]
        return process

    def worker(self, prelude=""):
        return self._start(prelude, "worker", self.address, "--nthreads", 1, "--no-nanny")

    def wait_for(self, workers):
        from distributed import Client

        with Client(self.address, set_as_default=False) as client:
            wait_until(lambda: len(client.nthreads()) == workers)


@pytest.fixture
def dask(tmp_path):
    with ExitStack() as stack:
        yield Dask(tmp_path, stack)


def test_a_cluster_gives_the_same_bytes_though_its_workers_die(dask, cli, tmp_path):
    scheduler, workers = dask.scheduler(), [dask.worker(), dask.worker()]
    assert cli(*COMMAND, "--jobs", 1, "-o", tmp_path / "local").status == 0
    dask.wait_for(2)

    def start(name):
        run = start_ppt(*COMMAND, "--scheduler", dask.address, "-o", name, cwd=tmp_path)
        wait_until(lambda: (tmp_path / name / "part-00002.jsonl").exists() or run.poll())
        return run

    with start("spread") as run:
        for worker in workers:
            worker.kill()
        assert load(tmp_path / "spread").finished_records < 120
        assert "2 workers" in run.stderr.readline()
        assert run.stderr.readline() == "warning: no worker is left: waiting for one to join\n"
        dask.worker()
        said = run.communicate(timeout=120)[1]
    assert (run.returncode, "Traceback" in said) == (0, False)
    assert contents(tmp_path / "spread") == contents(tmp_path / "local")

    with start("orphaned") as run:
        scheduler.kill()
        said = run.communicate(timeout=120)[1]
    assert (run.returncode, "Traceback" in said) == (2, False)
    assert "the same command resumes" in said


@pytest.mark.filterwarnings("ignore::ppt.PptWarning")
def test_a_task_outlives_more_deaths_than_dask_allows_but_not_any_number(dask, monkeypatch):
    monkeypatch.setenv("DASK_DISTRIBUTED__SCHEDULER__ALLOWED_FAILURES", "0")
    monkeypatch.setattr(cluster, "MOST_DEATHS", 2)
    dask.scheduler()
    # A worker with this prelude dies in the midst of the task, as if it were killed just then.
    doomed = "import os, textwrap; textwrap.TextWrapper.wrap = lambda *_: os._exit(1)"
    first = dask.worker(doomed)
    dask.wait_for(1)
    with cluster.connect(dask.address, versions("jsonl")) as connected:
        relief = threading.Thread(target=lambda: (first.wait(), dask.worker()))
        relief.start()
        assert list(connected.map(textwrap.wrap, ["done"])) == [["done"]]
        relief.join()
        dask.worker()
        with pytest.raises(InputError, match=r"workers died 2 times .* killed from outside"):
            list(connected.map(os._exit, [1]))


@pytest.mark.filterwarnings("ignore:Mismatched versions")
def test_an_unfit_worker_is_named_and_nothing_is_written(dask, cli, tmp_path):
    dask.scheduler()
    for prelude, cause in [
        (WITHOUT_PPT, "cannot import ppt"),
        (OTHER_PPT, "has other versions: its ppt is 0.0"),
        (OTHER_NUMPY, "has other versions: its numpy is 2.0.99"),
        (OTHER_DASK, "has distributed 2020.1"),
    ]:
        worker = dask.worker(prelude)
        dask.wait_for(1)
        outcome = cli(*COMMAND, "--scheduler", dask.address, "-o", tmp_path / "new")
        assert (outcome.status, worker.poll(), (tmp_path / "new").exists()) == (2, None, False)
        assert re.match(rf"error: the worker at tcp://127.0.0.1:\d+ {cause}", outcome.err)
        worker.kill()
        dask.wait_for(0)


def test_a_worker_that_follows_the_last_one_is_probed_before_it_gets_a_task(dask, monkeypatch):
    heirs = []
    monkeypatch.setattr(cluster, "warn", lambda message: heirs.append(dask.worker(OTHER_DASK)))
    dask.scheduler()
    dask.worker()
    dask.wait_for(1)
    with (
        cluster.connect(dask.address, versions("jsonl")) as connected,
        pytest.raises(InputError, match=r"the worker at \S+ has distributed 2020"),
    ):
        next(connected.map(os._exit, [1]))
    assert [worker.poll() for worker in heirs] == [None]


def test_a_worker_that_joins_late_is_probed_and_does_not_die_of_a_task(dask, monkeypatch):
    monkeypatch.setattr(cluster, "WATCH_SECONDS", 0.1)
    dask.scheduler()
    with (
        pytest.warns(PptWarning, match="the cluster has no workers"),
        cluster.connect(dask.address, versions("jsonl")) as connected,
    ):
        worker = dask.worker(OTHER_DASK)
        with pytest.raises(InputError, match=r"the worker at \S+ has distributed 2020"):
            next(connected.map(os._exit, [1]))
        assert worker.poll() is None
    worker.kill()
    dask.wait_for(0)
    fit = dask.worker()
    dask.wait_for(1)
    monkeypatch.setattr(cluster, "WATCH_SECONDS", 60)  # So the next one gets a task unprobed.
    with cluster.connect(dask.address, versions("jsonl")) as connected:
        worker = dask.worker(WITHOUT_PPT)
        dask.wait_for(2)
        fit.kill()
        with pytest.raises(InputError, match=r"the worker at \S+ cannot import ppt"):
            next(connected.map(versions, ["jsonl"]))
        assert worker.poll() is None


@pytest.mark.parametrize(
    ("prelude", "cause"),
    [(WITHOUT_PPT, "cannot import ppt"), (OTHER_DASK, "has distributed 2020.1")],
    ids=["ppt", "dask"],
)
def test_an_unfit_scheduler_is_named(prelude, cause, dask, cli, tmp_path):
    dask.scheduler(prelude)
    outcome = cli(*COMMAND, "--scheduler", dask.address, "-o", tmp_path / "new")
    assert outcome.status == 2
    assert outcome.err.startswith(f"error: the scheduler at {dask.address} {cause}")


@pytest.mark.parametrize("is_listening", [False, True])
def test_a_port_with_no_scheduler_is_named(is_listening, cli, tmp_path, monkeypatch):
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.2)
    with socket.socket() as ours:  # Bound, so that the port is nobody else's.
        ours.bind(("127.0.0.1", 0))
        if is_listening:
            ours.listen()
        address = f"tcp://127.0.0.1:{ours.getsockname()[1]}"
        outcome = cli(*COMMAND, "--scheduler", address, "-o", tmp_path / "new")
    assert outcome.status == 2
    assert outcome.err.startswith(f"error: no Dask scheduler answers at {address}")
    assert not contents(tmp_path)


def test_a_worker_with_other_versions_refuses_its_task():
    with pytest.raises(InputError, match="a worker has other versions: its ppt is"):
        make_batch(Batch(make_recipe("points", 5, 0), range(1), "jsonl", {"ppt": "0.0"}))
