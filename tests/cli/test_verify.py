import json

import pytest

from ppt.formats import read
from ppt.results.checks.hierarchy import check_hierarchy, read_hierarchy

TRIANGLE, K4, PATH = "Bw", "C~", "Bo"


@pytest.mark.parametrize("method", ["rbh", "pebble"])
def test_a_yes_and_its_certificate(cli, saved, tmp_path, method):
    proof = tmp_path / "proof.json"
    outcome = cli("verify", saved(TRIANGLE), "--method", method, "--certificate", proof, "-q")
    assert outcome == (0, "Laman\n", "")
    graph = read(proof)
    check_hierarchy(graph, read_hierarchy(graph))


def test_a_no_leaves_the_certificate_alone(cli, saved, tmp_path):
    proof = tmp_path / "proof.json"
    proof.write_text("old")
    status, out, _ = cli("verify", saved(K4), "--certificate", proof)
    assert (status, proof.read_text()) == (1, "old")
    assert out.startswith("not Laman: too many edges")


def test_several_graphs(cli, saved, tmp_path):
    proofs = tmp_path / "proofs.jsonl"
    status, out, err = cli("verify", saved(PATH, TRIANGLE, K4), "--json", "--certificate", proofs)
    verdicts = [json.loads(line) for line in out.splitlines()]
    assert (status, verdicts[1]) == (1, {"laman": True})
    assert [verdicts[0]["witness"], verdicts[2]["witness"]] == [None, [0, 1, 2, 3]]
    assert "1 of 3 are Laman" in err
    lines = [json.loads(line) for line in proofs.read_text().splitlines()]
    assert [line.get("index") for line in lines] == [0, None, 2]
    assert "hierarchy" in lines[1]


def test_each_line_of_text_names_its_graph(cli, saved):
    path = saved(TRIANGLE, TRIANGLE)
    assert cli("verify", path)[:2] == (0, f"{path}, line 1: Laman\n{path}, line 2: Laman\n")


def test_the_extension_picks_the_format(cli, saved, tmp_path):
    picture, answer = tmp_path / "proof.svg", tmp_path / "answer.json"
    assert cli("verify", saved(TRIANGLE), "-o", answer, "--certificate", picture).status == 0
    assert json.loads(answer.read_text()) == {"laman": True}
    assert "<svg" in picture.read_text()


@pytest.mark.parametrize(
    ("lines", "options", "cause"),
    [
        ([TRIANGLE, TRIANGLE, "C"], ["-o", "out.json"], "line 3"),
        ([TRIANGLE, TRIANGLE], ["--certificate", "out.svg"], "several graphs"),
        ([TRIANGLE], ["--certificate", "out.graphml"], "cannot hold a hierarchy"),
        ([TRIANGLE], ["-o", "out.svg"], "a verdict is .txt"),
        ([TRIANGLE], ["-o", "out.json", "--certificate", "out.json"], "a file each"),
    ],
)
def test_bad_input_writes_nothing(cli, saved, tmp_path, monkeypatch, lines, options, cause):
    monkeypatch.chdir(tmp_path)
    status, _, err = cli("verify", saved(*lines), *options)
    assert (status, cause in err) == (2, True)
    assert [path.name for path in tmp_path.iterdir()] == ["graphs.g6"]


@pytest.mark.parametrize(
    ("edges", "witness"),
    [("0 1,1 2,2 3,3 0", None), ("0 1,0 2,0 3,1 2,1 3,2 3,3 4", [0, 1, 2, 3])],
)
def test_a_no_can_be_rechecked(cli, tmp_path, edges, witness):
    graph, out = tmp_path / "graph.txt", tmp_path / "no.json"
    graph.write_text(edges.replace(",", "\n"))
    assert cli("verify", graph, "--witness", out).status == 1
    document = json.loads(out.read_text())
    assert (document["laman"], document["witness"]) == (False, witness)
    status, _, err = cli("check", out)
    assert status == 0 and "not verified" not in err
    assert json.loads(cli("verify", graph, "--witness", "-").out) == document


def test_a_yes_has_no_witness(cli, data, tmp_path):
    assert cli("verify", data / "graph.json", "--witness", tmp_path / "no.json").status == 0
    assert not list(tmp_path.iterdir())


def test_a_stream_has_a_witness_for_each_no(cli, tmp_path):
    graphs, out = tmp_path / "graphs.g6", tmp_path / "no.jsonl"
    graphs.write_text("Bw\nC~\nBw\nBo\n")
    assert cli("verify", graphs, "--witness", out).status == 1
    assert [json.loads(line)["index"] for line in out.read_text().splitlines()] == [1, 3]
    assert cli("check", out).status == 0


@pytest.mark.parametrize("more", [["no.svg"], ["no.json", "--certificate", "no.json"]])
def test_a_witness_needs_a_json_file_of_its_own(cli, scratch, more):
    assert cli("verify", "data/linkage.json", "--witness", *more).status == 2
