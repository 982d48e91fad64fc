import json
import os
import signal
import subprocess
import sys
from decimal import Decimal

import networkx as nx
import pytest

from benchmarks.families import make
from benchmarks.realizations import nearly_regular

PRISM, TRIANGLE, SQUARE = "E{Sw", "Bw", "Cl"


@pytest.fixture
def written(tmp_path):
    def write(edges):
        (tmp_path / "graph.json").write_text(json.dumps({"edges": edges.tolist()}))
        return tmp_path / "graph.json"

    return write


def test_one_graph(cli, data, tmp_path):
    assert cli("realizations", data / "prism.json")[:2] == (0, "24\n")
    assert json.loads(cli("realizations", data / "prism.json", "--json").out) == {
        "realizations": 24
    }
    for name, text in (("n.txt", "24\n"), ("n.json", '{"realizations":24}\n')):
        assert cli("realizations", data / "prism.json", "-o", tmp_path / name)[:2] == (0, "")
        assert (tmp_path / name).read_text() == text


def test_a_no_has_its_reason_and_writes_nothing(cli, data, tmp_path):
    status, out, err = cli("realizations", data / "linkage.json", "-o", tmp_path / "n.txt")
    assert (status, out, list(tmp_path.iterdir())) == (1, "", [])
    assert "not Laman: 4 vertices span 6 edges" in err


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_stream_goes_on_after_a_no(jobs, cli, saved):
    status, out, _ = cli(
        "realizations", saved(*[PRISM, SQUARE, TRIANGLE] * 9), "--json", "-j", jobs
    )
    lines = list(map(json.loads, out.splitlines()))
    assert status == 1
    assert [line.get("realizations") for line in lines] == [24, None, 2] * 9
    assert lines[4]["index"] == 4
    assert lines[4]["error"].startswith("not Laman: too few edges")


def test_a_stream_as_text(cli, saved):
    assert cli("realizations", saved(PRISM, TRIANGLE))[:2] == (0, "24\n2\n")
    assert cli("realizations", saved(SQUARE, PRISM)).out.startswith("not Laman: too few edges")


@pytest.mark.parametrize("n", [66, 15_000])
def test_a_count_of_any_length_is_exact(n, cli, written):
    file, digits = written(make("strip", n)), str(Decimal(2 ** (n - 2)))
    assert cli("realizations", file).out == f"{digits}\n"
    assert cli("realizations", file, "--json").out == f'{{"realizations":{digits}}}\n'


def test_refusals(cli, data, saved):
    hard = nx.to_graph6_bytes(nx.Graph(make("general", 100).tolist()), header=False).decode()
    status, out, err = cli("realizations", saved(PRISM, hard.strip()))
    assert (status, out) == (2, "24\n")
    assert "graphs.g6" in err
    assert "past the limit of 26" in err
    status, _, err = cli("realizations", data / "prism.json", "-o", "n.svg")
    assert status == 2
    assert ".txt, .json or .jsonl" in err


@pytest.mark.skipif(os.name != "posix", reason="needs signals")
@pytest.mark.parametrize("jobs", ["1", "2"])
def test_ctrl_c_stops_a_long_count(jobs, written, tmp_path):
    file = written(nearly_regular(24))
    command = [sys.executable, "-m", "ppt", "realizations", file, "-j", jobs, "-o", "n.txt"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True, cwd=tmp_path) as child:
        try:
            assert any(line.startswith("reduce") for line in child.stderr)
            with pytest.raises(subprocess.TimeoutExpired):
                child.wait(2)
            child.send_signal(signal.SIGINT)
            assert child.wait(60) == 130
        finally:
            child.kill()
        assert "Traceback" not in child.stderr.read()
    assert list(tmp_path.iterdir()) == [file]
