"""Each fault that a reader looks for, with its message; and the rarer forms that it takes."""

import io
import json
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
import shapely

import ppt
from ppt.formats.objects import as_framework, as_point_set
from ppt.formats.writing import encode_graph
from tests.formats.support import pairs, read, read_all, read_points

pytestmark = pytest.mark.filterwarnings("error::ppt.PptWarning")

VERTEX = {"geometry": {"type": "Point", "coordinates": [0, 0]}}


@pytest.mark.parametrize(
    ("text", "format", "message"),
    [
        ("0 1", "parquet", "only as a shard"),
        ("0 1", "dimacs", "starts with a line"),
        ("0 1", "triangle", "Triangle's first row"),
        ("0 1", "matrix", "2 columns, but 1 rows"),
        ("# nothing", "edgelist", "the table is empty"),
        ("7", "json", "7 is not a graph"),
        ("[7]", "faces", "not a list of rows"),
        ("[[0, 1], [1]]", "matrix", "all of one length"),
        ("p edge 9 1\ne 1 2\ne 2 3\ne 3 4\ne 4 5", None, "stated, and more"),
        ("graph { a -- $ }", None, r"'\$' is out of place"),
        ("graph { a -- b }\n$", None, r"line 2: .*'\$' is out of place"),
        ("graph " + "{" * 110 + "a" + "}" * 110, None, "the DOT is nested too deeply"),
        ('{"vertices": ["a", "b", "a"], "edges": [["a", "c"]]}', None, "'a' is listed twice"),
        ("graph { a [b=<c }", None, "cut off"),
        ("graph [ node [ id 0 ] ] ]", None, "not GML"),
        ("graph [ node [ ] ]", None, "one id is needed"),
        ("{{1, 2}} junk", None, "'junk' is no list"),
        ("Graph with vertices [1 2] and edges []", None, "not one value"),
        ("1 1\n2 {}\n2 x", "adjlist", "line 3: '2 x' is not a vertex and its degree"),
        ("1: 2\n2: 1\nend", "adjlist", "line 3: 'end' is not a vertex, a colon"),
        ("%%MatrixMarket matrix\nthree", None, "states its rows"),
        (",a,a,b\na,0,1,1\nb,1,0,1\nc,1,1,0", None, "two columns .* same name"),
        (b">>planar_code xx<<", None, "header is damaged"),
        ("a b\n".encode("utf-16") + b"\0\xd8a\0", None, "UTF-16, but is damaged"),
        ("é a\n".encode() + b"a \xff", None, "line 2: the byte 0xff is not UTF-8"),
        ('{"edges": 7}', None, "must be a list of pairs"),
        ('{"edges": [], "vertices": 7}', None, "must be a list of labels"),
        ('{"edges": [], "vertices": [null]}', None, "among the vertices"),
        ('{"nodes": 7, "links": []}', None, '"nodes" must be a list'),
        ('{"nodes": [0], "links": [], "edges": [[0, 1]]}', None, "they differ"),
        ('{"nodes": [0], "adjacency": [[1]]}', None, "neighbours by"),
        ('{"elements": {"nodes": [{}]}}', None, "Cytoscape"),
        ('{"vertices_coords": [[0, 0]]}', None, "nothing that implies"),
        ('{"type": "FeatureCollection", "features": [7]}', None, "feature 1: 7 is not a feature"),
        (
            json.dumps({"features": [VERTEX | {"properties": {"kind": "vertex", "label": None}}]}),
            None,
            "None cannot be a vertex",
        ),
        ('{"x1": [0], "y1": [0], "x2": [1], "y2": [1], "z2": [1]}', None, "column z"),
        (json.dumps({k: dict.fromkeys("abc", "x") for k in "abc"}), None, "not a number"),
    ],
)
def test_faults_of_graphs(text, format, message):
    with pytest.raises(ppt.InputError, match=message):
        read_all(text, format)


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (b">>planar_code<<\1\0", {}, "holds no coordinates"),
        ("POINT EMPTY", {}, "there are no points"),
        ("NODE_COORD_SECTION\n1 0 0 7\n", {}, "a number, x and y"),
        ("3 2\n0 0\n1 1\n", {"first_row": "counts"}, "does not state 2 points"),
        ('{"x": [0, 1], "y": [0]}', {}, "of the same length"),
        ('{"vertices": [0, 1]}', {}, 'no "positions"'),
        ('{"vertices": [0], "positions": {"1": [0, 0]}}', {}, "'1' has a position, but is not"),
        ('{"edges": [[0, 1]], "positions": 7}', {}, "not a list of points"),
        ("[[0, 0], 7]", {}, "not a pair of coordinates"),
        (f'[["pi", {10**400}]]', {}, "must fit in a float"),
        ('[["9**9**9", 0]]', {}, "vertex 0: a number in an expression is past"),
    ],
)
def test_faults_of_points(text, options, message):
    with pytest.raises(ppt.InputError, match=message):
        read_points(text, **options)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: as_point_set("points.csv"), "call ppt.read_points"),
        (lambda: as_point_set(pd.DataFrame({"u": [0], "v": [1]})), "x and y"),
        (lambda: ppt.read(7), "a path or an open file"),
        (lambda: ppt.as_graph({"format": "ppt/1", "edges": [], "rest": "{"}), "not a record"),
        (lambda: encode_graph(read('{"edges": [[0, 1]], "added": [0]}'), "dot"), "list of pairs"),
    ],
)
def test_faults_in_python(call, message):
    with pytest.raises(ppt.InputError, match=message):
        call()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: read("1.1 1.2\n1.2 2\n2 1.1\n"), "all labels were read as text"),
        (lambda: read("m1 a b\nm2 a c\nm3 c b\n"), "--columns 2,3"),
        (lambda: ppt.as_graph(pd.DataFrame({"x": [0, 1], "y": [1, 2]})), "read as edges"),
        (lambda: ppt.as_graph([[0, 1, 2], [1, 2, 3]]), "triangles"),
    ],
)
def test_doubts(call, message):
    with pytest.warns(ppt.PptWarning, match=message):
        call()


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("0,1,0\n1,0,1\n0,1,0", {"format": "csv"}),
        ("[[0, 1, 0], [0, 0, 1], [0, 0, 0]]", {"format": "matrix"}),
        ('{"joints": [0, 1, 2], "bars": [[0, 1], [1, 2]]}', {}),
        ('{"vertices_vertices": [[1], [0, 2], [1]]}', {}),
        ('{"a": [0, 1], "b": [0, 0], "c": [1, 1], "d": [0, 1]}', {"columns": "a,b,c,d"}),
        (
            "Graph[{0 -> 1, 1 -> 2}, VertexCoordinates -> {2 -> {1, 1}, 0 -> {0, 0}, 1 -> {1, 0}}]",
            {},
        ),
    ],
)
def test_rarer_ways_to_write_a_path(text, options):
    graph = read(text, **options)
    assert pairs(graph) == [(0, 1), (1, 2)]
    assert graph.positions is None or graph.positions.tolist() == [[0, 0], [1, 0], [1, 1]]


def test_lists_of_one_length_that_name_a_key_are_no_columns():
    assert read('{"1": [2, 3, 4], "2": [3, 4, 5]}').m == 6


def test_rarer_ways_to_hold_points():
    chosen = read_points("7 a 1 2\n8 b 3 4\n", columns="2,4,3")
    assert (chosen.vertices, chosen.positions.tolist()) == (["a", "b"], [[2, 1], [4, 3]])
    assert read_points('{"x": [0, 1, 2], "y": [3, 4, 5], "z": [0, 0, 0]}').n == 3
    assert read_points(f"{json.dumps(VERTEX | {'type': 'Feature'})}\n" * 2).n == 2
    exact = as_point_set([np.array([Decimal("0.1"), 2])]).positions
    assert exact.tolist() == [[Fraction(1, 10), 2]]
    assert as_framework(pd.DataFrame({"geometry": [shapely.box(0, 0, 1, 1)]})).m == 4


@pytest.mark.parametrize("row", ["member,from,to", "1-2, 2-3, 1-3", "1 2; 2 3; 1 3", "ab bc ca"])
def test_one_row_of_three_words_is_not_an_edge(row):
    with pytest.raises(ppt.InputError, match="one row of 3 cells"):
        ppt.read(io.StringIO(row), guess=False)
    assert ppt.read(io.StringIO("a b 0.5"), guess=False).m == 1


def test_the_numbers_of_unnamed_columns_above_words_may_be_a_header():
    with pytest.raises(ppt.InputError, match="may be a header"):
        ppt.read(io.StringIO("0,1\na,b\nb,c\nc,a\n"), guess=False)
