import json
import os
import signal
import subprocess
import sys
import time

import networkx as nx
import pytest

from benchmarks.families import make
from ppt.core import limits

TRIANGLE, K4, K33, PRISM = "Bw", "C~", "EFz_", "E{Sw"
STAGES = ["read", "verify", "plane", "henneberg", "label", "place", "check", "rank"]


def test_one_line_of_output_and_one_line_for_each_stage(cli, data):
    status, out, err = cli("embed", data / "prism.json")
    assert status == 0 and out.count("\n") == 1
    assert json.loads(out)["vertices"] == list("abcxyz")
    assert [line.split()[0] for line in err.splitlines()] == STAGES
    assert cli("embed", data / "prism.json", "-q") == (0, out, "")


def test_the_options_reach_the_document(cli, data):
    options = "--outer", "x, y ,z", "--method", "pebble", "--rank", "exact", "--grid"
    status, out, err = cli("embed", data / "prism.json", *options)
    document = json.loads(out)
    assert status == 0 and sorted(document["hull"]) == ["x", "y", "z"]
    assert document["henneberg"]["method"] == "pebble"
    assert document["checks"]["rank_method"] == "sympy"
    assert "{width} × {height}".format(**document["grid"]) in err


@pytest.mark.parametrize(
    ("text", "status", "cause"),
    [
        (K4, 1, "not Laman: too many edges"),
        (K33, 1, "not planar: a Kuratowski subgraph"),
        ('{"edges": []}', 2, "no vertices"),
        ("", 2, "empty"),
        ('{"edges": [[0, 1],\n[1, 2}', 2, "line 2"),
    ],
)
def test_a_no_or_bad_input_leaves_the_output_alone(cli, saved, tmp_path, text, status, cause):
    output = tmp_path / "old.svg"
    output.write_text("old")
    outcome = cli("embed", saved(text), "-o", output)
    assert outcome.status == status and cause in outcome.err and "graphs.g6" in outcome.err
    assert output.read_text() == "old" and len(os.listdir(tmp_path)) == 2


def test_among_several_a_no_is_a_line_and_the_rest_go_on(cli, saved):
    status, out, err = cli("embed", saved(TRIANGLE, K4, K33, PRISM))
    lines = list(map(json.loads, out.splitlines()))
    assert status == 1 and "2 yes, 2 no" in err
    assert [line.get("index") for line in lines] == [None, 1, 2, None]
    assert lines[1]["error"].startswith("not Laman") and len(lines[3]["faces"]) == 4


def test_any_planar_draws_a_stream_that_is_refused_without_it(cli, saved, tmp_path):
    source, output = saved("@", "A?", "C?", K4, PRISM), tmp_path / "all.jsonl"
    assert cli("embed", source).out.count("--any-planar") == 3
    assert cli("embed", source, "--any-planar", "-o", output).status == 0
    lines = list(map(json.loads, output.read_text().splitlines()))
    assert [len(line.get("added", ())) for line in lines] == [0, 1, 5, 0, 0]
    assert [len(line.get("non_pointed", ())) for line in lines] == [0, 0, 0, 1, 0]
    assert cli("check", output).status == 0


def test_near_tells_how_far_the_vertices_moved(cli, data, saved):
    status, out, err = cli("embed", data / "truss.json", "--near")
    assert status == 0 and f"moved by {json.loads(out)['near']['rms']:.2g} of the diameter" in err
    status, _, err = cli("embed", saved(PRISM), "--near")
    assert status == 2 and "needs positions" in err


def test_a_graph_past_the_limit_is_refused_before_it_is_all_read(cli, tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "EMBED_VERTICES", 100)
    source = tmp_path / "long.txt"
    source.write_text("".join(f"{v} {v + 1}\n" for v in range(300_000)) + "one two three four\n")
    status, _, err = cli("embed", source, "--any-planar")
    assert status == 2 and "limit of 100 for embed" in err and "300,0" not in err


def test_a_malformed_graph_stops_a_stream(cli, saved, tmp_path):
    source = saved(TRIANGLE, PRISM, "E{", TRIANGLE)
    status, out, err = cli("embed", source)
    assert status == 2 and out.count("\n") == 2 and "line 3" in err
    assert cli("embed", source, "-o", tmp_path / "all.jsonl").status == 2
    assert os.listdir(tmp_path) == ["graphs.g6"]


def test_a_picture_holds_one_graph(cli, saved, tmp_path):
    status, _, err = cli("embed", saved(TRIANGLE, PRISM), "-o", tmp_path / "both.svg")
    assert status == 2 and "one graph" in err


def test_jobs_keep_the_order_and_the_bytes(process):
    graphs = [nx.Graph(make("general", 5 + k % 6, k).tolist()) for k in range(90)]
    stream = b"".join(nx.to_graph6_bytes(graph, header=False) for graph in graphs) + b"E{\n"
    one, two = (process("embed", "-", "--jobs", jobs, stdin=stream) for jobs in (1, 2))
    assert one == two and one.status == 2 and one.out.count("\n") == 90 and "error" in one.out


@pytest.mark.parametrize("command", ["embed", "henneberg", "verify", "analyze"])
def test_a_closed_pipe_ends_a_stream_quietly(saved, command):
    line = [sys.executable, "-m", "ppt", command, saved(*[PRISM] * 20_000)]
    with subprocess.Popen(line, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as child:
        child.stdout.readline()
        child.stdout.close()
        assert child.stderr.read() == b"" and child.wait() == 141


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
def test_a_terminal_gets_a_progress_bar_and_ctrl_c_leaves_no_file(saved, tmp_path):
    source = saved(*[PRISM] * 100_000)
    screen, terminal = os.openpty()
    child = subprocess.Popen(
        [sys.executable, "-m", "ppt", "embed", source, "-o", tmp_path / "all.jsonl"],
        stderr=terminal,
        env=os.environ | {"TERM": "xterm", "PPT_JIT": "never", "PYTHONUTF8": "1"},
    )
    os.close(terminal)
    try:
        shown, deadline = b"", time.monotonic() + 60
        while "━".encode() not in shown and time.monotonic() < deadline:
            shown += os.read(screen, 4096)
        assert b"graphs" in shown and len(os.listdir(tmp_path)) == 2
        child.send_signal(signal.SIGINT)
        assert child.wait(60) == 130
        assert os.listdir(tmp_path) == ["graphs.g6"]
    finally:
        child.kill()
        os.close(screen)
