"""Small files in the shapes that other tools write, and the options that settle a doubt."""

import io
import json
import re
from pathlib import Path

import pytest

import ppt
from ppt.formats.catalogue import FORMATS, WRITERS

pytestmark = pytest.mark.filterwarnings("error::ppt.PptWarning")

FOLDER = Path(__file__).parent / "awkward"
EXPECTED = json.loads((FOLDER / "expected.json").read_text())
# What gives the expected reading, and what gives the other one, with its number of vertices.
SETTLED = {
    "count_and_dimension.txt": ({"first_row": "counts"}, {"first_row": "data"}, 5),
    "counts_isolated.txt": ({"first_row": "counts"}, {"first_row": "data"}, 8),
    "hash_labels.csv": ({"comments": False, "format": "edgelist"}, {"comments": True}, 6),
    "members_from_101.txt": ({"columns": "2,3"}, {"columns": [1, 2]}, 14),
    "neighbour_lists.json": ({"format": "adjlist"}, {"format": "faces"}, 6),
    "triangles.json": ({"format": "faces"}, {"columns": "1,2"}, 4),
}


def reader(name):
    return ppt.read_points if "points" in EXPECTED[name] else ppt.read


@pytest.mark.parametrize("name", sorted(EXPECTED.keys() - {"isolated.dl"}))
def test_each_file_has_its_right_answer(name):
    expected = EXPECTED[name]
    graph = reader(name)(FOLDER / name, guess=False, **SETTLED.get(name, [{}])[0])
    assert graph.n == expected.get("points", expected.get("vertices"))
    assert graph.m == expected.get("edges", 0)
    if expected.get("positions"):
        moved = graph.positions - graph.positions.min(axis=0)
        assert sorted(moved.tolist()) == [[0, 0], [4, 2], [6, 6], [6, 10], [8, 3], [12, 0]]
        assert ppt.is_laman(graph)


@pytest.mark.parametrize("name", SETTLED)
def test_a_doubt_names_its_option_and_can_be_an_error(name):
    right, other, n = SETTLED[name]
    option = "--" + next(iter(right)).replace("_", "-")
    with pytest.warns(ppt.PptWarning, match=f"(?=.*read as.* may be).*{option}"):
        reader(name)(FOLDER / name)
    with pytest.raises(ppt.InputError, match="guessing is off"):
        reader(name)(FOLDER / name, guess=False)
    assert reader(name)(FOLDER / name, **other).n == n


def test_a_foreign_format_is_refused_by_name():
    with pytest.raises(ppt.InputError, match=r"UCINET DL.*export it"):
        ppt.read(FOLDER / "isolated.dl")


def test_no_guess_holds_when_quiet(cli):
    file = FOLDER / "members_from_101.txt"
    status, out, err = cli("verify", file, "-q", "--no-guess")
    assert (status, out) == (2, "") and "--columns 2,3" in err
    assert cli("verify", file, "-q", "--no-guess", "--columns", "2,3")[::2] == (0, "")


@pytest.mark.parametrize(
    ("command", "name", "line"),
    [
        ("verify", "hog_adjacency.txt", "6 vertices, 9 edges (adjacency list)"),
        ("verify", "lines.geojson", "6 vertices, 9 edges (GeoJSON)"),
        ("verify", "segments.csv", "9 edges (segments, columns 'x1', 'y1', 'x2', 'y2')"),
        ("triangulate", "z_all_zero.csv", "3 points (table of points, columns 'id', 'x', 'y')"),
    ],
)
def test_the_read_line_names_the_format_and_the_columns(command, name, line, cli):
    assert cli(command, FOLDER / name).err.split("\n")[0].endswith(line)


@pytest.mark.parametrize(
    "text",
    [
        *(
            (FOLDER / name).read_text()
            for name in EXPECTED
            if "points" in EXPECTED[name] and "count" not in name
        ),
        *(
            "0.5 1.5\n2.5 3\n4 1.25\n",
            "x,y\n0.5,1\n0.5,2\n1,2\n",
            "0 0\n4 0\n2 3\n",
            "[[0.5, 1], [2, 3]]",
        ),
        *('{"points": [[0, 1], [2, 3]]}', '{"x": [0, 1], "y": [2, 3]}', '[{"x": 0, "y": 1}]'),
        *("MULTIPOINT (0 0, 1 1)", "NAME: t\nDIMENSION: 1\nNODE_COORD_SECTION\n1 0 0\n"),
    ],
)
def test_points_in_place_of_a_graph_suggest_triangulate(text):
    with pytest.raises(ppt.InputError, match="try `ppt triangulate`"):
        ppt.read(io.StringIO(text))


@pytest.mark.parametrize("text", ["x,y\n1,2\n2,3\n", "3 70\n15 22\n81 9\n44 61\n90 5\n37 58\n"])
def test_integer_points_are_edges_with_a_warning(text):
    with pytest.warns(ppt.PptWarning, match="--format edgelist.*ppt triangulate"):
        graph = ppt.read(io.StringIO(text))
    assert ppt.read(io.StringIO(text), "edgelist").m == graph.m


def test_the_help_and_the_manual_follow_the_table(cli):
    manual = (Path(__file__).parents[2] / "docs" / "formats.md").read_text("utf-8")
    helped = re.findall(r"\w+", cli("verify", "--help").out)
    rows = re.findall(r"^\| `(\w+)` \| (.*?) \|", manual.split("\n## ")[0], re.MULTILINE)
    assert rows == [(format.name, format.sign) for format in FORMATS]
    assert all(format.name in helped for format in FORMATS)
    assert all(
        f"`{ending}`" in manual for writer in WRITERS.values() for ending in writer.extensions
    )
