"""Against a real scheduler and real workers, which these tests start on loopback."""

import json
import socket
import subprocess
import sys
from contextlib import ExitStack

import pytest

from ppt.core.errors import InputError
from ppt.datasets import cluster
from ppt.datasets.manifest import load
from ppt.datasets.recipe import make_recipe
from ppt.datasets.writing import Batch, make_batch
from tests.datasets.support import contents, start_ppt, wait_until

COMMAND = ["generate", "--count", 120, "--vertices", 6, "--model", "points", "--shard-size", 2]


@pytest.fixture
def dask(tmp_path):
    """Start a `dask` command in a folder of its own, which shows that no disk is shared."""
    with ExitStack() as stack:

        def start(name, *arguments):
            (tmp_path / name).mkdir()
            local = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
            command = [sys.executable, "-m", "dask", *map(str, arguments), *local]
            process = subprocess.Popen(command, cwd=tmp_path / name, stderr=subprocess.DEVNULL)
            stack.callback(process.wait)
            stack.callback(process.kill)
            return process

        yield start


def test_a_cluster_gives_the_same_bytes_though_a_worker_dies(dask, cli, tmp_path):
    contact = tmp_path / "scheduler.json"
    scheduler = dask("scheduler", "scheduler", "--port", 0, "--scheduler-file", contact)
    wait_until(lambda: contact.exists() and contact.read_text().rstrip().endswith("}"))
    address = json.loads(contact.read_text())["address"]
    workers = [dask(name, "worker", address, "--nthreads", 1, "--no-nanny") for name in "ab"]
    assert cli(*COMMAND, "--jobs", 1, "-o", tmp_path / "local").status == 0
    with cluster.connect(address) as client:
        client.wait_for_workers(2, timeout=120)

    def start(name):
        run = start_ppt(*COMMAND, "--scheduler", address, "-o", name, cwd=tmp_path)
        wait_until(lambda: (tmp_path / name / "part-00002.jsonl").exists() or run.poll())
        return run

    with start("spread") as run:
        workers[0].kill()
        assert load(tmp_path / "spread").finished_records < 120
        said = run.communicate(timeout=120)[1]
    assert (run.returncode, "Traceback" in said) == (0, False)
    assert contents(tmp_path / "spread") == contents(tmp_path / "local")

    with start("orphaned") as run:
        scheduler.kill()
        said = run.communicate(timeout=120)[1]
    assert (run.returncode, "Traceback" in said) == (2, False)
    assert "the same command resumes" in said


def test_an_unreachable_scheduler_is_named_and_nothing_is_written(cli, tmp_path, monkeypatch):
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.2)
    with socket.socket() as ours:  # Bound, so that the port is nobody else's, but not listening.
        ours.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{ours.getsockname()[1]}"
        outcome = cli(*COMMAND, "--scheduler", address, "-o", tmp_path / "new")
    assert outcome.status == 2
    assert outcome.err.startswith(f"error: no Dask scheduler answers at {address}")
    assert not contents(tmp_path)


def test_a_worker_with_other_versions_refuses_its_task():
    with pytest.raises(InputError, match="a worker has other versions: its ppt is"):
        make_batch(Batch(make_recipe("points", 5, 0), range(1), "jsonl", {"ppt": "0.0"}))
