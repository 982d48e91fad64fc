import json

import pytest

EDGES = [["a", "b"], ["b", "c"], ["a", "c"], ["a", "d"], ["b", "d"]]


@pytest.fixture
def dart(tmp_path):
    path = tmp_path / "dart.json"
    path.write_text(json.dumps({"edges": EDGES, "positions": [[0, 0], [8, 0], [4, 8], [4, 3]]}))
    return path


def test_the_document_has_frames_and_lacks_the_edge(cli, dart):
    status, out, err = cli("move", dart, "--remove", "b", "a", "--frames", 5)
    document = json.loads(out)
    assert status == 0 and "align" in err
    assert document["edges"] == EDGES[1:] and document["removed"] == ["b", "a"]
    assert len(document["frames"]) == 5 and document["frames"][0] == document["positions"]
    assert document["aligned"] == [["b", "d", "a"]]


@pytest.mark.parametrize(
    ("edge", "cause"), [("ad", "inner edge"), ("cd", "no edge"), ("az", "no vertex 'z'")]
)
def test_only_a_hull_edge_can_be_removed(cli, dart, edge, cause):
    status, out, err = cli("move", dart, "--remove", *edge)
    assert (status, out) == (2, "") and cause in err and "dart.json" in err


def test_a_linkage_moves_on_the_pins_that_are_named(cli, data):
    status, out, err = cli("move", data / "four_bar.json", "--pin", "D,A", "--frames", 4)
    document = json.loads(out)
    assert status == 0 and "whole cycle" in err
    assert document["pinned"] == ["A", "D"] and document["expansive"] is False


def test_a_rigid_framework_is_a_no(cli, dart):
    status, out, err = cli("move", dart)
    assert (status, out) == (1, "") and "is rigid" in err and "--remove" in err
