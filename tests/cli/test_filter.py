import shutil
import subprocess
import sys

import networkx as nx
import pytest

GENG = shutil.which("nauty-geng") or shutil.which("geng")


@pytest.mark.skipif(not GENG, reason="nauty's geng is not installed")
@pytest.mark.parametrize(("n", "laman", "planar"), [(8, 608, 509), (9, 7222, 5163)])
def test_published_counts(cli, tmp_path, monkeypatch, n, laman, planar):
    monkeypatch.setenv("PPT_JIT", "always")
    path = tmp_path / "all.g6"
    subprocess.run([GENG, "-q", str(n), f"{2 * n - 3}:{2 * n - 3}", path], check=True)
    assert len(cli("filter", path).out.split()) == laman
    assert len(cli("filter", path, "--planar").out.split()) == planar


def test_each_option_selects_its_graphs(cli, tmp_path):
    k4 = nx.complete_graph(4)
    graphs = [nx.cycle_graph(4), nx.complete_bipartite_graph(3, 3)]
    graphs += [nx.compose(k4, nx.complete_graph(range(2, 6))), nx.complete_graph(5), k4]
    lines = [nx.to_graph6_bytes(graph, header=False).decode() for graph in graphs]
    (path := tmp_path / "five.g6").write_text("".join(lines))
    for k, option in enumerate(["--rigid", "--redundantly-rigid", "--globally-rigid"], 1):
        assert cli("filter", path, option).out == "".join(lines[k:])
    _, out, err = cli("filter", path, "--globally-rigid", "--planar")
    assert out == lines[4]
    assert "1 of 5 are planar and globally rigid" in err


def test_positions_are_refused(cli, data):
    status, _, err = cli("filter", data / "graph.json", "--positions", data / "points.csv")
    assert (status, "no use for --positions" in err) == (2, True)


def test_the_summary_goes_to_standard_error(process):
    outcome = process("filter", "-", stdin=b"Bw\nC~\n")
    assert outcome[:2] == (0, "Bw\n")
    assert "1 of 2 are Laman" in outcome.err


def test_a_bad_line_stops_the_run_after_the_good_ones(cli, tmp_path):
    path, out = tmp_path / "in.g6", tmp_path / "out.g6"
    path.write_text("Bw\nBw\nD~\nBw\n")
    status, text, err = cli("filter", path)
    assert (status, text) == (2, "Bw\nBw\n")
    assert "in.g6, line 3: the graph6 line is cut off" in err
    assert cli("filter", path, "-o", out).status == 2
    assert not out.exists()


def test_a_closed_pipe_ends_it_quietly(tmp_path):
    path = tmp_path / "many.g6"
    path.write_bytes(nx.to_graph6_bytes(nx.empty_graph(1), header=False) * 300_000)
    command = [sys.executable, "-m", "ppt", "filter", path]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as child:
        child.stdout.close()
        assert (child.stderr.read(), child.wait()) == (b"", 0)
