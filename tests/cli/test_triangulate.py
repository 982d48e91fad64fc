import json

import pytest

CHAIN = "x,y\n0,0\n1,3\n2,4\n3,3\n4,0\n1,1000\n"
GRID = "".join(f"{x} {y}\n" for x in range(3) for y in range(3)) + "1 1\n"


@pytest.fixture
def points(tmp_path):
    def save(text):
        path = tmp_path / "points.csv"
        path.write_text(text)
        return path

    return save


def test_a_walk_gives_the_same_bytes_and_passes_check(cli, points, tmp_path):
    out = tmp_path / "drawing.json"
    assert cli("triangulate", points(CHAIN), "--flips", 50, "--seed", 3, "-o", out).status == 0
    again = cli("triangulate", points(CHAIN), "--flips", 50, "--seed", 3, "-q")
    assert again == (0, out.read_text(), "")
    assert json.loads(again.out)["positions"][5] == [1, 1000]
    assert cli("check", out).status == 0


def test_all_and_count_agree(cli, points):
    listed = cli("triangulate", points(CHAIN), "--all")
    assert len(set(listed.out.splitlines())) == 67
    assert len(listed.err.splitlines()) == 2
    assert cli("triangulate", points(CHAIN), "--count").out == "67\n"


def test_merging_and_moving_are_said_twice(cli, points):
    status, out, err = cli("triangulate", points(GRID))
    document = json.loads(out)
    assert status == 0 and "merged repeated points: 9 into 4" in err and "points in line" in err
    assert document["merged"] == [{"point": 9, "into": 4}] and document["perturbed"]["vertices"]


@pytest.mark.parametrize(
    ("text", "arguments", "cause"),
    [
        (GRID, ["--strict"], "points.csv: the points 4, 9 coincide"),
        ("0 0\n1 1\n2 2\n", ["--strict", "--count"], "points.csv: the points 0, 1, 2 are in line"),
        (CHAIN, ["--all", "--flips", 3], "cannot go with"),
        (CHAIN, ["--all", "-o", "all.svg"], ".jsonl"),
    ],
)
def test_refusals(cli, points, text, arguments, cause):
    status, out, err = cli("triangulate", points(text), *arguments)
    assert (status, out) == (2, "") and cause in err


def test_kept_edges_are_in_every_result(cli, points):
    polygon = points("0,0\n4,3\n8,0\n9,7\n4,8\n")
    listed = cli("triangulate", polygon, "--keep-edges", "--all").out.splitlines()
    assert cli("triangulate", polygon, "--keep-edges", "--count").out == f"{len(listed)}\n" == "2\n"
    for line in (*listed, cli("triangulate", polygon, "--keep-edges", "--flips", 9).out):
        assert json.loads(line)["edges"][:5] == [[0, 1], [1, 2], [2, 3], [3, 4], [4, 0]]
